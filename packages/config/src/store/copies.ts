// What a view has at a path, as entries for another layer. Each keeps its origin and its line.

import { createMapEntry, type Entry } from "./entry.js";
import { listedIn } from "./listing.js";
import type { MergedValue } from "./merge.js";
import type { Node } from "./node.js";
import { isPersistable, SET } from "./origin.js";
import type { Paths } from "./paths.js";

/** The entries for a value, a map, or both. */
export function copyAll(node: Node, name: string = node.name): Entry[] {
  const isMap = node.mapEntry ?? (node.isList && node.hasChildren);
  return [...(node.value ? [copyValue(node, name)] : []), ...(isMap ? [copyMap(node, name)] : [])];
}

/** The entry for an item of a list. */
export function copyItem(node: Node): Entry {
  return node.value ? copyValue(node, node.segment) : copyMap(node, node.segment);
}

/** The entry for a value, with those that it overrode. */
export function copyValue(node: Node, name: string = node.name): Entry {
  const history: MergedValue[] = [];
  for (let value = node.value; value && value.mapUntil === undefined; value = value.previous)
    history.push(value);
  let copy: Entry | undefined;
  for (const value of history.reverse()) {
    const { entry, isRepeated } = value;
    const raw = value.items
      ? (value === node.value ? node : node.asOf(value)).items?.map(copyItem)
      : entry.raw;
    copy = { ...entry, name, merge: joining(entry), raw, isRepeated, isListItem: false, overrode: copy };
  }
  return copy as Entry;
}

function copyMap(node: Node, name: string): Entry {
  const children = listedIn(node).flatMap((child) => copyAll(child));
  const header = node.mapEntry?.entry ?? createMapEntry(name, "join", SET, []);
  const { isLiteralName } = node;
  return {
    ...header,
    name,
    merge: joining(header),
    section: node.section?.section,
    isLiteralName,
    children: () => children,
  };
}

function joining({ merge, children }: Entry): Entry["merge"] {
  return merge === "nest" || (merge === "replace" && children) ? "nest" : "join";
}

/** A copy as a file may hold it: with what the environment, a flag or a secret overrode in place of that. */
export function persistableEntries(copy: Entry, paths: Paths): Entry[] {
  const { raw, children, origin, overrode } = copy;
  const kept = (entries: readonly Entry[]): Entry[] =>
    entries.flatMap((entry) => persistableEntries(entry, paths));
  if (children) {
    const inner = kept(children(paths));
    return inner.length === 0 && !isPersistable(origin) ? [] : [{ ...copy, children: () => inner }];
  }
  if (!isPersistable(origin)) return overrode ? persistableEntries(overrode, paths) : [];
  return [Array.isArray(raw) ? { ...copy, raw: kept(raw) } : copy];
}
