// Matches a field to what the layers have for it. These functions are pure: they only look at a view.

import { compareByLayer, compareByPriority, valuesAt } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { isTransient } from "../store/origin.js";
import { asWrittenMap, findByRoute } from "../store/routes.js";
import type { VariableBelow, View } from "../store/view.js";
import { type Field, type FieldVariant, fieldsOf } from "./field.js";

/** What the layers have for one field. */
export interface Match {
  /** Its key path as it was declared, which messages show. */
  path: string;
  /** The paths that its variables are named after: its own, and then its former ones. */
  segments: readonly (readonly string[])[];
  /** Its keys in all spellings and its variables, the strongest first. */
  nodes: readonly Node[];
  /** For one item of a text such as `a, b`: that item. */
  text?: string;
  /** Keys that match it as well as the first does, in the same layer. */
  ties?: Node[] | undefined;
  /** The nodes that are there under a former name. */
  former?: Node[];
  /** The map that it was looked for in. */
  parent?: MapMatch | undefined;
  /** Tells the variables that belong to another key of a map that it is in. */
  isElsewhere?: ((variable: Node) => boolean) | undefined;
}

/** The match of a group or a map, with the maps that its keys are looked for in. */
export interface MapMatch {
  match: Match;
  maps: readonly Node[];
  variant: FieldVariant | undefined;
}

/** Takes a match as a map. Maps in other spellings merge, but a single value ends that: what is below it is overridden. */
export function asMapMatch(view: View, match: Match, variant?: FieldVariant): MapMatch {
  const maps: Node[] = [];
  for (const node of match.nodes) {
    const map = asWrittenMap(view, node);
    if (!map) break;
    maps.push(map);
  }
  return { match, maps, variant };
}

/**
 * Matches a field of a group. Case and word breaks do not count, so `max_conns` and `APP_MAX_CONNS` both match `maxConns`.
 * The latest layer with any spelling wins. Within a layer, the exact spelling does.
 */
export function matchField(
  view: View,
  parent: MapMatch,
  name: string,
  { key }: Pick<Field, "key"> = {},
): Match {
  if (key === undefined && !name.includes(view.paths.separator)) return matchSegment(view, parent, name);
  const segments = view.paths.split(key ?? name);
  const written = parent.maps.flatMap((map) => findIn(view, map, segments) ?? []);
  // A key that is spelled just as a tag names it is the one that is meant.
  if (key !== undefined && written.length > 0) return childMatch(view, parent, key, written);
  let match = matchSegment(view, parent, segments[0] as string);
  for (const segment of segments.slice(1)) match = matchSegment(view, asMapMatch(view, match), segment);
  if (segments.length === 1) return match;
  return { ...match, parent, nodes: strongestFirst([...written, ...match.nodes]) };
}

/** Adds what a field has under its former paths. That loses to its present name in the same layer. */
export function withFormerPaths(view: View, top: MapMatch, match: Match, paths: readonly string[]): Match {
  const matches = paths.map((path) => matchField(view, top, path));
  const nodes = [match, ...matches].flatMap((each) => each.nodes);
  const former = matches.flatMap((old) =>
    old.nodes.length > 0 ? old.nodes : variablesAfter(view, old).map(({ node }) => node),
  );
  return {
    ...match,
    segments: [match, ...matches].flatMap(({ segments }) => segments),
    nodes: strongestFirst(nodes),
    former: former.filter((node) => !match.nodes.includes(node)),
  };
}

/** The match for a key of a map or an item of a list: the given nodes, and the variables that name it. */
export function childMatch(
  view: View,
  parent: MapMatch,
  name: string,
  nodes: Node[],
  isElsewhere = parent.match.isElsewhere,
): Match {
  const { path: above, segments: paths } = parent.match;
  const path = above ? above + view.paths.separator + name : name;
  const own = view.paths.split(name);
  const segments: string[][] = [];
  for (const each of paths) segments.push([...each, ...own]);
  if (!view.variables) return { path, segments, nodes: strongestFirst(nodes), parent, ties: undefined };
  const variables = segments.flatMap((each) =>
    [...view.variableOfField(each), view.variableAt(each) ?? []].flat(),
  );
  // A variable's text never replaces a map.
  const canSet = (variable: Node): boolean =>
    !isElsewhere?.(variable) &&
    (!nodes[0] || nodes[0].hasValue || asWrittenMap(view, variable) !== undefined);
  return {
    path,
    segments,
    nodes: strongestFirst([...variables.filter(canSet), ...nodes]),
    parent,
    isElsewhere,
  };
}

/** The variables whose names continue that of a match: `APP_DB_HOST` for `db`. */
export function variablesAfter(view: View, { segments, isElsewhere }: Match): VariableBelow[] {
  if (!view.variables) return [];
  return segments.flatMap((each) => view.variablesAfter(each)).filter(({ node }) => !isElsewhere?.(node));
}

/** Whether a node is a single value or a list. A `null` that has keys below it counts as a map. */
export function isValueNode(node: Node): boolean {
  return node.hasValue && !(node.raw === null && node.isMap);
}

/** Whether all that is at a node comes from variables, flags or secret files. */
export function isOnlyVariables(node: Node): boolean {
  if (node.hasValue) return node.origin !== undefined && isTransient(node.origin);
  return (!node.mapEntry || isTransient(node.mapEntry.origin)) && valuesAt(node).every(isOnlyVariables);
}

/** Whether all that is at a node comes from `loadEnv("")`, so that it is most likely meant for other programs. */
export function isUnprefixed(view: View, node: Node): boolean {
  if (!view.environments.some(({ prefix }) => prefix === "") || !isOnlyVariables(node)) return false;
  return valuesAt(node).every((value) => view.loadOf(value)?.layer.environment?.prefix === "");
}

function matchSegment(view: View, parent: MapMatch, segment: string): Match {
  const nodes: Node[] = [];
  let ties: Node[] | undefined;
  for (const map of parent.maps) {
    const exact = findIn(view, map, [segment]);
    if (exact) nodes.push(exact);
    if (exact && view.hasOneLayer && !exact.isInherited) continue;
    const others = strongestFirst(
      map.similar(segment).filter((node) => isOtherSpelling(node, exact, parent)),
    );
    nodes.push(...others);
    const [first, ...rest] = others;
    if (!first || (exact && compareByLayer(exact, first) >= 0)) continue;
    const tied = rest.filter((node) => compareByPriority(node, first) === 0);
    if (tied.length > 0) ties = tied;
  }
  const match = childMatch(view, parent, segment, nodes);
  match.ties = ties;
  return match;
}

/** Beside the exact name, a map is not a spelling of a value, and nor is the name of another field, or a key of the same layer. */
function isOtherSpelling(node: Node, exact: Node | undefined, { variant }: MapMatch): boolean {
  if (node === exact || !node.exists || node.firstEntry?.origin.isExact) return false;
  if (!exact) return true;
  return (
    node.hasValue === exact.hasValue &&
    !fieldsOf(variant).has(node.segment) &&
    compareByPriority(node, exact) !== 0
  );
}

function findIn(view: View, map: Node, segments: string[]): Node | undefined {
  return map.at(segments) ?? findByRoute(view, [...map.segments, ...segments]);
}

function strongestFirst(nodes: Node[]): Node[] {
  return nodes.length < 2 ? nodes : [...new Set(nodes)].sort((one, other) => compareByPriority(other, one));
}
