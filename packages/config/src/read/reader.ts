import { ConversionError, convert, type FieldTypes, quote, setOwn, splitList } from "@ini/base";
import type { ConfigData, ConfigValue, Scalar } from "../layer/data.js";
import { isLikeVariable } from "../layer/origin.js";
import type { Listing } from "../store/listing.js";
import type { Node, Value } from "../store/node.js";
import { convertAs, itemsAs, type Program } from "./programs/index.js";
import type { Resolver } from "./resolver.js";

/** One item of a list, and the node to name in a message about it. */
export type Item = [text: string, node: Node];

/** Turns nodes into what callers get. Every way of reading goes through here, so that they agree. */
export class Reader {
  readonly listing: Listing;
  readonly resolver: Resolver;

  constructor(listing: Listing, resolver: Resolver) {
    this.listing = listing;
    this.resolver = resolver;
  }

  /** A copy of all that a node holds, each scalar resolved, or as `leaf` gives it. */
  plain(node: Node, leaf?: (node: Node) => Scalar): ConfigValue {
    if (!node.value) return this.map(node, leaf);
    if (node.items) return node.items.map((item) => this.plain(item, leaf));
    return leaf ? leaf(node) : this.copyOf(node);
  }

  /** A copy of all below a node. */
  map(node: Node, leaf?: (node: Node) => Scalar): ConfigData {
    const data: ConfigData = {};
    for (const [name, child] of this.listing.entries(node)) setOwn(data, name, this.plain(child, leaf));
    return data;
  }

  /** A scalar, resolved, that the caller may change. */
  copyOf(node: Node): Scalar {
    const scalar = this.resolver.scalar(node);
    return scalar instanceof Date ? new Date(scalar.getTime()) : scalar;
  }

  /** A node as a scalar type. `undefined` if it is null or, but for strings, empty in every layer. */
  scalar<Type extends keyof FieldTypes>(given: Node, type: Type): FieldTypes[Type] | undefined {
    const node = type === "string" ? given : this.lastFilled(given, type);
    const text = this.resolver.text(node);
    if (node.value?.raw === null) return undefined;
    if (text === undefined) this.refuse(node, "a single value");
    if (type !== "string" && text.trim() === "" && !this.readsEmptyAs(node, type)) return undefined;
    if (node.items && !node.value?.repeated && type !== "string") this.refuse(node, "a single value");
    return this.convert([text, node], type);
  }

  /** For a type to which empty text means nothing: the node, or if it is empty, the value of the layer below. */
  lastFilled(node: Node, type?: keyof FieldTypes): Node {
    let filled = node;
    for (let value = node.value; value?.previous; value = value.previous) {
      if (typeof filled.value?.raw !== "string" || this.resolver.text(filled)?.trim() !== "") break;
      // To systemd, an empty value asks for the default.
      if (programOf(filled) === "systemd" || this.readsEmptyAs(filled, type)) break;
      const { previous } = value;
      if (previous.layer !== value.layer && !previous.map) filled = node.holding(previous);
    }
    return filled;
  }

  /** Whether empty text in a node is a value of a type other than string, as it is `false` to git. */
  readsEmptyAs(node: Node, type: keyof FieldTypes | undefined): boolean {
    return type === "bool" && programOf(node) === "git";
  }

  /** The variables below a path, if they are numbered as the items of a list are: `HOSTS_0` and `HOSTS_1`. */
  numberedVariables(steps: readonly string[], from?: Node): Node | undefined {
    const group = this.listing.variablesBelow(steps, from);
    return group && this.list(group) ? group : undefined;
  }

  /** The items of a list, or of text that spells one. `undefined` if it is null or empty text. */
  items(node: Node, separator?: string): Item[] | undefined {
    if (node.value) this.#checkLostItems(node, node.value);
    const list = this.list(node);
    if (list) {
      return list.flatMap((item) => this.programItems(item) ?? [[this.scalar(item, "string") ?? "", item]]);
    }
    if (!node.value) this.refuse(node, "a list");
    const text = this.resolver.text(node);
    if (!text?.trim()) return undefined;
    const byProgram = separator === undefined ? this.programItems(node) : undefined;
    return byProgram ?? splitList(text, separator).map((item) => [item, node]);
  }

