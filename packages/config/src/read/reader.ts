import { ConversionError, convert, type FieldTypes, quote, setOwn, splitList } from "@ini/parser/internal";
import type { Settings } from "../settings.js";
import type { ConfigData, ConfigValue } from "../store/data.js";
import { lineOf, type Scalar } from "../store/entry.js";
import type { Value } from "../store/fold.js";
import type { Found } from "../store/found.js";
import {
  contentsOf,
  keysOf,
  listedIn,
  membersOf,
  plainKeysOf,
  stepsBelow,
  valuesIn,
} from "../store/listing.js";
import { occurrencesOf } from "../store/occurrences.js";
import { isLikeVariable } from "../store/origin.js";
import { asMap } from "../store/routes.js";
import type { KeyName } from "../store/rules.js";
import type { View } from "../store/view.js";
import { subjectOf } from "./keys.js";
import { Resolver } from "./resolver.js";
import { Secrecy } from "./secrecy.js";

/** One item of a list, and the key to name in a message about it. */
export type Item = [text: string, found: Found];

type Leaf = (found: Found) => Scalar;

/** Turns what a view has into what callers get, for one call. Every way of reading goes through here, so that they agree. */
export class Reader {
  readonly view: View;
  readonly resolver: Resolver;
  /** Sees each single value that goes into a copy as it is. */
  onCopy: ((found: Found) => void) | undefined;
  #secrecy: Secrecy | undefined;

  /** It sees the environment of `settings` as that is now. */
  constructor(view: View, settings: Settings = view.settings) {
    this.view = view;
    this.resolver = new Resolver(view, settings);
  }

  get secrecy(): Secrecy {
    this.#secrecy ??= new Secrecy(this.resolver, this.view);
    return this.#secrecy;
  }

  /** A copy of all that is at a path, each scalar resolved, or as `leaf` gives it. */
  plain(found: Found, leaf?: Leaf): ConfigValue {
    return found.value ? this.#copy(found, leaf) : this.map(found, leaf);
  }

  /** A copy of all below a path. */
  map(found: Found, leaf?: Leaf): ConfigData {
    return this.#fill(found, contentsOf(found), leaf);
  }

  /** A scalar, resolved, that the caller may change. */
  copyOf(found: Found): Scalar {
    this.onCopy?.(found);
    const scalar = this.resolver.scalar(found);
    return scalar instanceof Date ? new Date(scalar.getTime()) : scalar;
  }

  /** A value as a scalar type. `undefined` if it is null or, but for strings, empty in every layer. */
  scalar<Type extends keyof FieldTypes>(given: Found, type: Type): FieldTypes[Type] | undefined {
    const found = type === "string" ? given : this.lastFilled(given, type);
    const text = this.resolver.text(found);
    if (found.raw === null) return undefined;
    if (text === undefined) this.refuse(found, "a single value");
    if (type !== "string" && text.trim() === "" && !this.readsEmptyAs(found, type)) return undefined;
    if (found.isList && !found.value?.isRepeated && type !== "string") this.refuse(found, "a single value");
    return this.convert([text, found], type);
  }

  /** For a type to which empty text means nothing: the key, or if it is empty, its value in the layer below. */
  lastFilled(found: Found, type?: keyof FieldTypes): Found {
    let filled = found;
    for (let value = found.value; value?.previous; value = value.previous) {
      if (typeof filled.raw !== "string" || this.resolver.text(filled)?.trim() !== "") break;
      if (filled.origin?.rules?.emptyResets || this.readsEmptyAs(filled, type)) break;
      const { previous } = value;
      if (previous.rank !== value.rank && previous.mapUntil === undefined) filled = found.asOf(previous);
    }
    return filled;
  }

  /** Whether empty text is a value of a type other than string to a key's program. */
  readsEmptyAs({ origin }: Found, type: keyof FieldTypes | undefined): boolean {
    return type === "bool" && origin?.rules?.emptyIsFalse === true;
  }

  /** The variables below a path, if they are numbered as the items of a list are: `HOSTS_0` and `HOSTS_1`. */
  numberedVariables(steps: readonly string[], from?: Found): Found | undefined {
    const group = this.view.variablesBelow(steps, from);
    return group && this.list(group) ? group : undefined;
  }

  /** The items of a list, or of text that spells one. `undefined` if it is null or empty text. */
  items(found: Found, separator?: string): Item[] | undefined {
    if (found.value) this.#checkLostItems(found, found.value);
    const list = this.list(found);
    if (list)
      return list.flatMap((item) => this.programItems(item) ?? [[this.scalar(item, "string") ?? "", item]]);
    if (!found.value) this.refuse(found, "a list");
    const text = this.resolver.text(found);
    if (!text?.trim()) return undefined;
    if (isBrokenJson(found))
      this.view.warn(
        `${subjectOf(found)} starts as JSON does, but is not valid JSON, so it is split as text`,
      );
    const byProgram = separator === undefined ? this.programItems(found) : undefined;
    return byProgram ?? splitList(text, separator).map((item) => [item, found]);
  }

  /** The items in one line of a file whose program has its own rules for lists. Otherwise `undefined`. */
  programItems(found: Found): Item[] | undefined {
    const split = found.origin?.rules?.split;
    if (!split) return undefined;
    const text = this.resolver.text(found) ?? "";
    return split(text, nameOf(found), () => this.describe([text, found])).map((item) => [item, found]);
  }

