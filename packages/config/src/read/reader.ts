import { ConversionError, convert, type FieldTypes, quote, setOwn, splitList } from "@ini/parser/internal";
import type { ConfigData, ConfigValue } from "../store/data.js";
import { lineOf, type Scalar } from "../store/entry.js";
import {
  contentsOf,
  directChildren,
  keysOf,
  listedIn,
  membersOf,
  plainKeysOf,
  valuesIn,
} from "../store/listing.js";
import type { Node } from "../store/node.js";
import { history, isFromSameLayer } from "../store/node.js";
import { isLikeVariable } from "../store/origin.js";
import { occurrencesOf } from "../store/repeated-sections.js";
import { asMap } from "../store/routes.js";
import type { KeyName } from "../store/rules.js";
import type { View } from "../store/view.js";
import { subjectOf } from "./keys.js";
import { Resolver } from "./resolver.js";
import { Secrecy } from "./secrecy.js";

/** The text of one list item, and the node to name in a message about it. */
export type TextItem = [text: string, node: Node];

type ReadScalar = (node: Node) => Scalar;

/** Turns nodes into the values that callers get. It serves one call. Every way of reading uses it, so that they all agree. */
export class Reader {
  readonly view: View;
  readonly resolver: Resolver;
  /** The path that messages show, if not the key's own. A binding names each field as it was declared. */
  label: string | undefined;
  readonly #isUntyped: boolean;
  #secrecy: Secrecy | undefined;

  /** `isUntyped` says that the caller asks for no type. `options` may give another environment than the view's. */
  constructor(view: View, { isUntyped = false, options = view.options } = {}) {
    this.#isUntyped = isUntyped;
    this.view = view;
    this.resolver = new Resolver(view, options);
  }

  get secrecy(): Secrecy {
    this.#secrecy ??= new Secrecy(this.resolver, this.view);
    return this.#secrecy;
  }

  /** Copies a node's value, or else its map. Each scalar is interpolated, or else given by `leaf`. */
  read(node: Node, leaf?: ReadScalar): ConfigValue {
    return node.hasValue ? this.#copy(node, leaf) : this.map(node, leaf);
  }

  /** Copies a node as a map, even if it also has a value. */
  map(node: Node, leaf?: ReadScalar): ConfigData {
    return this.#copyMembers(node, contentsOf(node), leaf);
  }

