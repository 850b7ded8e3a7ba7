import { ConversionError, setOwn, splitType } from "@ini/parser/internal";
import type { TextItem } from "../../read/reader.js";
import { readOr } from "../../read/secrecy.js";
import type { Entry } from "../../store/entry.js";
import { type MapMember, membersOf, valuesIn } from "../../store/listing.js";
import type { Node } from "../../store/node.js";
import { isTransient } from "../../store/origin.js";
import { asMap, find } from "../../store/routes.js";
import type { Binding, FieldLocation } from "../binding.js";
import { type AnyTags, readField, tagOf } from "../tags.js";
import type { Tag } from "../types.js";
import { accepts } from "./run.js";
import { anything, docOf, type Shape, type Variant } from "./shape.js";
import {
  containerOf,
  isScalar,
  ofType,
  type ScalarVariant,
  variantsForMap,
  variantsForText,
} from "./variants.js";

/** What holds for a value because of where it is in the schema. */
interface InputContext {
  binding: Binding;
  /** The tags of its fields, or of its items' fields. */
  tags: AnyTags;
  /** Whether the schema has a fallback for it, so that a failed conversion is no fault. */
  isCaught?: boolean;
  /** Whether a `preprocess` above it is to see its text. */
  staysText?: boolean;
  /** Collects the empty values in whose place the layer below answered. */
  passedOver?: Set<Entry | undefined>;
  /** Is told of each field's input, the innermost first. */
  onField?: ((location: FieldLocation, shape: Shape, input: unknown) => void) | undefined;
}

/** A node, and for one item of `a, b`, which has no node of its own, that item's text. */
interface InputSource {
  node: Node;
  piece?: string;
}

/** A schema's input for a node: keys matched to fields, and text converted. `undefined` leaves a field out. */
export function inputFor(context: InputContext, source: InputSource, shape: Shape): unknown {
  const { binding } = context;
  const inner = shape.some(({ catches }) => catches) ? { ...context, isCaught: true } : context;
  return binding.guard(binding.at(source.node), () =>
    source.piece === undefined ? fromNode(inner, source.node, shape) : fromText(inner, source, shape),
  );
}

function fromNode(context: InputContext, given: Node, shape: Shape): unknown {
  const { binding, tags } = context;
  const wantsData = shape.every(({ type }) => type === "map" || type === "list" || type === "null");
  const node = wantsData ? binding.dataOf(given) : given;
  const maps = ofType(shape, "map");
  const isSingle = node.hasValue && (maps.length === 0 || shape.some(isScalar));
  const map = isSingle ? undefined : asMap(binding.view, node);
  if (map) {
    const variants = [
      ...ofType(shape, "any"),
      ...variantsForMap(binding, map, maps, tags),
      ...ofType(shape, "list"),
    ];
    return choose(context, { node: map }, variants);
  }
  // A field for one value takes the last of a key's repeats, as it would a lone one.
  const takesLast = node.isRepeated && shape.every((variant) => isScalar(variant) || variant.type === "null");
  if (node.isList && !takesLast) {
    const last = node.isRepeated ? shape.filter(isScalar) : [];
    return choose(context, { node }, [...ofType(shape, "any"), ...listsFor(context, node, shape), ...last]);
  }
  binding.markUsed(node);
  if (node.raw !== null) return fromText(context, { node }, shape);
  const takesNull = (variant: Variant): boolean =>
    variant.type === "null" || (variant.type === "any" && accepts(variant, null));
  return shape.some(takesNull) ? null : undefined;
}

/** The choices for a list. One whose file has typed its items goes to the choice that takes them as they are. */
function listsFor({ binding }: InputContext, node: Node, shape: Shape): Shape {
  const lists = ofType(shape, "list");
  if (lists.length < 2 || node.items?.every(({ raw }) => typeof raw === "string")) return lists;
  const items = binding.reader.read(node);
  const fitting = lists.find((variant) => accepts(variant, items));
  return fitting ? [fitting, ...lists] : lists;
}

function fromText(context: InputContext, source: InputSource, shape: Shape): unknown {
  const { reader } = context.binding;
  const item = itemOf(context, source);
  const [text] = item;
  if (text.trim() === "") return fromEmpty(context, source, shape);
  if (text === "null" && isNullable(shape) && !takesText(shape, text)) return null;
  const only = shape[0];
  if (shape.length === 1 && only && isScalar(only) && only.constant === undefined)
    return scalarOf(context, source, only);
  const variants = variantsForText(reader, item, shape);
  // With several choices, the schema's own message lists them better than one failed conversion does.
  const isUnion = shape.filter(({ type }) => type !== "null").length > 1;
  return choose(context, source, variants, { leavesText: isUnion && !shape.some(({ coerces }) => coerces) });
}

