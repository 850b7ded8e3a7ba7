import { getOwn, isRecord, once } from "@ini/parser/internal";
import {
  anything,
  cached,
  constants,
  fieldShapes,
  intersect,
  type LazyShape,
  type Shape,
  type Variant,
  withProperties,
} from "../shape.js";

/** The part of JSON Schema that says what to convert text to. `date` and `bigint` are types of our own. */
export interface JsonSchema extends Partial<Record<Limit, number>> {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  patternProperties?: Record<string, JsonSchema>;
  items?: JsonSchema | JsonSchema[];
  prefixItems?: JsonSchema[];
  pattern?: string;
}

type Limit = "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "minLength" | "maxLength";

const TYPES: Record<string, Variant["type"]> = {
  string: "string",
  number: "number",
  integer: "number",
  boolean: "bool",
  bigint: "bigint",
  date: "date",
  null: "null",
};

/** The shape of a JSON Schema, whose references lead into `root`. */
export function jsonShape(schema: JsonSchema, root: JsonSchema = schema): Shape {
  if (!isRecord(schema as unknown)) return anything();
  const read = (inner: JsonSchema): Shape => jsonShape(inner, root);
  return cached(schema, ({ type, $ref, anyOf, oneOf, allOf = [], enum: values }) => {
    // A value has to fit one variant from every part.
    const parts = [
      type && [type].flat().map((each) => variantOf(each, schema, read)),
      "const" in schema && constants([schema.const]),
      values && constants(values),
      $ref && read(follow($ref, root)),
      (anyOf ?? oneOf)?.flatMap(read),
      ...allOf.map(read),
    ];
    const shape = parts.filter((part) => Array.isArray(part)).reduce(intersect, anything());
    return "default" in schema ? withProperties(shape, { defaultOf: () => schema.default }) : shape;
  });
}

function variantOf(type: string, schema: JsonSchema, read: (schema: JsonSchema) => Shape): Variant {
  const lazy =
    (inner: JsonSchema): LazyShape =>
    () =>
      read(inner);
  if (type === "array") {
    const { items = {}, prefixItems = [] } = schema;
    if (Array.isArray(items)) return { type: "list", places: items.map(lazy) };
    const allows = (list: unknown): boolean =>
      (list as unknown[]).every((item, index) => fits(read(prefixItems[index] ?? items), item));
    return { type: "list", places: prefixItems.map(lazy), item: lazy(items), allows };
  }
  if (type !== "object")
    return {
      type: getOwn(TYPES, type) ?? "any",
      json: schema,
      allows: (value) => isWithin(value, type, schema),
    };

  const { properties = {}, required = [], patternProperties = {}, additionalProperties: rest } = schema;
  const others: Variant["others"] = Object.entries(patternProperties).map(([pattern, values]) => ({
    matches: (name) => matches(pattern, name),
    shape: lazy(values),
  }));
  if (typeof rest === "object") others.push({ shape: lazy(rest) });
  else if (rest !== false && others.length + Object.keys(properties).length === 0)
    others.push({ shape: anything });
  const allows = (map: unknown): boolean =>
    required.every((name) => Object.hasOwn(map as object, name)) &&
    Object.entries(map as object).every(([name, value]) => fits(read(getOwn(properties, name) ?? {}), value));
  const fields = fieldShapes(properties, read);
  for (const [name, shape] of fields) {
    if (!required.includes(name))
      fields.set(
        name,
        once(() => withProperties(shape(), { isOptional: true })),
      );
  }
  return { type: "map", fields, others, allows };
}

function fits(shape: Shape, value: unknown): boolean {
  const type = Array.isArray(value) ? "list" : (constants([value])[0]?.type ?? (value ? "map" : undefined));
  return shape.some((variant) => {
    if (variant.constant !== undefined) return variant.constant === value;
    return variant.type === "any" || (variant.type === type && (variant.allows?.(value) ?? true));
  });
}

/** Whether a scalar keeps the limits that tell the variants of a union apart. */
function isWithin(value: unknown, type: string, schema: JsonSchema): boolean {
  if (typeof value === "string") {
    const { minLength = 0, maxLength = Infinity, pattern = "" } = schema;
    return value.length >= minLength && value.length <= maxLength && matches(pattern, value);
  }
  if (typeof value !== "number") return true;
  if (type === "integer" && !Number.isInteger(value)) return false;
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum: above,
    exclusiveMaximum: below,
  } = schema;
  if (value < minimum || value > maximum) return false;
  return (above === undefined || value > above) && (below === undefined || value < below);
}

function matches(pattern: string, text: string): boolean {
  // JSON Schema drops a pattern's flags, and only these escapes show that it needs one.
  return new RegExp(pattern, /\\[pPu]\{/.test(pattern) ? "u" : "").test(text);
}

/** A reference is a URI, which some libraries percent-encode and others do not. */
function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function follow(reference: string, root: JsonSchema): JsonSchema {
  let target: unknown = root;
  for (const segment of reference.split("/").slice(1)) {
    // A JSON Pointer writes "/" as "~1", and "~" as "~0".
    const name = decoded(segment).replaceAll("~1", "/").replaceAll("~0", "~");
    target = isRecord(target) ? getOwn(target, name) : undefined;
  }
  return (target ?? {}) as JsonSchema;
}
