import { ConversionError, setOwn, splitType } from "@ini/parser/internal";
import type { Item } from "../../read/reader.js";
import { attempt } from "../../read/secrecy.js";
import type { Found } from "../../store/found.js";
import { type Member, membersOf, valuesIn } from "../../store/listing.js";
import { isTransient } from "../../store/origin.js";
import { asMap, find } from "../../store/routes.js";
import type { Binding, Spot } from "../binding.js";
import { type AnyTags, readField, tagOf } from "../tags.js";
import type { Tag } from "../types.js";
import {
  choicesForMap,
  choicesForText,
  containerOf,
  isScalar,
  ofType,
  type ScalarChoice,
} from "./choices.js";
import { accepts } from "./run.js";
import { anything, type Choice, docOf, type Shape } from "./shape.js";

/** What holds for a value because of where it is in the schema. */
interface Context {
  binding: Binding;
  /** The tags of its fields, or of its items' fields. */
  tags: AnyTags;
  /** Whether the schema has a fallback for it, so that a failed conversion is no fault. */
  isCaught?: boolean;
  /** Whether a `preprocess` above it is to see its text. */
  staysText?: boolean;
  /** Collects the empty values in whose place the layer below answered. */
  passedOver?: Set<Found["value"]>;
  /** Is told of each field's input, the innermost first. */
  onField?: ((spot: Spot, shape: Shape, input: unknown) => void) | undefined;
}

/** A node, and for one item of `a, b`, which has no node of its own, that item's text. */
interface Source {
  node: Found;
  piece?: string;
}

/** A schema's input for a node: keys matched to fields, and text converted. `undefined` leaves a field out. */
export function inputFor(context: Context, source: Source, shape: Shape): unknown {
  const { binding } = context;
  const inner = shape.some(({ catches }) => catches) ? { ...context, isCaught: true } : context;
  return binding.guard(binding.at(source.node), () =>
    source.piece === undefined ? fromNode(inner, source.node, shape) : fromText(inner, source, shape),
  );
}

function fromNode(context: Context, given: Found, shape: Shape): unknown {
  const { binding, tags } = context;
  const wantsData = shape.every(({ type }) => type === "map" || type === "list" || type === "null");
  const node = wantsData ? binding.dataOf(given) : given;
  const maps = ofType(shape, "map");
  const isSingle = node.value && (maps.length === 0 || shape.some(isScalar));
  const map = isSingle ? undefined : asMap(binding.view, node);
  if (map) {
    const choices = [
      ...ofType(shape, "any"),
      ...choicesForMap(binding, map, maps, tags),
      ...ofType(shape, "list"),
    ];
    return choose(context, { node: map }, choices);
  }
  // A field for one value takes the last of a key's repeats, as it would a lone one.
  const takesLast =
    node.value?.isRepeated && shape.every((choice) => isScalar(choice) || choice.type === "null");
  if (node.isList && !takesLast) {
    const last = node.value?.isRepeated ? shape.filter(isScalar) : [];
    return choose(context, { node }, [...ofType(shape, "any"), ...listsFor(context, node, shape), ...last]);
  }
  binding.take(node);
  if (node.raw !== null) return fromText(context, { node }, shape);
  const takesNull = (choice: Choice): boolean =>
    choice.type === "null" || (choice.type === "any" && accepts(choice, null));
  return shape.some(takesNull) ? null : undefined;
}

/** The choices for a list. One whose file has typed its items goes to the choice that takes them as they are. */
function listsFor({ binding }: Context, node: Found, shape: Shape): Shape {
  const lists = ofType(shape, "list");
  if (lists.length < 2 || node.items?.every(({ raw }) => typeof raw === "string")) return lists;
  const items = binding.reader.plain(node);
  const fitting = lists.find((choice) => accepts(choice, items));
  return fitting ? [fitting, ...lists] : lists;
}

function fromText(context: Context, source: Source, shape: Shape): unknown {
  const { reader } = context.binding;
  const item = itemOf(context, source);
  const [text] = item;
  if (text.trim() === "") return fromEmpty(context, source, shape);
  if (text === "null" && isNullable(shape) && !takesText(shape, text)) return null;
  const only = shape[0];
  if (shape.length === 1 && only && isScalar(only) && only.constant === undefined)
    return scalarOf(context, source, only);
  const choices = choicesForText(reader, item, shape);
  // With several choices, the schema's own message lists them better than one failed conversion does.
  const isUnion = shape.filter(({ type }) => type !== "null").length > 1;
  return choose(context, source, choices, { leavesText: isUnion && !shape.some(({ coerces }) => coerces) });
}

