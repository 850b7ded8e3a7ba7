import { attempt } from "../../read/redact.js";
import type { Entry } from "../../store/listing.js";
import type { Node } from "../../store/node.js";
import { Binding, typeOf } from "../binding.js";
import { alternatives, type JsonSchema } from "./json-schema.js";
import { scalarFor, wanted } from "./scalar.js";

// How badly a node fits an object of a union: a wrong constant rules it out, and each fault counts against it.
const WRONG_CONSTANT = 1e6;
const FAULT = 1e3;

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
    const array = options.find(({ type }) => type === "array");
    const objects = options.filter(({ type }) => type === "object");
    const scalars = options.filter(({ type }) => type !== "array" && type !== "object");
    const takesScalars = scalars.some(({ type }) => type !== "null");
    const map = node.value && takesScalars ? undefined : this.#binding.view.listing.asMap(node);
    const isMap = map !== undefined;
    if (map && objects.length > 0) return this.#object(map, this.#choose(map, objects));
    if (array && (isMap || node.items)) return this.#array(node, array);

    const { reader } = this.#binding;
    const raw = node.value?.raw;
    const takesAny = scalars.some((option) => !option.type && !("const" in option));
    // What a typed format already holds as a number or a boolean is kept where the schema takes that.
    const isTyped =
      typeof raw !== "string" && scalars.some((option) => typeOf(raw) && wanted(option) === typeOf(raw));
    this.#binding.take(node);
    if (raw === null) return takesAny || scalars.some(({ type }) => type === "null") ? null : undefined;
    if (isMap || takesAny || isTyped || (node.items && !node.value?.repeated)) return reader.plain(node);

    const text = reader.resolver.text(node) ?? "";
    const single = (): unknown => scalarFor(reader, [text, node], scalars);
    if (text.trim() === "" || !array) return single();
    const mayBeSingle = takesScalars && !/[,\n]/.test(text);
    return (mayBeSingle ? attempt(single, undefined) : undefined) ?? this.#array(node, array);
  }

  #array(node: Node, { items = {}, prefixItems = [] }: JsonSchema): unknown[] {
    const { reader } = this.#binding;
    const schemaAt = (index: number): JsonSchema => prefixItems[index] ?? items;
    // A block or section that occurs once is a list of one.
    const nodes = reader.list(node) ?? (!node.value && this.#takesObjects(schemaAt(0)) ? [node] : undefined);
    if (nodes?.every((item) => item.value)) this.#binding.take(node);
    if (nodes) return nodes.map((item, index) => this.build(item, schemaAt(index)));
    return (reader.items(node) ?? []).map((item, index) =>
      scalarFor(reader, item, this.#optionsOf(schemaAt(index))),
    );
  }

  #shapeOf(schema: JsonSchema): "map" | "list" | undefined {
    if (this.#takesObjects(schema)) return "map";
    return this.#optionsOf(schema).some(({ type }) => type === "array") ? "list" : undefined;
  }

  #takesObjects(schema: JsonSchema): boolean {
    return this.#optionsOf(schema).some(({ type }) => type === "object");
  }

  #object(node: Node, { properties = {}, additionalProperties, patternProperties = {} }: JsonSchema): object {
    const binding = this.#binding;
    const { paths } = binding.view.tree;
    const fields = new Map<string, unknown>();
    const depth = paths.stepsIn(paths.namesOf(node)).length;
    const matched = new Set<string | undefined>();
    for (const [name, schema] of Object.entries(properties)) {
      const child = binding.field(binding.at(node), name, this.#shapeOf(schema)).node;
      if (!child) continue;
      fields.set(name, this.build(child, schema));
      matched.add(paths.join(paths.split(paths.of(child)).slice(depth)));
    }
    const isBare = Object.keys(properties).length === 0 && additionalProperties !== false;
    const rest =
      typeof additionalProperties === "object"
        ? additionalProperties
        : (Object.values(patternProperties)[0] ?? (isBare ? {} : undefined));
    for (const [name, child] of this.#entries(node, rest)) {
      if (matched.has(name) || matched.has(paths.split(name)[0]) || binding.isTaken(child)) continue;
      // A key that no field takes is passed on as it is, for the schema to drop, keep or refuse.
      fields.set(
        name,
        rest ? this.build(child, rest) : attempt(() => binding.reader.plain(child), undefined),
      );
    }
    return Object.fromEntries([...fields].filter(([, value]) => value !== undefined));
  }

  /** A map's entries. A record of objects takes the key `a.x` as the `x` of `a`; any other as one name. */
  #entries(node: Node, values: JsonSchema | undefined): Iterable<Entry> {
    const { listing, tree } = this.#binding.view;
    if (!values || !this.#takesObjects(values)) return listing.entries(node);
    const grouped = listing.entries(node).map(([name, child]): Entry => {
      const [first = ""] = tree.paths.split(name);
      return child.value ? [first, listing.find([first], node) ?? child] : [name, child];
    });
    return new Map(grouped);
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
        if (child && options.every((option) => "const" in option && option.const !== value))
          score += WRONG_CONSTANT;
        score += child ? -1 : required.includes(name) ? FAULT : 0;
      }
      return score + trial.faults.length * FAULT;
    };
    const scores = objects.map(misfit);
    return objects[scores.indexOf(Math.min(...scores))] as JsonSchema;
  }
}
