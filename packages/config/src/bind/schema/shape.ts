// Every library's schemas are read into this one description, which says what to convert text to.

import { getOwn, isInstanceOf } from "@ini/parser/internal";
import { isSchema } from "../targets.js";
import type { StandardSchema } from "../types.js";

/** The variants of which a value has to fit one. Only a union has several. */
export type Shape = Variant[];

/** A shape that is worked out when it is needed, because a schema may contain itself. A field's also has its schema. */
export type LazyShape = (() => Shape) & { schema?: StandardSchema };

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
  /** Says whether a value fits, for a schema whose parts cannot be run by themselves. */
  allows?: (value: unknown) => boolean;
  /** For a `preprocess`: the shape of what its function has to give. */
  after?: Shape;
  /** Returns its default, if it has one. */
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

const TYPES = { string: "string", number: "number", boolean: "bool", bigint: "bigint" } as const;

/** The type that text has to be converted to, to stand in for a value. */
export function typeOf(value: unknown): "string" | "number" | "bool" | "bigint" | "date" | undefined {
  return isInstanceOf(value, Date) ? "date" : getOwn(TYPES, typeof value);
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

/** A shape with some properties added to each variant. */
export function withProperties(shape: Shape, properties: Partial<Variant>): Shape {
  return shape.map((variant) => ({ ...variant, ...properties }));
}

/** The shape of a function that runs before a schema. It gets text, or if it leaves that unfit, the converted value. */
export function preprocessed(after: Shape, validator: StandardSchema): Shape {
  return withProperties([{ type: "any", after }, ...after], { validator });
}

/** The lazy shapes of an object's fields. */
export function fieldShapes<Schema>(
  schemas: Record<string, Schema>,
  read: (schema: Schema) => Shape,
): Map<string, LazyShape> {
  const lazy = (schema: Schema): LazyShape =>
    Object.assign(() => read(schema), isSchema(schema) && { schema });
  return new Map(Object.entries(schemas).map(([name, schema]) => [name, lazy(schema)]));
}

/** The shape of a record. The keys that an enum lists are matched as fields are. */
export function recordOf(keys: Shape, shape: LazyShape, matches: (name: string) => boolean): Variant {
  const listed = keys.flatMap(({ constant }) => (constant === undefined ? [] : [String(constant)]));
  return { type: "map", fields: new Map(listed.map((name) => [name, shape])), others: [{ matches, shape }] };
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
    // A union that contains itself adds no variant by that.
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
