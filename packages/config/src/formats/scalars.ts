import { getOwn, hasText, isRecord, ParseError, toText } from "@ini/base";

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

/** Whether a value is a number or a bigint. */
export function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

/** What `markLine` takes as `written`: the text of a number that prints otherwise, as `1.10` does. */
export function spelling(value: unknown, text: string | undefined): string | undefined {
  return isNumber(value) && String(value) !== text ? text : undefined;
}

/** Whether two values are scalars that read as the same text, as `80` and `"80"` do. */
export function hasSameText(one: unknown, other: unknown): boolean {
  return hasText(one) && hasText(other) && toText(one) === toText(other);
}

/** Whether two values have the same shape, and the same text in each place. If `strict`, `80` is not `"80"`. */
export function isSameValue(
  one: unknown,
  other: unknown,
  how: { strict?: boolean | undefined } = {},
): boolean {
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, index) => isSameValue(item, other[index], how));
  }
  if (isRecord(one) && isRecord(other)) {
    const names = Object.keys(one);
    return (
      names.length === Object.keys(other).length &&
      names.every((name) => isSameValue(one[name], getOwn(other, name), how))
    );
  }
  if (one instanceof Date && other instanceof Date) return one.getTime() === other.getTime();
  const isDate = one instanceof Date || other instanceof Date;
  if (how.strict && !isDate && (typeof one === "string") !== (typeof other === "string")) return false;
  return (one === null && other === null) || hasSameText(one, other);
}

/** The error for one fault in a driver's text. The caller adds the file's name. */
export function syntaxError(line: number, column: number, message: string): ParseError {
  return new ParseError([{ line, column, message }]);
}
