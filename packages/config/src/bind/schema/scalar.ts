import { ConversionError, type FieldTypes, getOwn } from "@ini/base";
import type { Item, Reader } from "../../read/reader.js";
import { typeOf } from "../binding.js";
import type { JsonSchema } from "./json-schema.js";

const TYPES: Record<string, keyof FieldTypes> = {
  string: "string",
  number: "number",
  integer: "number",
  boolean: "bool",
  bigint: "bigint",
  date: "date",
};

/** The type that text converts to, to fit a simple schema. */
export function wanted(option: JsonSchema): keyof FieldTypes | undefined {
  return "const" in option ? typeOf(option.const) : getOwn(TYPES, String(option.type));
}

/** Text as the first of these simple schemas that it fits. `undefined` if it is empty and none takes that. */
export function scalarFor(reader: Reader, item: Item, options: JsonSchema[]): unknown {
  const [text] = item;
  const isNullable = options.some((option) => option.type === "null" || option.const === null);
  if (options.some((option) => option.const === text)) return text;
  const takesText = options.some((option) => option.type === "string" && !("const" in option));
  const isNothing = text.trim() === "" || (isNullable && text === "null");
  if (isNothing && !takesText) return isNullable ? null : undefined;
  // A string with a pattern takes only some text, so the other types get their turn first.
  const ordered = options.toSorted((one, other) => Number(isPicky(one)) - Number(isPicky(other)));
  let failure: unknown;
  for (const option of ordered) {
    const type = wanted(option);
    if (!type) continue;
    try {
      const value = reader.convert(item, type);
      if (!("const" in option) || option.const === value) return value;
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      failure ??= error;
    }
  }
  // With several choices, the schema's own message lists them better than one failed conversion does.
  const choices = isNullable ? options.length - 1 : options.length;
  if (failure && choices === 1) throw failure;
  return text;
}

function isPicky({ type, pattern, format }: JsonSchema): boolean {
  return type === "string" && (pattern ?? format) !== undefined;
}
