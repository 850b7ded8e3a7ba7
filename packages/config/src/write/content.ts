import { getOwn, isRecord } from "@ini/parser/internal";
import type { WrittenOf } from "../formats/driver.js";
import type { Traits } from "../formats/format.js";
import { Reader } from "../read/reader.js";
import { attempt } from "../read/secrecy.js";
import { withRemoval } from "../store/applying.js";
import { copyValue } from "../store/copies.js";
import type { ConfigData, ConfigValue } from "../store/data.js";
import { digitsOf, type Entry, type Scalar } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { descendantsOf, keysOf, listedIn, membersOf, plainKeysOf, valuesIn } from "../store/listing.js";
import { occurrencesOf } from "../store/occurrences.js";
import { layerAt } from "../store/placing.js";
import { find } from "../store/routes.js";
import type { View } from "../store/view.js";
import { protectedFor } from "./protecting.js";

/** Options of `dump`. */
export interface DumpOptions {
  /** Fills in the placeholders instead of leaving them as written. */
  resolve?: boolean | undefined;
  /** Masks secrets, and leaves out comments, which may hold old ones. */
  redact?: boolean | undefined;
}

/** A key, and the key of any view whose value it is to have instead. Without that, it is to have none. */
export type Swap = [key: Found, other: Found | undefined];

const plainKeysByMap = new WeakMap<Found, readonly Entry[] | undefined>();

function plainKeys(map: Found): readonly Entry[] | undefined {
  if (!plainKeysByMap.has(map)) plainKeysByMap.set(map, map.value ? undefined : plainKeysOf(map));
  return plainKeysByMap.get(map);
}

/** A view's values as a file with these traits is to hold them. */
export class Content {
  readonly view: View;
  readonly traits: Traits;
  /** The view whose keys the file holds. A dialect that inherits keys by itself needs none of them repeated. */
  readonly #held: View;
  readonly #options: DumpOptions;
  readonly #reader: Reader;
  #values: Found[] | undefined;

  constructor(view: View, traits: Traits, options: DumpOptions = {}) {
    this.view = view;
    this.traits = traits;
    this.#held = traits.inherits && !options.resolve ? view.own : view;
    this.#options = options;
    this.#reader = new Reader(view);
  }

  get root(): Found {
    return this.#held.root;
  }

  /** Every key that holds a value. */
  values(): readonly Found[] {
    this.#values ??= valuesIn(this.root);
    return this.#values;
  }

  /** The same, less the keys of maps that another content plainly has as they are. Most of a file is such maps. */
  valuesBesides(other: Content): Found[] {
    return descendantsOf(this.root, (map) => other.hasSameMap(map)).filter((found) => found.value);
  }

  /** Whether this has a map of another content with the very same keys, as far as a glance can tell. */
  hasSameMap(map: Found): boolean {
    const twin = this.at(map.steps);
    const [keys, others] = [plainKeys(map), twin && plainKeys(twin)];
    if (!keys || keys.length !== others?.length) return false;
    return keys.every(({ name, raw, text, origin }, index) => {
      const other = others[index] as Entry;
      const isSameValue = raw === other.raw && text === other.text;
      return isSameValue && name === other.name && origin.expansion === other.origin.expansion;
    });
  }

  /** All the data, and the text that each field had in its source. */
  data(): { data: ConfigData; writtenOf: WrittenOf } {
    const data = this.#reader.map(this.root, (leaf) => this.#scalarOf(leaf));
    const keys = new Map<object, Map<string, Found>>();
    const note = (holder: unknown, found: Found): void => {
      if (!isRecord(holder) && !Array.isArray(holder)) return;
      const fields = new Map(
        found.items?.map((item) => [item.step, item]) ?? membersOf(found, listedIn(found)),
      );
      keys.set(holder, fields);
      for (const [name, child] of fields) note(getOwn(holder as ConfigData, name), child);
    };
    note(data, this.root);
    const writtenOf: WrittenOf = (holder, key) => {
      const entry = keys.get(holder)?.get(String(key))?.value?.entry;
      // What was masked or resolved is no longer what was written.
      return entry && Object.is(getOwn(holder as ConfigData, String(key)), entry.raw)
        ? entry.text
        : undefined;
    };
    return { data, writtenOf };
  }

  valueAt(found: Found): ConfigValue {
    return this.#reader.plain(found, (leaf) => this.#scalarOf(leaf));
  }

  /** What a key reads as, with its placeholders filled where they can be. */
  resolvedAt(found: Found): ConfigValue | undefined {
    return attempt(() => this.#reader.plain(found), undefined);
  }

  /** What is at a path, such as that of a key in another view. */
  at(steps: readonly string[]): Found | undefined {
    return find(this.#held, steps);
  }

  /** Whether a secret is written at a key itself, and not only the name of a variable that holds one. */
  isSecretAt(found: Found): boolean {
    const { secrecy } = this.#reader;
    const { items, raw = "", origin } = found;
    if (items) return items.some((item) => [item, ...valuesIn(item)].some((each) => this.isSecretAt(each)));
    if (raw === "" || raw === null || typeof raw === "boolean") return false;
    const isPlaceholder = origin?.expansion !== "never" && /^\$\{\w+\|?\}$/.test(String(raw));
    return !isPlaceholder && (secrecy.isSecretKey(found) || secrecy.maskInside(String(raw)) !== String(raw));
  }

  holdsSecret(): boolean {
    return this.values().some((found) => this.isSecretAt(found));
  }

  /** The keys of each occurrence of a section, even if it has only one. */
  occurrencesAt(found: Found): ConfigValue[] {
    const occurrences = found.items ?? occurrencesOf(this.#held, found) ?? (found.section ? [found] : []);
    return occurrences.map((each) =>
      Object.fromEntries(keysOf(each).map(([name, key]) => [name, this.valueAt(key)])),
    );
  }

  /** The same content, with other values for some keys. */
  swapping(swaps: readonly Swap[]): Content {
    let { view } = this;
    for (const [key, other] of swaps) {
      if (!other?.value) view = withRemoval(view, key, "removeValue");
      else view = view.with({ root: layerAt(view.own.root, key.names, copyValue(other)) });
    }
    return this.of(view);
  }

  /** The content of another view, for the same file. */
  of(view: View): Content {
    return view === this.view ? this : new Content(view, this.traits, this.#options);
  }

  #scalarOf(found: Found): Scalar {
    const { resolver, secrecy } = this.#reader;
    let scalar = this.#options.resolve
      ? resolver.scalar(found)
      : protectedFor(this.traits, found, this.view.settings);
    // Where all values are text, a number is the text that it was written as.
    if (!this.traits.isTyped && (typeof scalar === "number" || typeof scalar === "bigint")) {
      scalar = (found.entry && digitsOf(found.entry)) ?? scalar;
    }
    return this.#options.redact ? secrecy.mask(found, scalar) : scalar;
  }
}
