import type { FieldTypes } from "@ini/parser/internal";
import type { ConfigData, ConfigValue } from "../store/data.js";
import type { Node } from "../store/node.js";
import { isLikeVariable } from "../store/origin.js";
import type { Key } from "../store/paths.js";
import type { View } from "../store/view.js";
import { Memory } from "./cache.js";
import { findKey, findSection, missingKey, subjectOf } from "./keys.js";
import { Reader } from "./reader.js";

type Item = "string" | "int";
type Fields<Type extends Item> = Record<string, FieldTypes[Type]>;

/** The everyday reads of one view, each remembered. Any change makes a new view, which is how they stay right. */
export class Getters {
  readonly #view: View;
  readonly #scalars: { [Type in keyof FieldTypes]?: Memory<FieldTypes[Type] | undefined> } = {};
  readonly #lists: { [Type in Item]?: Memory<FieldTypes[Type][]> } = {};
  readonly #sections: { [Type in Item]?: Memory<Fields<Type>> } = {};
  readonly #values: Memory<ConfigValue | undefined>;
  readonly #presence: Memory<boolean>;

  constructor(view: View) {
    this.#view = view;
    this.#values = new Memory(view.options);
    this.#presence = new Memory(view.options);
  }

  scalar<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    const known = this.#scalars[type]?.recall(key);
    return known ? known.value : this.#readScalar(key, type);
  }

  required<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] {
    const value = this.scalar(key, type);
    if (value === undefined) throw missingKey(this.#view, key);
    return value;
  }

  get(key: Key): ConfigValue | undefined {
    const known = this.#values.recall(key);
    return known ? known.value : this.#readValue(key);
  }

  exists(key: Key): boolean {
    const known = this.#presence.recall(key);
    if (known) return known.value;
    const value = findKey(this.#view, key) !== undefined;
    this.#presence.keep(key, { value, uses: undefined }, { isMiss: !value });
    return value;
  }

  list<Type extends Item>(key: Key, type: Type, separator?: string): FieldTypes[Type][] {
    const known = separator === undefined ? this.#lists[type]?.recall(key) : undefined;
    return (known ? known.value : this.#readList(key, type, separator)).slice();
  }

  /** A copy of a section with its subsections. */
  map(key: Key): ConfigData {
    const node = findSection(this.#view, key);
    const reader = this.#untypedReader();
    const map = node && reader.asMap(node);
    return map ? reader.map(map) : {};
  }

  /** A section's own keys. */
  section<Type extends Item>(key: Key, type: Type): Fields<Type> {
    const known = this.#sections[type]?.recall(key);
    return { ...(known ? known.value : this.#readSection(key, type)) };
  }

  /** A reader for a caller who asks for no type, and to whom the text `"false"` is true. */
  #untypedReader(): Reader {
    const reader = new Reader(this.#view);
    reader.onCopy = (node) => {
      const { value, raw, origin } = node;
      if (!value?.previous || typeof raw !== "string" || !origin || !isLikeVariable(origin)) return;
      let below = value.previous;
      while (below.previous && isLikeVariable(below.entry.origin)) below = below.previous;
      if (typeof below.entry.raw !== "boolean") return;
      const hint = "read it with bool, or give loadEnv the option typed: true";
      this.#view.warn(`${subjectOf(node)} is text over a boolean, and even "false" is truthy; ${hint}`);
    };
    return reader;
  }

  #readScalar<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    const node = findKey(this.#view, key);
    const reader = new Reader(this.#view);
    const value = node && reader.scalar(node, type);
    this.#scalars[type] ??= new Memory<never>(this.#view.options);
    // The caller may change a date.
    if (typeof value !== "object")
      keep(this.#scalars[type] as Memory<typeof value>, key, value, node, reader);
    return value;
  }

  #readValue(key: Key): ConfigValue | undefined {
    const node = findKey(this.#view, key);
    const reader = this.#untypedReader();
    const value = node && reader.valueOf(node);
    if (typeof value !== "object" || value === null) keep(this.#values, key, value, node, reader);
    return value;
  }

  #readList<Type extends Item>(key: Key, type: Type, separator: string | undefined): FieldTypes[Type][] {
    const view = this.#view;
    const reader = new Reader(view);
    const node = findKey(view, key) ?? reader.numberedVariables(view.paths.segments(key));
    const value = (node && reader.items(node, separator))?.map((item) => reader.convert(item, type)) ?? [];
    this.#lists[type] ??= new Memory<never>(view.options);
    if (separator === undefined) keep(this.#lists[type] as Memory<typeof value>, key, value, node, reader);
    return value;
  }

  #readSection<Type extends Item>(key: Key, type: Type): Fields<Type> {
    const node = findSection(this.#view, key);
    const reader = new Reader(this.#view);
    const read = (child: Node): unknown =>
      type === "string" ? reader.resolver.joined(child) : reader.scalar(child, type);
    // V8 copies an object quickly only if it was not built key by key.
    const value = Object.fromEntries(Object.entries(node ? reader.section(node, read) : {})) as Fields<Type>;
    this.#sections[type] ??= new Memory<never>(this.#view.options);
    keep(this.#sections[type] as Memory<typeof value>, key, value, node, reader);
    return value;
  }
}

function keep<Value>(
  memory: Memory<Value>,
  key: Key,
  value: Value,
  node: Node | undefined,
  reader: Reader,
): void {
  memory.keep(key, { value, uses: reader.resolver.uses }, { isMiss: !node });
}
