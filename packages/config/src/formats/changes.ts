import { getOwn, isRecord, setOwn } from "@ini/parser/internal";
import type { ResolvedOptions, SpellingOf } from "../options.js";
import { isSame } from "../store/comparing.js";
import type { ConfigData, ConfigValue } from "../store/data.js";
import type { Change, Driver, InternalDriver } from "./driver.js";
import type { Difference } from "./format.js";

type Path = Change["path"];

const LOOK_AHEAD = 100;

/** Converts differences into a driver's changes. A removed map becomes one change, and a list is compared item by item. */
function toChanges(differences: Difference[]): Change[] {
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

/** Merges a removal with later sets at or below its path, so the entry stays in place: remove `a`, set `a.b` → set `a`. */
function mergeReplacements(changes: Change[]): Change[] {
  const removals = new Map<string, number>();
  const result: Change[] = [];
  for (const change of changes) {
    const { path } = change;
    const depth =
      removals.size === 0
        ? -1
        : path.findIndex((_, end) => removals.has(JSON.stringify(path.slice(0, end + 1))));
    const at = removals.get(JSON.stringify(path.slice(0, depth + 1)));
    if (at !== undefined && change.kind === "set") {
      const earlier = result[at] as Change;
      const value = withField(
        earlier.kind === "set" ? earlier.value : undefined,
        path.slice(depth + 1),
        change.value,
      );
      result[at] = { kind: "set", path: earlier.path, value };
      continue;
    }
    const isMapKey = path.every((name) => typeof name === "string");
    if (change.kind === "remove" && isMapKey) removals.set(JSON.stringify(path), result.length);
    result.push(change);
  }
  return result;
}

function withField(data: ConfigValue | undefined, [name, ...rest]: Path, value: ConfigValue): ConfigValue {
  if (name === undefined) return value;
  const map = isRecord(data) ? (data as ConfigData) : {};
  setOwn(map, String(name), withField(getOwn(map, String(name)), rest, value));
  return map;
}

function addChanges(
  changes: Change[],
  path: Path,
  before: ConfigValue | undefined,
  after: ConfigValue,
): void {
  if (isSame(before, after, "type")) return;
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

function addListChanges(changes: Change[], path: Path, before: ConfigValue[], after: ConfigValue[]): void {
  for (const operation of alignLists(before, after)) {
    const at = [...path, operation.index];
    if (operation.kind === "keep") addChanges(changes, at, operation.before, operation.after);
    else if (operation.kind === "insert") changes.push({ kind: "insert", path: at, value: operation.after });
    else changes.push({ kind: "remove", path: at });
  }
}

/** One operation of a list diff. Its index assumes that all earlier operations have been applied. */
export type ListOperation<Item> =
  | { kind: "keep"; index: number; before: Item; after: Item }
  | { kind: "insert"; index: number; after: Item }
  | { kind: "remove"; index: number };

/** Diffs two lists. A mismatch is an insertion or a removal if the lists match again soon after, and otherwise an edit. */
export function alignLists<Item>(before: readonly Item[], after: readonly Item[]): ListOperation<Item>[] {
  const operations: ListOperation<Item>[] = [];
  const occursSoon = (item: Item | undefined, list: readonly Item[], from: number, within: number): boolean =>
    list.slice(from + 1, from + 1 + Math.min(within, LOOK_AHEAD)).some((other) => isSame(item, other));
  // Several mismatches may be a shift: `[a, b, c]` to `[b, c, d]` is one removal and one insertion.
  const isShifted = before.filter((item, at) => !isSame(item, after[at])).length > 1;
  const isGone = (item: Item | undefined, list: readonly Item[], from: number): boolean =>
    isShifted && !occursSoon(item, list, from, LOOK_AHEAD);
  let old = 0;
  let index = 0;
  while (old < before.length || index < after.length) {
    const surplus = before.length - old - (after.length - index);
    const item = after[index] as Item;
    const differs = !isSame(before[old], item);
    if (
      index === after.length ||
      (differs &&
        occursSoon(item, before, old, isGone(before[old], after, index) ? LOOK_AHEAD : Math.max(surplus, 0)))
    ) {
      operations.push({ kind: "remove", index });
      old++;
    } else if (
      old === before.length ||
      (differs &&
        occursSoon(before[old], after, index, isGone(item, before, old) ? LOOK_AHEAD : Math.max(-surplus, 0)))
    ) {
      operations.push({ kind: "insert", index: index++, after: item });
    } else {
      operations.push({ kind: "keep", index: index++, before: before[old++] as Item, after: item });
    }
  }
  return operations;
}

/** Applies differences to a text with a driver's `edit`. */
export function editByDriver(
  driver: Required<Driver> & Pick<InternalDriver, "isFlat">,
  text: string,
  differences: Difference[],
  { spellingOf }: ResolvedOptions,
): string {
  const separate = toChanges(differences);
  const changes = driver.isFlat ? separate : mergeReplacements(separate);
  return driver.edit(text, spellingOf ? changes.flatMap((change) => withTexts(change, spellingOf)) : changes);
}

/** Adds the text that a value was typed as to its change. Scalars inside a new map or list get an extra `set` for theirs. */
function withTexts(change: Change, spellingOf: SpellingOf): Change[] {
  if (change.kind === "remove") return [change];
  const { path, value } = change;
  if (!Array.isArray(value) && !isRecord(value)) {
    const names = path.filter((segment) => typeof segment === "string");
    const text = spellingOf(names, value);
    return [text === undefined ? change : { ...change, text }];
  }
  const fields: [string | number, ConfigValue][] = Array.isArray(value)
    ? [...value.entries()]
    : Object.entries(value);
  const inner = fields.flatMap(([key, field]) =>
    withTexts({ kind: "set", path: [...path, key], value: field }, spellingOf),
  );
  return [change, ...inner.filter((each) => "text" in each)];
}
