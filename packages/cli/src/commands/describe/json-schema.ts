import type { Described, Shape, Variant } from "@ini/config/internal";
import { getOwn, setOwn } from "@ini/parser/internal";
import pick from "lodash-es/pick.js";
import { toJson } from "../../output.js";

type SchemaJson = Record<string, unknown>;

const BY_NAME: Record<string, SchemaJson> = {
  string: { type: "string" },
  url: { type: "string" },
  date: { type: "string" },
  bool: { type: "boolean" },
  port: { type: "integer", minimum: 0, maximum: 65_535 },
  duration: { anyOf: [{ type: "string" }, { type: "number" }] },
  size: { anyOf: [{ type: "string" }, { type: "number" }] },
  null: { type: "null" },
  json: {},
  any: {},
};
const DRAFT_07 = "http://json-schema.org/draft-07/schema#";
const LIMITS = ["type", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];

/** A JSON Schema for editors. It requires no key, since any one file may leave it to another or to a variable. */
export function toJsonSchema(fields: Described[]): string {
  const root: SchemaJson = { $schema: DRAFT_07, type: "object", properties: {} };
  for (const { segments, type, doc, default: fallback } of fields) {
    const property = segments.reduce(propertyOf, root);
    Object.assign(property, typeof type === "string" ? schemaForTypeName(type) : schemaForShape(type, []), {
      description: doc,
      default: fallback,
    });
  }
  return `${toJson(root)}\n`;
}

function propertyOf(section: SchemaJson, name: string): SchemaJson {
  section.type = "object";
  section.properties ??= {};
  const properties = section.properties as Record<string, SchemaJson>;
  if (!getOwn(properties, name)) setOwn(properties, name, {});
  return properties[name] as SchemaJson;
}

function schemaForTypeName(name: string): SchemaJson {
  if (name.endsWith("[]")) return { type: "array", items: schemaForTypeName(name.slice(0, -2)) };
  if (name.startsWith("uint")) return { type: "integer", minimum: 0 };
  return getOwn(BY_NAME, name) ?? { type: name.includes("int") ? "integer" : "number" };
}

/** `ancestors` has the enclosing lists and maps, so that a recursive schema does not loop forever. */
function schemaForShape(shape: Shape, ancestors: unknown[]): SchemaJson {
  const values = shape.flatMap(({ constant }) => (constant === undefined ? [] : [constant]));
  const others = shape
    .filter(({ constant }) => constant === undefined)
    .map((variant) => schemaForVariant(variant, ancestors));
  const variants = [...(values.length > 0 ? [{ enum: values }] : []), ...others];
  return variants.length > 1 ? { anyOf: variants } : (variants[0] ?? {});
}

function schemaForVariant(variant: Variant, ancestors: unknown[]): SchemaJson {
  const { type, fields, others = [], item } = variant;
  if (type === "number") return { type, ...pick(variant.json ?? nativeJsonSchema(variant), LIMITS) };
  if (type !== "list" && type !== "map") return schemaForTypeName(type);
  const id = type === "list" ? item : (fields ?? others);
  if (ancestors.includes(id)) return {};
  const childSchema = (shape: Shape): SchemaJson => ({
    ...schemaForShape(shape, [...ancestors, id]),
    description: shape.find(({ doc }) => doc)?.doc,
  });
  if (type === "list")
    return { type: "array", items: item && !variant.places?.length ? childSchema(item()) : undefined };
  return {
    type: "object",
    properties: fields?.size
      ? Object.fromEntries(Array.from(fields, ([name, field]) => [name, childSchema(field())]))
      : undefined,
    additionalProperties: others[0] && childSchema(others[0].shape()),
  };
}

/** The JSON Schema that the validator's own library generates, or `{}` if it cannot. */
function nativeJsonSchema({ validator }: Variant): object {
  try {
    return Object(validator?.["~standard"]).jsonSchema.input({ target: "draft-07" });
  } catch {
    return {};
  }
}
