import type { Item, Reader } from "../../read/reader.js";
import { attempt } from "../../read/secrecy.js";
import type { Found } from "../../store/found.js";
import { type Binding, typeOf } from "../binding.js";
import { type AnyTags, tagOf } from "../tags.js";
import type { Choice, Shape } from "./shape.js";

/** A choice that text converts to. */
export type ScalarChoice = Choice & { type: "string" | "number" | "bool" | "bigint" | "date" };

/** Whether text converts to a choice. */
export function isScalar(choice: Choice): choice is ScalarChoice {
  return choice.type !== "map" && choice.type !== "list" && choice.type !== "any" && choice.type !== "null";
}

/** The choices of a shape that have a type. */
export function ofType(shape: Shape, type: Choice["type"]): Shape {
  return shape.filter((choice) => choice.type === type);
}

/** What variables alone may fill a shape as. */
export function containerOf(shape: Shape): "map" | "list" | undefined {
  if (shape.some(({ type }) => type === "map")) return "map";
  return shape.some(({ type }) => type === "list") ? "list" : undefined;
}

/** The choices that a single value may be meant as, the likeliest first. */
export function choicesForText(reader: Reader, item: Item, shape: Shape): Shape {
  const [text, node] = item;
  const scalars = shape.filter(isScalar).filter((choice) => mayBe(reader, item, choice));
  const lists = ofType(shape, "list");
  const ownType = typeInData(reader, node);
  const byProgram = lists.length > 0 ? attempt(() => reader.programItems(node), undefined) : undefined;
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
export function choicesForMap(binding: Binding, node: Found, maps: Shape, tags: AnyTags): Shape {
  if (maps.length < 2) return maps;
  const { reader } = binding;
  const finder = binding.fork();
  const rank = (choice: Choice): { choice: Choice; wrong: number; found: number } => {
    let wrong = 0;
    let found = 0;
    for (const [name, field] of choice.fields ?? []) {
      const child = finder.field(finder.at(node), tagOf(tags, name).key ?? name).node;
      if (!child) continue;
      found++;
      const text = attempt(() => reader.resolver.text(child), undefined);
      if (text && !field().some((each) => !isScalar(each) || mayBe(reader, [text, child], each))) wrong++;
    }
    return { choice, wrong, found };
  };
  const ranked = maps.map(rank).sort((one, other) => one.wrong - other.wrong || other.found - one.found);
  return ranked.map(({ choice }) => choice);
}

/** Whether text is a choice's constant, if it has one. */
function mayBe(reader: Reader, item: Item, { type, constant }: ScalarChoice): boolean {
  return constant === undefined || attempt(() => reader.convert(item, type), undefined) === constant;
}

/** The type that a value's author gave it. Text of INI, of a variable or from a placeholder has none. */
function typeInData({ resolver }: Reader, node: Found): Choice["type"] | undefined {
  const { raw, origin } = node;
  if (typeof raw !== "string") return typeOf(raw);
  return origin?.kind === "data" && !origin.isText && resolver.scalar(node) === raw ? "string" : undefined;
}
