// Formats a setting's type and default for people to read.

import type { Described, Variant } from "@ini/config/internal";
import { hasText, toText } from "@ini/parser/internal";
import { toJson } from "../../output.js";
import { listText } from "../convert/variables.js";

/** A type's name, or the variants of a schema: `port`, `string[]`, `debug, info or warn`. */
export function typeText(type: Described["type"], depth = 0): string {
  if (typeof type === "string") return type;
  const variants = type.filter(({ after }) => !after).map((variant) => variantText(variant, depth));
  const texts = [...new Set(variants)];
  return texts.length > 1 ? `${texts.slice(0, -1).join(", ")} or ${texts.at(-1)}` : (texts[0] ?? "any");
}

/** Serializes a default as the text of an environment variable. */
export function defaultText(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value) && value.every(hasText)) return listText(value.map(toText));
  if (value instanceof URL) return value.href;
  return hasText(value) ? toText(value) : toJson(value, 0);
}

function variantText({ type, constant, item }: Variant, depth: number): string {
  if (constant !== undefined) return String(constant);
  if (type !== "list") return type === "map" ? "object" : type;
  // Stop after one level, because a list type may be recursive.
  const inner = item && depth === 0 ? typeText(item(), 1) : "any";
  return inner.includes(" ") ? `list of ${inner}` : `${inner}[]`;
}
