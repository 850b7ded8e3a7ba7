// A setting's type and default in words, for people.

import type { Described, Variant } from "@ini/config/internal";
import { hasText, toText } from "@ini/parser/internal";
import { toJson } from "../../output.js";
import { listText } from "../convert/variables.js";

/** A type's name, or the choices of a schema: `port`, `string[]`, `debug, info or warn`. */
export function typeText(type: Described["type"], depth = 0): string {
  if (typeof type === "string") return type;
  const choices = type.filter(({ after }) => !after).map((choice) => choiceText(choice, depth));
  const texts = [...new Set(choices)];
  return texts.length > 1 ? `${texts.slice(0, -1).join(", ")} or ${texts.at(-1)}` : (texts[0] ?? "any");
}

/** A default as a variable would spell it. */
export function defaultText(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value) && value.every(hasText)) return listText(value.map(toText));
  if (value instanceof URL) return value.href;
  return hasText(value) ? toText(value) : toJson(value, 0);
}

function choiceText({ type, constant, item }: Variant, depth: number): string {
  if (constant !== undefined) return String(constant);
  if (type !== "list") return type === "map" ? "object" : type;
  // A list may hold itself.
  const inner = item && depth === 0 ? typeText(item(), 1) : "any";
  return inner.includes(" ") ? `list of ${inner}` : `${inner}[]`;
}
