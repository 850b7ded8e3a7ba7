import { isTopLevel } from "@ini/parser/internal";
import type { Settings } from "../settings.js";

/** A key path: names joined by the separator, or an array of literal names. */
export type Key = string | readonly (string | number)[];

/** Anything that has a name in a parent. The root has no parent. */
export interface Named {
  readonly name: string;
  readonly parent: Named | undefined;
}

/**
 * How names make paths, under one set of options. A name is what a source wrote for one level, such as
 * `example.com`. Its steps are the pieces between its separators. Two paths with the same steps are one key.
 */
export class Paths {
  readonly #settings: Settings;
  readonly separator: string;
  /** Whether the section `[a.b]` may nest in `a`. */
  readonly sectionsNest: boolean;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.separator = settings.sectionSep;
    this.sectionsNest = settings.subsections !== false;
  }

  /** A name as maps are keyed by it. */
  fold(name: string): string {
    return this.#settings.ignoreCase ? name.toLowerCase() : name;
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
    return isTopLevel(section, this.#settings) ? names : [...this.split(section), ...names];
  }

  /** The steps of a key from the root. */
  steps(key: Key): string[] {
    const names = this.names(key);
    return typeof key === "string" ? names : this.stepsIn(names);
  }

  /** The steps of several names. */
  stepsIn(names: readonly string[]): string[] {
    return names.flatMap((name) => this.split(name));
  }

  /** Whether a name is that of the default section. */
  isDefault(name: string): boolean {
    return name !== "" && isTopLevel(name, this.#settings);
  }

  /** A key as messages show it. */
  show(key: Key): string {
    return typeof key === "string" ? key : this.join(key);
  }

  /** The names that lead to a node, from the root or from one of its ancestors. */
  namesOf(node: Named, from?: Named): string[] {
    const names: string[] = [];
    for (let at = node; at.parent && at !== from; at = at.parent) names.push(at.name);
    return names.reverse();
  }

  /** The path of a node, from the root or from one of its ancestors. */
  of(node: Named, from?: Named): string {
    let path = node.name;
    for (let at = node.parent; at?.parent && at !== from; at = at.parent) {
      path = at.name + this.separator + path;
    }
    return path;
  }
}
