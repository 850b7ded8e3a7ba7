import { isTopLevel } from "@ini/parser/internal";
import type { Settings } from "../options.js";
import type { Node } from "./node.js";

/** A key path: names joined by the separator, or an array of literal names. */
export type Key = string | readonly (string | number)[];

const INDEX = /^(0|[1-9]\d*)$/;

/** How names make paths, under one set of options. */
export class Paths {
  readonly #settings: Settings;
  readonly separator: string;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.separator = settings.sectionSep;
  }

  /** A name as maps are keyed by it. */
  fold(name: string): string {
    return this.#settings.ignoreCase ? name.toLowerCase() : name;
  }

  /** The steps in a name. */
  split(name: string): string[] {
    return name.includes(this.separator) ? name.split(this.separator) : [name];
  }

  /** The names of a key from the root. The default section's name in front stands for the root. */
  names(key: Key): string[] {
    if (typeof key !== "string" && !Array.isArray(key))
      throw new TypeError("a key is a string or an array of names");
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
    return typeof key === "string" ? names : names.flatMap((name) => this.split(name));
  }

  /** Whether a name is that of the default section. */
  isDefault(name: string): boolean {
    return name !== "" && isTopLevel(name, this.#settings);
  }

  /** A key as messages show it. */
  show(key: Key): string {
    return typeof key === "string" ? key : key.join(this.separator);
  }

  /** The path of a node, from the root or from one of its ancestors. */
  of(node: Node, from?: Node): string {
    let path = node.name;
    for (let at = node.parent; at?.parent && at !== from; at = at.parent)
      path = at.name + this.separator + path;
    return path;
  }

  /** The item or child that one step leads to. */
  step(node: Node, name: string, isLast = true): Node | undefined {
    const item = node.items && INDEX.test(name) ? node.items[Number(name)] : undefined;
    return item ?? node.children?.get(this.fold(name)) ?? caselessChild(node, name, isLast);
  }
}

// git lower-cases its keys and sections, but not the subsections between them.
function caselessChild(node: Node, name: string, isLast: boolean): Node | undefined {
  if (node.parent && !(isLast && node.header?.origin.caseless)) return undefined;
  const child = node.children?.get(name.toLowerCase());
  return (node.parent ? child?.value : child?.header)?.origin.caseless ? child : undefined;
}
