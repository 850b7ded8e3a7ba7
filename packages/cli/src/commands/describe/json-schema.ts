import type { Described, Field, FieldVariant } from "@ini/config/internal";
import { fieldsOf } from "@ini/config/internal";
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
  for (const { segments, field, doc, default: fallback } of fields) {
    const property = segments.reduce(propertyOf, root);
    Object.assign(property, schemaForField(field, []), {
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
  if (name.startsWith("uint")) return { type: "integer", minimum: 0 };
  return getOwn(BY_NAME, name) ?? { type: name.includes("int") ? "integer" : "number" };
}

/** `ancestors` has the enclosing lists and maps, so that a recursive schema does not loop forever. */
function schemaForField({ variants: all }: Field, ancestors: unknown[]): SchemaJson {
  const valuesOf = ({ constant, choices }: FieldVariant): readonly unknown[] =>
    choices ?? (constant === undefined ? [] : [constant]);
  const values = all.flatMap(valuesOf);
  const others = all
    .filter((variant) => valuesOf(variant).length === 0)
    .map((variant) => schemaForVariant(variant, ancestors));
  const variants = [...(values.length > 0 ? [{ enum: values }] : []), ...others];
  return variants.length > 1 ? { anyOf: variants } : (variants[0] ?? {});
}

function schemaForVariant(variant: FieldVariant, ancestors: unknown[]): SchemaJson {
  const { type, id, others = [], item } = variant;
  if (type === "number") return { type, ...pick(variant.json ?? nativeJsonSchema(variant), LIMITS) };
  if (type !== "list" && type !== "map") return { ...schemaForTypeName(type), ...limitsOf(variant) };
  if (id && ancestors.includes(id)) return {};
  const childSchema = (field: Field): SchemaJson => ({
    ...schemaForField(field, [...ancestors, id]),
    description: field.doc,
  });
  if (type === "list")
    return { type: "array", items: item && !variant.places?.length ? childSchema(item()) : undefined };
  const fields = Array.from(fieldsOf(variant), ([name, field]) => [field.key ?? name, childSchema(field)]);
  return {
    type: "object",
    properties: fields.length > 0 ? Object.fromEntries(fields) : undefined,
    additionalProperties: others[0] && childSchema(others[0].field()),
  };
}

function limitsOf({ min, max }: FieldVariant): SchemaJson {
  return {
    ...(min !== undefined && { minimum: Number(min) }),
    ...(max !== undefined && { maximum: Number(max) }),
  };
}

/** The JSON Schema that the validator's own library generates, or `{}` if it cannot. */
function nativeJsonSchema({ validator }: FieldVariant): object {
  try {
    return Object(validator?.["~standard"]).jsonSchema.input({ target: "draft-07" });
  } catch {
    return {};
  }
}
