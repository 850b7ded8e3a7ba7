import { getOwn, isRecord } from "@ini/base";
import type { StandardSchema } from "./types.js";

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

const NATIVE = ["date", "bigint"];

// JSON Schema has no dates or bigints. Each library has its own way to be told to go on, and to name them.
const LIBRARY_OPTIONS: Record<string, object> = {
  zod: {
    unrepresentable: "any",
    override: ({
      zodSchema,
      jsonSchema,
    }: {
      zodSchema: { _zod: { def: { type: string } } };
      jsonSchema: JsonSchema;
    }) => {
      if (NATIVE.includes(zodSchema._zod.def.type)) jsonSchema.type = zodSchema._zod.def.type;
    },
  },
  arktype: {
    fallback: ({ base, code, domain }: { base: JsonSchema; code: string; domain?: string }): JsonSchema =>
      NATIVE.includes(domain ?? code) ? { ...base, type: domain ?? code } : base,
  },
  valibot: {
    errorMode: "ignore",
    overrideSchema: ({
      valibotSchema: { type },
    }: {
      valibotSchema: { type: string };
    }): JsonSchema | undefined => (NATIVE.includes(type) ? { type } : undefined),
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
      return (
        standard.jsonSchema?.input({ target, libraryOptions: getOwn(LIBRARY_OPTIONS, standard.vendor) }) ?? {}
      );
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
  const parts = [
    [own.type].flat().map((type): JsonSchema => ({ ...own, type })),
    $ref === undefined ? [{}] : expand(follow($ref, root)),
    (anyOf ?? oneOf)?.flatMap(expand) ?? [{}],
    values?.map((value): JsonSchema => ({ const: value })) ?? [{}],
    ...(allOf?.map(expand) ?? []),
  ];
  return parts.reduce((all, part) => all.flatMap((one) => part.map((other) => intersect(one, other))));
}

function intersect(one: JsonSchema, other: JsonSchema): JsonSchema {
  const both = { ...one, ...other, type: other.type ?? one.type };
  if (one.properties && other.properties) both.properties = { ...one.properties, ...other.properties };
  return both;
}

function follow(reference: string, root: JsonSchema): JsonSchema {
  let target: unknown = root;
  for (const step of reference.split("/").slice(1)) {
    target = isRecord(target) ? getOwn(target, step.replaceAll("~1", "/").replaceAll("~0", "~")) : undefined;
  }
  return (target ?? {}) as JsonSchema;
}
