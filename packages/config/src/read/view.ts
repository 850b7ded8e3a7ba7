import { MissingKeyError, nearest, quote } from "@ini/base";
import type { ConfigData } from "../layer/data.js";
import type { Key } from "../layer/paths.js";
import type { Settings } from "../settings.js";
import { withIndexes } from "../store/indexes.js";
import { Listing } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Tree } from "../store/tree.js";
import { inAnotherSpelling } from "./hints.js";
import { Reader } from "./reader.js";
import { Resolver } from "./resolver.js";

/** Reads one state of a tree by key. Any change makes a new view. */
export class View {
  readonly tree: Tree;
  readonly settings: Settings;
  readonly listing: Listing;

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
}
