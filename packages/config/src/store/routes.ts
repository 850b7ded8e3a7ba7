// Finds the node that a caller means by a path. A route is a path that no layer has as it is written: one occurrence
// of a repeated section, a key inside a value, or a path that only a file's own program knows.

import { createMapEntry, type Entry, lineOf } from "./entry.js";
import type { MergedValue } from "./merge.js";
import type { Node } from "./node.js";
import type { Origin } from "./origin.js";
import { isIndex } from "./paths.js";
import { keysOfAllOccurrences, occurrenceAt, warnIfAmbiguous } from "./repeated-sections.js";
import type { View } from "./view.js";

const INDEXED = /^(.+?)((?:\[\d+\])+)$/s;
/** The maps and lists that were read out of values. Binding tells nodes apart by identity, so each is created once. */
const innerNodes = new WeakMap<Node, Node | undefined>();

/** Finds the node at a path below a map: as it is written, or else by a route. */
export function find(view: View, segments: readonly string[], from: Node = view.root): Node | undefined {
  return (
    view.at(segments, from) ?? findByRoute(view, from.parent ? [...from.segments, ...segments] : segments)
  );
}

export function findByRoute(view: View, segments: readonly string[]): Node | undefined {
  for (const ancestor of view.root.along(segments.slice(0, -1)).reverse()) {
    if (!ancestor.merged.first) continue;
    const [next = "", ...rest] = segments.slice(ancestor.depth);
    const node = isIndex(next)
      ? occurrenceAt(view, ancestor, Number(next), rest.length === 0)?.at(rest)
      : mapInside(view, ancestor)?.at([next, ...rest]);
    if (node) return node;
  }
  for (const routes of view.routes) {
    const node = routes.find?.(view.root, segments);
    if (node) return node;
  }
  return undefined;
}

/** Reads a node as a map. A value can be read so if it has keys inside it, or if other names continue its own. */
export function asMap(view: View, node: Node): Node | undefined {
  return asWrittenMap(view, node) ?? view.variablesBelow([node.segment], node.parent);
}

/** Like `asMap`, but the variables whose names continue the node's own do not count. */
export function asWrittenMap(view: View, node: Node): Node | undefined {
  if (!node.hasValue || node.isMap) return node;
  const data = asData(node);
  if (data?.isMap) return data;
  return mapInside(view, node) ?? (node.hasChildren ? node : undefined);
}

/** Reads a variable whose text is JSON as that map or list. */
export function asData(node: Node): Node | undefined {
  const data = node.entry?.asData?.();
  if (data && !innerNodes.has(node))
    innerNodes.set(node, node.withEntries([data], node.merged.value?.layerIndex));
  return data && innerNodes.get(node);
}

/** A single value as the map of some keys that its text holds. */
export function asPairs(node: Node, pairs: [name: string, text: string][], isSecret: boolean): Node {
  const { entry, layerIndex } = node.merged.value as MergedValue;
  const origin: Origin = { ...entry.origin, interpolation: "never", isSecret };
  const keys = pairs.map(([name, raw]): Entry => ({ name, merge: "join", origin, line: entry.line, raw }));
  return node.withEntries([{ ...createMapEntry("", "join", origin, keys), line: entry.line }], layerIndex);
}

/** Splits each `c[0]` of a path into `c` and `0`, unless a key has that very name. `undefined` if nothing changes. */
export function withIndexes(view: View, segments: readonly string[]): string[] | undefined {
  const plain: string[] = [];
  for (const segment of segments) {
    const [, name, indexes = ""] = INDEXED.exec(segment) ?? [];
    if (name === undefined || view.at([...plain, segment])) plain.push(segment);
    else plain.push(name, ...indexes.slice(1, -1).split("]["));
  }
  return plain.length > segments.length ? plain : undefined;
}

/** The map inside a value: the keys in its lines, as AWS has them, or the keys of a list of sections. */
function mapInside(view: View, node: Node): Node | undefined {
  const { entry, section } = node;
  if (!entry || !node.hasValue || !(section || node.parent?.section?.origin.rules?.keysInside))
    return undefined;
  warnIfAmbiguous(view, node);
  if (!innerNodes.has(node)) {
    const entries = keysOfAllOccurrences(node) ?? keysInText(node, entry);
    const map = entries && { ...createMapEntry("", "join", entry.origin, entries), line: entry.line };
    innerNodes.set(node, map && node.withEntries([map]));
  }
  return innerNodes.get(node);
}

function keysInText({ raw, parent }: Node, entry: Entry): Entry[] | undefined {
  const keys = typeof raw === "string" ? parent?.section?.origin.rules?.keysInside?.(raw) : undefined;
  const line = lineOf(entry);
  return keys?.map(({ name, text, index }) => ({
    name,
    merge: "join",
    origin: entry.origin,
    line: line && line + index,
    raw: text,
  }));
}
