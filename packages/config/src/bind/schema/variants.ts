import type { Reader, TextItem } from "../../read/reader.js";
import { readOr } from "../../read/secrecy.js";
import type { Node } from "../../store/node.js";
import { type Binding, typeOf } from "../binding.js";
import { type AnyTags, tagOf } from "../tags.js";
import type { Shape, Variant } from "./shape.js";

/** A choice that text converts to. */
export type ScalarVariant = Variant & { type: "string" | "number" | "bool" | "bigint" | "date" };

/** Whether text converts to a choice. */
export function isScalar(variant: Variant): variant is ScalarVariant {
  return (
    variant.type !== "map" && variant.type !== "list" && variant.type !== "any" && variant.type !== "null"
  );
}

/** The choices of a shape that have a type. */
export function ofType(shape: Shape, type: Variant["type"]): Shape {
  return shape.filter((variant) => variant.type === type);
}

/** What variables alone may fill a shape as. */
export function containerOf(shape: Shape): "map" | "list" | undefined {
  if (shape.some(({ type }) => type === "map")) return "map";
  return shape.some(({ type }) => type === "list") ? "list" : undefined;
}

/** The choices that a single value may be meant as, the likeliest first. */
export function variantsForText(reader: Reader, item: TextItem, shape: Shape): Shape {
  const [text, node] = item;
  const scalars = shape.filter(isScalar).filter((variant) => mayBe(reader, item, variant));
  const lists = ofType(shape, "list");
  const ownType = typeInData(reader, node);
  const byProgram = lists.length > 0 ? readOr(() => reader.programItems(node), undefined) : undefined;
  const looksLikeList = byProgram ? byProgram.length > 1 : /[,\n]|^\s*\[.*\]\s*$/.test(text);
  const ordered = [
    ...ofType(shape, "any"),
    ...scalars.filter(({ type }) => type === ownType),
    ...scalars.filter(({ constant }) => constant === text),
    ...(looksLikeList ? [...lists, ...scalars] : [...scalars, ...lists]),
  ];
  return [...new Set(ordered)];
}

/** The maps of a union, first the one whose constants and names a section fits best. */
export function variantsForMap(binding: Binding, node: Node, maps: Shape, tags: AnyTags): Shape {
  if (maps.length < 2) return maps;
  const { reader } = binding;
  const finder = binding.fork();
  const rank = (variant: Variant): { variant: Variant; wrong: number; found: number } => {
    let wrong = 0;
    let found = 0;
    for (const [name, field] of variant.fields ?? []) {
      const child = finder.field(finder.at(node), tagOf(tags, name).key ?? name).node;
      if (!child) continue;
      found++;
      const text = readOr(() => reader.resolver.text(child), undefined);
      if (text && !field().some((each) => !isScalar(each) || mayBe(reader, [text, child], each))) wrong++;
    }
    return { variant, wrong, found };
  };
  const ranked = maps.map(rank).sort((one, other) => one.wrong - other.wrong || other.found - one.found);
  return ranked.map(({ variant }) => variant);
}

/** Whether text is a choice's constant, if it has one. */
function mayBe(reader: Reader, item: TextItem, { type, constant }: ScalarVariant): boolean {
  return constant === undefined || readOr(() => reader.convert(item, type), undefined) === constant;
}

/** The type that a value's author gave it. Text of INI, of a variable or from a placeholder has none. */
function typeInData({ resolver }: Reader, node: Node): Variant["type"] | undefined {
  const { raw, origin } = node;
  if (typeof raw !== "string") return typeOf(raw);
  return origin?.kind === "data" && !origin.isText && resolver.scalar(node) === raw ? "string" : undefined;
}
