// Every library's schemas are read into this one description, which says what to convert text to.

import { typeOf } from "../binding.js";
import type { StandardSchema } from "../types.js";

/** The choices of which a value has to fit one. Only a union has several. */
export type Shape = Variant[];

/** A shape that is worked out when it is needed, because a schema may hold itself. */
export type LazyShape = () => Shape;

/** One kind of value that a schema takes. */
export interface Variant {
  type: "string" | "number" | "bool" | "bigint" | "date" | "null" | "list" | "map" | "any";
  /** The only value of its type that it takes. */
  constant?: unknown;
  /** A map's fields, and the shapes of its other keys. */
  fields?: Map<string, LazyShape>;
  others?: { matches?: (name: string) => boolean; shape: LazyShape }[];
  /** Whether a map drops the keys that it does not know, so that they need not be read. */
  drops?: boolean;
  /** A tuple's places, and the shape of a list's other items. */
  places?: LazyShape[];
  item?: LazyShape | undefined;
  /** The part of the schema that says whether a value fits. */
  validator?: StandardSchema | undefined;
  /** The same, for a schema whose parts cannot be asked. */
  allows?: (value: unknown) => boolean;
  /** For a `preprocess`: the shape of what its function has to give. */
  after?: Shape;
  /** Gives its default, if it has one. */
  defaultOf?: () => unknown;
  isOptional?: boolean;
  /** The JSON Schema that it was read from. */
  json?: object;
  /** Its schema's description. */
  doc?: string;
  /** Whether it answers a wrong value with a fallback. */
  catches?: boolean;
  /** Whether it converts by JavaScript's rules, under which "false" is true. */
  coerces?: boolean;
}

/** The shape that takes a value as it is. */
export function anything(): Shape {
  return [{ type: "any" }];
}

/** The shape of a literal or an enum. */
export function constants(values: Iterable<unknown>): Shape {
  return [...values].flatMap((constant): Shape => {
    const type = constant === null ? "null" : typeOf(constant);
    return type ? [{ type, constant }] : [];
  });
}

/** A shape with something added to each choice. */
export function withProperties(shape: Shape, properties: Partial<Variant>): Shape {
  return shape.map((variant) => ({ ...variant, ...properties }));
}

/** The shape of a function that runs before a schema. It gets text, or if it leaves that unfit, the converted value. */
export function preprocessed(after: Shape, validator: StandardSchema): Shape {
  return withProperties([{ type: "any", after }, ...after], { validator });
}

/** The lazy shapes of an object's fields. */
export function fieldsOf<Schema>(
  schemas: Record<string, Schema>,
  read: (schema: Schema) => Shape,
): Map<string, LazyShape> {
  return new Map(Object.entries(schemas).map(([name, schema]) => [name, () => read(schema)]));
}

/** The shape of a record. Keys that an enum lists are matched as fields are. */
export function recordOf(keys: Shape, shape: LazyShape, matches: (name: string) => boolean): Variant {
  if (!keys.every(({ constant }) => constant !== undefined))
    return { type: "map", others: [{ matches, shape }] };
  return { type: "map", fields: new Map(keys.map(({ constant }) => [String(constant), shape])) };
}

/** The shape of what fits both. */
export function intersect(ones: Shape, others: Shape): Shape {
  return ones.flatMap((one) => others.flatMap((other) => both(one, other)));
}

function both(one: Variant, other: Variant): Shape {
  if (one.type === "any") return [other];
  if (other.type === "any") return [one];
  if (one.type !== other.type) return [];
  const variant = { ...one, ...other };
  if (one.type !== "map") return [variant];
  variant.fields = new Map(one.fields);
  for (const [name, shape] of other.fields ?? []) {
    const first = one.fields?.get(name);
    variant.fields.set(name, first ? () => intersect(first(), shape()) : shape);
  }
  variant.others = [...(one.others ?? []), ...(other.others ?? [])];
  variant.drops = Boolean(one.drops && other.drops);
  return [variant];
}

/** The shape at a path below. */
export function shapeAt(top: Shape, names: string[]): Shape {
  const below = ({ fields, others, places, item }: Variant, name: string): Shape =>
    (fields?.get(name) ?? others?.[0]?.shape ?? places?.[Number(name)] ?? item)?.() ?? [];
  return names.reduce((shape, name) => shape.flatMap((variant) => below(variant, name)), top);
}

/** The description that a schema has. */
export function docOf(shape: Shape): string | undefined {
  return shape.find(({ doc }) => doc)?.doc;
}

/** Valibot keeps a description in its pipe, and the others beside the type. */
function descriptionOf(schema: { description?: unknown; pipe?: unknown }): string | undefined {
  const steps: { description?: unknown }[] = Array.isArray(schema.pipe) ? schema.pipe : [];
  const description = steps.findLast((step) => step.description)?.description ?? schema.description;
  return typeof description === "string" ? description : undefined;
}

const known = new WeakMap<object, Shape>();

/** A schema's shape, which `read` works out only once. */
export function cached<Schema extends object>(schema: Schema, read: (schema: Schema) => Shape): Shape {
  let shape = known.get(schema);
  if (!shape) {
    // A union that holds itself adds no choice by that.
    known.set(schema, []);
    try {
      const doc = descriptionOf(schema);
      shape = doc ? withProperties(read(schema), { doc }) : read(schema);
    } finally {
      known.delete(schema);
    }
    known.set(schema, shape);
  }
  return shape;
}
