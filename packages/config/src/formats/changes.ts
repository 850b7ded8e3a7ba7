import { getOwn, isRecord } from "@ini/base";
import type { ConfigData, ConfigValue } from "../layer/data.js";
import type { Change } from "./driver.js";
import type { Difference } from "./format.js";
import { isSameValue } from "./scalars.js";

type Path = Change["path"];

/** Differences as a driver takes them: a removed map at once, and a changed list item by item. */
export function toChanges(differences: Difference[]): Change[] {
  const changes: Change[] = [];
  let removed: string[] | undefined;
  for (const difference of differences) {
    const { path } = difference;
    if (difference.kind === "set") {
      addChanges(changes, path, difference.previous, difference.value);
    } else if (difference.kind === "addMap") {
      changes.push({ kind: "set", path, value: {} });
    } else if (!removed?.every((name, index) => name === path[index])) {
      changes.push({ kind: "remove", path });
      removed = path;
    }
  }
  return changes;
}

function addChanges(
  changes: Change[],
  path: Path,
  before: ConfigValue | undefined,
  after: ConfigValue,
): void {
  if (isSameValue(before, after)) return;
  if (Array.isArray(before) && Array.isArray(after) && before.length > 0 && after.length > 0) {
    addListChanges(changes, path, before, after);
  } else if (isRecord(before) && isRecord(after)) {
    addMapChanges(changes, path, before, after);
  } else {
    changes.push({ kind: "set", path, value: after });
  }
}

function addMapChanges(changes: Change[], path: Path, before: ConfigData, after: ConfigData): void {
  for (const [name, value] of Object.entries(after))
    addChanges(changes, [...path, name], getOwn(before, name), value);
  for (const name of Object.keys(before)) {
    if (!Object.hasOwn(after, name)) changes.push({ kind: "remove", path: [...path, name] });
  }
}

/** Walks both lists. Where they differ, the one with more items left has an item that the other lacks. */
function addListChanges(changes: Change[], path: Path, before: ConfigValue[], after: ConfigValue[]): void {
  let old = 0;
  let index = 0;
  while (old < before.length || index < after.length) {
    const surplus = before.length - old - (after.length - index);
    const value = after[index] as ConfigValue;
    if (surplus === 0 || isSameValue(before[old], value)) {
      addChanges(changes, [...path, index++], before[old++], value);
    } else if (surplus > 0) {
      changes.push({ kind: "remove", path: [...path, index] });
      old++;
    } else {
      changes.push({ kind: "insert", path: [...path, index++], value });
    }
  }
}
