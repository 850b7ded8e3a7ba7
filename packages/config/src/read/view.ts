import { type FieldTypes, MissingKeyError, nearest, quote } from "@ini/base";
import type { ConfigData, ConfigValue } from "../layer/data.js";
import type { Key } from "../layer/paths.js";
import type { Settings } from "../settings.js";
import { withIndexes } from "../store/indexes.js";
import { Listing } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Tree } from "../store/tree.js";
import { inAnotherSpelling } from "./hints.js";
import { Reader } from "./reader.js";
import { Resolver } from "./resolver.js";

// Case-insensitive keys have endless spellings, so the cache is bounded.
const CACHE_SIZE = 100_000;

/** Reads one state of a tree by key. Any change makes a new view, which is how its cache stays right. */
export class View {
  readonly tree: Tree;
  readonly settings: Settings;
  readonly listing: Listing;
  readonly #cache: { [Type in keyof FieldTypes]?: Map<Key, FieldTypes[Type]> } = {};

  constructor(tree: Tree, settings: Settings, listing: Listing = new Listing(tree)) {
    this.tree = tree;
    this.settings = settings;
    this.listing = listing;
  }

  /** A reader for one call. It sees the environment as it is now. */
  reader(): Reader {
    return new Reader(this.listing, new Resolver(this.tree, this.listing, this.settings));
  }

  /** The node at a key. A miss that differs from a key only by its spelling warns. */
  find(key: Key): Node | undefined {
    const { paths } = this.tree;
    const steps = paths.steps(key);
    const node = this.listing.find(steps);
    if (node) return node;
    if (steps.length === 1 && paths.isDefault(steps[0] as string)) return this.listing.topLevel();
    const indexed = typeof key === "string" && key.includes("]") && withIndexes(this.tree, steps);
    if (indexed) return this.listing.find(indexed);
    const other = inAnotherSpelling(this.listing, this.tree.root, steps);
    if (other) this.#warnOfSpelling(paths.join(steps), other);
    return undefined;
  }

  /** The node at a key that names a section, which variables alone may fill. `""` is the root. */
  findSection(key: Key): Node | undefined {
    if (key.length === 0) return this.tree.root;
    return this.find(key) ?? this.listing.variablesBelow(this.tree.paths.steps(key));
  }

  /** The error for a key that had to be there. */
  missing(key: Key): MissingKeyError {
    const { paths } = this.tree;
    const node = this.listing.find(paths.steps(key));
    if (node) return new MissingKeyError(`${this.reader().resolver.subject(node)} is empty`);
    const known = Array.from(this.listing.descendants(), (each) => paths.of(each));
    return new MissingKeyError(`${quote(paths.show(key))} is not set${nearest(paths.show(key), known)}`);
  }

  scalar<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    return this.#cache[type]?.get(key) ?? this.#convert(key, type);
  }

  required<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] {
    const value = this.scalar(key, type);
    if (value === undefined) throw this.missing(key);
    return value;
  }

  list<Type extends keyof FieldTypes>(key: Key, type: Type, separator?: string): FieldTypes[Type][] {
    const reader = this.reader();
    const node = this.find(key) ?? reader.numberedVariables(this.tree.paths.steps(key));
    const items = node && reader.items(node, separator);
    return items?.map((item) => reader.convert(item, type)) ?? [];
  }

  section<T>(key: Key, read: (reader: Reader, node: Node) => T | undefined): Record<string, T> {
    const node = this.findSection(key);
    const reader = this.reader();
    return node ? reader.section(node, (child) => read(reader, child)) : {};
  }

  get(key: Key): ConfigValue | undefined {
    const node = this.find(key);
    return node && this.reader().plain(node);
  }

  map(key: Key): ConfigData {
    const node = this.findSection(key);
    const reader = this.reader();
    const map = node && reader.asMap(node);
    return map ? reader.map(map) : {};
  }

  keys(): string[] {
    return this.listing.values().map((node) => this.tree.paths.of(node));
  }

  /** The INI sections in the order written, then the other maps at the top. */
  sections(): string[] {
    const written = [...this.listing.descendants()].flatMap((node) => node.section ?? []);
    const maps = this.listing
      .entries(this.tree.root)
      .filter(([, node]) => !node.section && !node.value && node.header?.origin.kind !== "ini");
    return [
      ...written.sort((one, other) => one.order - other.order).map(({ name }) => name),
      ...maps.map(([name]) => name),
    ];
  }

  #warnOfSpelling(asked: string, node: Node): void {
    const subject = this.reader().resolver.subject(node);
    const isByCase = asked.toLowerCase() === this.tree.paths.of(node).toLowerCase();
    const message = isByCase
      ? `${subject} was asked for in another case; match its spelling, or set ignoreCase: true`
      : `${subject} was asked for as ${quote(asked)}; match its spelling`;
    this.tree.warn(message, `spelling ${subject}`);
  }

  #convert<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    const node = this.find(key);
    const reader = this.reader();
    const value = node && reader.scalar(node, type);
    const canChange = type === "date" || reader.resolver.usedEnvironment;
    if (value !== undefined && typeof key === "string" && !canChange) {
      this.#cache[type] ??= new Map();
      const cache = this.#cache[type] as Map<Key, FieldTypes[Type]>;
      if (cache.size < CACHE_SIZE) cache.set(key, value);
    }
    return value;
  }
}
