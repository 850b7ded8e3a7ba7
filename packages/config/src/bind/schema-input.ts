import { ConversionError, type FieldTypes, getOwn, setOwn } from "@ini/parser/internal";
import type { Item } from "../read/reader.js";
import { attempt } from "../read/redact.js";
import type { Node } from "../store/node.js";
import { Binding, type Spot, typeOf } from "./binding.js";
import { alternatives, type JsonSchema } from "./json-schema.js";

const TYPES: Record<string, keyof FieldTypes> = {
  string: "string",
  number: "number",
  integer: "number",
  boolean: "bool",
  bigint: "bigint",
  date: "date",
};

/** Builds a schema's input from nodes: keys matched to its fields, and text converted to their types. */
export class SchemaInput {
  readonly #binding: Binding;
  readonly #root: JsonSchema;
  readonly #alternatives = new Map<JsonSchema, JsonSchema[]>();

  constructor(binding: Binding, root: JsonSchema) {
    this.#binding = binding;
    this.#root = root;
  }

  /** The input for a node. `undefined` leaves its field out. */
  build(node: Node, schema: JsonSchema = this.#root): unknown {
    return this.#binding.guard(this.#binding.at(node), () => this.#build(node, this.#optionsOf(schema)));
  }

  #optionsOf(schema: JsonSchema): JsonSchema[] {
    const options = this.#alternatives.get(schema) ?? alternatives(schema, this.#root);
    this.#alternatives.set(schema, options);
    return options;
  }

  #build(node: Node, options: JsonSchema[]): unknown {
    const { reader } = this.#binding;
    const array = options.find(({ type }) => type === "array");
    const objects = options.filter(({ type }) => type === "object");
    const scalars = options.filter(({ type }) => type !== "array" && type !== "object");
    const takesScalars = scalars.some(({ type }) => type !== "null");
    const isMap = !node.value || (!takesScalars && !!node.children?.size);
    if (isMap && objects.length > 0) return this.#object(node, this.#choose(node, objects));
    if (array && (isMap || node.items)) return this.#array(node, array);
    this.#binding.take(node);
    const text = isMap || (node.items && !node.value?.repeated) ? undefined : reader.resolver.text(node);
    if (node.value?.raw === null)
      return scalars.some(({ type }) => type === "null" || !type) ? null : undefined;
    if (text === undefined || scalars.some((option) => !option.type && !("const" in option)))
      return reader.plain(node);
    const raw = node.value?.raw;
    // What a typed format already holds as a number or a boolean is kept where the schema takes that.
    if (typeof raw !== "string" && !node.items && scalars.some((option) => wanted(option) === typeOf(raw)))
      return reader.copyOf(node);
    if (text.trim() === "" || !array)
      return takesScalars || text.trim() === "" ? this.#scalar([text, node], scalars) : text;
    const single =
      takesScalars && !/[,\n]/.test(text)
        ? attempt(() => this.#scalar([text, node], scalars), undefined)
        : undefined;
    return single ?? this.#array(node, array);
  }

  #scalar(item: Item, options: JsonSchema[]): unknown {
    const [text] = item;
    const isNullable = options.some((option) => option.type === "null" || option.const === null);
    if (options.some((option) => option.const === text)) return text;
    const takesText = options.some((option) => option.type === "string" && !("const" in option));
    if (!takesText && (text.trim() === "" || (isNullable && text === "null")))
      return isNullable ? null : undefined;
    // A string with a pattern takes only some text, so the other types get their turn first.
    const ordered = options.toSorted((one, other) => Number(isPicky(one)) - Number(isPicky(other)));
    let failure: unknown;
    for (const option of ordered) {
      const type = wanted(option);
      try {
        const value = type && this.#binding.reader.convert(item, type);
        if (type && (!("const" in option) || option.const === value)) return value;
      } catch (error) {
        if (!(error instanceof ConversionError)) throw error;
        failure ??= error;
      }
    }
    // With several choices, the schema's own message lists them better than one failed conversion does.
    if (failure && options.length - Number(isNullable) === 1) throw failure;
    return text;
  }

  #array(node: Node, { items = {}, prefixItems = [] }: JsonSchema): unknown[] {
    const binding = this.#binding;
    const nodes = binding.reader.list(node) ?? (node.value ? undefined : [node]);
    if (nodes?.length === 0) binding.take(node);
    if (nodes) {
      const built = nodes.map((item, index) => {
        const options = this.#optionsOf(prefixItems[index] ?? items);
        if (item === node && !options.some(({ type }) => type === "object"))
          binding.reader.refuse(node, "a list");
        return this.build(item, prefixItems[index] ?? items);
      });
      if (nodes.every((item) => item.value)) binding.take(node);
      return built;
    }
    return (binding.reader.items(node) ?? []).map((item, index) =>
      this.#scalar(item, this.#optionsOf(prefixItems[index] ?? items)),
    );
  }

  #object(node: Node, { properties = {}, additionalProperties, patternProperties = {} }: JsonSchema): object {
    const binding = this.#binding;
    const input: Record<string, unknown> = {};
    const matched = new Set<string>();
    const put = (name: string, value: unknown): void => {
      if (value !== undefined) setOwn(input, name, value);
    };
    const spot: Spot = binding.at(node);
    for (const [name, schema] of Object.entries(properties)) {
      const child = binding.field(spot, name).node;
      if (child) put(name, this.build(child, schema));
      if (child) matched.add(binding.view.tree.paths.of(child, node));
    }
    const rest =
      typeof additionalProperties === "object" ? additionalProperties : Object.values(patternProperties)[0];
    const isOpen =
      rest ?? (Object.keys(properties).length === 0 && additionalProperties !== false ? {} : undefined);
    // A record of objects takes `a.x` as the `x` of `a`; any other takes it as one name.
    const isNested = rest && this.#optionsOf(rest).some(({ type }) => type === "object");
    const { listing, tree } = binding.view;
    const entries = isNested
      ? listing.children(node).map((child) => [child.name, child] as const)
      : listing.entries(node);
    for (const [name, child] of entries) {
      if (matched.has(name) || matched.has(tree.paths.split(name)[0] as string) || binding.isTaken(child))
        continue;
      put(name, isOpen ? this.build(child, isOpen) : attempt(() => binding.reader.plain(child), undefined));
    }
    return input;
  }

  /** The object of a union whose constants, required keys and types the node fits best. */
  #choose(node: Node, objects: JsonSchema[]): JsonSchema {
    if (objects.length === 1) return objects[0] as JsonSchema;
    const misfit = ({ properties = {}, required = [] }: JsonSchema): number => {
      const trial = new Binding(this.#binding.view);
      let score = 0;
      for (const [name, schema] of Object.entries(properties)) {
        const child = trial.field(trial.at(node), name).node;
        const options = this.#optionsOf(schema);
        const value =
          child?.value && !child.items ? new SchemaInput(trial, this.#root).build(child, schema) : undefined;
        if (child && options.every((option) => "const" in option && option.const !== value)) score += 1e6;
        score += child ? -1 : required.includes(name) ? 1e3 : 0;
      }
      return score + trial.faults.length * 1e3;
    };
    const scores = objects.map(misfit);
    return objects[scores.indexOf(Math.min(...scores))] as JsonSchema;
  }
}

function wanted(option: JsonSchema): keyof FieldTypes | undefined {
  return "const" in option ? typeOf(option.const) : getOwn(TYPES, String(option.type));
}

function isPicky({ type, pattern, format }: JsonSchema): boolean {
  return type === "string" && (pattern ?? format) !== undefined;
}
