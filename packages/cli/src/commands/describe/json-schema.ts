import type { Described, Shape, Variant } from "@ini/config/internal";
import { getOwn, setOwn } from "@ini/parser/internal";
import pick from "lodash-es/pick.js";
import { toJson } from "../../output.js";

type Schema = Record<string, unknown>;

const BY_NAME: Record<string, Schema> = {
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
const LIMITS = ["type", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];

/** A JSON Schema for editors. It requires no key, since any one file may leave it to another or to a variable. */
export function toJsonSchema(fields: Described[]): string {
  const top: Schema = { $schema: "http://json-schema.org/draft-07/schema#", type: "object", properties: {} };
  for (const { segments, type, doc, default: fallback } of fields) {
    const own = segments.reduce(propertyOf, top);
    Object.assign(own, typeof type === "string" ? ofName(type) : ofShape(type, []), {
      description: doc,
      default: fallback,
    });
  }
  return `${toJson(top)}\n`;
}

function propertyOf(section: Schema, name: string): Schema {
  section.type = "object";
  section.properties ??= {};
  const properties = section.properties as Record<string, Schema>;
  if (!getOwn(properties, name)) setOwn(properties, name, {});
  return properties[name] as Schema;
}

function ofName(name: string): Schema {
  if (name.endsWith("[]")) return { type: "array", items: ofName(name.slice(0, -2)) };
  if (name.startsWith("uint")) return { type: "integer", minimum: 0 };
  return getOwn(BY_NAME, name) ?? { type: name.includes("int") ? "integer" : "number" };
}

/** `seen` has what is around it, because a schema may hold itself. */
function ofShape(shape: Shape, seen: unknown[]): Schema {
  const values = shape.flatMap(({ constant }) => (constant === undefined ? [] : [constant]));
  const others = shape
    .filter(({ constant }) => constant === undefined)
    .map((choice) => ofChoice(choice, seen));
  const choices = [...(values.length > 0 ? [{ enum: values }] : []), ...others];
  return choices.length > 1 ? { anyOf: choices } : (choices[0] ?? {});
}

function ofChoice(choice: Variant, seen: unknown[]): Schema {
  const { type, fields, others = [], item } = choice;
  if (type === "number") return { type, ...pick(choice.json ?? offeredFor(choice), LIMITS) };
  if (type !== "list" && type !== "map") return ofName(type);
  const id = type === "list" ? item : (fields ?? others);
  if (seen.includes(id)) return {};
  const inside = (shape: Shape): Schema => ({
    ...ofShape(shape, [...seen, id]),
    description: shape.find(({ doc }) => doc)?.doc,
  });
  if (type === "list")
    return { type: "array", items: item && !choice.places?.length ? inside(item()) : undefined };
  return {
    type: "object",
    properties: fields?.size
      ? Object.fromEntries(Array.from(fields, ([name, field]) => [name, inside(field())]))
      : undefined,
    additionalProperties: others[0] && inside(others[0].shape()),
  };
}

/** The JSON Schema that a schema's own library gives for it. */
function offeredFor({ validator }: Variant): object {
  try {
    return Object(validator?.["~standard"]).jsonSchema.input({ target: "draft-07" });
  } catch {
    return {};
  }
}
