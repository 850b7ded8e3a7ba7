// What a map lists, and under which names. A name stays as its source wrote it, dots and all.

import type { Entry } from "./entry.js";
import type { Found } from "./found.js";
import type { Placed } from "./slot.js";

/** A name in a map, and what it holds. */
export type Member = [name: string, found: Found];

/** What is listed in a map as part of a larger whole. Each key is listed in just one. */
export function listedIn(map: Found): Found[] {
  return collect(map, (found) => found.parent === map);
}

/**
 * What a map holds when it is asked for by its path. That takes in the dotted keys which start with the path but are
 * listed further up, and so makes a map of the start of any dotted names.
 */
export function contentsOf(map: Found): Found[] {
  const isMap = !map.up || (map.header !== undefined && !isHollow(map));
  return collect(map, (found) => {
    const { depth } = found.parent as Found;
    return depth === map.depth || (depth < map.depth && (isMap ? !found.header : !found.isWhole));
  });
}

/** The members of a map. A path that is a value and a map lists the value, and beside it the map's keys. */
export function membersOf(map: Found, listed: Found[] = contentsOf(map)): Member[] {
  const members: Member[] = [];
  const add = (found: Found): void => {
    members.push([found.nameIn(map), found]);
    if (found.value && found.holdsNames) listedIn(found).forEach(add);
  };
  listed.forEach(add);
  return members;
}

/** A map's own keys. */
export function keysOf(map: Found): Member[] {
  return contentsOf(map).flatMap((found): Member[] => (found.value ? [[found.nameIn(map), found]] : []));
}

/** What is one step below a map: `a` for the keys `a.b` and `a.c`. */
export function stepsBelow(map: Found): Member[] {
  const firsts = contentsOf(map).map((found) =>
    found.isWhole ? found : found.above(found.depth - map.depth - 1),
  );
  return Array.from(new Set(firsts), (found) => [found.nameIn(map), found]);
}

/** Everything below a map, parents first, without going into lists, or into the maps that `skips` takes. */
export function descendantsOf(map: Found, skips?: (map: Found) => boolean): Found[] {
  const all: Found[] = [];
  const add = (found: Found): void => {
    all.push(found);
    if (found.holdsNames && !skips?.(found)) listedIn(found).forEach(add);
  };
  contentsOf(map).forEach(add);
  return all;
}

/** Those of them that hold a value. */
export function valuesIn(map: Found): Found[] {
  return descendantsOf(map).filter((found) => found.value);
}

/** A key itself, or the keys below a map. */
export function valuesAt(found: Found): Found[] {
  return found.value ? [found] : valuesIn(found);
}

/** The entries of a map in which nothing merges: one source wrote it, and each key is a single value with a plain name. */
export function plainKeysOf(map: Found): readonly Entry[] | undefined {
  const { onlyMap } = map;
  const { paths } = map.scope;
  const rules = onlyMap?.origin.rules;
  const mayMerge = rules && (rules.duplicates === "array" || rules.repeatedKeys || rules.keyFolding);
  const entries = paths.ignoresCase || mayMerge ? undefined : onlyMap?.children?.(paths);
  const isPlain = ({ name, raw, isListItem }: Entry): boolean =>
    raw !== undefined && !Array.isArray(raw) && !isListItem && !name.includes(paths.separator);
  return entries?.every(isPlain) ? entries : undefined;
}

/** All below a map that may be listed in it or above it, in no set order. */
export function* candidatesIn(map: Found): Generator<Found> {
  for (const found of map.children()) {
    if (found.isItem) continue;
    if (found.first && !isHollow(found)) yield found;
    if (found.isPassed || !found.holdsNames) yield* candidatesIn(found);
  }
}

function collect(map: Found, takes: (found: Found) => boolean): Found[] {
  const taken: Found[] = [];
  for (const found of candidatesIn(map)) if (takes(found)) taken.push(found);
  return taken.sort(asWritten);
}

function asWritten(one: Found, other: Found): number {
  const first = one.first as Placed;
  const second = other.first as Placed;
  return (
    Number(one.isInherited) - Number(other.isInherited) ||
    first.rank - second.rank ||
    one.depth - first.span - (other.depth - second.span) ||
    first.order - second.order
  );
}

/** Whether all that was written in a map has gone to dotted names further up, as when `{ a: { b } }` meets `"a.b"`. */
function isHollow(map: Found): boolean {
  if (!map.isPassed || !map.header || map.value || map.section) return false;
  let hasLostOne = false;
  for (const child of map.children()) {
    if (child.first) hasLostOne ||= child.parent === map ? isHollow(child) : child.last?.span === 1;
  }
  return hasLostOne && listedIn(map).length === 0;
}
