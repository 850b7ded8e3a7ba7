// Matches what a map or a list holds, where no field names it: the keys of a map and the items of a list.
// A variable counts only if the rest of its name leads to a field of an item.

import { addTo, looseName } from "@ini/parser/internal";
import { directChildren, type MapMember, membersOf } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { isTransient } from "../store/origin.js";
import type { VariableBelow, View } from "../store/view.js";
import { wordsOf } from "../store/words.js";
import {
  type Field,
  type FieldVariant,
  fieldsOf,
  isContainer,
  itemField,
  needsMap,
  otherField,
  variantsOf,
} from "./field.js";
import {
  childMatch,
  isOnlyVariables,
  isUnprefixed,
  type MapMatch,
  type Match,
  variablesAfter,
} from "./match.js";

/** A variable that can be split into a map's key and a field in several ways. */
export interface AmbiguousVariable {
  node: Node;
  /** Each is the whole path. */
  readings: string[][];
}

/** The members of some maps, and apart from them the variables that the store could not give a key there. */
export function membersAndVariables(
  view: View,
  { match, maps }: MapMatch,
  list = membersOf,
): { members: MapMember[]; variables: VariableBelow[] } {
  const isPlaced = (node: Node): boolean => {
    const levels = maps.map((map) => levelsBelow(map, node)).find((count) => count > 0) ?? 0;
    return levels > 1 || (levels === 1 && !(node.firstEntry && isTransient(node.firstEntry.origin)));
  };
  const variables = variablesAfter(view, match).filter(({ node }) => !isPlaced(node));
  const unplaced = new Set(variables.map(({ node }) => node));
  return { members: maps.flatMap((map) => list(map)).filter(([, node]) => !unplaced.has(node)), variables };
}

/**
 * Matches the keys of a map that no declared field has `used`. With the item `{ dbUrl }`, `APP_TENANTS_GLOBEX_DB_URL`
 * gives the key `globex`. An open object at the top never gets the variables of `loadEnv("")`, which are all there are.
 */
export function matchOtherKeys(
  view: View,
  parent: MapMatch & { variant: FieldVariant },
  used: ReadonlySet<Node>,
): { keys: Map<string, Match>; ambiguous: AmbiguousVariable[] } {
  const { match, maps, variant } = parent;
  const isOpenAtTop = match.segments[0]?.length === 0 && fieldsOf(variant).size > 0;
  const isWanted = (node: Node): boolean =>
    !used.has(node) && !((isOpenAtTop || !variant.others?.length) && isUnprefixed(view, node));
  const { members, variables } = membersAndVariables(view, parent);

  const nodesByKey = new Map<string, Set<Node>>();
  for (const [name, node] of members) {
    const [first = name, ...rest] = view.paths.split(name);
    const start = node.ancestor(rest.length);
    if (fieldsOf(variant).has(name) || used.has(start) || !isWanted(node)) continue;
    // In a map of objects, the key `a.x` is the `x` of `a`. In any other it is one name.
    const item = rest.length > 0 && node.hasValue ? otherField(variant, first) : undefined;
    if (item && variantsOf(item, "map").length > 0) addTo(nodesByKey, first, start);
    else addTo(nodesByKey, name, node);
  }
  const written = new Map([...nodesByKey.keys()].map((key) => [looseName(key), key]));
  const ambiguous: AmbiguousVariable[] = [];
  for (const variable of variables) {
    if (!isWanted(variable.node) || namesDeclaredField(parent, variable.words)) continue;
    const readings = readingsAsKey(variant, variable, written);
    const [[key, ...inside] = [], other] = readings;
    if (other)
      ambiguous.push({
        node: variable.node,
        readings: readings.map((each) => [...(match.segments[0] ?? []), ...each]),
      });
    if (key === undefined || other) continue;
    if (inside.length === 0) addTo(nodesByKey, key, variable.node);
    else if (!nodesByKey.has(key)) nodesByKey.set(key, new Set());
  }

  const keys = new Map<string, Match>();
  for (const [key, nodes] of nodesByKey) {
    const isUnderOtherKey = (node: Node): boolean =>
      maps.some(
        (map) => levelsBelow(map, node) > 1 && !nodes.has(node.ancestor(node.depth - map.depth - 1)),
      ) && !key.includes(view.paths.separator);
    const isElsewhere = (node: Node): boolean => match.isElsewhere?.(node) || isUnderOtherKey(node);
    keys.set(key, childMatch(view, parent, key, [...nodes], isElsewhere));
  }
  return { keys, ambiguous };
}