/** Empty text is a string, or clears a list. To any other type it is missing, and the layer below answers. */
function fromEmpty(context: Context, source: Source, shape: Shape): unknown {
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
  const below = source.piece === undefined ? reader.lastFilled(node, type) : node;
  if (below === node) return isNullable(shape) ? null : undefined;
  context.passedOver?.add(node.value);
  return fromNode(context, below, shape);
}

/** The input for the first choice that the schema accepts. Failing that, it is the one with the fewest faults. */
function choose(context: Context, source: Source, choices: Shape, { leavesText = false } = {}): unknown {
  const { binding } = context;
  if (choices.length === 1 && !leavesText) return inputAs(context, source, choices[0] as Choice);
  let best: { trial: Binding; input: unknown } | undefined;
  for (const choice of choices) {
    const trial = binding.fork();
    const input = trial.guard(trial.at(source.node), () =>
      inputAs({ ...context, binding: trial }, source, choice),
    );
    const isAccepted = trial.faults.length === 0 && accepts(choice, input);
    // The first map is the one that the section names, and so is the one whose faults count.
    const isBetter = !best || (choice.type !== "map" && trial.faults.length < best.trial.faults.length);
    if (isAccepted || isBetter) best = { trial, input };
    if (isAccepted) break;
  }
  if (!best || (leavesText && best.trial.faults.length > 0)) return asItIs(context, source);
  binding.adopt(best.trial);
  return best.input;
}

function inputAs(context: Context, source: Source, choice: Choice): unknown {
  if (isScalar(choice)) return scalarOf(context, source, choice);
  if (choice.type === "list") return listOf(context, source, choice);
  if (choice.type === "map") return mapOf(context, source.node, choice);
  const { node } = source;
  if (node.value && !node.isList) return asItIs(context, source);
  const containers = choice.after?.filter(({ type }) => type === "map" || type === "list") ?? [];
  if (containers.length > 0) return fromNode({ ...context, staysText: true }, node, containers);
  if (node.value || Object.keys(context.tags).length === 0) return asItIs(context, source);
  return mapOf(context, node, { type: "map", others: [{ shape: anything }] });
}

function asItIs({ binding }: Context, { node, piece }: Source): unknown {
  binding.take(node);
  return piece ?? binding.reader.plain(node);
}

function scalarOf(context: Context, source: Source, { type, coerces }: ScalarChoice): unknown {
  if (context.staysText && !coerces) return asItIs(context, source);
  const item = itemOf(context, source);
  context.binding.take(source.node);
  try {
    return context.binding.reader.convert(item, type);
  } catch (error) {
    // A coerced boolean takes anything, so its fallback would never be used.
    if (!(error instanceof ConversionError) || !context.isCaught || (coerces && type === "bool")) throw error;
    return coerces ? Number.NaN : item[0];
  }
}

function listOf(context: Context, source: Source, { places = [], item = anything }: Choice): unknown {
  const { binding } = context;
  const { node, piece } = source;
  const shapeAt = (index: number): Shape => (places[index] ?? item)();
  if (piece !== undefined) return piece;
  // A block or section that occurs once is a list of one.
  const isBlock = !node.value && containerOf(shapeAt(0)) === "map";
  const nodes = binding.reader.list(node) ?? (isBlock ? [node] : undefined);
  if (nodes?.every((each) => each.value)) binding.take(node);
  const sourcesIn = (each: Found): Source[] =>
    binding.reader.programItems(each)?.map(([text]) => ({ node: each, piece: text })) ?? [{ node: each }];
  if (nodes) return nodes.flatMap(sourcesIn).map((each, index) => inputFor(context, each, shapeAt(index)));
  if (context.staysText) return asItIs(context, source);
  return piecesOf(context, node, places.length).map((text, index) =>
    inputFor(context, { node, piece: text }, shapeAt(index)),
  );
}

