// Where a value goes that comes with a path and no levels of its own, as that of a `set` or a variable does.

import { type Entry, mapEntry } from "./entry.js";
import type { Found } from "./found.js";
import { candidatesIn } from "./listing.js";
import { isTransient, type Origin, SET } from "./origin.js";

/** How to make a new path: the names still to be made in the deepest map that is there. */
interface Plan {
  home: Found;
  maps: string[];
  /** Whether the last of those maps has a name of one level. */
  isWhole?: boolean;
  /** The name of the key, unless it is a map that is being made. */
  key?: string | undefined;
}

/** The root of a layer that has one entry, at a path. The maps on the way are opened as needed. */
export function layerAt(root: Found, names: readonly string[], entry: Entry): Entry {
  const found = root.at(root.scope.paths.stepsIn(names));
  if (found?.first || found?.isItem) return layerOver(found, entry);

  const { home, maps, isWhole, key } = plan(root, names, entry.children !== undefined);
  // The maps on the way to an object are no part of it, so they open as for a plain `set`, beside any value.
  const way: Origin = entry.origin.kind === "data" ? { ...SET, name: entry.origin.name } : entry.origin;
  let inner = key === undefined ? entry : { ...entry, name: key };
  for (const [count, name] of maps.toReversed().entries()) {
    const map = count === 0 && key === undefined ? entry : mapEntry(name, "join", way, [inner]);
    inner = { ...map, name, isWhole: count === 0 && isWhole };
  }
  return layerThrough(home, inner);
}

/** The root of a layer that has one entry, at a path that is known. */
export function layerOver(found: Found, entry: Entry): Entry {
  return layerThrough(found.parent as Found, { ...entry, name: found.name });
}

function layerThrough(home: Found, entry: Entry): Entry {
  // A map that only a variable has made must not go when that finds its key elsewhere.
  const isOpened = entry.origin.name === SET.name && home.header && isTransient(home.header.entry.origin);
  const way = mapEntry(home.name, isOpened ? "join" : "pass", isOpened ? SET : entry.origin, [entry]);
  return home.parent ? layerThrough(home.parent, way) : way;
}

/** A new path follows the names beside it. */
function plan(root: Found, names: readonly string[], isMap: boolean): Plan {
  const { paths } = root.scope;
  const stops = root.along(paths.stepsIn(names));
  let home = root;
  let rest = [...names];
  for (let taken = 1, depth = 0; taken < names.length; taken++) {
    depth += paths.split(names[taken - 1] as string).length;
    const stop = stops[depth];
    if (!stop?.header && !stop?.isList && !(stop?.isItem && !stop.value)) continue;
    home = stop;
    rest = names.slice(taken);
  }

  const maps = isMap ? rest : rest.slice(0, -1);
  const key = isMap ? undefined : rest.at(-1);
  if (maps.length === 0) return { home, maps, key };
  const joined = [paths.join(maps)];
  const oneName: Plan = isMap ? { home, maps: joined } : { home, maps: [], key: paths.join(rest) };
  const sibling = dottedSibling(home, rest[0] as string);
  // Beside the key `date.timezone`, `date.lat` is one key too.
  if (sibling && !sibling.header) return oneName;
  // Beside the map `example.com`, `example.org.port` is the `port` of `example.org`.
  if (sibling) return { home, maps: joined, key, isWhole: sibling.isWhole };
  const rules = home.header?.entry.origin.rules;
  // Among subsections, `branch.v2.0.remote` is the `remote` of `v2.0`.
  if (rules?.nesting === "subsection" && !home.isWhole) return { home, maps: joined, key, isWhole: true };
  if (!home.isWhole) return { home, maps, key };
  // Where a section's name is one level and keys have dots, `global.fruit.model` is a key of `global`.
  if (rules?.sectionDepth === 1 && !isMap) return oneName;
  // Nothing nests in the subsection `v1`, so `v1.2.remote` is the `remote` of `v1.2`.
  return { home: home.parent as Found, maps: [paths.join([home.name, ...maps])], key, isWhole: true };
}

/** A member of a map whose dotted name starts with a step. */
function dottedSibling(home: Found, step: string): Found | undefined {
  const start = home.child(step);
  if (!start || home.scope.paths.fold(start.step) !== home.scope.paths.fold(step)) return undefined;
  for (const found of candidatesIn(start)) if (found.parent === home) return found;
  return undefined;
}
