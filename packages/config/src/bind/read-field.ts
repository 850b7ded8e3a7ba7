// Converts what a field's match has to the field's type. For a union, it tries the variants in turn.

import { ConversionError, isInstanceOf, messageOf, ResolveError, SourceError } from "@ini/parser/internal";
import type { TextItem } from "../read/reader.js";
import { readOr } from "../read/secrecy.js";
import { compareByPriority } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { isLikeVariable } from "../store/origin.js";
import { asData, asWrittenMap } from "../store/routes.js";
import { type BindState, type Bound, unsetBound } from "./bound.js";
import { readList, readMap, withPairs } from "./containers.js";
import {
  type Field,
  type FieldVariant,
  fieldsOf,
  isContainer,
  isNullable,
  isScalar,
  needsMap,
  takesAnything,
  variantsOf,
} from "./field.js";
import {
  asMapMatch,
  isOnlyVariables,
  isUnprefixed,
  isValueNode,
  type Match,
  matchField,
  variablesAfter,
} from "./match.js";
import { accepts } from "./schema/run.js";
import { typeOf } from "./schema/shape.js";

/** Reads a field's `input`. A value that does not convert becomes an issue. */
export function readField(given: BindState, field: Field, match: Match): Bound {
  const state = field.variants.some(({ catches }) => catches) ? { ...given, isCaught: true } : given;
  const bound = guarded(state, field, match, () => {
    // The fast path, for one value outside a schema, whose key has text.
    const isPlain =
      field.empty === "keep" && !field.isInSchema && isScalar(field.variants[0] as FieldVariant);
    if (match.text !== undefined || (isPlain && typeof match.nodes[0]?.raw === "string"))
      return fromText(state, field, match);
    const nodes = usableNodes(state, field, withPairs(state, field, match));
    return fromNodes(state, field, nodes === match.nodes ? match : { ...match, nodes });
  });
  bound.match = match;
  return bound;
}

function guarded(state: BindState, field: Field, match: Match, read: () => Bound): Bound {
  state.reader.label = match.path || undefined;
  try {
    return read();
  } catch (error) {
    if (![ConversionError, ResolveError, SourceError].some((type) => isInstanceOf(error, type))) throw error;
    const issues = [{ path: match.path, message: messageOf(error) }];
    return { ...unsetBound(field, match), node: match.nodes[0], isSet: true, issues };
  }
}

/**
 * Leaves out the variables that are not meant for a field: `APP_PORT__X` for a number, or the shell's `MAIL` for a group.
 * If empty text counts as not set, that goes too, except that `""` in typed data clears a lower layer's text.
 */
function usableNodes(state: BindState, field: Field, nodes: readonly Node[]): readonly Node[] {
  const { view } = state;
  const { variants } = field;
  const isStray = (node: Node): boolean =>
    node.hasValue
      ? needsMap(field) && isUnprefixed(view, node) && !asWrittenMap(view, node)
      : variants.every((each) => !isContainer(each) && !takesAnything(each)) && isOnlyVariables(node);
  const meant = view.variables ? nodes.filter((node) => !isStray(node)) : nodes;
  const [first] = meant;
  if (field.empty === "keep" || !first) return meant;
  const isTypedText = first.origin?.kind === "data" && !first.origin.isText && first.raw === "";
  const overridden = first.overridden ?? meant[1];
  return isTypedText && typeof overridden?.raw === "string" && takesText(field, "")
    ? meant
    : withoutEmpty(state, field, meant);
}

/** Replaces each empty value by what it overrode, if anything. */
function withoutEmpty(state: BindState, field: Field, nodes: readonly Node[]): readonly Node[] {
  if (!nodes.some((node) => isBlank(state, node))) return nodes;
  const type = variantsOf(field, "bool").length > 0 ? "bool" : undefined;
  return nodes
    .map((node) => state.reader.lastNonEmpty(node, type))
    .filter((node) => !isBlank(state, node) || node.isMap || state.reader.readsEmptyAs(node, type))
    .sort((one, other) => compareByPriority(other, one));
}

