// Reads groups, maps and lists, by binding each of their children.

import { ConversionError, quote, setOwn, splitList } from "@ini/parser/internal";
import { subjectOf } from "../read/keys.js";
import { listedIn, valuesAt } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { occurrencesOf } from "../store/repeated-sections.js";
import { asData, asPairs, asWrittenMap } from "../store/routes.js";
import { type BindState, type Bound, type FieldIssue, unsetBound } from "./bound.js";
import {
  ANY_FIELD,
  type Field,
  type FieldVariant,
  fieldsOf,
  itemField,
  otherField,
  variantsOf,
} from "./field.js";
import {
  asMapMatch,
  childMatch,
  isOnlyVariables,
  isValueNode,
  type MapMatch,
  type Match,
  matchField,
  withFormerPaths,
} from "./match.js";
import { type AmbiguousVariable, isNumber, matchChildren, matchOtherKeys } from "./match-members.js";
import { isOrdinaryObject } from "./targets.js";
import { variableFor } from "./variable-names.js";

type ContainerMatch = MapMatch & { variant: FieldVariant };

/**
 * Reads a group or a map. It is set if a file has its section, or if a variable sets one of its fields.
 * So neither Kubernetes' `REDIS_SERVICE_HOST` nor a blank `REDIS_URL` switches an optional `redis` on.
 */
export function readMap(state: BindState, field: Field, variant: FieldVariant, match: Match): Bound {
  const { view } = state;
  const container = asMapMatch(view, match, variant) as ContainerMatch;
  if (variant.template && !variant.fields) return readEveryKey(state, field, container);
  const children = new Map<string, Bound>();
  let isSet = false;
  for (const [name, child] of fieldsOf(variant)) {
    const own = matchField(view, container, name, child);
    const found = child.formerly ? withFormerPaths(view, state.top, own, child.formerly) : own;
    const bound = state.bindField(state, child, found);
    children.set(name, bound);
    isSet ||= bound.isSet;
  }
  // A `preprocess` may read a key under its written name, or one that the object after it does not know.
  const passesAllKeys = state.staysText && !variant.others?.length;
  const hasFields = children.size > 0;
  const isFromJson = match.nodes[0]?.hasValue && container.maps.length > 0;
  isSet ||= isFromJson || !container.maps.every(isOnlyVariables);
  const issues: FieldIssue[] = [];
  if (!variant.drops || passesAllKeys) {
    const used = new Set(passesAllKeys ? [] : [...children.values()].flatMap((child) => child.match.nodes));
    const { keys, ambiguous } = matchOtherKeys(view, container, used);
    issues.push(...ambiguous.map((variable) => ambiguityIssue(state, match, variable)));
    for (const [name, keyMatch] of keys) {
      const item = otherField(variant, name);
      const child = state.bindField(state, item ?? ANY_FIELD, keyMatch);
      if (!item) children.set(name, { ...child, issues: [], isUndeclared: true });
      else if (child.isSet || hasFields || child.input === "") children.set(name, child);
      isSet ||= !hasFields && child.isSet;
    }
  }
  const input: Record<string, unknown> = {};
  for (const [name, child] of children) {
    if (child.value !== undefined || child.field.isSetting) setOwn(input, name, child.value);
  }
  return containerBound(field, container, children, input, isSet || issues.length > 0, issues);
}

/** An empty object in a target takes every key, unconverted. */
function readEveryKey({ view, reader }: BindState, field: Field, container: ContainerMatch): Bound {
  const { match, maps, variant } = container;
  const [segments = []] = match.segments;
  const nodes = maps.length > 0 ? maps : [view.variablesBelow(segments) ?? []].flat();
  const [node] = nodes;
  if (node && !isOrdinaryObject(variant.template)) {
    throw new ConversionError(`${subjectOf(node, match.path)} needs a parse tag to fill its field`);
  }
  const input = Object.fromEntries(nodes.toReversed().flatMap((map) => Object.entries(reader.map(map))));
  return { ...unsetBound(field, match), node, input, isSet: node !== undefined };
}

/** For a map of single values, takes each text such as `a=1,b=2` among its nodes as a map. */
export function withPairs(
  { view, reader }: BindState,
  field: Field,
  { nodes, segments, path }: Match,
): readonly Node[] {
  const variant = field.variants.find(({ takesPairs }) => takesPairs);
  if (!variant) return nodes;
  return [...view.variablesOverMap(segments[0] ?? []), ...nodes].map((node) => {
    const text = typeof node.raw === "string" && !asWrittenMap(view, node) && reader.resolver.text(node);
    if (typeof text !== "string" || text.trim() === "") return node;
    const pairs = splitList(text, variant.separator).map((pair): [string, string] => {
      const at = pair.indexOf("=");
      if (at < 1)
        throw new ConversionError(`${subjectOf(node, path)} is neither JSON nor pairs such as a=1,b=2`);
      return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    });
    return asPairs(node, pairs, reader.secrecy.holdsSecret(node));
  });
}

/** Reads a list: from a list, from text, from sections, or from numbered variables. */
export function readList(state: BindState, field: Field, variant: FieldVariant, match: Match): Bound {
  const [first] = match.nodes;
  const data = first && asData(first);
  // A JSON object is an item only if the items are objects. Otherwise it is text like any other.
  const node = data && (data.isList || variantsOf(itemField(variant, 0), "map").length > 0) ? data : first;
  const isValue = node !== undefined && isValueNode(node);
  const container = { match, maps: isValue ? [] : asMapMatch(state.view, match).maps, variant };
  const matches = isValue ? itemsOfValue(state, container, node) : itemsOfSections(state, container);
  const items = matches
    .map((item, index) => state.bindField(state, itemField(variant, index), item))
    // A variable that is empty, or that names no field, makes no item.
    .filter((item) => isValue || item.isSet || !item.match.nodes.every(isOnlyVariables));
  const children = new Map(items.map((item, index) => [String(index), item]));
  return containerBound(
    field,
    container,
    children,
    items.map(({ value }) => value),
    isValue || items.length > 0,
    [],
  );
}

