/** Says why text is not of its type, by throwing. */
export type Refuse = (reason: string, overflows?: boolean) => never;

const INTEGER = /^[+-]?(?:\d[\d_]*|0x[\da-f][\da-f_]*|0o[0-7][0-7_]*|0b[01][01_]*)$/i;
const DECIMAL = /^[+-]?(?:\d[\d_]*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MISPLACED_UNDERSCORE = /_(?![\da-f])/i;
// BigInt() is more than linear, and no type holds a number this long.
const LONGEST_INTEGER = 1000;

/** Whether text is written as an integer. */
export function isInteger(text: string): boolean {
  return INTEGER.test(text) && !MISPLACED_UNDERSCORE.test(text);
}

/** Reads an integer of any size up to a thousand digits. */
export function toBigInt(text: string, refuse: Refuse): bigint {
  if (!isInteger(text)) refuse(`not an integer${commaHint(text)}`);
  if (text.length > LONGEST_INTEGER) refuse("too long for an integer", true);
  const magnitude = BigInt(text.replace(/[+_-]/g, ""));
  return text.startsWith("-") ? -magnitude : magnitude;
}

/** A reader for integers from `least` to `most`. */
export function ranged(least: bigint, most: bigint): (text: string, refuse: Refuse) => bigint {
  return (text, refuse) => {
    const value = toBigInt(text, refuse);
    return value < least || value > most ? refuse(`outside the range ${least} to ${most}`, true) : value;
  };
}

/** Reads a finite number. */
export function toFloat(text: string, refuse: Refuse): number {
  const isDecimal = DECIMAL.test(text) && !/_(?!\d)/.test(text);
  if (!isDecimal && !isInteger(text)) refuse(`not a number${commaHint(text)}`);
  const value = Number(isDecimal ? text.replaceAll("_", "") : toBigInt(text, refuse));
  return Number.isFinite(value) ? value : refuse("too large for a number", true);
}

function commaHint(text: string): string {
  if (!text.includes(",") || !/^[+-]?\d[\d., ]*$/.test(text)) return "";
  return "; write a point for a decimal comma, and no thousands separator";
}