function isBlank({ reader }: BindState, node: Node): boolean {
  return typeof node.raw === "string" && reader.resolver.text(node)?.trim() === "";
}

function fromNodes(state: BindState, field: Field, match: Match): Bound {
  const [node] = match.nodes;
  const { variants } = field;
  const wantsText = variants.some((each) => isScalar(each) || (each.after && !node?.isMap));
  const isValue = node && isValueNode(node) && (wantsText || !variants.some(({ type }) => type === "map"));
  const bound = isValue ? undefined : fromSections(state, field, match);
  if (bound || !node) return bound ?? unsetBound(field, match);
  if (node.isList) return fromList(state, field, match, node);
  if (node.raw !== null) return fromText(state, field, match);
  const takesNull = isNullable(field) || variantsOf(field, "any").some((each) => accepts(each, null));
  return takesNull ? withInput(field, match, null) : unsetBound(field, match);
}

/** Reads a field from the maps at its path and from the variables below it, if there are any. */
function fromSections(state: BindState, field: Field, match: Match): Bound | undefined {
  const { view } = state;
  const [node] = match.nodes;
  const isSection = node !== undefined && asWrittenMap(view, node) !== undefined;
  const isGroup =
    field.variants.some(({ template }) => template) && (!node || node.raw === null || isBlank(state, node));
  const overridesNull = (variable: Node): boolean =>
    node?.raw !== null || compareByPriority(variable, node) > 0;
  const mayHaveVariables = !node?.isList && field.variants.some(isContainer);
  if (
    !isSection &&
    !isGroup &&
    !(mayHaveVariables && variablesAfter(view, match).some((each) => overridesNull(each.node)))
  ) {
    return undefined;
  }
  const asItIs = isSection ? field.variants.filter(takesAnything) : [];
  const [first, maps] = field.tags
    ? [[], [...bestMapsFirst(state, field, match), ...asItIs]]
    : [asItIs, bestMapsFirst(state, field, match)];
  const bound = choose(state, field, match, [...first, ...maps, ...variantsOf(field, "list")]);
  return bound.isSet || isSection || isGroup || !node ? bound : undefined;
}

function fromList(state: BindState, field: Field, match: Match, node: Node): Bound {
  const { variants } = field;
  const [only] = variants;
  // A field for one value takes the last of a key's repeats. Outside a schema, a string takes any list, joined.
  if (node.isRepeated && variants.every((each) => isScalar(each) || each.type === "null"))
    return fromText(state, field, match);
  if (!field.isInSchema && only && isScalar(only)) {
    state.reader.scalar(node, only.type);
    return fromText(state, field, match);
  }
  // A list whose file has typed its items goes to the variant that takes them as they are.
  const lists = variantsOf(field, "list");
  const isTyped = lists.length > 1 && node.items?.some(({ raw }) => typeof raw !== "string");
  const fitting = isTyped ? lists.filter((each) => accepts(each, state.reader.read(node))) : [];
  return choose(state, field, match, [
    ...variants.filter(takesAnything),
    ...fitting,
    ...lists,
    ...(node.isRepeated ? variants.filter(isScalar) : []),
  ]);
}

function fromText(state: BindState, field: Field, match: Match): Bound {
  const item = itemOf(state, match);
  const text = item[0];
  const [only, other] = field.variants;
  if (text.trim() === "") return fromEmpty(state, field, match);
  if (text === "null" && isNullable(field) && !takesText(field, text)) return withInput(field, match, null);
  if (only && !other && isScalar(only) && only.constant === undefined)
    return readScalar(state, field, only, match, item);
  // With several variants, the schema's own message lists them better than one failed conversion does.
  const isUnion = field.variants.filter(({ type }) => type !== "null").length > 1;
  const leavesText = isUnion && !field.variants.some(({ coerces }) => coerces);
  return choose(state, field, match, variantsForText(state, field, match), leavesText);
}

