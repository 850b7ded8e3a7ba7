import type { ConfigValue } from "@ini/config";
import { toText } from "@ini/parser/internal";

/** How the numbers and dates of an edit were typed, where they would be printed otherwise: `3.10`, `0755`. */
export class Spellings {
  readonly #texts = new Map<string, string>();

  /** Notes a value's text, and gives the value. */
  note(path: readonly string[], value: ConfigValue, text: string): ConfigValue {
    const isRespelled = value instanceof Date || (typeof value === "number" && toText(value) !== text);
    if (isRespelled) this.#texts.set(idOf(path, value), text.trim());
    return value;
  }

  /** The text for a value at a path. */
  readonly find = (path: readonly string[], value: unknown): string | undefined =>
    value instanceof Date || typeof value === "number" ? this.#texts.get(idOf(path, value)) : undefined;
}

/** A path less its list indexes, which an edit may move, and a value. */
function idOf(path: readonly string[], value: number | Date): string {
  const names = path
    .join(".")
    .split(/[.[\]]/)
    .filter((name) => /\D/.test(name));
  return `${names.join(".").toLowerCase()} ${Number(value)}`;
}
