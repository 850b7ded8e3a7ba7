import { LimitError, limitError } from "./errors.js";
import { formatLocation } from "./issues.js";

const MEBIBYTE = 2 ** 20;

/** The default for `maxBytes`. */
export const MAX_BYTES = 64 * MEBIBYTE;
/** How deep maps, lists, names and placeholders may nest. */
export const MAX_DEPTH = 256;
/** How many characters placeholders may add to one value. */
export const MAX_EXPANSION = MEBIBYTE;
/** How deep includes may nest. */
export const MAX_INCLUDE_DEPTH = 32;
/** How many includes one read may follow. */
export const MAX_INCLUDES = 1000;
/** The longest delay that a timer takes. A longer one would fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Throws if an input is larger than `maxBytes`. */
export function checkSize(size: number, name: string | undefined, maxBytes: number = MAX_BYTES): void {
  if (size > maxBytes) {
    throw new LimitError(`${formatLocation(name)}: larger than ${maxBytes} bytes; raise maxBytes to read it`);
  }
}

/** Throws if something is nested too deep. */
export function checkDepth(depth: number, name: string | undefined, line?: number): void {
  if (depth > MAX_DEPTH) throw limitError(name, line, `nested more than ${MAX_DEPTH} deep`);
}

/** Splits a name into path segments. It stops one past `MAX_DEPTH`, which is enough for `checkDepth` to throw. */
export function splitSegments(name: string, separator: string): string[] {
  return name.includes(separator) ? name.split(separator, MAX_DEPTH + 1) : [name];
}
