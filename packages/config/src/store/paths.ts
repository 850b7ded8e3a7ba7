import { isTopLevel } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";

/** A key path: names joined by the separator, or an array of literal names. */
export type Key = string | readonly (string | number)[];

const INDEX = /^(0|[1-9]\d*)$/;

/** Whether a segment could be the index of a list item. */
export function isIndex(segment: string): boolean {
  return INDEX.test(segment);
}

/**
 * How names make paths, under one set of options. A name is what a source wrote for one level, such as
 * `example.com`. Its segments are the pieces between its separators. Two paths with the same segments are one key.
 */
export class Paths {
  readonly #options: ResolvedOptions;
  readonly separator: string;
  /** Whether the section `[a.b]` may nest in `a`. */
  readonly sectionsNest: boolean;
  readonly ignoresCase: boolean;

  constructor(options: ResolvedOptions) {
    this.#options = options;
    this.separator = options.sectionSep;
    this.sectionsNest = options.subsections !== false;
    this.ignoresCase = Boolean(options.ignoreCase);
  }

  /** The form of a name by which it is looked up. */
  normalizeCase(name: string): string {
    return this.ignoresCase ? name.toLowerCase() : name;
  }

  /** Splits a name into its segments. */
  split(name: string): string[] {
    return name.includes(this.separator) ? name.split(this.separator) : [name];
  }

  /** Joins several names into one name or path. */
  join(names: readonly (string | number)[]): string {
    return names.join(this.separator);
  }

  /** The names of a key from the root. The default section's name in front stands for the root. */
  names(key: Key): string[] {
    if (typeof key !== "string" && !Array.isArray(key)) {
      throw new TypeError("a key is a string or an array of names");
    }
    const names = typeof key === "string" ? this.split(key) : key.map(String);
    return this.isDefault(names[0] ?? "") && names.length > 1 ? names.slice(1) : names;
  }

  /** The names of a key from the root. With a `section`, the key is one literal name in that section. */
  namesIn(section: string | undefined, key: Key): string[] {
    if (section === undefined) return this.names(key);
    const names = typeof key === "string" ? [key] : key.map(String);
    return isTopLevel(section, this.#options) ? names : [...this.split(section), ...names];
  }

  /** The segments of a key, from the root. */
  segments(key: Key): string[] {
    const names = this.names(key);
    return typeof key === "string" ? names : this.segmentsOfNames(names);
  }

  segmentsOfNames(names: readonly string[]): string[] {
    const segments: string[] = [];
    for (const name of names) segments.push(...this.split(name));
    return segments;
  }

  /** Whether a name is that of the default section. */
  isDefault(name: string): boolean {
    return name !== "" && isTopLevel(name, this.#options);
  }

  /** Formats a key for a message. */
  show(key: Key): string {
    return typeof key === "string" ? key : this.join(key);
  }
}
