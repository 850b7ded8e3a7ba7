// What a variable's text becomes over the value or the map that lower layers have at its key.

import { convert, type FieldTypes, isInstanceOf, isSecret, quote, splitList } from "@ini/parser/internal";
import { type Entry, locationOf } from "./entry.js";
import type { MergedValue } from "./merge.js";

const TYPES: Record<string, keyof FieldTypes> = { number: "number", boolean: "bool", bigint: "bigint" };

/** The entry for a variable over a value, or `undefined` if it leaves that alone. */
export function entryOver(below: MergedValue | undefined, entry: Entry, isTyped: boolean): Entry | undefined {
  const { raw: text } = entry;
  if (typeof text !== "string") return entry;
  const held = below?.items ? undefined : below?.entry.raw;
  if (text.trim() === "" && (TYPES[typeof held] || (isTyped && held === null))) return undefined;
  // A map or a list of options often stands where `null` or `false` says that there are none.
  const data = below?.items || (isTyped && (held ?? false) === false) ? entry.asData?.() : undefined;
  if (data && (data.raw !== undefined || !below?.items)) return data;
  if (!isTyped) return entry;
  if (!below?.items) return typedLike(held, text, entry);
  // An empty list says nothing of its items, so they stay text.
  const [{ raw: sample = "" } = {}] = below.items;
  return {
    ...entry,
    raw: splitList(text).map((item) => typedLike(sample, item, { ...entry, overrode: undefined })),
  };
}

function typedLike(held: unknown, text: string, entry: Entry): Entry {
  if (held === undefined || held === null) return { ...entry, raw: guessed(text) };
  const type = isInstanceOf(held, Date) ? "date" : TYPES[typeof held];
  if (!type) return { ...entry, raw: text };
  const { origin, name } = entry;
  const subject = (): string =>
    `${locationOf(entry)}: ${name} is ${quote(text, origin.isSecret || isSecret(name))}`;
  return { ...entry, raw: convert(text, type, subject), text };
}

/** A boolean, null or a number, but only if that prints back the same. */
function guessed(text: string): Entry["raw"] {
  if (text === "true" || text === "false") return text === "true";
  if (text === "null") return null;
  const number = Number(text);
  return String(number) === text && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}
