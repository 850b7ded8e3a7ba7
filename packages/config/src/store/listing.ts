// What a map lists, and under which names. A name stays as its source wrote it, dots and all.

import type { Entry } from "./entry.js";
import type { LayerEntry } from "./layer-index.js";
import type { Node } from "./node.js";

/** A name in a map, and what it holds. */
export type MapMember = [name: string, node: Node];

/** What is listed in a map as part of a larger whole. Each key is listed in just one. */
export function listedIn(map: Node): Node[] {
  return collect(map, (node) => node.container === map);
}

/**
 * What a map holds when it is asked for by its path. That takes in the dotted keys which start with the path but are
 * listed further up, and so makes a map of the start of any dotted names.
 */
export function contentsOf(map: Node): Node[] {
  const isMap = !map.parent || (map.mapEntry !== undefined && !isImplicitMap(map));
  return collect(map, (node) => {
    const { depth } = node.container as Node;
    return depth === map.depth || (depth < map.depth && (isMap ? !node.mapEntry : !node.isLiteralName));
  });
}

/** The members of a map. A path that is a value and a map lists the value, and beside it the map's keys. */
export function membersOf(map: Node, listed: Node[] = contentsOf(map)): MapMember[] {
  const members: MapMember[] = [];
  const add = (node: Node): void => {
    members.push([node.nameIn(map), node]);
    if (node.value && node.canHoldKeys) listedIn(node).forEach(add);
  };
  listed.forEach(add);
  return members;
}

/** A map's own keys. */
export function keysOf(map: Node): MapMember[] {
  return contentsOf(map).flatMap((node): MapMember[] => (node.value ? [[node.nameIn(map), node]] : []));
}

/** What is one step below a map: `a` for the keys `a.b` and `a.c`. */
export function directChildren(map: Node): MapMember[] {
  const firsts = contentsOf(map).map((node) =>
    node.isLiteralName ? node : node.above(node.depth - map.depth - 1),
  );
  return Array.from(new Set(firsts), (node) => [node.nameIn(map), node]);
}

/** Everything below a map, parents first, without going into lists, or into the maps that `skips` takes. */
export function descendantsOf(map: Node, skips?: (map: Node) => boolean): Node[] {
  const all: Node[] = [];
  const add = (node: Node): void => {
    all.push(node);
    if (node.canHoldKeys && !skips?.(node)) listedIn(node).forEach(add);
  };
  contentsOf(map).forEach(add);
  return all;
}

/** Those of them that hold a value. */
export function valuesIn(map: Node): Node[] {
  return descendantsOf(map).filter((node) => node.value);
}

/** A key itself, or the keys below a map. */
export function valuesAt(node: Node): Node[] {
  return node.value ? [node] : valuesIn(node);
}

/** The entries of a map in which nothing merges: one source wrote it, and each key is a single value with a plain name. */
export function plainKeysOf(map: Node): readonly Entry[] | undefined {
  const { onlyMap } = map;
  const { paths } = map.scope;
  const rules = onlyMap?.origin.rules;
  const mayMerge = rules && (rules.duplicates === "array" || rules.repeatedKeys || rules.keyNormalization);
  const entries = paths.ignoresCase || mayMerge ? undefined : onlyMap?.children?.(paths);
  const isPlain = ({ name, raw, isListItem }: Entry): boolean =>
    raw !== undefined && !Array.isArray(raw) && !isListItem && !name.includes(paths.separator);
  return entries?.every(isPlain) ? entries : undefined;
}

/** All below a map that may be listed in it or above it, in no set order. */
export function* candidatesIn(map: Node): Generator<Node> {
  for (const node of map.children()) {
    if (node.isItem) continue;
    if (node.first && !isImplicitMap(node)) yield node;
    if (node.isPassed || !node.canHoldKeys) yield* candidatesIn(node);
  }
}

function collect(map: Node, takes: (node: Node) => boolean): Node[] {
  const taken: Node[] = [];
  for (const node of candidatesIn(map)) if (takes(node)) taken.push(node);
  return taken.sort(asWritten);
}

function asWritten(one: Node, other: Node): number {
  const first = one.first as LayerEntry;
  const second = other.first as LayerEntry;
  return (
    Number(one.isInherited) - Number(other.isInherited) ||
    first.layerIndex - second.layerIndex ||
    one.depth - first.segmentCount - (other.depth - second.segmentCount) ||
    first.order - second.order
  );
}

/** Whether all that was written in a map has gone to dotted names further up, as when `{ a: { b } }` meets `"a.b"`. */
function isImplicitMap(map: Node): boolean {
  if (!map.isPassed || !map.mapEntry || map.value || map.section) return false;
  let hasLostOne = false;
  for (const child of map.children()) {
    if (child.first)
      hasLostOne ||= child.container === map ? isImplicitMap(child) : child.last?.segmentCount === 1;
  }
  return hasLostOne && listedIn(map).length === 0;
}