function itemsOfValue({ view, reader }: BindState, container: ContainerMatch, node: Node): Match[] {
  const { match, variant } = container;
  const pieces = (source: Node, texts: string[]): Match[] =>
    texts.map((text) => ({ ...match, nodes: [source], text, former: undefined }));
  if (node.items) {
    reader.checkLostItems(node);
    return node.items.flatMap((item) => {
      const words = item.hasValue ? reader.programItems(item) : undefined;
      return words
        ? pieces(
            item,
            words.map(([word]) => word),
          )
        : childMatch(view, container, item.segment, [item]);
    });
  }
  const texts = reader.items(node, variant.separator)?.map(([text]) => text) ?? [];
  const text = reader.resolver.text(node) ?? "";
  const places = variant.places?.length ?? 0;
  if (places === 0 || reader.programItems(node) || /\n|^\s*\[/.test(text)) return pieces(node, texts);
  // An empty place of a tuple is kept, or those after it would move up.
  const all = text.split(variant.separator ?? ",").map((piece) => piece.trim());
  return pieces(
    node,
    all.filter((piece, index) => piece !== "" || index < places),
  );
}

/**
 * The items are a section's repeats, or its numbered children, as in `[hooks.1]` and `[hooks.2]`. Otherwise, the section
 * is itself the only item if its keys are an item's fields. Failing that, its subsections are the items.
 */
function itemsOfSections({ view, reader }: BindState, container: ContainerMatch): Match[] {
  const { match, maps, variant } = container;
  const [section] = maps;
  const groups = variantsOf(itemField(variant, 0), "map");
  const fields = groups.flatMap((group) => [...fieldsOf(group)]);
  const keysOfFields = (map: Node): Node[] =>
    fields.flatMap(
      ([name, field]) => matchField(view, { match, maps: [map], variant: undefined }, name, field).nodes,
    );

  const children = matchChildren(view, container);
  // Variables and edits number the items from 0, and may add some after those of the files.
  const numbered = [...children].filter(
    ([name, { nodes }]) =>
      isNumber(name) &&
      nodes.flatMap(valuesAt).every((node) => isOnlyVariables(node) || node.origin?.kind === "edit"),
  );
  const addedFrom = (count: number): Match[] =>
    numbered.flatMap(([name, item]) => (Number(name) >= count ? item : []));

  const occurrences = section && occurrencesOf(view, section);
  if (occurrences) {
    const shared = keysOfFields(section).find((node) => node.section && listedIn(section).includes(node));
    if (shared) {
      const hint = `write its keys in one of them, as in ${shared.name}${view.paths.separator}key = value`;
      throw new ConversionError(
        `${subjectOf(shared)} is not part of any of the repeats of ${quote(match.path)}; ${hint}`,
      );
    }
    const items = occurrences.map((item) => childMatch(view, container, item.segment, [item]));
    return [...items, ...addedFrom(items.length)];
  }

  const names = [...children.keys()];
  const isSection = (name: string): boolean =>
    children.get(name)?.nodes.every((node) => !node.hasValue) ?? false;
  const hasGaps = names.some((name, index) => name !== String(index));
  if (
    !section ||
    (names.length > 0 && names.every(isNumber) && (!hasGaps || groups.length > 0 || isOnlyVariables(section)))
  ) {
    return [...children.values()];
  }
  const isOpen = ({ others = [] }: FieldVariant): boolean => others.length > 0;
  const isOneItem =
    groups.some(
      (group) =>
        fieldsOf(group).size === 0 ||
        (isOpen(group) && !names.every(isSection)) ||
        (names.length === 0 && !match.nodes[0]?.hasValue),
    ) || keysOfFields(section).length > 0;
  if (isOneItem && names.filter((name) => isNumber(name) && isSection(name)).length <= numbered.length) {
    const { nodes = [], segments = [] } = new Map(numbered).get("0") ?? {};
    const item = { ...match, nodes: [...nodes, ...match.nodes], segments: [...match.segments, ...segments] };
    return [{ ...item, former: undefined }, ...addedFrom(1)];
  }
  if (groups.length > 0 && !isOneItem && names.every(isSection)) return [...children.values()];
  return isOnlyVariables(section) && !match.nodes[0]?.hasValue ? [] : reader.refuse(section, "a list");
}

function containerBound(
  field: Field,
  container: MapMatch,
  children: Map<string, Bound>,
  input: unknown,
  isSet: boolean,
  issues: FieldIssue[],
): Bound {
  for (const child of children.values()) if (child.issues.length > 0) issues.push(...child.issues);
  const { match } = container;
  return { field, match, node: match.nodes[0], input, value: undefined, isSet, issues, children, container };
}

function ambiguityIssue(
  { view }: BindState,
  { path }: Match,
  { node, readings }: AmbiguousVariable,
): FieldIssue {
  const keys = readings.map((reading) => quote(view.paths.join(reading))).join(" or ");
  const names = readings.map((reading) => variableFor(view, reading, "__")).join(" or ");
  return { path, message: `${subjectOf(node)} may mean ${keys}; write ${names}` };
}
