import { getOwn, isRecord } from "@ini/base";
import type { StandardSchema } from "../types.js";

/** The part of JSON Schema that says what to convert text to. `date` and `bigint` are types of our own. */
export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  patternProperties?: Record<string, JsonSchema>;
  items?: JsonSchema;
  prefixItems?: JsonSchema[];
  pattern?: string;
  format?: string;
}

interface Offer {
  jsonSchema?: { input(options: { target: string; libraryOptions?: object | undefined }): JsonSchema };
}

interface ZodContext {
  zodSchema: { _zod: { def: { type: string } } };
  jsonSchema: JsonSchema;
}

const NATIVE = ["date", "bigint"];

// JSON Schema has no dates or bigints. Each library has its own way to be told to go on, and to name them.
const LIBRARY_OPTIONS: Record<string, object> = {
  zod: {
    unrepresentable: "any",
    override: ({ zodSchema, jsonSchema }: ZodContext) => {
      const { type } = zodSchema._zod.def;
      if (NATIVE.includes(type)) jsonSchema.type = type;
    },
  },
  arktype: {
    fallback: ({ base, code, domain }: { base: JsonSchema; code: string; domain?: string }): JsonSchema => {
      const type = domain ?? code;
      return NATIVE.includes(type) ? { ...base, type } : base;
    },
  },
  valibot: {
    errorMode: "ignore",
    overrideSchema: ({ valibotSchema }: { valibotSchema: { type: string } }): JsonSchema | undefined => {
      const { type } = valibotSchema;
      return NATIVE.includes(type) ? { type } : undefined;
    },
  },
};

const known = new WeakMap<StandardSchema, JsonSchema>();

/** The JSON Schema of a schema's input: `{}`, which asks for nothing, if it offers none. */
export function inputSchemaOf(schema: StandardSchema): JsonSchema {
  const input = known.get(schema) ?? offeredBy(schema["~standard"]);
  known.set(schema, input);
  return input;
}

function offeredBy(standard: StandardSchema["~standard"] & Offer): JsonSchema {
  for (const target of ["draft-2020-12", "draft-07"]) {
    try {
      const libraryOptions = getOwn(LIBRARY_OPTIONS, standard.vendor);
      return standard.jsonSchema?.input({ target, libraryOptions }) ?? {};
    } catch {
      // A library throws for a draft or a type that it cannot express. The schema then judges the text itself.
    }
  }
  return {};
}

/** The simple schemas, each with at most one type or constant, of which a value has to fit one. */
export function alternatives(schema: JsonSchema, root: JsonSchema, seen: JsonSchema[] = []): JsonSchema[] {
  if (!isRecord(schema as unknown) || seen.includes(schema)) return [{}];
  const expand = (inner: JsonSchema): JsonSchema[] => alternatives(inner, root, [...seen, schema]);
  const { $ref, anyOf, oneOf, allOf, enum: values, ...own } = schema;
  // Each part is a list of choices, and a value has to fit one choice from every part.
  const parts = [
    [own.type].flat().map((type): JsonSchema => ({ ...own, type })),
    $ref === undefined ? [{}] : expand(follow($ref, root)),
    (anyOf ?? oneOf)?.flatMap(expand) ?? [{}],
    values?.map((value): JsonSchema => ({ const: value })) ?? [{}],
    ...(allOf?.map(expand) ?? []),
  ];
  return parts.reduce(combine);
}

/** Every way to fit one schema from each list. */
function combine(ones: JsonSchema[], others: JsonSchema[]): JsonSchema[] {
  return ones.flatMap((one) => others.map((other) => intersect(one, other)));
}

function intersect(one: JsonSchema, other: JsonSchema): JsonSchema {
  const both = { ...one, ...other, type: other.type ?? one.type };
  if (one.properties && other.properties) both.properties = { ...one.properties, ...other.properties };
  return both;
}

function follow(reference: string, root: JsonSchema): JsonSchema {
  let target: unknown = root;
  for (const step of reference.split("/").slice(1)) {
    // A JSON Pointer writes "/" as "~1", and "~" as "~0".
    const name = step.replaceAll("~1", "/").replaceAll("~0", "~");
    target = isRecord(target) ? getOwn(target, name) : undefined;
  }
  return (target ?? {}) as JsonSchema;
}
