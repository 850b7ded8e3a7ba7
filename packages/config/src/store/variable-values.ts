// Decides what a variable's text becomes, given the value or the map that the lower layers have at its key.

import { convert, type FieldTypes, isInstanceOf, isSecret, quote, splitList } from "@ini/parser/internal";
import { type Entry, locationOf } from "./entry.js";
import type { MergedValue } from "./merge.js";
import type { Node } from "./node.js";
import { isLikeVariable } from "./origin.js";
import type { LayerVariable } from "./variable-keys.js";

const TYPES: Record<string, keyof FieldTypes> = { number: "number", boolean: "bool", bigint: "bigint" };

/** Whether a variable's key is a map, so that only JSON can set it: `APP_DB=x` leaves `[db]` alone. */
export function targetsMap({ entry }: LayerVariable, node: Node | undefined): boolean {
  if (!node || node.hasValue || entry.children || !isLikeVariable(entry.origin)) return false;
  // A map that only a later `set("db.port", 1)` has created leaves the variable its text.
  return node.mapEntry
    ? node.mapEntry.origin.setAs !== "value"
    : node.hasChildren && entry.asData !== undefined;
}

/** The entry for a variable at its key, or `undefined` if it changes nothing there. */
export function entryOfVariable(variable: LayerVariable, node: Node | undefined): Entry | undefined {
  const { entry, layerIndex, isTyped = false } = variable;
  if (targetsMap(variable, node)) return entry.asData?.()?.children && entry.asData();
  let below = node?.merged.value;
  while (below && below.layerIndex >= layerIndex) below = below.previous;
  return entryOver(below, entry, isTyped);
}

/** Empty text leaves a number or a boolean alone. With `isTyped`, `APP_PORT=80` over `8080` becomes the number 80. */
function entryOver(below: MergedValue | undefined, entry: Entry, isTyped: boolean): Entry | undefined {
  const { raw: text } = entry;
  if (typeof text !== "string") return entry;
  const lower = below?.items ? undefined : below?.entry.raw;
  if (text.trim() === "" && (TYPES[typeof lower] || (isTyped && lower === null))) return undefined;
  // A map or a list of options often stands where `null` or `false` says that there are none.
  const data = below?.items || (isTyped && (lower ?? false) === false) ? entry.asData?.() : undefined;
  if (data && (data.raw !== undefined || !below?.items)) return data;
  if (!isTyped) return entry;
  if (!below?.items) return convertLike(lower, text, entry);
  // An empty list says nothing of its items, so they stay text.
  const [{ raw: sample = "" } = {}] = below.items;
  return {
    ...entry,
    raw: splitList(text).map((item) => convertLike(sample, item, { ...entry, overrode: undefined })),
  };
}

function convertLike(lower: unknown, text: string, entry: Entry): Entry {
  if (lower === undefined || lower === null) return { ...entry, raw: guessType(text) };
  const type = isInstanceOf(lower, Date) ? "date" : TYPES[typeof lower];
  if (!type) return { ...entry, raw: text };
  const { origin, name } = entry;
  const subject = (): string =>
    `${locationOf(entry)}: ${name} is ${quote(text, origin.isSecret || isSecret(name))}`;
  return { ...entry, raw: convert(text, type, subject), text };
}

/** Reads text as a boolean, null or a number, but only if that prints as the same text. */
function guessType(text: string): Entry["raw"] {
  if (text === "true" || text === "false") return text === "true";
  if (text === "null") return null;
  const number = Number(text);
  return String(number) === text && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}