/** Matches the children of the sections that stand for a list, and its numbered variables, such as `APP_HOSTS_0`. */
export function matchChildren(view: View, parent: MapMatch & { variant: FieldVariant }): Map<string, Match> {
  const { members, variables } = membersAndVariables(view, parent, directChildren);
  const nodesByName = new Map<string, Set<Node>>();
  const isFromJson = parent.match.nodes[0]?.hasValue;
  for (const [name, node] of members)
    if (isNumber(name) || isFromJson || !isOnlyVariables(node)) addTo(nodesByName, name, node);
  for (const { words } of variables) {
    const [index = ""] = words;
    if (!nodesByName.has(index) && readingsOf(parent.variant, words).length > 0)
      nodesByName.set(index, new Set());
  }
  const names = [...nodesByName.keys()];
  if (names.every(isNumber)) names.sort((one, other) => Number(one) - Number(other));
  return new Map(
    names.map((name) => [name, childMatch(view, parent, name, [...(nodesByName.get(name) ?? [])])]),
  );
}

export function isNumber(name: string): boolean {
  return /^\d+$/.test(name);
}

/** The ways to split a variable's name into a key and a path inside the item. A key that is `written` in a file wins. */
function readingsAsKey(
  variant: FieldVariant,
  { node, name, words, levels }: VariableBelow,
  written: Map<string, string>,
): string[][] {
  const keyOf = (count: number): string => {
    const loose = words.slice(0, count).join("");
    let end = loose.length;
    while (looseName(name.slice(0, end)).length < loose.length) end++;
    return written.get(loose) ?? name.slice(0, end);
  };
  let readings = words.slice(1).flatMap((_, index) => {
    const key = keyOf(index + 1);
    const [inside] =
      otherField(variant, key)?.variants.flatMap((each) => readingsOf(each, words.slice(index + 1))) ?? [];
    return inside ? [[key, ...inside]] : [];
  });
  const levelEnds = endsOf(levels);
  const preferences = [
    ([key = ""]: string[]) => written.has(looseName(key)),
    (reading: string[]) =>
      levelEnds.every((end) => end >= looseName(name).length || endsOf(reading).includes(end)),
  ];
  for (const isPreferred of preferences)
    if (readings.some(isPreferred)) readings = readings.filter(isPreferred);
  if (readings.length > 0) return readings;

  const key = keyOf(words.length);
  const item = otherField(variant, key);
  if (!item) return variant.others?.length ? [] : [[key]];
  return needsMap(item) && !node.entry?.asData ? [] : [[key]];
}

/** Where each of some names ends, counted in letters from the end of the last. */
function endsOf(names: string[]): number[] {
  return names.map((_, index) => looseName(names.slice(index + 1).join("")).length);
}

/** The paths inside a variant that some words name. A declared field comes before a map's key. */
function readingsOf(variant: FieldVariant, words: readonly string[], { withKeys = true } = {}): string[][] {
  const inside = (name: string, field: Field | undefined, count: number): string[][] => {
    if (!field || count === words.length) return field ? [[name]] : [];
    const containers = field.variants.filter(isContainer);
    return containers
      .flatMap((each) => readingsOf(each, words.slice(count), { withKeys }))
      .map((path) => [name, ...path]);
  };
  const [first = ""] = words;
  if (variant.type === "list")
    return isNumber(first) ? inside(first, itemField(variant, Number(first)), 1) : [];
  const starts = words.map((_, index) => words.slice(0, index + 1));
  const declared = starts.flatMap((start) => {
    const [name = "", field] = fieldsByLooseKey(variant).get(start.join("")) ?? [];
    return inside(name, field, start.length);
  });
  if (declared.length > 0 || !withKeys) return declared;
  if (variant.template && !variant.fields) return [[words.join("_")]];
  return starts.flatMap((start) =>
    inside(start.join("_"), otherField(variant, start.join("_")), start.length),
  );
}

/** Whether a variable names a field of this group or of one around it: `APP_LIMITS_MAX` for `limitsMax` beside `limits`. */
function namesDeclaredField(group: MapMatch, words: readonly string[]): boolean {
  if (group.variant && readingsOf(group.variant, words, { withKeys: false }).length > 0) return true;
  const { parent, segments } = group.match;
  const own = segments[0]?.slice(parent?.match.segments[0]?.length) ?? [];
  return (
    parent !== undefined &&
    parent.variant?.type !== "list" &&
    namesDeclaredField(parent, [...own.flatMap(wordsOf), ...words])
  );
}

const fieldsByVariant = new WeakMap<FieldVariant, Map<string, [string, Field]>>();

function fieldsByLooseKey(variant: FieldVariant): Map<string, [key: string, field: Field]> {
  let fields = fieldsByVariant.get(variant);
  if (!fields) {
    fields = new Map(
      Array.from(fieldsOf(variant), ([name, field]) => [
        looseName(field.key ?? name),
        [field.key ?? name, field],
      ]),
    );
    fieldsByVariant.set(variant, fields);
  }
  return fields;
}

/** How far a node is below a map, or 0 if it is not in it. */
function levelsBelow(map: Node, node: Node): number {
  const levels = node.depth - map.depth;
  return levels > 0 && node.ancestor(levels) === map ? levels : 0;
}
