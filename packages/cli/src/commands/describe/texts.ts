// Formats a setting's type and default for people to read.

import type { Described, Field, FieldVariant } from "@ini/config/internal";
import { hasText, toText } from "@ini/parser/internal";
import { toJson } from "../../output.js";
import { listText } from "../convert/variables.js";

// The `dotenv` package ends a line at each of these.
const ANY_LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/;

/** Turns texts into comments, which all the formats of `describe` start with `#`. */
export function commentLines(texts: (string | undefined)[]): string[] {
  return texts
    .flatMap((text) => (text ? text.split(ANY_LINE_BREAK) : []))
    .map((line) => `# ${line.replace(/\p{Cc}/gu, " ")}`.trimEnd());
}

/** What a comment says of a setting: `url; required; secret`. */
export function factsOf(
  { field, isRequired, isSecret, isInFile }: Described,
  last: string | false | undefined,
): string {
  const facts = [
    typeText(field),
    isRequired && !isInFile && "required",
    isSecret && "secret",
    isInFile && "a file sets it",
    last,
  ];
  return facts.filter(Boolean).join("; ");
}

/** Whether a group is off, or has a default of its own, until one of its fields is set. */
export function isOptional({ variants, default: fallback, isSetting, required }: Field): boolean {
  return (
    fallback !== undefined ||
    (isSetting === true && !required) ||
    variants.some((variant) => variant.isOptional || variant.defaultOf || variant.type === "null")
  );
}

/** A default as a file has to write it. There a duration needs its unit. */
export function writtenDefault({ field, default: value }: Described): unknown {
  return typeof value === "number" && field.variants[0]?.type === "duration" ? `${value}ms` : value;
}

/** A type's name, or the variants of a schema: `port`, `string[]`, `debug, info or warn`. */
export function typeText({ variants }: Field, depth = 0): string {
  const texts = [
    ...new Set(variants.filter(({ after }) => !after).flatMap((variant) => variantTexts(variant, depth))),
  ];
  return texts.length > 1 ? `${texts.slice(0, -1).join(", ")} or ${texts.at(-1)}` : (texts[0] ?? "any");
}

/** Serializes a default as the text of an environment variable. */
export function defaultText(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value) && value.every(hasText)) return listText(value.map(toText));
  if (value instanceof URL) return value.href;
  return hasText(value) ? toText(value) : toJson(value, 0);
}

function variantTexts(variant: FieldVariant, depth: number): string[] {
  const { type, name = type, constant, choices, item, others, min, max } = variant;
  if (constant !== undefined || choices) return (choices ?? [constant]).map(String);
  // Stop after one level, because a type may be recursive.
  const inner = (field: Field | undefined): string => (field && depth === 0 ? typeText(field, 1) : "any");
  if (type === "list")
    return [inner(item?.()).includes(" ") ? `list of ${inner(item?.())}` : `${inner(item?.())}[]`];
  if (type === "map") return [others?.[0] && !variant.id ? `map of ${inner(others[0].field())}` : "object"];
  const unit = type === "duration" ? "ms" : "";
  return [
    name +
      (min === undefined ? "" : ` from ${min}${unit}`) +
      (max === undefined ? "" : ` up to ${max}${unit}`),
  ];
}
