import { LimitError, limitError } from "./errors.js";
import { formatLocation } from "./issues.js";
import { MAX_BYTES, MAX_DEPTH } from "./limits.js";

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

/** The steps in a name, counted no further than the limit. */
export function splitSegments(name: string, separator: string): string[] {
  return name.includes(separator) ? name.split(separator, MAX_DEPTH + 1) : [name];
}
