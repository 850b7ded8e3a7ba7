// Finds a path as a reader means it: as it stands, or else by a way that no layer spells out.

import { copyValue } from "./copies.js";
import { createMapEntry, type Entry, lineOf } from "./entry.js";
import { keysOf } from "./listing.js";
import { isIndex, type Node } from "./node.js";
import { occurrenceAt } from "./repeated-sections.js";
import type { View } from "./view.js";

const INDEXED = /^(.+?)((?:\[\d+\])+)$/s;
const insides = new WeakMap<Node, Node | undefined>();

/** What is at a path below a map. */
export function find(view: View, segments: readonly string[], from: Node = view.root): Node | undefined {
  return (
    view.at(segments, from) ?? findByRoute(view, from.parent ? [...from.segments, ...segments] : segments)
  );
}

/** What a path leads to through a repeated section, into a value, or by a rule of a file's program. */
export function findByRoute(view: View, segments: readonly string[]): Node | undefined {
  for (const stop of view.root.along(segments.slice(0, -1)).reverse()) {
    if (!stop.first) continue;
    const [first = "", ...inside] = segments.slice(stop.depth);
    const node = isIndex(first)
      ? occurrenceAt(view, stop, Number(first), inside.length === 0)?.at(inside)
      : mapInside(view, stop)?.at([first, ...inside]);
    if (node) return node;
  }
  for (const routes of view.routes) {
    const node = routes.find?.(view.root, segments);
    if (node) return node;
  }
  return undefined;
}

/** A path as a map, if it is one. A value is one if it has keys inside it, or if other names go on after its own. */
export function asMap(view: View, node: Node): Node | undefined {
  if (!node.value || node.mapEntry) return node;
  const data = asData(node);
  if (data?.mapEntry) return data;
  const inside = mapInside(view, node);
  if (inside || node.hasChildren) return inside ?? node;
  return view.variablesBelow([node.segment], node.parent);
}

/** A variable as the map or the list that its text spells in JSON, if it does. */
export function asData(node: Node): Node | undefined {
  const data = node.value?.entry.asData?.();
  if (data && !insides.has(node)) insides.set(node, node.holding([data]));
  return data && insides.get(node);
}

/** The steps with `c[0]` as `c` and `0`, if a step has that form. It is a name where a key has that very name. */
export function withIndexes(view: View, segments: readonly string[]): string[] | undefined {
  const plain: string[] = [];
  for (const segment of segments) {
    const [, name, indexes = ""] = INDEXED.exec(segment) ?? [];
    if (name === undefined || view.at([...plain, segment])) plain.push(segment);
    else plain.push(name, ...indexes.slice(1, -1).split("]["));
  }
  return plain.length > segments.length ? plain : undefined;
}

/** The map that a value also is: the keys in its lines, or the last of each key in a list of sections. */
function mapInside(view: View, node: Node): Node | undefined {
  const { entry, section } = node;
  if (!entry || !node.value || !(section || node.parent?.section?.origin.rules?.keysInside)) return undefined;
  if (section && node.length > 1 && entry.origin.rules?.listSections) {
    const first = view.paths.join([node.path, 0]);
    view.warn(`[${section.section?.name}] is a list; name one of them, as in ${first}`);
  }
  if (!insides.has(node)) {
    const isOfSections = section && node.value.items?.[0]?.children;
    const entries = isOfSections ? lastOfEachKey(node) : keysInText(node, entry);
    const map = entries && { ...createMapEntry("", "join", entry.origin, entries), line: entry.line };
    insides.set(node, map && node.holding([map]));
  }
  return insides.get(node);
}

function lastOfEachKey(list: Node): Entry[] {
  const keys = new Map(list.items?.flatMap(keysOf));
  return Array.from(keys, ([name, key]) => copyValue(key, name));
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