  /** The items of a list, of a repeated section, or of a map whose names count from 0, as `[hooks.0]` and `[hooks.1]` do. */
  list(found: Found): Found[] | undefined {
    if (found.value) return found.items;
    const occurrences = occurrencesOf(this.view, found);
    if (occurrences) return occurrences;
    const children = stepsBelow(found).sort(([one], [other]) => Number(one) - Number(other));
    // Variables are as often counted from 1, and some may be unset.
    const mayHaveGaps =
      !found.header && valuesIn(found).every(({ origin }) => origin && isLikeVariable(origin));
    const isNumbered =
      children.length > 0 &&
      children.every(([name], index) => (mayHaveGaps ? /^\d+$/.test(name) : name === String(index)));
    return isNumbered ? children.map(([, child]) => child) : undefined;
  }

  /** A section's own keys, each as `read` gives it. */
  section<T>(found: Found, read: (key: Found) => T | undefined): Record<string, T> {
    const record: Record<string, T> = {};
    const map = this.asMap(found);
    for (const [name, key] of map ? keysOf(map) : []) {
      const value = read(key);
      if (value !== undefined) setOwn(record, name, value);
    }
    return record;
  }

  /** A path as a map. Null and empty text are none, and any other value is an error. */
  asMap(found: Found): Found | undefined {
    const map = asMap(this.view, found);
    if (!map && (found.isList || this.resolver.text(found))) this.refuse(found, "a section");
    return map;
  }

  convert<Type extends keyof FieldTypes>([text, found]: Item, type: Type): FieldTypes[Type] {
    const subject = (): string => this.describe([text, found]);
    const byProgram = type === "string" ? undefined : found.origin?.rules?.convert;
    if (byProgram) return byProgram(text.trim(), type, nameOf(found), subject) as FieldTypes[Type];
    const { raw } = found;
    // A number is not read from its text again, which may be in its format's own notation, or an infinity.
    const isNumber = typeof raw === "number" || typeof raw === "bigint";
    if (typeof raw === "number" && (type === "float" || type === "number")) return raw as FieldTypes[Type];
    return convert(isNumber && type !== "string" ? String(raw) : text, type, subject);
  }

  /** The start of a message about a value: `app.ini:3: "db.port" is "80a"`. */
  describe([text, found]: Item): string {
    return `${subjectOf(found)} is ${quote(text, this.secrecy.holdsSecret(found))}`;
  }

  /** Throws because a key is of another shape than wanted. */
  refuse(found: Found, wanted: string): never {
    let shape = "a section";
    if (found.value) shape = found.isList ? "a list" : "a single value";
    if (isBrokenJson(found)) shape = "broken JSON";
    throw new ConversionError(`${subjectOf(found)} is ${shape}, not ${wanted}`);
  }

  #copy(found: Found, leaf: Leaf | undefined): ConfigValue {
    if (found.isList) return (found.items ?? []).map((item) => this.#copy(item, leaf));
    if (found.value) return leaf ? leaf(found) : this.copyOf(found);
    return (leaf ? undefined : this.#copyPlain(found)) ?? this.#fill(found, listedIn(found), leaf);
  }

  #fill(map: Found, listed: Found[], leaf: Leaf | undefined): ConfigData {
    const data: ConfigData = {};
    for (const [name, member] of membersOf(map, listed)) setOwn(data, name, this.#copy(member, leaf));
    return data;
  }

  /** The short way for a map in which nothing merges and nothing is filled in. */
  #copyPlain(map: Found): ConfigData | undefined {
    const keys = plainKeysOf(map);
    if (!keys) return undefined;
    const data: ConfigData = {};
    for (const key of keys) {
      if (key.raw instanceof Date || this.resolver.reachOf(key)) return undefined;
      setOwn(data, key.name, key.raw as Scalar);
    }
    return data;
  }

  /** Warns of what was meant for a list and is not in it: a dropped repeat, or a variable such as `HOSTS_5`. */
  #checkLostItems(found: Found, { rank, entry: { origin }, previous }: Value): void {
    const isRepeat = previous?.rank === rank && previous.entry.origin.name === origin.name;
    const line = isRepeat && previous.entry.raw !== "" ? lineOf(previous.entry) : 0;
    if (line > 0) {
      const cure = origin.rules ? 'set duplicates: "array" to keep all' : "put all the items on one line";
      this.view.warn(`${subjectOf(found)} drops its repeat on line ${line}; ${cure}`);
    }
    const variables = this.view.variablesBelow([found.step], found.up);
    for (const [name, item] of variables ? membersOf(variables) : []) {
      if (!/^\d+$/.test(name) || Number(name) < found.length || item.raw === "") continue;
      const cure = "set the whole list instead";
      this.view.warn(`${subjectOf(found)} has no item ${name} for ${item.origin?.name} to set; ${cure}`);
    }
  }
}

function isBrokenJson({ value, raw }: Found): boolean {
  const asData = value?.entry.asData;
  return asData !== undefined && /^\s*[[{]\s*["{]/.test(String(raw)) && !asData();
}

function nameOf(found: Found): KeyName {
  const key = found.isItem ? (found.up as Found) : found;
  return { section: key.holder.name, key: key.name };
}
