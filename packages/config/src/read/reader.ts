import { ConversionError, convert, type FieldTypes, quote, setOwn, splitList } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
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
import type { MergedValue } from "../store/merge.js";
import type { Node } from "../store/node.js";
import { isLikeVariable } from "../store/origin.js";
import { occurrencesOf } from "../store/repeated-sections.js";
import { asMap } from "../store/routes.js";
import type { KeyName } from "../store/rules.js";
import type { View } from "../store/view.js";
import { subjectOf } from "./keys.js";
import { Resolver } from "./resolver.js";
import { Secrecy } from "./secrecy.js";

/** One item of a list, and the key to name in a message about it. */
export type TextItem = [text: string, node: Node];

type ReadScalar = (node: Node) => Scalar;

/** Turns what a view has into what callers get, for one call. Every way of reading goes through here, so that they agree. */
export class Reader {
  readonly view: View;
  readonly resolver: Resolver;
  /** Sees each single value that goes into a copy as it is. */
  onCopy: ((node: Node) => void) | undefined;
  #secrecy: Secrecy | undefined;

  /** It sees the environment of `settings` as that is now. */
  constructor(view: View, options: ResolvedOptions = view.options) {
    this.view = view;
    this.resolver = new Resolver(view, options);
  }

  get secrecy(): Secrecy {
    this.#secrecy ??= new Secrecy(this.resolver, this.view);
    return this.#secrecy;
  }

  /** A copy of all that is at a path, each scalar resolved, or as `leaf` gives it. */
  valueOf(node: Node, leaf?: ReadScalar): ConfigValue {
    return node.value ? this.#copy(node, leaf) : this.map(node, leaf);
  }

  /** A copy of all below a path. */
  map(node: Node, leaf?: ReadScalar): ConfigData {
    return this.#fill(node, contentsOf(node), leaf);
  }

  /** A scalar, resolved, that the caller may change. */
  copyOf(node: Node): Scalar {
    this.onCopy?.(node);
    const scalar = this.resolver.scalar(node);
    return scalar instanceof Date ? new Date(scalar.getTime()) : scalar;
  }

  /** A value as a scalar type. `undefined` if it is null or, but for strings, empty in every layer. */
  scalar<Type extends keyof FieldTypes>(given: Node, type: Type): FieldTypes[Type] | undefined {
    const node = type === "string" ? given : this.lastNonEmpty(given, type);
    const text = this.resolver.text(node);
    if (node.raw === null) return undefined;
    if (text === undefined) this.refuse(node, "a single value");
    if (type !== "string" && text.trim() === "" && !this.readsEmptyAs(node, type)) return undefined;
    if (node.isList && !node.value?.isRepeated && type !== "string") this.refuse(node, "a single value");
    return this.convert([text, node], type);
  }

  /** For a type to which empty text means nothing: the key, or if it is empty, its value in the layer below. */
  lastNonEmpty(node: Node, type?: keyof FieldTypes): Node {
    let filled = node;
    for (let value = node.value; value?.previous; value = value.previous) {
      if (typeof filled.raw !== "string" || this.resolver.text(filled)?.trim() !== "") break;
      if (filled.origin?.rules?.emptyResets || this.readsEmptyAs(filled, type)) break;
      const { previous } = value;
      if (previous.layerIndex !== value.layerIndex && previous.mapUntil === undefined)
        filled = node.asOf(previous);
    }
    return filled;
  }

  /** Whether empty text is a value of a type other than string to a key's program. */
  readsEmptyAs({ origin }: Node, type: keyof FieldTypes | undefined): boolean {
    return type === "bool" && origin?.rules?.emptyIsFalse === true;
  }

  /** The variables below a path, if they are numbered as the items of a list are: `HOSTS_0` and `HOSTS_1`. */
  numberedVariables(segments: readonly string[], from?: Node): Node | undefined {
    const group = this.view.variablesBelow(segments, from);
    return group && this.list(group) ? group : undefined;
  }

  /** The items of a list, or of text that spells one. `undefined` if it is null or empty text. */
  items(node: Node, separator?: string): TextItem[] | undefined {
    if (node.value) this.#checkLostItems(node, node.value);
    const list = this.list(node);
    if (list)
      return list.flatMap((item) => this.programItems(item) ?? [[this.scalar(item, "string") ?? "", item]]);
    if (!node.value) this.refuse(node, "a list");
    const text = this.resolver.text(node);
    if (!text?.trim()) return undefined;
    if (isBrokenJson(node))
      this.view.warn(`${subjectOf(node)} starts as JSON does, but is not valid JSON, so it is split as text`);
    const byProgram = separator === undefined ? this.programItems(node) : undefined;
    return byProgram ?? splitList(text, separator).map((item) => [item, node]);
  }

  /** The items in one line of a file whose program has its own rules for lists. Otherwise `undefined`. */
  programItems(node: Node): TextItem[] | undefined {
    const split = node.origin?.rules?.split;
    if (!split) return undefined;
    const text = this.resolver.text(node) ?? "";
    return split(text, nameOf(node), () => this.describe([text, node])).map((item) => [item, node]);
  }

