// Keeps the spelling of a number or date such as `3.10`, `0755` or `2025-02-02` when it is printed.

import { isRecord } from "@ini/parser/internal";
import { isSame } from "../store/comparing.js";
import type { WrittenOf } from "./driver.js";
import { isNumber } from "./scalars.js";

/** Whether a format reads a text as this value. The text may come from another format. */
export type ReadsAs = (text: string, value: unknown) => boolean;

/** A scalar that a printer writes as its `text`. */
class Verbatim {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export function verbatim(text: string): Verbatim {
  return new Verbatim(text);
}

export function isVerbatim(value: unknown): value is Verbatim {
  return value instanceof Verbatim;
}

/** Whether a value to print is a map. `isRecord` alone would also accept a `Verbatim`. */
export function isPlainMap(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !isVerbatim(value);
}

/** Implements `ReadsAs` by parsing `[text]`, for a format with such lists. The list exposes extra items, as in `1, 2`. */
export function readsAsInList(read: (list: string) => unknown, text: string, value: unknown): boolean {
  try {
    return isSame(read(`[${text}]`), [value], "type");
  } catch {
    return false;
  }
}

/** Replaces each number with its source text as a `Verbatim`, if the target format parses that to the same number. */
export function withSpellings<Data>(data: Data, writtenOf: WrittenOf | undefined, readsAs: ReadsAs): Data {
  if (!writtenOf || !(Array.isArray(data) || isRecord(data))) return data;
  const fieldAt = (key: string | number, value: unknown): unknown => {
    if (!isNumber(value)) return withSpellings(value, writtenOf, readsAs);
    const text = writtenOf(data, key);
    return text !== undefined && readsAs(text, value) ? verbatim(text) : value;
  };
  if (Array.isArray(data)) return data.map((item, index) => fieldAt(index, item)) as Data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, fieldAt(key, value)])) as Data;
}
