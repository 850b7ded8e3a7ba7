import { ParseError } from "@ini/parser/internal";

// An integer with enough digits that a number might round it.
const LONG_INTEGER = /^-?\d{16,1000}$/;

/** An integer as a number if one holds it exactly, else as a bigint. */
export function exact(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** A number from its text, without rounding an integer past 2^53. */
export function numberFrom(text: string): number | bigint {
  return LONG_INTEGER.test(text) ? exact(BigInt(text)) : Number(text);
}

export function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

/** Returns the `written` argument for `markLine`: the source text of a number that prints differently, such as `1.10`. */
export function spelling(value: unknown, text: string | undefined): string | undefined {
  return isNumber(value) && String(value) !== text ? text : undefined;
}

/** Creates the error for one issue in a driver's text. The caller adds the file's name. */
export function syntaxError(line: number, column: number, message: string): ParseError {
  return new ParseError([{ line, column, message }]);
}
