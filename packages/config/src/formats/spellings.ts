// A number or a date that was written as `3.10`, `0755` or `2025-02-02` is to stand in the file just so.

import { isRecord } from "@ini/parser/internal";
import { isSame } from "../store/comparing.js";
import type { WrittenOf } from "./driver.js";
import { isNumber } from "./scalars.js";

/** Whether a format reads a text as this value. The text may come from another format. */
export type Spells = (text: string, value: unknown) => boolean;

/** A scalar that a printer writes as its `text`. */
class Spelled {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A scalar with the text that it is to have. */
export function spelled(text: string): Spelled {
  return new Spelled(text);
}

/** Whether a value brings its own text. */
export function isSpelled(value: unknown): value is Spelled {
  return value instanceof Spelled;
}

/** Whether a value that is to be printed is a map. `isRecord` would take a spelled scalar for one. */
export function isPlainMap(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !isSpelled(value);
}

/** The test for a format whose `read` takes a list in square brackets. */
export function spellsInList(read: (list: string) => unknown, text: string, value: unknown): boolean {
  try {
    return isSame(read(`[${text}]`), [value], "type");
  } catch {
    return false;
  }
}

/** Data in which each number has the text of its source, if that is the same number in this format. */
export function withSpellings<Data>(data: Data, writtenOf: WrittenOf | undefined, spells: Spells): Data {
  if (!writtenOf || !(Array.isArray(data) || isRecord(data))) return data;
  const fieldAt = (key: string | number, value: unknown): unknown => {
    if (!isNumber(value)) return withSpellings(value, writtenOf, spells);
    const text = writtenOf(data, key);
    return text !== undefined && spells(text, value) ? spelled(text) : value;
  };
  if (Array.isArray(data)) return data.map((item, index) => fieldAt(index, item)) as Data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, fieldAt(key, value)])) as Data;
}
