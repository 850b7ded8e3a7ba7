// Builds the layer for a value that comes with a path but without maps around it, as that of `set` or a variable does.

import { createMapEntry, type Entry } from "./entry.js";
import { candidatesIn } from "./listing.js";
import type { Node } from "./node.js";
import { isFromEdit, isTransient, type Origin, SET } from "./origin.js";

/** How to create a new path. */
interface Placement {
  /** The deepest map of the path that exists. */
  container: Node;
  /** The names of the maps to create in it. */
  maps: string[];
  /** Whether the dots in the last of those names are part of the name. */
  isLiteralName?: boolean;
  /** The name of the key, unless the new entry is a map. */
  key?: string | undefined;
}

/** Returns the root of a layer that has one entry at a path. It creates the maps that are missing on the way. */
export function layerAt(root: Node, names: readonly string[], entry: Entry): Entry {
  const node = root.at(root.paths.segmentsOfNames(names));
  if (node?.merged.first || node?.isItem) return layerOver(node, entry);

  const { container, maps, isLiteralName, key } = placementOf(root, names, entry.children !== undefined);
  // The maps on the way to an object are not part of that data, so they may share their paths with values.
  const { kind, name: source, setAs } = entry.origin;
  const origin: Origin = kind === "data" ? { ...SET, name: source, setAs } : entry.origin;
  let inner = key === undefined ? entry : { ...entry, name: key };
  for (const [count, name] of maps.toReversed().entries()) {
    const map = count === 0 && key === undefined ? entry : createMapEntry(name, "join", origin, [inner]);
    inner = { ...map, name, isLiteralName: count === 0 && isLiteralName };
  }
  return wrapInContainers(container, inner);
}

/** Returns the root of a layer that has one entry at the path of an existing node. */
export function layerOver(node: Node, entry: Entry): Entry {
  return wrapInContainers(node.container as Node, { ...entry, name: node.name });
}

/**
 * An edit takes over each map on its way that only a variable has created. `APP_DB__PORT` creates `db`, but may find
 * the key `db_port` in a later load. `db` must then remain the map into which `set("db.host", "x")` has put its key.
 */
function wrapInContainers(container: Node, entry: Entry): Entry {
  const { mapEntry, name } = container;
  const takesOver = isFromEdit(entry.origin) && mapEntry && isTransient(mapEntry.origin);
  const map = createMapEntry(name, takesOver ? "join" : "pass", takesOver ? SET : entry.origin, [entry]);
  return container.container ? wrapInContainers(container.container, map) : map;
}

/** A new path is split into names as the names beside it are. */
function placementOf(root: Node, names: readonly string[], isMap: boolean): Placement {
  const { paths } = root;
  const { container, rest } = deepestContainer(root, names);
  const maps = isMap ? rest : rest.slice(0, -1);
  const key = isMap ? undefined : rest.at(-1);
  if (maps.length === 0) return { container, maps, key };
  const joined = [paths.join(maps)];
  const oneName: Placement = isMap
    ? { container, maps: joined }
    : { container, maps: [], key: paths.join(rest) };
  const sibling = dottedSibling(container, rest[0] as string);
  // Beside the key `date.timezone`, `date.lat` is one key too.
  if (sibling && !sibling.isMap) return oneName;
  // Beside the map `example.com`, `example.org.port` is the `port` of `example.org`.
  if (sibling) return { container, maps: joined, key, isLiteralName: sibling.merged.isLiteralName };
  const rules = container.mapEntry?.origin.rules;
  if (!container.merged.isLiteralName) {
    // Among git's subsections, `branch.v2.0.remote` is the `remote` of `v2.0`.
    return rules?.nesting === "subsection"
      ? { container, maps: joined, key, isLiteralName: true }
      : { container, maps, key };
  }
  // Where sections do not nest and keys have dots, `global.fruit.model` is a key of `global`.
  if (rules?.sectionDepth === 1 && !isMap) return oneName;
  // Nothing nests in the subsection `v1`, so `v1.2.remote` is the `remote` of `v1.2`.
  const name = paths.join([container.name, ...maps]);
  return { container: container.container as Node, maps: [name], key, isLiteralName: true };
}

/** Finds the deepest map or list that exists on a path, and the names that are left below it. */
function deepestContainer(root: Node, names: readonly string[]): { container: Node; rest: string[] } {
  const nodes = root.along(root.paths.segmentsOfNames(names));
  let deepest = { container: root, rest: [...names] };
  for (let count = 1, depth = 0; count < names.length; count++) {
    depth += root.paths.split(names[count - 1] as string).length;
    const node = nodes[depth];
    if (node?.canHoldKeys || (node?.isItem && !node.hasValue))
      deepest = { container: node, rest: names.slice(count) };
  }
  return deepest;
}

/** Finds a member of a map whose dotted name starts with a segment. */
function dottedSibling(map: Node, segment: string): Node | undefined {
  const { paths } = map;
  const start = map.child(segment);
  if (!start || paths.normalizeCase(start.segment) !== paths.normalizeCase(segment)) return undefined;
  for (const node of candidatesIn(start)) if (node.container === map) return node;
  return undefined;
}
