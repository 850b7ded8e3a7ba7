// In Python's files, every section shows the keys of `[DEFAULT]` that it does not have itself.

import type { IndexNode } from "./index-node.js";
import type { Node } from "./node.js";

/** The section that a node inherits from, if it is a section whose program has one. */
export function defaultSectionOf(node: Node): Node | undefined {
  for (const { entry } of node.merged.sections ?? []) {
    const name = entry.origin.rules?.inheritFrom;
    if (!name || !entry.section || name === entry.section.name) continue;
    const defaults = node.ancestor(entry.section.segmentCount).child(name);
    if (defaults && defaults !== node) return defaults;
  }
  return undefined;
}

/**
 * The nodes that a child of `map` can inherit from, given the maps that `map` inherits from. `own` indexes the child itself.
 * Keys are inherited, and subsections are not. If the section has both `Key` and `key`, a default `key` belongs to
 * the second alone, although Python would take it for either.
 */
export function inheritedChildren(
  map: Node,
  defaults: readonly Node[],
  segment: string,
  own?: IndexNode,
): Node[] {
  if (map.isList && !map.isInherited) return [];
  const belongsToChild = (each: Node): boolean => (map.indexNodes[0]?.child(each.segment) ?? own) === own;
  return defaults
    .flatMap((each) => each.child(segment) ?? [])
    .filter((each) => each.indexNodes.length > 0 && belongsToChild(each))
    .filter((each) => map.isInherited || each.hasValue || !each.isMap);
}
