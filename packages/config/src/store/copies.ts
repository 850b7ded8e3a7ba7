// Copies what a view has at a path, as entries for another layer. Each copy keeps its origin and its line.

import { createMapEntry, type Entry } from "./entry.js";
import { listedIn } from "./listing.js";
import { history, type Node } from "./node.js";
import { isPersistable, SET } from "./origin.js";
import type { Paths } from "./paths.js";

/** Copies a node's value, its map, or both. */
export function copyAll(node: Node): Entry[] {
  const isMap = node.isMap || (node.isList && node.hasChildren);
  return [...(node.hasValue ? [copyValue(node)] : []), ...(isMap ? [copyMap(node, node.name)] : [])];
}

/** Copies an item of a list. */
export function copyItem(node: Node): Entry {
  return node.hasValue ? copyValue(node, node.segment) : copyMap(node, node.segment);
}

/** Copies a value, with the values that it overrode. */
export function copyValue(node: Node, name: string = node.name): Entry {
  let copy: Entry | undefined;
  for (const { hasValue, entry, items, isRepeated } of [node, ...history(node)].reverse()) {
    if (!hasValue || !entry) continue;
    const raw = items?.map(copyItem) ?? entry.raw;
    copy = { ...entry, name, merge: ruleForCopy(entry), raw, isRepeated, isListItem: false, overrode: copy };
  }
  return copy as Entry;
}

function copyMap(node: Node, name: string): Entry {
  const children = listedIn(node).flatMap(copyAll);
  const map = node.mapEntry ?? createMapEntry(name, "join", SET, []);
  const { isLiteralName } = node.merged;
  const section = node.section?.section;
  return { ...map, name, merge: ruleForCopy(map), section, isLiteralName, children: () => children };
}

/** A copy must not replace or append a second time. It only keeps whether it is nested data. */
function ruleForCopy({ merge, children }: Entry): Entry["merge"] {
  return merge === "nest" || (merge === "replace" && children) ? "nest" : "join";
}

/** A copy as a file may hold it: each variable, flag and secret in it gives way to the value that it overrode. */
export function persistableEntries(copy: Entry, paths: Paths): Entry[] {
  const { raw, children, origin, overrode } = copy;
  const filter = (entries: readonly Entry[]): Entry[] =>
    entries.flatMap((entry) => persistableEntries(entry, paths));
  if (children) {
    const inner = filter(children(paths));
    return inner.length === 0 && !isPersistable(origin) ? [] : [{ ...copy, children: () => inner }];
  }
  if (!isPersistable(origin)) return overrode ? persistableEntries(overrode, paths) : [];
  return [Array.isArray(raw) ? { ...copy, raw: filter(raw) } : copy];
}
