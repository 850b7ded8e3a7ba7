import type { FieldTypes } from "@ini/base";
import type { ConfigValue } from "../layer/data.js";
import type { Key } from "../layer/paths.js";
import type { Node } from "../store/node.js";
import { Memory } from "./memory.js";
import type { Reader } from "./reader.js";
import type { View } from "./view.js";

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
    this.#values = new Memory(view.settings);
    this.#presence = new Memory(view.settings);
  }

  scalar<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    const known = this.#scalars[type]?.recall(key);
    return known ? known.value : this.#readScalar(key, type);
  }

  required<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] {
    const value = this.scalar(key, type);
    if (value === undefined) throw this.#view.missing(key);
    return value;
  }

  get(key: Key): ConfigValue | undefined {
    const known = this.#values.recall(key);
    return known ? known.value : this.#readValue(key);
  }

  exists(key: Key): boolean {
    const known = this.#presence.recall(key);
    if (known) return known.value;
    const value = this.#view.find(key) !== undefined;
    this.#presence.keep(key, { value, uses: undefined }, { isMiss: !value });
    return value;
  }

  list<Type extends Item>(key: Key, type: Type, separator?: string): FieldTypes[Type][] {
    const known = separator === undefined ? this.#lists[type]?.recall(key) : undefined;
    return (known ? known.value : this.#readList(key, type, separator)).slice();
  }

  /** A section's own keys. */
  section<Type extends Item>(key: Key, type: Type): Fields<Type> {
    const known = this.#sections[type]?.recall(key);
    return { ...(known ? known.value : this.#readSection(key, type)) };
  }

  #readScalar<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    const node = this.#view.find(key);
    const reader = this.#view.reader();
    const value = node && reader.scalar(node, type);
    this.#scalars[type] ??= new Memory<never>(this.#view.settings);
    // The caller may change a date.
    if (typeof value !== "object")
      keep(this.#scalars[type] as Memory<typeof value>, key, value, node, reader);
    return value;
  }

  #readValue(key: Key): ConfigValue | undefined {
    const node = this.#view.find(key);
    const reader = this.#view.reader();
    const value = node && reader.plain(node);
    if (typeof value !== "object" || value === null) keep(this.#values, key, value, node, reader);
    return value;
  }

  #readList<Type extends Item>(key: Key, type: Type, separator: string | undefined): FieldTypes[Type][] {
    const view = this.#view;
    const reader = view.reader();
    const node = view.find(key) ?? reader.numberedVariables(view.tree.paths.steps(key));
    const value = (node && reader.items(node, separator))?.map((item) => reader.convert(item, type)) ?? [];
    this.#lists[type] ??= new Memory<never>(view.settings);
    if (separator === undefined) keep(this.#lists[type] as Memory<typeof value>, key, value, node, reader);
    return value;
  }

  #readSection<Type extends Item>(key: Key, type: Type): Fields<Type> {
    const node = this.#view.findSection(key);
    const reader = this.#view.reader();
    const read = (child: Node): unknown =>
      type === "string" ? reader.resolver.joined(child) : reader.scalar(child, type);
    // V8 copies an object quickly only if it was not built key by key.
    const value = Object.fromEntries(Object.entries(node ? reader.section(node, read) : {})) as Fields<Type>;
    this.#sections[type] ??= new Memory<never>(this.#view.settings);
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