  /** The items in one line of a file whose program has its own rules for lists. Otherwise `undefined`. */
  programItems(node: Node): Item[] | undefined {
    const program = programOf(node);
    if (!program) return undefined;
    const whole: Item = [this.resolver.text(node) ?? "", node];
    return itemsAs(program, whole, () => this.describe(whole)).map((text) => [text, node]);
  }

  /** The nodes of a list, of a repeated section, or of a map whose names count from 0, as `[hooks.0]` and `[hooks.1]` do. */
  list(node: Node): Node[] | undefined {
    if (node.value) return node.items;
    const occurrences = this.listing.occurrences(node);
    if (occurrences) return occurrences;
    const children = this.listing.children(node).sort(([one], [other]) => Number(one) - Number(other));
    // Variables are as often counted from 1, and some may be unset.
    const mayHaveGaps =
      !node.header && this.listing.values(node).every(({ value }) => value && isLikeVariable(value.origin));
    const isNumbered =
      children.length > 0 &&
      children.every(([name], index) => (mayHaveGaps ? /^\d+$/.test(name) : name === String(index)));
    return isNumbered ? children.map(([, child]) => child) : undefined;
  }

  /** A section's own keys, each as `read` gives it. */
  section<T>(node: Node, read: (node: Node) => T | undefined): Record<string, T> {
    const record: Record<string, T> = {};
    const map = this.asMap(node);
    if (!map) return record;
    for (const [name, child] of this.listing.keys(map)) {
      const value = read(child);
      if (value !== undefined) setOwn(record, name, value);
    }
    return record;
  }

  /** A node as a map. Null and empty text are none, and any other value is an error. */
  asMap(node: Node): Node | undefined {
    const map = this.listing.asMap(node);
    if (!map && (node.items || this.resolver.text(node))) this.refuse(node, "a section");
    return map;
  }

  convert<Type extends keyof FieldTypes>([text, node]: Item, type: Type): FieldTypes[Type] {
    const subject = (): string => this.describe([text, node]);
    const program = programOf(node);
    if (program && type !== "string") return convertAs(program, [text, node], type, subject);
    const raw = node.value?.raw;
    // A number is not read from its text again, which may be in its format's own notation, or an infinity.
    const isNumber = typeof raw === "number" || typeof raw === "bigint";
    if (typeof raw === "number" && (type === "float" || type === "number")) return raw as FieldTypes[Type];
    return convert(isNumber && type !== "string" ? String(raw) : text, type, subject);
  }

  /** The start of a message about a value: `app.ini:3: "db.port" is "80a"`. */
  describe([text, node]: Item): string {
    return `${this.resolver.subject(node)} is ${quote(text, this.resolver.isSecret(node))}`;
  }

  /** Warns of what was meant for a list and is not in it: a dropped repeat, or a variable such as `HOSTS_5`. */
  #checkLostItems(node: Node, { layer, origin, previous }: Value): void {
    if (
      previous?.layer === layer &&
      previous.origin.name === origin.name &&
      previous.line > 0 &&
      previous.raw !== ""
    ) {
      const cure =
        origin.kind === "ini" ? 'set duplicates: "array" to keep all' : "put all the items on one line";
      this.resolver.warn(`${this.resolver.subject(node)} drops its repeat on line ${previous.line}; ${cure}`);
    }
    const variables = this.listing.variablesBelow([], node);
    for (const [name, { value }] of variables ? this.listing.entries(variables) : []) {
      if (!/^\d+$/.test(name) || Number(name) < (node.items?.length ?? 0) || value?.raw === "") continue;
      const subject = this.resolver.subject(node);
      this.resolver.warn(
        `${subject} has no item ${name} for ${value?.origin.name} to set; set the whole list instead`,
      );
    }
  }

  /** Throws because a node is of another shape than wanted. */
  refuse(node: Node, wanted: string): never {
    let shape = "a section";
    if (node.items) shape = "a list";
    else if (node.value) shape = "a single value";
    throw new ConversionError(`${this.resolver.subject(node)} is ${shape}, not ${wanted}`);
  }
}

function programOf({ value }: Node): Program | undefined {
  return value?.origin.kind === "ini" ? value.origin.dialect.types : undefined;
}
