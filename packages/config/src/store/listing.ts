// Lists what a map holds. `naming.ts` decides in which map a dotted name is listed.

import type { Entry } from "./entry.js";
import type { LayerEntry } from "./index-node.js";
import { defaultSectionOf } from "./inheritance.js";
import type { Node } from "./node.js";
import { compareVariables } from "./origin.js";

/** A name in a map, and its node. */
export type MapMember = [name: string, node: Node];

/** The nodes whose container is this map. Every node is listed in exactly one. */
export function listedIn(map: Node): Node[] {
  return collect(map, (node) => node.container === map);
}

/**
 * What a map holds when it is asked for by its path. That includes the dotted keys which start with the path but are
 * listed further up: with only `db.port = 1` loaded, `get("db")` is `{ port: "1" }`.
 */
export function contentsOf(map: Node): Node[] {
  const isRealMap = !map.parent || (map.isMap && !isEmptiedByDottedNames(map));
  return collect(map, (node) => {
    const { depth } = node.container as Node;
    return (
      depth === map.depth || (depth < map.depth && (isRealMap ? !node.isMap : !node.merged.isLiteralName))
    );
  });
}

/** The members of a map. A path that is both a value and a map lists its value, and the map's keys beside it. */
export function membersOf(map: Node, listed: Node[] = contentsOf(map)): MapMember[] {
  const members: MapMember[] = [];
  const add = (node: Node): void => {
    members.push([node.nameIn(map), node]);
    if (node.hasValue && node.canHoldKeys) listedIn(node).forEach(add);
  };
  listed.forEach(add);
  return members;
}

/** The members of a map that hold a value. */
export function keysOf(map: Node): MapMember[] {
  return contentsOf(map).flatMap((node): MapMember[] => (node.hasValue ? [[node.nameIn(map), node]] : []));
}

/** The nodes one segment below a map: `a` for the keys `a.b` and `a.c`. */
export function directChildren(map: Node): MapMember[] {
  const children = contentsOf(map).map((node) =>
    node.merged.isLiteralName ? node : node.ancestor(node.depth - map.depth - 1),
  );
  return Array.from(new Set(children), (node) => [node.nameIn(map), node]);
}

/** Everything below a map, parents first. It does not go into list items, or into the maps for which `skips` is true. */
export function descendantsOf(map: Node, skips?: (map: Node) => boolean): Node[] {
  const all: Node[] = [];
  const add = (node: Node): void => {
    all.push(node);
    if (node.canHoldKeys && !skips?.(node)) listedIn(node).forEach(add);
  };
  contentsOf(map).forEach(add);
  return all;
}

/** The descendants of a map that hold a value. */
export function valuesIn(map: Node): Node[] {
  return descendantsOf(map).filter((node) => node.hasValue);
}

/** The node itself if it holds a value, or else the values below it. */
export function valuesAt(node: Node): Node[] {
  return node.hasValue ? [node] : valuesIn(node);
}

/** The names of the INI sections in the order written, and then those of the other top-level maps. */
export function sectionNames(root: Node): string[] {
  const sections = descendantsOf(root).flatMap((node) => {
    const first = node.merged.sections?.[0];
    if (!first?.entry.section) return [];
    const { name, segmentCount, order } = first.entry.section;
    return {
      name: root.paths.join([...node.ancestor(segmentCount).segments, name]),
      layer: first.layerIndex,
      order,
    };
  });
  sections.sort((one, other) => one.layer - other.layer || one.order - other.order);
  const maps = membersOf(root).filter(
    ([, node]) => !node.section && !node.hasValue && !node.entry?.origin.rules,
  );
  return [...sections.map(({ name }) => name), ...maps.map(([name]) => name)];
}

/** Sorts nodes from the weakest to the strongest: by the latest layer that has anything there, and then as variables are. */
export function compareByPriority(one: Node, other: Node): number {
  return (
    compareByLayer(one, other) ||
    (one.origin && other.origin ? compareVariables(one.origin, other.origin) : 0)
  );
}

export function compareByLayer(one: Node, other: Node): number {
  return latestLayerOf(one) - latestLayerOf(other);
}

/** An inherited value is weaker than any that a section has itself. */
function latestLayerOf(node: Node): number {
  const { value, map } = node.merged;
  if (node.isInherited) return -1;
  if (value) return value.layerIndex;
  return valuesIn(node).reduce(
    (last, each) => Math.max(last, each.merged.value?.layerIndex ?? -1),
    map?.layerIndex ?? -1,
  );
}

/** The fast path for a map that needs no merging: one source wrote it, and each key is a single value with a plain name. */
export function plainKeysOf(node: Node): readonly Entry[] | undefined {
  const { paths, indexNodes, inheritsFrom } = node;
  const { map } = node.merged;
  const isUntouched = indexNodes.length === 1 && map && map === indexNodes[0]?.onlyMap;
  if (!isUntouched || paths.ignoresCase || inheritsFrom.length > 0 || defaultSectionOf(node))
    return undefined;
  const { rules } = map.entry.origin;
  if (rules && (rules.duplicates === "array" || rules.repeatedKeys || rules.keyNormalization))
    return undefined;
  const entries = map.entry.children?.(paths);
  const isPlain = ({ name, raw, isListItem }: Entry): boolean =>
    raw !== undefined && !Array.isArray(raw) && !isListItem && !name.includes(paths.separator);
  return entries?.every(isPlain) ? entries : undefined;
}

/** The nodes below a map that may be listed in it or further up, in no particular order. */
export function* candidatesIn(map: Node): Generator<Node> {
  for (const node of map.children()) {
    if (node.isItem) continue;
    if (node.merged.first && !isEmptiedByDottedNames(node)) yield node;
    if (node.isDottedPrefix || !node.canHoldKeys) yield* candidatesIn(node);
  }
}

function collect(map: Node, isWanted: (node: Node) => boolean): Node[] {
  const nodes: Node[] = [];
  for (const node of candidatesIn(map)) if (isWanted(node)) nodes.push(node);
  return nodes.sort(bySourceOrder);
}

function bySourceOrder(one: Node, other: Node): number {
  const first = one.merged.first as LayerEntry;
  const second = other.merged.first as LayerEntry;
  return (
    Number(one.isInherited) - Number(other.isInherited) ||
    first.layerIndex - second.layerIndex ||
    one.depth - first.segmentCount - (other.depth - second.segmentCount) ||
    first.order - second.order
  );
}

/**
 * Whether a map is not listed, because all that was written in it is listed further up under dotted names.
 * After `{ "a.b": {} }` and `{ a: { b: {} } }`, `data()` has `"a.b"` and no empty `a`.
 */
function isEmptiedByDottedNames(map: Node): boolean {
  if (!map.isDottedPrefix || !map.isMap || map.hasValue || map.section) return false;
  let hasLostChild = false;
  for (const child of map.children()) {
    if (child.merged.first)
      hasLostChild ||= child.container === map ? isEmptiedByDottedNames(child) : child.merged.hasPlainName;
  }
  return hasLostChild && listedIn(map).length === 0;
}
