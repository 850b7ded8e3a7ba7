// Callers in JavaScript have no compiler to tell them of a wrong argument, so every public call checks its own.

import { getOwn, isRecord } from "../records.js";
import { didYouMean } from "./nearest.js";

/** The type of an option, or a list of its allowed values. A `"number"` must be at least 0. */
export type OptionType = "boolean" | "string" | "function" | "object" | "number" | "any" | readonly unknown[];

/** The type of each option of a function. */
export type OptionRules<Options> = Record<keyof Options, OptionType>;

/** Describes a value's type for a message, such as "an array". It never shows the value, which may be a secret. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** Throws a `TypeError` unless an argument is valid. `usage` says what was expected. */
export function checkArgument(isValid: boolean, usage: string, given: unknown): asserts isValid {
  if (!isValid)
    throw new TypeError(`expected ${usage}, but got ${given === "" ? "empty text" : kindOf(given)}`);
}

/**
 * Warns of each option that is unknown or has the wrong type, so that programs that pass such options still run.
 * An invalid number throws instead, because `maxBytes: "1kb"` would otherwise turn the limit off.
 */
export function checkOptions(
  call: string,
  options: unknown,
  rules: Readonly<Record<string, OptionType>>,
  warn: (message: string) => void,
): void {
  if (options === undefined) return;
  if (!isRecord(options)) {
    warn(
      `${call} takes its options as an object, not ${kindOf(options)}; write { ${Object.keys(rules)[0]}: ... }`,
    );
    return;
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null) continue;
    const takes = getOwn(rules, name);
    if (takes === undefined) {
      const known = Object.keys(rules);
      warn(`${call} has no option "${name}"${didYouMean(name, known) || `; it takes ${known.join(", ")}`}`);
    } else if (takes === "number") {
      if (!(Number(value) >= 0))
        throw new TypeError(`the option ${name} of ${call} is a number, such as 1000`);
    } else if (Array.isArray(takes)) {
      const choices = takes.map((choice) => JSON.stringify(choice)).join(", ");
      if (!takes.includes(value)) warn(`the option ${name} of ${call} is one of ${choices}`);
    } else if (takes !== "any" && typeof value !== takes) {
      const wanted = takes === "object" ? "an object" : `a ${takes}`;
      warn(`the option ${name} of ${call} is ${wanted}, not ${kindOf(value)}`);
    }
  }
}
