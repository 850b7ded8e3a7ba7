import type { StandardSchema } from "../../types.js";
import { acceptsName } from "../run.js";
import {
  anything,
  cached,
  constants,
  fieldShapes,
  intersect,
  recordOf,
  type Shape,
  withProperties,
} from "../shape.js";

/** A schema of Valibot. Each type has only its own of these, and a pipe has those of its first schema. */
export interface Valibot extends StandardSchema, Record<"wrapped" | "item" | "key" | "value", Valibot> {
  type: string;
  literal: unknown;
  entries: Record<string, Valibot>;
  items: Valibot[];
  rest?: Valibot;
  options: Valibot[];
  default?: unknown;
  fallback?: unknown;
  getter(input: unknown): Valibot;
}

const OPTIONAL = ["optional", "exact_optional", "nullish"];

/** The shape of a Valibot schema. */
export function valibotShape(schema: Valibot): Shape {
  return cached(schema, () => {
    const shape =
      "fallback" in schema
        ? withProperties(read(schema), { catches: true, validator: undefined })
        : read(schema);
    const given = schema.default;
    if (given !== undefined)
      return withProperties(shape, { defaultOf: () => (typeof given === "function" ? given() : given) });
    return OPTIONAL.includes(schema.type) ? withProperties(shape, { isOptional: true }) : shape;
  });
}

function read(validator: Valibot): Shape {
  const { type, rest } = validator;
  const restShape = rest && (() => valibotShape(rest));
  switch (type) {
    case "string":
    case "number":
    case "bigint":
    case "date":
    case "null":
      return [{ type, validator }];
    case "boolean":
      return [{ type: "bool", validator }];
    case "literal":
      return constants([validator.literal]);
    case "picklist":
    case "enum":
      return constants(validator.options);
    case "undefined":
    case "void":
    case "never":
      return [];
    case "object":
    case "strict_object":
    case "loose_object":
    case "object_with_rest": {
      const shape = type === "loose_object" ? anything : restShape;
      const fields = fieldShapes(validator.entries, valibotShape);
      return [{ type: "map", validator, fields, others: shape ? [{ shape }] : [], drops: type === "object" }];
    }
    case "record": {
      const matches = (name: string): boolean => acceptsName(validator.key, name);
      return [
        { ...recordOf(valibotShape(validator.key), () => valibotShape(validator.value), matches), validator },
      ];
    }
    case "array":
      return [{ type: "list", validator, item: () => valibotShape(validator.item) }];
    case "tuple":
    case "strict_tuple":
    case "loose_tuple":
    case "tuple_with_rest":
      return [
        {
          type: "list",
          validator,
          places: validator.items.map((item) => () => valibotShape(item)),
          item: restShape,
        },
      ];
    case "union":
    case "variant":
      return validator.options.flatMap(valibotShape);
    case "intersect":
      return withProperties(validator.options.map(valibotShape).reduce(intersect, anything()), { validator });
    case "optional":
    case "exact_optional":
    case "undefinedable":
    case "non_optional":
      return valibotShape(validator.wrapped);
    case "non_nullable":
    case "non_nullish":
      return valibotShape(validator.wrapped).filter((variant) => variant.type !== "null");
    case "nullable":
    case "nullish":
      return [...valibotShape(validator.wrapped), { type: "null" }];
    case "lazy":
      return lazyShape(validator);
    default:
      return withProperties(anything(), { validator });
  }
}

function lazyShape(schema: Valibot): Shape {
  try {
    return valibotShape(schema.getter(undefined));
  } catch {
    // The getter chooses by its input, so there is no one shape.
    return anything();
  }
}
