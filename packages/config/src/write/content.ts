import { getOwn, isRecord } from "@ini/base";
import type { WrittenOf } from "../formats/driver.js";
import type { Traits } from "../formats/format.js";
import type { ConfigData, ConfigValue, Scalar } from "../layer/data.js";
import type { Reader } from "../read/reader.js";
import { attempt, masked } from "../read/redact.js";
import { View } from "../read/view.js";
import type { Settings } from "../settings.js";
import { Listing } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Tree } from "../store/tree.js";

/** Options of `dump`. */
export interface DumpOptions {
  /** Fills in the placeholders instead of leaving them as written. */
  resolve?: boolean | undefined;
  /** Masks secrets, and leaves out comments, which may hold old ones. */
  redact?: boolean | undefined;
}

/** A tree's values as a file with these traits is to hold them. */
export class Content {
  readonly tree: Tree;
  readonly listing: Listing;
  readonly traits: Traits;
  readonly #options: DumpOptions;
  /** One reader resolves values as the application sees them, and the other walks the keys that the file holds. */
  readonly #resolving: Reader;
  readonly #walking: Reader;

  constructor(tree: Tree, settings: Settings, traits: Traits, options: DumpOptions = {}) {
    // A dialect that inherits keys by itself needs none of them repeated.
    const inherits = tree.inherits && (!traits.inherits || options.resolve === true);
    this.tree = tree;
    this.listing = new Listing(tree, { inherits });
    this.traits = traits;
    this.#options = options;
    this.#resolving = new View(tree, settings).reader();
    this.#walking = new View(tree, settings, this.listing).reader();
  }

  /** All the data, and the text that each field had in its source. */
  data(): { data: ConfigData; writtenOf: WrittenOf } {
    const data = this.#walking.map(this.tree.root, (leaf) => this.#scalarOf(leaf));
    const nodes = new Map<object, Map<string, Node>>();
    const note = (holder: unknown, node: Node): void => {
      if (!isRecord(holder) && !Array.isArray(holder)) return;
      const fields = new Map(node.items?.map((item) => [item.name, item]) ?? this.listing.entries(node));
      nodes.set(holder, fields);
      for (const [name, child] of fields) note(getOwn(holder as ConfigData, name), child);
    };
    note(data, this.tree.root);
    const writtenOf: WrittenOf = (holder, key) => {
      const value = nodes.get(holder)?.get(String(key))?.value;
      // What was masked or resolved is no longer what was written.
      return value && Object.is(getOwn(holder as ConfigData, String(key)), value.raw)
        ? value.written
        : undefined;
    };
    return { data, writtenOf };
  }

  valueAt(node: Node): ConfigValue {
    return this.#walking.plain(node, (leaf) => this.#scalarOf(leaf));
  }

  /** What a node reads as, with its placeholders filled where they can be. */
  resolvedAt(node: Node): ConfigValue | undefined {
    return attempt(() => this.#resolving.plain(node), undefined);
  }

  /** The node here that has the path of one in another tree. */
  counterpartOf(node: Node): Node | undefined {
    const { paths } = this.tree;
    return this.listing.find(paths.stepsIn(paths.namesOf(node)));
  }

  /** Whether a secret is written at a node itself, and not only the name of a variable that holds one. */
  isSecretAt(node: Node): boolean {
    const { resolver } = this.#resolving;
    if (node.items)
      return node.items.some((item) =>
        [item, ...this.listing.values(item)].some((each) => this.isSecretAt(each)),
      );
    const raw = node.value?.raw ?? "";
    if (raw === "" || typeof raw === "boolean") return false;
    const isPlaceholder = node.value?.origin.expansion !== "never" && /^\$\{\w+\|?\}$/.test(String(raw));
    return !isPlaceholder && (resolver.isSecretKey(node) || resolver.maskInside(String(raw)) !== String(raw));
  }

  holdsSecret(): boolean {
    return this.listing.values().some((node) => this.isSecretAt(node));
  }

  /** The keys of each occurrence of a section, even if it has only one. */
  occurrencesAt(node: Node): ConfigValue[] {
    const occurrences = node.items ?? this.listing.occurrences(node) ?? (node.section ? [node] : []);
    return occurrences.map((each) =>
      Object.fromEntries(this.listing.keys(each).map(([name, key]) => [name, this.valueAt(key)])),
    );
  }

  #scalarOf(node: Node): Scalar {
    const { resolver } = this.#resolving;
    let scalar = this.#options.resolve ? resolver.scalar(node) : resolver.written(node, this.traits);
    // Where all values are text, a number is the text that it was written as.
    if (!this.traits.isTyped && (typeof scalar === "number" || typeof scalar === "bigint"))
      scalar = node.value?.written ?? scalar;
    return this.#options.redact ? masked(this.#resolving, node, scalar) : scalar;
  }
}
