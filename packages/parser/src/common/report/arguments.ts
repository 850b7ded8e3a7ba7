// Callers in JavaScript have no compiler to tell them of a wrong argument, so every public call checks its own.

import { getOwn, isRecord } from "../records.js";
import { nearest } from "./nearest.js";

/** What an option takes: one of these types, or one of a list of values. A number is at least 0. */
export type OptionType = "boolean" | "string" | "function" | "object" | "number" | "any" | readonly unknown[];

/** What each option of a call takes. */
export type OptionRules<Options> = Record<keyof Options, OptionType>;

/** What a value is, for a message. It never shows the value, which may be a secret. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** Throws unless an argument is right. `form` shows how the call is written. */
export function checkArgument(isValid: boolean, usage: string, given: unknown): asserts isValid {
  if (!isValid)
    throw new TypeError(`expected ${usage}, but got ${given === "" ? "empty text" : kindOf(given)}`);
}

/**
 * Warns of each option that a call does not know, or that has a wrong type: programs that pass those still run.
 * A limit that is no number would be no limit at all, so that throws.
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
      warn(`${call} has no option "${name}"${nearest(name, known) || `; it takes ${known.join(", ")}`}`);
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