/** Empty text is a string, or clears a list. To any other type it is missing, and the layer below answers. */
function fromEmpty(context: InputContext, source: InputSource, shape: Shape): unknown {
  const [text, node] = itemOf(context, source);
  const { reader } = context.binding;
  if (takesText(shape, text)) return text;
  const type = ofType(shape, "bool").length > 0 ? "bool" : undefined;
  if (type && reader.readsEmptyAs(node, type)) return reader.convert([text, node], type);
  if (containerOf(shape) === "list" && !shape.some(({ places }) => places?.length))
    return isNullable(shape) ? null : [];
  const isString = shape.some(({ type, constant }) => type === "string" && constant === undefined);
  // A string that may not be empty is refused by the schema, unless there is something else to give it.
  if (isString && !isNullable(shape) && !shape.some(({ defaultOf }) => defaultOf)) return text;
  const below = source.piece === undefined ? reader.lastNonEmpty(node, type) : node;
  if (below === node) return isNullable(shape) ? null : undefined;
  context.passedOver?.add(node.entry);
  return fromNode(context, below, shape);
}

/** The input for the first choice that the schema accepts. Failing that, it is the one with the fewest faults. */
function choose(
  context: InputContext,
  source: InputSource,
  variants: Shape,
  { leavesText = false } = {},
): unknown {
  const { binding } = context;
  if (variants.length === 1 && !leavesText) return inputAs(context, source, variants[0] as Variant);
  let best: { trial: Binding; input: unknown } | undefined;
  for (const variant of variants) {
    const trial = binding.fork();
    const input = trial.guard(trial.at(source.node), () =>
      inputAs({ ...context, binding: trial }, source, variant),
    );
    const isAccepted = trial.issues.length === 0 && accepts(variant, input);
    // The first map is the one that the section names, and so is the one whose faults count.
    const isBetter = !best || (variant.type !== "map" && trial.issues.length < best.trial.issues.length);
    if (isAccepted || isBetter) best = { trial, input };
    if (isAccepted) break;
  }
  if (!best || (leavesText && best.trial.issues.length > 0)) return asItIs(context, source);
  binding.adopt(best.trial);
  return best.input;
}

function inputAs(context: InputContext, source: InputSource, variant: Variant): unknown {
  if (isScalar(variant)) return scalarOf(context, source, variant);
  if (variant.type === "list") return listOf(context, source, variant);
  if (variant.type === "map") return mapOf(context, source.node, variant);
  const { node } = source;
  if (node.hasValue && !node.isList) return asItIs(context, source);
  const containers = variant.after?.filter(({ type }) => type === "map" || type === "list") ?? [];
  if (containers.length > 0) return fromNode({ ...context, staysText: true }, node, containers);
  if (node.hasValue || Object.keys(context.tags).length === 0) return asItIs(context, source);
  return mapOf(context, node, { type: "map", others: [{ shape: anything }] });
}

function asItIs({ binding }: InputContext, { node, piece }: InputSource): unknown {
  binding.markUsed(node);
  return piece ?? binding.reader.read(node);
}

function scalarOf(context: InputContext, source: InputSource, { type, coerces }: ScalarVariant): unknown {
  if (context.staysText && !coerces) return asItIs(context, source);
  const item = itemOf(context, source);
  context.binding.markUsed(source.node);
  try {
    return context.binding.reader.convert(item, type);
  } catch (error) {
    // A coerced boolean takes anything, so its fallback would never be used.
    if (!(error instanceof ConversionError) || !context.isCaught || (coerces && type === "bool")) throw error;
    return coerces ? Number.NaN : item[0];
  }
}

function listOf(
  context: InputContext,
  source: InputSource,
  { places = [], item = anything }: Variant,
): unknown {
  const { binding } = context;
  const { node, piece } = source;
  const shapeAt = (index: number): Shape => (places[index] ?? item)();
  if (piece !== undefined) return piece;
  // A block or section that occurs once is a list of one.
  const isBlock = !node.hasValue && containerOf(shapeAt(0)) === "map";
  const nodes = binding.reader.list(node) ?? (isBlock ? [node] : undefined);
  if (nodes?.every((each) => each.hasValue)) binding.markUsed(node);
  const sourcesIn = (each: Node): InputSource[] =>
    binding.reader.programItems(each)?.map(([text]) => ({ node: each, piece: text })) ?? [{ node: each }];
  if (nodes) return nodes.flatMap(sourcesIn).map((each, index) => inputFor(context, each, shapeAt(index)));
  if (context.staysText) return asItIs(context, source);
  return piecesOf(context, node, places.length).map((text, index) =>
    inputFor(context, { node, piece: text }, shapeAt(index)),
  );
}

