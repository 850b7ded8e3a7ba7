// Some libraries return a number without its source text. Their drivers parse a second copy of the file with those
// numbers in quotes. Where the data has a number and the copy has a string, that string is the source text.

import { getOwn, isRecord } from "@ini/parser/internal";
import { isNumber } from "./scalars.js";

type DataMap = Record<string, unknown>;

/** A number in a text. */
export interface NumberToken {
  token: string;
  index: number;
}

/** Where a number is in the data, and how it was written. */
export interface NumberField {
  parent: DataMap;
  key: string | number;
  token: string;
}

/** Finds the field of `data` that each token of `text` became. Without tokens, nothing is parsed. */
export function findNumberFields(
  tokens: readonly NumberToken[],
  text: string,
  data: unknown,
  parse: (text: string) => unknown,
): Iterable<NumberField> {
  if (tokens.length === 0) return [];
  let quoted = "";
  let copied = 0;
  for (const { token, index } of tokens) {
    quoted += `${text.slice(copied, index)}"${token}"`;
    copied = index + token.length;
  }
  return quotedFields(data, parse(quoted + text.slice(copied)));
}

function* quotedFields(data: unknown, copy: unknown): Generator<NumberField> {
  if (!isRecord(data) && !Array.isArray(data)) return;
  for (const [name, value] of Object.entries(data)) {
    const inCopy = getOwn(copy as DataMap, name);
    if (isNumber(value) && typeof inCopy === "string") {
      yield { parent: data as DataMap, key: Array.isArray(data) ? Number(name) : name, token: inCopy };
    } else {
      yield* quotedFields(value, inCopy);
    }
  }
}