  /** The items of a list, of a repeated section, or of a map whose names count from 0, as `[hooks.0]` and `[hooks.1]` do. */
  list(node: Node): Node[] | undefined {
    if (node.value) return node.items;
    const occurrences = occurrencesOf(this.view, node);
    if (occurrences) return occurrences;
    const children = directChildren(node).sort(([one], [other]) => Number(one) - Number(other));
    // Variables are as often counted from 1, and some may be unset.
    const mayHaveGaps =
      !node.mapEntry && valuesIn(node).every(({ origin }) => origin && isLikeVariable(origin));
    const isNumbered =
      children.length > 0 &&
      children.every(([name], index) => (mayHaveGaps ? /^\d+$/.test(name) : name === String(index)));
    return isNumbered ? children.map(([, child]) => child) : undefined;
  }

  /** A section's own keys, each as `read` gives it. */
  section<T>(node: Node, read: (key: Node) => T | undefined): Record<string, T> {
    const record: Record<string, T> = {};
    const map = this.asMap(node);
    for (const [name, key] of map ? keysOf(map) : []) {
      const value = read(key);
      if (value !== undefined) setOwn(record, name, value);
    }
    return record;
  }

  /** A path as a map. Null and empty text are none, and any other value is an error. */
  asMap(node: Node): Node | undefined {
    const map = asMap(this.view, node);
    if (!map && (node.isList || this.resolver.text(node))) this.refuse(node, "a section");
    return map;
  }

  convert<Type extends keyof FieldTypes>([text, node]: TextItem, type: Type): FieldTypes[Type] {
    const subject = (): string => this.describe([text, node]);
    const byProgram = type === "string" ? undefined : node.origin?.rules?.convert;
    if (byProgram) return byProgram(text.trim(), type, nameOf(node), subject) as FieldTypes[Type];
    const { raw } = node;
    // A number is not read from its text again, which may be in its format's own notation, or an infinity.
    const isNumber = typeof raw === "number" || typeof raw === "bigint";
    if (typeof raw === "number" && (type === "float" || type === "number")) return raw as FieldTypes[Type];
    return convert(isNumber && type !== "string" ? String(raw) : text, type, subject);
  }

  /** The start of a message about a value: `app.ini:3: "db.port" is "80a"`. */
  describe([text, node]: TextItem): string {
    return `${subjectOf(node)} is ${quote(text, this.secrecy.holdsSecret(node))}`;
  }

  /** Throws because a key is of another shape than wanted. */
  refuse(node: Node, wanted: string): never {
    let shape = "a section";
    if (node.value) shape = node.isList ? "a list" : "a single value";
    if (isBrokenJson(node)) shape = "broken JSON";
    throw new ConversionError(`${subjectOf(node)} is ${shape}, not ${wanted}`);
  }

  #copy(node: Node, leaf: ReadScalar | undefined): ConfigValue {
    if (node.isList) return (node.items ?? []).map((item) => this.#copy(item, leaf));
    if (node.value) return leaf ? leaf(node) : this.copyOf(node);
    return (leaf ? undefined : this.#copyPlain(node)) ?? this.#fill(node, listedIn(node), leaf);
  }

  #fill(map: Node, listed: Node[], leaf: ReadScalar | undefined): ConfigData {
    const data: ConfigData = {};
    for (const [name, member] of membersOf(map, listed)) setOwn(data, name, this.#copy(member, leaf));
    return data;
  }

  /** The short way for a map in which nothing merges and nothing is filled in. */
  #copyPlain(map: Node): ConfigData | undefined {
    const keys = plainKeysOf(map);
    if (!keys) return undefined;
    const data: ConfigData = {};
    for (const key of keys) {
      if (key.raw instanceof Date || this.resolver.placeholdersOf(key)) return undefined;
      setOwn(data, key.name, key.raw as Scalar);
    }
    return data;
  }

  /** Warns of what was meant for a list and is not in it: a dropped repeat, or a variable such as `HOSTS_5`. */
  #checkLostItems(node: Node, { layerIndex, entry: { origin }, previous }: MergedValue): void {
    const isRepeat = previous?.layerIndex === layerIndex && previous.entry.origin.name === origin.name;
    const line = isRepeat && previous.entry.raw !== "" ? lineOf(previous.entry) : 0;
    if (line > 0) {
      const hint = origin.rules ? 'set duplicates: "array" to keep all' : "put all the items on one line";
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

function isBrokenJson({ value, raw }: Node): boolean {
  const asData = value?.entry.asData;
  return asData !== undefined && /^\s*[[{]\s*["{]/.test(String(raw)) && !asData();
}

function nameOf(node: Node): KeyName {
  const key = node.isItem ? (node.parent as Node) : node;
  return { section: key.declaredIn.name, key: key.name };
}
