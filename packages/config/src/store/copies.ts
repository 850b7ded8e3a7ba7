// What a view has at a path, as entries for another layer. Each keeps its origin and its line.

import { type Entry, mapEntry } from "./entry.js";
import type { Value } from "./fold.js";
import type { Found } from "./found.js";
import { listedIn } from "./listing.js";
import { isWritable, SET } from "./origin.js";
import type { Paths } from "./paths.js";

/** The entries for a value, a map, or both. */
export function copyAll(found: Found, name: string = found.name): Entry[] {
  const isMap = found.header ?? (found.isList && found.hasChildren);
  return [...(found.value ? [copyValue(found, name)] : []), ...(isMap ? [copyMap(found, name)] : [])];
}

/** The entry for an item of a list. */
export function copyItem(found: Found): Entry {
  return found.value ? copyValue(found, found.step) : copyMap(found, found.step);
}

/** The entry for a value, with those that it overrode. */
export function copyValue(found: Found, name: string = found.name): Entry {
  const history: Value[] = [];
  for (let value = found.value; value && value.mapUntil === undefined; value = value.previous)
    history.push(value);
  let copy: Entry | undefined;
  for (const value of history.reverse()) {
    const { entry, isRepeated } = value;
    const raw = value.items
      ? (value === found.value ? found : found.asOf(value)).items?.map(copyItem)
      : entry.raw;
    copy = { ...entry, name, merge: joining(entry), raw, isRepeated, isListItem: false, overrode: copy };
  }
  return copy as Entry;
}

function copyMap(found: Found, name: string): Entry {
  const children = listedIn(found).flatMap((child) => copyAll(child));
  const header = found.header?.entry ?? mapEntry(name, "join", SET, []);
  const { isWhole } = found;
  return {
    ...header,
    name,
    merge: joining(header),
    section: found.section?.section,
    isWhole,
    children: () => children,
  };
}

function joining({ merge, children }: Entry): Entry["merge"] {
  return merge === "nest" || (merge === "replace" && children) ? "nest" : "join";
}

/** A copy as a file may hold it: with what the environment, a flag or a secret overrode in place of that. */
export function withoutTransients(copy: Entry, paths: Paths): Entry[] {
  const { raw, children, origin, overrode } = copy;
  const kept = (entries: readonly Entry[]): Entry[] =>
    entries.flatMap((entry) => withoutTransients(entry, paths));
  if (children) {
    const inner = kept(children(paths));
    return inner.length === 0 && !isWritable(origin) ? [] : [{ ...copy, children: () => inner }];
  }
  if (!isWritable(origin)) return overrode ? withoutTransients(overrode, paths) : [];
  return [Array.isArray(raw) ? { ...copy, raw: kept(raw) } : copy];
}