/** The items that text spells. An empty place of a tuple is kept, or those after it would move up. */
function piecesOf({ binding: { reader } }: InputContext, node: Node, places: number): string[] {
  const text = reader.resolver.text(node) ?? "";
  const pieces = reader.items(node)?.map(([piece]) => piece) ?? [];
  if (places === 0 || reader.programItems(node) || /\n|^\s*\[/.test(text)) return pieces;
  return text
    .split(",")
    .map((piece) => piece.trim())
    .filter((piece, index) => piece !== "" || index < places);
}

function mapOf(context: InputContext, node: Node, variant: Variant): object {
  const { binding, tags } = context;
  const { paths } = binding.view;
  const map = binding.at(node);
  const input: Record<string, unknown> = {};
  const names = new Set(variant.fields?.keys());
  for (const name of Object.keys(tags)) if (otherShape(variant, name)) names.add(name);
  const matched: Node[] = [];
  binding.expect(
    node,
    Array.from(names, (name) => tagOf(tags, name).key ?? name),
  );
  for (const name of names) {
    const tag = tagOf(tags, name);
    if (tag.key === "-") continue;
    const shape = variant.fields?.get(name)?.() ?? otherShape(variant, name) ?? [];
    const location = binding.tagged(map, name, tag, tag.type?.endsWith("[]") ? "list" : containerOf(shape));
    if (!location.node || !isMeantFor(binding, location.node, shape, tag)) continue;
    const { node: field } = location;
    const value = binding.documented(tag.doc ?? docOf(shape), () => fieldOf(context, field, shape, tag));
    // Compose passes unset variables on as empty ones, and those alone make no section that is incomplete.
    if (isOnlyEmptyVariables(location.node) && !shape.some((each) => accepts(each, value))) continue;
    context.onField?.(location, shape, value);
    if (value !== undefined) setOwn(input, name, value);
    matched.push(location.node);
  }
  // A `preprocess` may read a key under its written name, or one that the object after it does not know.
  const showsAll = context.staysText && !variant.others?.length;
  if (variant.drops && !showsAll) return input;

  const used = new Set(matched.map((child) => child.nameIn(node)));
  for (const [name, child] of entriesOf(context, node, variant)) {
    const isUsed = used.has(name) || used.has(paths.split(name)[0] as string) || binding.isUsed(child);
    if (names.has(name) || (isUsed && !showsAll)) continue;
    const shape = otherShape(variant, name);
    // A key that no field takes is passed on as it is, for the schema to drop, keep or refuse.
    const value = shape
      ? fieldOf(context, child, shape, {})
      : readOr(() => binding.reader.read(child), undefined);
    if (shape) context.onField?.(binding.at(child), shape, value);
    if (value !== undefined) setOwn(input, name, value);
  }
  return input;
}

/** `CACHE_TTL` alone makes no section `cache`, unless that has a field which it fills. */
function isMeantFor(binding: Binding, node: Node, shape: Shape, { tags = {} }: Tag): boolean {
  if (node.hasValue || node.isMap) return true;
  const finder = binding.fork();
  const fills = (name: string, inner: Shape): boolean => {
    const tag = tagOf(tags as AnyTags, name);
    const field = finder.tagged(finder.at(node), name, tag, containerOf(inner)).node;
    return field !== undefined && isMeantFor(finder, field, inner, tag);
  };
  const members = valuesIn(node);
  if (!members.every(({ origin }) => origin && isTransient(origin))) return true;
  return shape.some(
    ({ fields }) => !fields?.size || [...fields].some(([name, inner]) => fills(name, inner())),
  );
}

function isOnlyEmptyVariables(node: Node): boolean {
  if (node.hasValue || node.isMap) return false;
  return valuesIn(node).every(({ raw, origin }) => raw === "" && origin && isTransient(origin));
}

function fieldOf(context: InputContext, node: Node, shape: Shape, tag: Tag): unknown {
  const { binding } = context;
  if (!tag.type && !tag.parse)
    return inputFor({ ...context, tags: (tag.tags ?? {}) as AnyTags }, { node }, shape);
  const { item: type, isList = false } = tag.type ? splitType(tag.type) : {};
  const wantsList = containerOf(shape) === "list" && !shape.some(isScalar);
  return binding.guard(binding.at(node), () => {
    const value = readField(binding, node, { type, isList: isList || wantsList }, tag);
    return value === undefined && isNullable(shape) ? null : value;
  });
}

/** The shape of a key that is none of a map's fields. */
function otherShape({ others }: Variant, name: string): Shape | undefined {
  return others?.find(({ matches }) => matches?.(name) ?? true)?.shape();
}

/** A map's entries. A record of objects takes the key `a.x` as the `x` of `a`; any other as one name. */
function entriesOf({ binding }: InputContext, node: Node, variant: Variant): Iterable<MapMember> {
  const { view } = binding;
  const grouped = membersOf(node).map(([name, child]): MapMember => {
    const [first = ""] = view.paths.split(name);
    const isInObject =
      child.hasValue && first !== name && containerOf(otherShape(variant, first) ?? []) === "map";
    return isInObject ? [first, find(view, [first], node) ?? child] : [name, child];
  });
  return new Map(grouped);
}

function itemOf({ binding }: InputContext, { node, piece }: InputSource): TextItem {
  return [piece ?? binding.reader.resolver.text(node) ?? "", node];
}

function isNullable(shape: Shape): boolean {
  return shape.some(({ type }) => type === "null");
}

/** Whether a shape takes text just as it is. */
function takesText(shape: Shape, text: string): boolean {
  return shape.some((variant) => {
    if (variant.constant !== undefined) return variant.constant === text;
    return (variant.type === "string" || variant.type === "any") && accepts(variant, text);
  });
}
