import { cannotWrite, hasText, isRecord, toText } from "@ini/parser/internal";
import type { WrittenOf } from "../../driver.js";

/** A dotted key with its value as text. `written` is the value's source text. */
export interface FlatPair {
  name: string;
  text: string;
  written: string | undefined;
}

const DECIMAL = /^[+-]?\d*\.?\d+(e[+-]?\d+)?$/i;

/** Whether a text, perhaps from another format, is this number in decimals. */
export function readsAsNumber(text: string, value: unknown): boolean {
  return DECIMAL.test(text) && Number(text) === value;
}

/** Flattens nested maps into dotted keys that start with `prefix`. */
export function flatten(data: Record<string, unknown>, prefix: string, writtenOf?: WrittenOf): FlatPair[] {
  return Object.entries(data).flatMap(([key, value]) => {
    const name = prefix + key;
    if (isRecord(value) && Object.keys(value).length > 0) return flatten(value, `${name}.`, writtenOf);
    if (!hasText(value)) throw cannotWrite(name, "properties hold no lists, nulls or empty maps");
    const written = writtenOf?.(data, key);
    const keepsSpelling = written !== undefined && readsAsNumber(written, value);
    return [{ name, text: keepsSpelling ? written : toText(value), written }];
  });
}
