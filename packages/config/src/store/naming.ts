// A name stays as its source wrote it, dots included. So the map that lists a key is not always its parent.
//
//   source                           path              declared in   container   name
//   [db] port = 1                    db.port           db            db          port
//   db.port = 1                      db.port           the root      the root    db.port
//   db.port = 1, and [db] anywhere   db.port           the root      db          port
//   { "example.com": {} }            example.com       the root      the root    example.com

import type { Node } from "./node.js";

/** The map in which a node's name was first written. */
export function declaringMap(node: Node): Node {
  return node.ancestor(node.merged.first?.segmentCount ?? 1);
}

/** The map in which the name of a node's present value was written. */
export function mapOfValue(node: Node): Node {
  return node.ancestor(node.merged.value?.segmentCount ?? 1);
}

/** The map or list that lists a node. */
export function containerOf(node: Node): Node | undefined {
  if (!node.parent || node.isItem) return node.parent;
  const { depth } = node.declaredIn;
  const lists = (map: Node): boolean => (map.depth <= depth ? map.canHoldKeys : joinsMap(node, map));
  let container = node.parent;
  while (container.parent && !container.isItem && !lists(container)) container = container.parent;
  return container;
}

/**
 * Whether a dotted key is listed in a map that its name starts with, as `db.port` is in `[db]`. A dotted *map* stays
 * beside it. So does a key that nested data has side by side with the map: `{ db: {}, "db.port": 1 }`.
 */
function joinsMap(key: Node, map: Node): boolean {
  const { first } = key.merged;
  if (!map.merged.map || !first || first.entry.children || map.declaredIn.depth < key.declaredIn.depth)
    return false;
  return !(first.entry.origin.kind === "data" && first.layerIndex === map.merged.map.layerIndex);
}

/** The segments from the root to a node, as its source spelled them. */
export function segmentsOf(node: Node): string[] {
  const { parent, merged, paths } = node;
  const { first } = merged;
  if (!parent) return [];
  if (!first || node.isItem) return [...parent.segments, node.segment];
  if (first.segmentCount === 1) return [...parent.segments, first.entry.name];
  const count = Math.min(first.segmentCount, node.depth - (node.container as Node).depth);
  return [...node.ancestor(count).segments, ...paths.split(first.entry.name).slice(-count)];
}

/** The name of a node in a map above it. */
export function nameIn(node: Node, map: Node): string {
  const { first } = node.merged;
  if (first && first.segmentCount === node.depth - map.depth && !node.isItem) return first.entry.name;
  return node.paths.join(node.segments.slice(map.depth));
}
