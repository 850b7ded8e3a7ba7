import { getOwn, isRecord } from "@ini/parser/internal";
import type { WrittenOf } from "../formats/driver.js";
import type { FormatTraits } from "../formats/format.js";
import { Reader } from "../read/reader.js";
import { readOr } from "../read/secrecy.js";
import { withRemoval } from "../store/applying.js";
import { copyValue } from "../store/copies.js";
import type { ConfigData, ConfigValue } from "../store/data.js";
import { digitsOf, type Entry, type Scalar } from "../store/entry.js";
import { descendantsOf, keysOf, listedIn, membersOf, plainKeysOf, valuesIn } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { layerAt } from "../store/placing.js";
import { occurrencesOf } from "../store/repeated-sections.js";
import { find } from "../store/routes.js";
import type { View } from "../store/view.js";
import { escapedFor } from "./escaping.js";

/** Options of `dump`. */
export interface DumpOptions {
  /** Interpolates placeholders instead of leaving them as written. */
  resolve?: boolean | undefined;
  /** Masks secrets, and leaves out comments, which may hold old ones. */
  redact?: boolean | undefined;
}

/** A key, and the node of any view whose value it should get. Without that node, the key's value is removed. */
export type Swap = [key: Node, other: Node | undefined];

const plainKeysByMap = new WeakMap<Node, readonly Entry[] | undefined>();

function plainKeys(map: Node): readonly Entry[] | undefined {
  if (!plainKeysByMap.has(map)) plainKeysByMap.set(map, map.hasValue ? undefined : plainKeysOf(map));
  return plainKeysByMap.get(map);
}

/** A view's values, in the form in which they are written to a file with the given format traits. */
export class Content {
  readonly view: View;
  readonly traits: FormatTraits;
  /** The view whose keys are written. It omits inherited keys if the file's dialect inherits them by itself. */
  readonly #ownView: View;
  readonly #dumpOptions: DumpOptions;
  readonly #reader: Reader;
  #values: Node[] | undefined;

  constructor(view: View, traits: FormatTraits, dumpOptions: DumpOptions = {}) {
    this.view = view;
    this.traits = traits;
    this.#ownView = traits.inherits && !dumpOptions.resolve ? view.withoutInheritance : view;
    this.#dumpOptions = dumpOptions;
    this.#reader = new Reader(view);
  }

  get root(): Node {
    return this.#ownView.root;
  }

  /** Every key that holds a value. */
  values(): readonly Node[] {
    this.#values ??= valuesIn(this.root);
    return this.#values;
  }

  /** Every key that holds a value, skipping the maps that `other` has unchanged, which are most of a file. */
  valuesBesides(other: Content): Node[] {
    return descendantsOf(this.root, (map) => other.hasSameMap(map)).filter((node) => node.hasValue);
  }

  /** A fast check for whether this content has an identical map. It may return false for maps that are equal. */
  hasSameMap(map: Node): boolean {
    const counterpart = this.at(map.segments);
    const [keys, others] = [plainKeys(map), counterpart && plainKeys(counterpart)];
    if (!keys || keys.length !== others?.length) return false;
    return keys.every(({ name, raw, text, origin }, index) => {
      const other = others[index] as Entry;
      const isSameValue = raw === other.raw && text === other.text;
      return isSameValue && name === other.name && origin.interpolation === other.origin.interpolation;
    });
  }

  /** All the data, and the text that each field had in its source. */
  data(): { data: ConfigData; writtenOf: WrittenOf } {
    const data = this.#reader.map(this.root, (leaf) => this.#scalarOf(leaf));
    const keys = new Map<object, Map<string, Node>>();
    const collectKeys = (container: unknown, node: Node): void => {
      if (!isRecord(container) && !Array.isArray(container)) return;
      const fields = new Map(
        node.items?.map((item) => [item.segment, item]) ?? membersOf(node, listedIn(node)),
      );
      keys.set(container, fields);
      for (const [name, child] of fields) collectKeys(getOwn(container as ConfigData, name), child);
    };
    collectKeys(data, this.root);
    const writtenOf: WrittenOf = (container, key) => {
      const entry = keys.get(container)?.get(String(key))?.entry;
      // A masked or interpolated value no longer matches its source text.
      return entry && Object.is(getOwn(container as ConfigData, String(key)), entry.raw)
        ? entry.text
        : undefined;
    };
    return { data, writtenOf };
  }

  valueAt(node: Node): ConfigValue {
    return this.#reader.read(node, (leaf) => this.#scalarOf(leaf));
  }

  /** A key's value after interpolation, or `undefined` if interpolation fails. */
  resolvedAt(node: Node): ConfigValue | undefined {
    return readOr(() => this.#reader.read(node), undefined);
  }

  /** The node at a path, which may be the path of a key in another view. */
  at(segments: readonly string[]): Node | undefined {
    return find(this.#ownView, segments);
  }

  /** Whether a key's own text contains a secret. A placeholder such as `${PASSWORD}` does not count. */
  isSecretAt(node: Node): boolean {
    const { secrecy } = this.#reader;
    const { items, raw = "", origin } = node;
    if (items) return items.some((item) => [item, ...valuesIn(item)].some((each) => this.isSecretAt(each)));
    if (raw === "" || raw === null || typeof raw === "boolean") return false;
    const isPlaceholder = origin?.interpolation !== "never" && /^\$\{\w+\|?\}$/.test(String(raw));
    return !isPlaceholder && (secrecy.isSecretKey(node) || secrecy.maskInside(String(raw)) !== String(raw));
  }

  holdsSecret(): boolean {
    return this.values().some((node) => this.isSecretAt(node));
  }

  /** The keys of each occurrence of a section, even if it has only one. */
  occurrencesAt(node: Node): ConfigValue[] {
    const occurrences = node.items ?? occurrencesOf(this.#ownView, node) ?? (node.section ? [node] : []);
    return occurrences.map((each) =>
      Object.fromEntries(keysOf(each).map(([name, key]) => [name, this.valueAt(key)])),
    );
  }

  /** Returns a copy in which some keys have other values. */
  swapping(swaps: readonly Swap[]): Content {
    let { view } = this;
    for (const [key, other] of swaps) {
      if (!other?.hasValue) view = withRemoval(view, key, "removeValue");
      else view = view.with({ root: layerAt(view.withoutInheritance.root, key.names, copyValue(other)) });
    }
    return this.of(view);
  }

  /** The content of another view, for the same file. */
  of(view: View): Content {
    return view === this.view ? this : new Content(view, this.traits, this.#dumpOptions);
  }

  #scalarOf(node: Node): Scalar {
    const { resolver, secrecy } = this.#reader;
    let scalar = this.#dumpOptions.resolve
      ? resolver.scalar(node)
      : escapedFor(this.traits, node, this.view.options);
    // In a format without types, a number keeps the digits that it was written with.
    if (!this.traits.isTyped && (typeof scalar === "number" || typeof scalar === "bigint")) {
      scalar = (node.entry && digitsOf(node.entry)) ?? scalar;
    }
    return this.#dumpOptions.redact ? secrecy.mask(node, scalar) : scalar;
  }
}
