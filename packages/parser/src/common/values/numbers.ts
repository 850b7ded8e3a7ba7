/** Throws a `ConversionError` with this reason, or an `OverflowError` if `overflows` is set. */
export type Refuse = (reason: string, options?: { overflows?: boolean }) => never;

// Decimal, hexadecimal, octal or binary digits, which underscores may group.
const INTEGER = /^[+-]?(?:\d[\d_]*|0x[\da-f][\da-f_]*|0o[0-7][0-7_]*|0b[01][01_]*)$/i;
// `1`, `1.`, `1.5` or `.5`, perhaps with an exponent.
const DECIMAL = /^[+-]?(?:\d[\d_]*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MISPLACED_UNDERSCORE = /_(?![\da-f])/i;
const MISPLACED_DECIMAL_UNDERSCORE = /_(?!\d)/;
const SIGN_OR_UNDERSCORE = /[+_-]/g;
const GROUPED_DIGITS = /^[+-]?\d[\d., ]*$/;
// `BigInt()` takes more than linear time, and no type holds a number this long.
const LONGEST_INTEGER = 1000;

/** Whether text is written as an integer. */
export function isInteger(text: string): boolean {
  return INTEGER.test(text) && !MISPLACED_UNDERSCORE.test(text);
}

/** Reads an integer of any size up to a thousand digits. */
export function toBigInt(text: string, refuse: Refuse): bigint {
  if (!isInteger(text)) refuse(`not an integer${commaHint(text)}`);
  if (text.length > LONGEST_INTEGER) refuse("too long for an integer", { overflows: true });
  const magnitude = BigInt(text.replace(SIGN_OR_UNDERSCORE, ""));
  return text.startsWith("-") ? -magnitude : magnitude;
}

/** Returns a converter for integers from `min` to `max`. */
export function bigIntInRange(min: bigint, max: bigint): (text: string, refuse: Refuse) => bigint {
  return (text, refuse) => {
    const value = toBigInt(text, refuse);
    if (value < min || value > max) refuse(`outside the range ${min} to ${max}`, { overflows: true });
    return value;
  };
}

/** Reads a finite number. */
export function toFloat(text: string, refuse: Refuse): number {
  const isDecimal = DECIMAL.test(text) && !MISPLACED_DECIMAL_UNDERSCORE.test(text);
  if (!isDecimal && !isInteger(text)) refuse(`not a number${commaHint(text)}`);
  const value = Number(isDecimal ? text.replaceAll("_", "") : toBigInt(text, refuse));
  if (!Number.isFinite(value)) refuse("too large for a number", { overflows: true });
  return value;
}

function commaHint(text: string): string {
  if (!text.includes(",") || !GROUPED_DIGITS.test(text)) return "";
  return "; write a point for a decimal comma, and no thousands separator";
}

// Digits, which underscores may group, a fraction, and a unit: `K`, `Ki`, `KiB`, `kB` or `B`, in any case.
const SIZE = /^\+?(?=\.?\d)(\d+(?:_\d+)*)?(?:\.(\d+))?[ \t]*(?:([kmgt])(i?b?)|b)?$/i;
const PREFIXES = "kmgt";
// `BigInt()` takes more than linear time, and no size is this long.
const LONGEST_SIZE = 100;

/** Reads a size such as `512M` or `1.5 GB`, rounded down to whole bytes. */
export function toSize(text: string, refuse: Refuse): number {
  if (text.length > LONGEST_SIZE) refuse("too long for a size");
  if (/^-[\d.]/.test(text)) refuse("not a size, which cannot be negative");
  const match = SIZE.exec(text.toLowerCase());
  if (!match) return refuse("not a size; use bytes, or a unit such as K, MiB or GB");
  const [, whole = "", fraction = "", prefix, suffix] = match;
  if (!prefix && fraction) refuse("not a whole number of bytes; add a unit such as K, MiB or GB");
  const unit = prefix ? (suffix === "b" ? 1000n : 1024n) ** BigInt(PREFIXES.indexOf(prefix) + 1) : 1n;
  const bytes = (BigInt(whole.replaceAll("_", "") + fraction) * unit) / 10n ** BigInt(fraction.length);
  if (bytes > Number.MAX_SAFE_INTEGER)
    refuse(`too large for a size, which is at most ${Number.MAX_SAFE_INTEGER} bytes`, { overflows: true });
  return Number(bytes);
}