/** The items that text spells. An empty place of a tuple is kept, or those after it would move up. */
function piecesOf({ binding: { reader } }: Context, node: Found, places: number): string[] {
  const text = reader.resolver.text(node) ?? "";
  const pieces = reader.items(node)?.map(([piece]) => piece) ?? [];
  if (places === 0 || reader.programItems(node) || /\n|^\s*\[/.test(text)) return pieces;
  return text
    .split(",")
    .map((piece) => piece.trim())
    .filter((piece, index) => piece !== "" || index < places);
}

function mapOf(context: Context, node: Found, choice: Choice): object {
  const { binding, tags } = context;
  const { paths } = binding.view;
  const map = binding.at(node);
  const input: Record<string, unknown> = {};
  const names = new Set(choice.fields?.keys());
  for (const name of Object.keys(tags)) if (otherShape(choice, name)) names.add(name);
  const matched: Found[] = [];
  binding.expect(
    node,
    Array.from(names, (name) => tagOf(tags, name).key ?? name),
  );
  for (const name of names) {
    const tag = tagOf(tags, name);
    if (tag.key === "-") continue;
    const shape = choice.fields?.get(name)?.() ?? otherShape(choice, name) ?? [];
    const spot = binding.tagged(map, name, tag, tag.type?.endsWith("[]") ? "list" : containerOf(shape));
    if (!spot.node || !isMeantFor(binding, spot.node, shape, tag)) continue;
    const { node: field } = spot;
    const value = binding.documented(tag.doc ?? docOf(shape), () => fieldOf(context, field, shape, tag));
    // Compose passes unset variables on as empty ones, and those alone make no section that is incomplete.
    if (isOnlyEmptyVariables(spot.node) && !shape.some((each) => accepts(each, value))) continue;
    context.onField?.(spot, shape, value);
    if (value !== undefined) setOwn(input, name, value);
    matched.push(spot.node);
  }
  // A `preprocess` may read a key under its written name, or one that the object after it does not know.
  const showsAll = context.staysText && !choice.others?.length;
  if (choice.drops && !showsAll) return input;

  const used = new Set(matched.map((child) => child.nameIn(node)));
  for (const [name, child] of entriesOf(context, node, choice)) {
    const isUsed = used.has(name) || used.has(paths.split(name)[0] as string) || binding.isTaken(child);
    if (names.has(name) || (isUsed && !showsAll)) continue;
    const shape = otherShape(choice, name);
    // A key that no field takes is passed on as it is, for the schema to drop, keep or refuse.
    const value = shape
      ? fieldOf(context, child, shape, {})
      : attempt(() => binding.reader.plain(child), undefined);
    if (shape) context.onField?.(binding.at(child), shape, value);
    if (value !== undefined) setOwn(input, name, value);
  }
  return input;
}

/** `CACHE_TTL` alone makes no section `cache`, unless that has a field which it fills. */
function isMeantFor(binding: Binding, node: Found, shape: Shape, { tags = {} }: Tag): boolean {
  if (node.value || node.header) return true;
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

function isOnlyEmptyVariables(node: Found): boolean {
  if (node.value || node.header) return false;
  return valuesIn(node).every(({ raw, origin }) => raw === "" && origin && isTransient(origin));
}

function fieldOf(context: Context, node: Found, shape: Shape, tag: Tag): unknown {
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
function otherShape({ others }: Choice, name: string): Shape | undefined {
  return others?.find(({ matches }) => matches?.(name) ?? true)?.shape();
}

/** A map's entries. A record of objects takes the key `a.x` as the `x` of `a`; any other as one name. */
function entriesOf({ binding }: Context, node: Found, choice: Choice): Iterable<Member> {
  const { view } = binding;
  const grouped = membersOf(node).map(([name, child]): Member => {
    const [first = ""] = view.paths.split(name);
    const isInObject =
      child.value && first !== name && containerOf(otherShape(choice, first) ?? []) === "map";
    return isInObject ? [first, find(view, [first], node) ?? child] : [name, child];
  });
  return new Map(grouped);
}

function itemOf({ binding }: Context, { node, piece }: Source): Item {
  return [piece ?? binding.reader.resolver.text(node) ?? "", node];
}

function isNullable(shape: Shape): boolean {
  return shape.some(({ type }) => type === "null");
}

/** Whether a shape takes text just as it is. */
function takesText(shape: Shape, text: string): boolean {
  return shape.some((choice) => {
    if (choice.constant !== undefined) return choice.constant === text;
    return (choice.type === "string" || choice.type === "any") && accepts(choice, text);
  });
}
