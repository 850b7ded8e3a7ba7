import type { FieldTypes } from "@ini/parser/internal";
import type { ConfigData, ConfigValue } from "../store/data.js";
import type { Node } from "../store/node.js";
import type { Key } from "../store/paths.js";
import type { View } from "../store/view.js";
import { Cache } from "./cache.js";
import { findKey, findSection, missingKey } from "./keys.js";
import { Reader } from "./reader.js";

type ItemType = "string" | "int";

const LIST = { string: "string[]", int: "int[]" };
const SECTION = { string: "stringMap", int: "intMap" };

/** The getters of one view, with their results cached. Any change makes a new view, and so a new cache. */
export class Getters {
  readonly #view: View;
  readonly #cache: Cache;

  constructor(view: View) {
    this.#view = view;
    this.#cache = new Cache(view.options);
  }

  scalar<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    const cached = this.#cache.get<FieldTypes[Type]>(type, key);
    return cached ? cached.value : this.#readScalar(key, type);
  }

  required<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] {
    const value = this.scalar(key, type);
    if (value === undefined) throw missingKey(this.#view, key);
    return value;
  }

  get(key: Key): ConfigValue | undefined {
    const cached = this.#cache.get<ConfigValue>("get", key);
    return cached ? cached.value : this.#readValue(key);
  }

  exists(key: Key): boolean {
    const cached = this.#cache.get<boolean>("exists", key);
    if (cached) return cached.value;
    const node = findKey(this.#view, key);
    return this.#store("exists", key, node !== undefined, node);
  }

  list<Type extends ItemType>(key: Key, type: Type, separator?: string): FieldTypes[Type][] {
    const cached = separator === undefined ? this.#cache.get<FieldTypes[Type][]>(LIST[type], key) : undefined;
    return (cached ? cached.value : this.#readList(key, type, separator)).slice();
  }

  /** A section's own keys. */
  ownKeys<Type extends ItemType>(key: Key, type: Type): Record<string, FieldTypes[Type]> {
    const cached = this.#cache.get<object>(SECTION[type], key);
    return { ...(cached ? cached.value : this.#readSection(key, type)) };
  }

  /** A copy of a section with its subsections. */
  subtree(key: Key): ConfigData {
    const node = findSection(this.#view, key);
    const reader = new Reader(this.#view, { isUntyped: true });
    const map = node && reader.asMap(node);
    return map ? reader.map(map) : {};
  }

  #readScalar<Type extends keyof FieldTypes>(key: Key, type: Type): FieldTypes[Type] | undefined {
    const node = findKey(this.#view, key);
    const reader = new Reader(this.#view);
    const value = node && reader.scalar(node, type);
    // The caller may change a date, so that is not cached.
    return typeof value === "object" ? value : this.#store(type, key, value, node, reader);
  }

  #readValue(key: Key): ConfigValue | undefined {
    const node = findKey(this.#view, key);
    const reader = new Reader(this.#view, { isUntyped: true });
    const value = node && reader.read(node);
    return typeof value === "object" && value !== null ? value : this.#store("get", key, value, node, reader);
  }

  #readList<Type extends ItemType>(key: Key, type: Type, separator: string | undefined): FieldTypes[Type][] {
    const view = this.#view;
    const reader = new Reader(view);
    const node = findKey(view, key) ?? reader.numberedVariables(view.paths.segments(key));
    const items = (node && reader.items(node, separator))?.map((item) => reader.convert(item, type)) ?? [];
    return separator === undefined ? this.#store(LIST[type], key, items, node, reader) : items;
  }

  #readSection(key: Key, type: ItemType): object {
    const node = findSection(this.#view, key);
    const reader = new Reader(this.#view);
    const read = (child: Node): unknown =>
      type === "string" ? reader.resolver.joined(child) : reader.scalar(child, type);
    return this.#store(SECTION[type], key, node ? reader.section(node, read) : {}, node, reader);
  }

  #store<Value>(kind: string, key: Key, value: Value, node: Node | undefined, reader?: Reader): Value {
    this.#cache.set(kind, key, { value, variables: reader?.resolver.usedVariables }, { isMiss: !node });
    return value;
  }
}