  /** Gets an interpolated scalar that the caller may change. */
  copyOf(node: Node): Scalar {
    if (this.#isUntyped) this.#checkTextOverBoolean(node);
    const scalar = this.resolver.scalar(node);
    return scalar instanceof Date ? new Date(scalar.getTime()) : scalar;
  }

  /** Converts a value to a type. The result is `undefined` for null and, unless the type is string, for empty text. */
  scalar<Type extends keyof FieldTypes>(given: Node, type: Type): FieldTypes[Type] | undefined {
    const node = type === "string" ? given : this.lastNonEmpty(given, type);
    const text = this.resolver.text(node);
    if (node.raw === null) return undefined;
    if (text === undefined) this.refuse(node, "a single value");
    if (type !== "string" && text.trim() === "" && !this.readsEmptyAs(node, type)) return undefined;
    if (node.isList && !node.isRepeated && type !== "string") this.refuse(node, "a single value");
    return this.convert([text, node], type);
  }

  /** Skips empty text: after `port = 80`, a later layer's `port =` still gives the node with 80. */
  lastNonEmpty(node: Node, type?: keyof FieldTypes): Node {
    let result = node;
    for (let later = node; later.overridden; later = later.overridden) {
      if (typeof result.raw !== "string" || this.resolver.text(result)?.trim() !== "") break;
      if (result.origin?.rules?.emptyResets || this.readsEmptyAs(result, type)) break;
      const earlier = later.overridden;
      if (earlier.hasValue && !isFromSameLayer(earlier, later)) result = earlier;
    }
    return result;
  }

  /** Whether a key's program reads empty text as a value of this type, as git reads it as false. */
  readsEmptyAs({ origin }: Node, type: keyof FieldTypes | undefined): boolean {
    return type === "bool" && origin?.rules?.emptyIsFalse === true;
  }

  /** Finds the variables below a path, if they are numbered like list items: `HOSTS_0` and `HOSTS_1`. */
  numberedVariables(segments: readonly string[], from?: Node): Node | undefined {
    const group = this.view.variablesBelow(segments, from);
    return group && this.list(group) ? group : undefined;
  }

  /** The items of a list, or of text such as `a, b`. `undefined` if it is null or empty text. */
  items(node: Node, separator?: string): TextItem[] | undefined {
    if (node.hasValue) this.checkLostItems(node);
    const list = this.list(node);
    if (list)
      return list.flatMap((item) => this.programItems(item) ?? [[this.scalar(item, "string") ?? "", item]]);
    if (!node.hasValue) this.refuse(node, "a list");
    const text = this.resolver.text(node);
    if (!text?.trim()) return undefined;
    if (isBrokenJson(node))
      this.view.warn(`${subjectOf(node)} starts as JSON does, but is not valid JSON, so it is split as text`);
    const words = separator === undefined ? this.programItems(node) : undefined;
    return words ?? splitList(text, separator).map((item) => [item, node]);
  }

  /** The items in one line of a file whose program has its own rules for lists. Otherwise `undefined`. */
  programItems(node: Node): TextItem[] | undefined {
    const split = node.origin?.rules?.split;
    if (!split) return undefined;
    const text = this.resolver.text(node) ?? "";
    return split(text, keyNameOf(node), () => this.describe([text, node])).map((item) => [item, node]);
  }

  /** The items of a list, of a repeated section, or of a map whose names count from 0, as `[hooks.0]` and `[hooks.1]` do. */
  list(node: Node): Node[] | undefined {
    if (node.hasValue) return node.items;
    const occurrences = occurrencesOf(this.view, node);
    if (occurrences) return occurrences;
    const children = directChildren(node).sort(([one], [other]) => Number(one) - Number(other));
    // Variables are as often counted from 1, and some may be unset.
    const mayHaveGaps = !node.isMap && valuesIn(node).every(({ origin }) => origin && isLikeVariable(origin));
    const isNumbered =
      children.length > 0 &&
      children.every(([name], index) => (mayHaveGaps ? /^\d+$/.test(name) : name === String(index)));
    return isNumbered ? children.map(([, child]) => child) : undefined;
  }

  /** Reads each of a section's own keys with `read`. */
  section<T>(node: Node, read: (key: Node) => T | undefined): Record<string, T> {
    const map = this.asMap(node);
    const entries = (map ? keysOf(map) : []).map(([name, key]) => [name, read(key)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  /** Takes a node as a map. Null and empty text give `undefined`, and any other value is an error. */
  asMap(node: Node): Node | undefined {
    const map = asMap(this.view, node);
    if (!map && (node.isList || this.resolver.text(node))) this.refuse(node, "a section");
    return map;
  }

  convert<Type extends keyof FieldTypes>([text, node]: TextItem, type: Type): FieldTypes[Type] {
    const subject = (): string => this.describe([text, node]);
    const programRule = type === "string" ? undefined : node.origin?.rules?.convert;
    if (programRule) return programRule(text.trim(), type, keyNameOf(node), subject) as FieldTypes[Type];
    const { raw } = node;
    // A number is not read from its text again, which may be in its format's own notation, or an infinity.
    const isNumber = typeof raw === "number" || typeof raw === "bigint";
    if (typeof raw === "number" && (type === "float" || type === "number")) return raw as FieldTypes[Type];
    return convert(isNumber && type !== "string" ? String(raw) : text, type, subject);
  }

  /** The start of a message about a value: `app.ini:3: "db.port" is "80a"`. */
  describe([text, node]: TextItem): string {
    return `${subjectOf(node, this.label)} is ${quote(text, this.secrecy.holdsSecret(node))}`;
  }

  /** Throws because a key has the wrong shape, such as a list in place of a single value. */
  refuse(node: Node, wanted: string): never {
    let shape = "a section";
    if (node.hasValue) shape = node.isList ? "a list" : "a single value";
    if (isBrokenJson(node)) shape = "broken JSON";
    throw new ConversionError(`${subjectOf(node, this.label)} is ${shape}, not ${wanted}`);
  }

  #copy(node: Node, leaf: ReadScalar | undefined): ConfigValue {
    if (node.isList) return (node.items ?? []).map((item) => this.#copy(item, leaf));
    if (node.hasValue) return leaf ? leaf(node) : this.copyOf(node);
    return (leaf ? undefined : this.#copyPlain(node)) ?? this.#copyMembers(node, listedIn(node), leaf);
  }

  #copyMembers(map: Node, listed: Node[], leaf: ReadScalar | undefined): ConfigData {
    const data: ConfigData = {};
    for (const [name, member] of membersOf(map, listed)) setOwn(data, name, this.#copy(member, leaf));
    return data;
  }

  /** The fast path for a map that needs no merging and no interpolation. */
  #copyPlain(map: Node): ConfigData | undefined {
    const keys = plainKeysOf(map);
    if (!keys) return undefined;
    const data: ConfigData = {};
    for (const key of keys) {
      if (key.raw instanceof Date || this.resolver.enabledPlaceholders(key)) return undefined;
      setOwn(data, key.name, key.raw as Scalar);
    }
    return data;
  }

  /** To a caller who asks for no type, `APP_DEBUG=false` over the boolean `true` is the truthy text `"false"`. */
  #checkTextOverBoolean(node: Node): void {
    const { raw, origin } = node;
    if (typeof raw !== "string" || !origin || !isLikeVariable(origin)) return;
    const earlier = history(node);
    const below = earlier.find((each) => !each.origin || !isLikeVariable(each.origin)) ?? earlier.at(-1);
    if (typeof below?.raw !== "boolean") return;
    const hint = "read it with bool, or give loadEnv the option typed: true";
    this.view.warn(`${subjectOf(node)} is text over a boolean, and even "false" is truthy; ${hint}`);
  }

  /** Warns of what was meant for a list but is not in it: an overridden repeat of the key, or a variable such as `HOSTS_5`. */
  checkLostItems(node: Node): void {
    const { origin, overridden } = node;
    const isRepeat =
      overridden && isFromSameLayer(node, overridden) && overridden.origin?.name === origin?.name;
    const line = isRepeat && overridden.entry && overridden.entry.raw !== "" ? lineOf(overridden.entry) : 0;
    if (line > 0) {
      const hint = origin?.rules ? 'set duplicates: "array" to keep all' : "put all the items on one line";
      this.view.warn(`${subjectOf(node)} drops its repeat on line ${line}; ${hint}`);
    }
    const variables = this.view.variablesBelow([node.segment], node.parent);
    for (const [name, item] of variables ? membersOf(variables) : []) {
      if (!/^\d+$/.test(name) || Number(name) < node.length || item.raw === "") continue;
      const hint = "set the whole list instead";
      this.view.warn(`${subjectOf(node)} has no item ${name} for ${item.origin?.name} to set; ${hint}`);
    }
  }
}

function isBrokenJson({ entry, raw }: Node): boolean {
  const asData = entry?.asData;
  return asData !== undefined && /^\s*[[{]\s*["{]/.test(String(raw)) && !asData();
}

function keyNameOf(node: Node): KeyName {
  const key = node.isItem ? (node.parent as Node) : node;
  return { section: key.declaredIn.name, key: key.name };
}