/** Empty text is a string, or clears a list. To any other type it is not set, and the layer below answers. */
function fromEmpty(state: BindState, field: Field, match: Match): Bound {
  const { reader } = state;
  const [text, node] = itemOf(state, match);
  const { variants, required, isSetting } = field;
  const withEmpty = (input: unknown): Bound => ({
    ...withInput(field, match, input),
    isSet: !(node.origin && isLikeVariable(node.origin)),
  });
  if (takesText(field, text)) return withEmpty(text);
  if (variantsOf(field, "bool").length > 0 && reader.readsEmptyAs(node, "bool"))
    return withEmpty(reader.convert([text, node], "bool"));
  const isList =
    variantsOf(field, "map").length === 0 && variantsOf(field, "list").some(({ places }) => !places?.length);
  if (isList)
    return required && !isSetting ? unsetBound(field, match) : withEmpty(isNullable(field) ? null : []);
  // A string that may not be empty is for its schema to refuse, unless there is something else to give it.
  const isString = variantsOf(field, "string").some(
    ({ constant, refine }) => constant === undefined && !refine,
  );
  if (isString && !isNullable(field) && !variants.some(({ defaultOf }) => defaultOf)) return withEmpty(text);
  const nodes = withoutEmpty(state, field, match.nodes).filter((each) => each !== node);
  if (nodes.length > 0 && match.text === undefined) return fromNodes(state, field, { ...match, nodes });
  return isNullable(field) ? withEmpty(null) : unsetBound(field, match);
}

/** Reads by the first variant that accepts the result. If none does, it is the one with the fewest issues. */
function choose(
  state: BindState,
  field: Field,
  match: Match,
  variants: FieldVariant[],
  leavesText = false,
): Bound {
  if (variants.length === 1 && !leavesText) return readAs(state, field, variants[0] as FieldVariant, match);
  let best: Bound | undefined;
  for (const variant of variants) {
    const bound = guarded(state, field, match, () => readAs(state, field, variant, match));
    if (bound.issues.length === 0 && accepts(variant, bound.input)) return bound;
    // The first map is the one that the section's keys point to, so its issues count.
    if (!best || (variant.type !== "map" && bound.issues.length < best.issues.length)) best = bound;
  }
  if (best && !(leavesText && best.issues.length > 0)) return best;
  if (field.isInSchema) return readAsItIs(state, field, match);
  const wanted = field.variants[0]?.type;
  return state.reader.refuse(
    match.nodes[0] as Node,
    wanted === "map" ? "a section" : wanted === "list" ? "a list" : "a single value",
  );
}

function readAs(state: BindState, field: Field, variant: FieldVariant, match: Match): Bound {
  if (isScalar(variant)) return readScalar(state, field, variant, match);
  if (variant.type === "map") return readMap(state, field, variant, match);
  if (variant.type === "list") {
    const isText =
      match.text !== undefined || (state.staysText && match.nodes[0]?.hasValue && !match.nodes[0].isList);
    return isText ? readAsItIs(state, field, match) : readList(state, field, variant, match);
  }
  if (variant.type === "json") return readJson(state, field, match);
  // A `preprocess` gets the keys of a section under the names of the fields that come after it.
  const containers = variant.after?.filter(isContainer) ?? [];
  const [node] = match.nodes;
  if (containers.length === 0 || (node?.hasValue && !node.isList)) return readAsItIs(state, field, match);
  return { ...fromNodes({ ...state, staysText: true }, { ...field, variants: containers }, match), field };
}

function readScalar(
  state: BindState,
  field: Field,
  variant: FieldVariant & { type: Parameters<BindState["reader"]["convert"]>[1] },
  match: Match,
  item = itemOf(state, match),
): Bound {
  const { reader, view } = state;
  const { type, coerces, refine } = variant;
  if (state.staysText && !coerces) return readAsItIs(state, field, match);
  try {
    const value = reader.convert(item, type);
    if (!refine) return withInput(field, match, value);
    const [, node] = item;
    const source = {
      subject: () => reader.describe(item),
      isSecret: () => reader.secrecy.holdsSecret(node),
      folder: () => view.folderOf(node),
    };
    return withInput(field, match, refine(value as never, source));
  } catch (error) {
    // A coerced boolean takes anything, so its fallback would never be used.
    if (!(error instanceof ConversionError) || !state.isCaught || (coerces && type === "bool")) throw error;
    return withInput(field, match, coerces ? Number.NaN : item[0]);
  }
}

