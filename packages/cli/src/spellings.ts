import type { ConfigValue } from "@ini/config";
import { toText } from "@ini/parser/internal";

/** Remembers how the user wrote numbers and dates, so that `3.10` is not saved as `3.1`, nor `0755` as `755`. */
export class SpellingMap {
  readonly #texts = new Map<string, string>();

  /** Records the text that a value was parsed from, and returns the value. */
  record(path: readonly string[], value: ConfigValue, text: string): ConfigValue {
    const printsDifferently = value instanceof Date || (typeof value === "number" && toText(value) !== text);
    if (printsDifferently) this.#texts.set(lookupKey(path, value), text.trim());
    return value;
  }

  /** Returns the recorded text of a value, if there is one. */
  readonly find = (path: readonly string[], value: unknown): string | undefined =>
    value instanceof Date || typeof value === "number" ? this.#texts.get(lookupKey(path, value)) : undefined;
}

/** Identifies a value at a path. List indexes are left out, because an edit may move the items. */
function lookupKey(path: readonly string[], value: number | Date): string {
  const names = path
    .join(".")
    .split(/[.[\]]/)
    .filter((name) => /\D/.test(name));
  return `${names.join(".").toLowerCase()} ${Number(value)}`;
}
