import { isTopLevel } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";

/** A key path: names joined by the separator, or an array of literal names. */
export type Key = string | readonly (string | number)[];

/**
 * How names make paths, under one set of options. A name is what a source wrote for one level, such as
 * `example.com`. Its steps are the pieces between its separators. Two paths with the same steps are one key.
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

  /** A name as maps are keyed by it. */
  normalizeCase(name: string): string {
    return this.ignoresCase ? name.toLowerCase() : name;
  }

  /** The steps in a name. */
  split(name: string): string[] {
    return name.includes(this.separator) ? name.split(this.separator) : [name];
  }

  /** One name or path made of several. */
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

  /** The names of a key in a section, where the key is one literal name, or else from the root. */
  namesIn(section: string | undefined, key: Key): string[] {
    if (section === undefined) return this.names(key);
    const names = typeof key === "string" ? [key] : key.map(String);
    return isTopLevel(section, this.#options) ? names : [...this.split(section), ...names];
  }

  /** The steps of a key from the root. */
  segments(key: Key): string[] {
    const names = this.names(key);
    return typeof key === "string" ? names : this.segmentsOfNames(names);
  }

  /** The steps of several names. */
  segmentsOfNames(names: readonly string[]): string[] {
    const segments: string[] = [];
    for (const name of names) segments.push(...this.split(name));
    return segments;
  }

  /** Whether a name is that of the default section. */
  isDefault(name: string): boolean {
    return name !== "" && isTopLevel(name, this.#options);
  }

  /** A key as messages show it. */
  show(key: Key): string {
    return typeof key === "string" ? key : this.join(key);
  }
}