/** Text is parsed, and what a file has as data already is taken as it is. */
function readJson(state: BindState, field: Field, match: Match): Bound {
  const bound = readAsItIs(state, field, match);
  try {
    return typeof bound.input === "string" ? withInput(field, match, JSON.parse(bound.input)) : bound;
  } catch {
    throw new ConversionError(`${state.reader.describe(itemOf(state, match))}, not JSON`);
  }
}

function readAsItIs({ reader }: BindState, field: Field, match: Match): Bound {
  const [node] = match.nodes;
  return node ? withInput(field, match, match.text ?? reader.read(node)) : unsetBound(field, match);
}

function withInput(field: Field, match: Match, input: unknown): Bound {
  const bound = unsetBound(field, match);
  bound.node = match.nodes[0];
  bound.input = input;
  bound.isSet = true;
  return bound;
}

function itemOf({ reader }: BindState, { nodes, text }: Match): TextItem {
  const node = nodes[0] as Node;
  return [text ?? reader.resolver.text(node) ?? "", node];
}

/** Whether a field takes a text just as it is. */
function takesText({ variants }: Field, text: string): boolean {
  return variants.some((variant) => {
    if (variant.constant !== undefined) return variant.constant === text;
    return (
      ((variant.type === "string" && !variant.refine) || variant.type === "any") && accepts(variant, text)
    );
  });
}

/** The variants that a single value may be meant as, the likeliest first. */
function variantsForText(state: BindState, field: Field, match: Match): FieldVariant[] {
  const { reader } = state;
  const item = itemOf(state, match);
  const [text, node] = item;
  const scalars = field.variants.filter((variant) => isScalar(variant) && mayBe(state, item, variant));
  const lists = variantsOf(field, "list");
  const words = lists.length > 0 ? readOr(() => reader.programItems(node), undefined) : undefined;
  const looksLikeList = words ? words.length > 1 : /[,\n]|^\s*\[.*\]\s*$/.test(text);
  // Text from INI, a variable or a placeholder has no type of its own. A value in JSON has.
  const isTypedText =
    node.origin?.kind === "data" && !node.origin.isText && reader.resolver.scalar(node) === node.raw;
  const ownType = typeof node.raw !== "string" || isTypedText ? typeOf(node.raw) : undefined;
  const ordered = [
    ...field.variants.filter(takesAnything),
    ...scalars.filter(({ type }) => type === ownType),
    ...scalars.filter(({ constant }) => constant === text),
    ...(looksLikeList ? [...lists, ...scalars] : [...scalars, ...lists]),
    ...(match.text === undefined && asData(node)?.isMap ? bestMapsFirst(state, field, match) : []),
  ];
  return [...new Set(ordered)];
}

/** The maps of a union, first the one whose constants and names a section fits best. */
function bestMapsFirst(state: BindState, field: Field, match: Match): FieldVariant[] {
  const { view, reader } = state;
  const maps = variantsOf(field, "map");
  if (maps.length < 2) return maps;
  const scored = maps.map((variant) => {
    const parent = asMapMatch(view, match, variant);
    const score = { variant, wrong: 0, found: 0 };
    for (const [name, child] of fieldsOf(variant)) {
      const [node] = matchField(view, parent, name, child).nodes;
      if (node) score.found++;
      const text = node && readOr(() => reader.resolver.text(node), undefined);
      if (text && !child.variants.some((each) => mayBe(state, [text, node], each))) score.wrong++;
    }
    return score;
  });
  return scored
    .sort((one, other) => one.wrong - other.wrong || other.found - one.found)
    .map(({ variant }) => variant);
}

/** Whether a text is a variant's constant, if it has one. */
function mayBe({ reader }: BindState, item: TextItem, variant: FieldVariant): boolean {
  if (!isScalar(variant) || variant.constant === undefined) return true;
  return readOr(() => reader.convert(item, variant.type), undefined) === variant.constant;
}
