// Where a value goes that comes with a path and no levels of its own, as that of a `set` or a variable does.

import { createMapEntry, type Entry } from "./entry.js";
import { candidatesIn } from "./listing.js";
import type { Node } from "./node.js";
import { isTransient, type Origin, SET } from "./origin.js";

/** How to make a new path: the names still to be made in the deepest map that is there. */
interface Plan {
  home: Node;
  maps: string[];
  /** Whether the last of those maps has a name of one level. */
  isLiteralName?: boolean;
  /** The name of the key, unless it is a map that is being made. */
  key?: string | undefined;
}

/** The root of a layer that has one entry, at a path. The maps on the way are opened as needed. */
export function layerAt(root: Node, names: readonly string[], entry: Entry): Entry {
  const node = root.at(root.scope.paths.segmentsOfNames(names));
  if (node?.first || node?.isItem) return layerOver(node, entry);

  const { home, maps, isLiteralName, key } = plan(root, names, entry.children !== undefined);
  // The maps on the way to an object are no part of it, so they open as for a plain `set`, beside any value.
  const way: Origin = entry.origin.kind === "data" ? { ...SET, name: entry.origin.name } : entry.origin;
  let inner = key === undefined ? entry : { ...entry, name: key };
  for (const [count, name] of maps.toReversed().entries()) {
    const map = count === 0 && key === undefined ? entry : createMapEntry(name, "join", way, [inner]);
    inner = { ...map, name, isLiteralName: count === 0 && isLiteralName };
  }
  return layerThrough(home, inner);
}

/** The root of a layer that has one entry, at a path that is known. */
export function layerOver(node: Node, entry: Entry): Entry {
  return layerThrough(node.container as Node, { ...entry, name: node.name });
}

function layerThrough(home: Node, entry: Entry): Entry {
  // A map that only a variable has made must not go when that finds its key elsewhere.
  const isOpened = entry.origin.name === SET.name && home.mapEntry && isTransient(home.mapEntry.entry.origin);
  const way = createMapEntry(home.name, isOpened ? "join" : "pass", isOpened ? SET : entry.origin, [entry]);
  return home.container ? layerThrough(home.container, way) : way;
}

/** A new path follows the names beside it. */
function plan(root: Node, names: readonly string[], isMap: boolean): Plan {
  const { paths } = root.scope;
  const stops = root.along(paths.segmentsOfNames(names));
  let home = root;
  let rest = [...names];
  for (let taken = 1, depth = 0; taken < names.length; taken++) {
    depth += paths.split(names[taken - 1] as string).length;
    const stop = stops[depth];
    if (!stop?.mapEntry && !stop?.isList && !(stop?.isItem && !stop.value)) continue;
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
  if (sibling && !sibling.mapEntry) return oneName;
  // Beside the map `example.com`, `example.org.port` is the `port` of `example.org`.
  if (sibling) return { home, maps: joined, key, isLiteralName: sibling.isLiteralName };
  const rules = home.mapEntry?.entry.origin.rules;
  // Among subsections, `branch.v2.0.remote` is the `remote` of `v2.0`.
  if (rules?.nesting === "subsection" && !home.isLiteralName)
    return { home, maps: joined, key, isLiteralName: true };
  if (!home.isLiteralName) return { home, maps, key };
  // Where a section's name is one level and keys have dots, `global.fruit.model` is a key of `global`.
  if (rules?.sectionDepth === 1 && !isMap) return oneName;
  // Nothing nests in the subsection `v1`, so `v1.2.remote` is the `remote` of `v1.2`.
  return { home: home.container as Node, maps: [paths.join([home.name, ...maps])], key, isLiteralName: true };
}

/** A member of a map whose dotted name starts with a step. */
function dottedSibling(home: Node, segment: string): Node | undefined {
  const start = home.child(segment);
  if (!start || home.scope.paths.normalizeCase(start.segment) !== home.scope.paths.normalizeCase(segment))
    return undefined;
  for (const node of candidatesIn(start)) if (node.container === home) return node;
  return undefined;
}
