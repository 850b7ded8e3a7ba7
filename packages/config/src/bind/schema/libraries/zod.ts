import type { StandardSchema } from "../../types.js";
import { acceptsName } from "../run.js";
import {
  anything,
  cached,
  constants,
  fieldShapes,
  intersect,
  preprocessed,
  recordOf,
  type Shape,
  withProperties,
} from "../shape.js";

/** A schema of Zod 4 or `zod/mini`, as Zod describes it for the authors of libraries. */
export interface Zod extends StandardSchema {
  _zod: { def: ZodDefinition; values: Set<unknown> };
}

/** Each type has only its own of these. */
interface ZodDefinition
  extends Record<"innerType" | "element" | "keyType" | "valueType" | "left" | "right" | "in" | "out", Zod> {
  type: string;
  coerce?: boolean;
  defaultValue: unknown;
  shape: Record<string, Zod>;
  catchall?: Zod;
  items: Zod[];
  rest?: Zod | null;
  options: Zod[];
  getter(): Zod;
}

/** The shape of a Zod 4 schema. */
export function zodShape(schema: Zod): Shape {
  return cached(schema, read);
}

function read(validator: Zod): Shape {
  const { def } = validator._zod;
  const coerces = def.coerce === true;
  switch (def.type) {
    case "string":
    case "number":
    case "bigint":
    case "date":
    case "null":
      return [{ type: def.type, validator, coerces }];
    case "boolean":
      return [{ type: "bool", validator, coerces }];
    case "template_literal":
      return [{ type: "string", validator }];
    case "enum":
    case "literal":
      return constants(validator._zod.values);
    case "undefined":
    case "void":
    case "never":
      return [];
    case "object": {
      const { catchall } = def;
      const isOpen = catchall && catchall._zod.def.type !== "never";
      const others = isOpen ? [{ shape: () => zodShape(catchall) }] : [];
      return [{ type: "map", validator, fields: fieldShapes(def.shape, zodShape), others, drops: !catchall }];
    }
    case "record": {
      const matches = (name: string): boolean => acceptsName(def.keyType, name);
      return [{ ...recordOf(zodShape(def.keyType), () => zodShape(def.valueType), matches), validator }];
    }
    case "array":
      return [{ type: "list", validator, item: () => zodShape(def.element) }];
    case "tuple": {
      const { items, rest } = def;
      const places = items.map((item) => () => zodShape(item));
      return [{ type: "list", validator, places, item: rest ? () => zodShape(rest) : undefined }];
    }
    case "union":
      return def.options.flatMap(zodShape);
    case "intersection":
      return withProperties(intersect(zodShape(def.left), zodShape(def.right)), { validator });
    case "optional":
    case "nonoptional":
      return withProperties(zodShape(def.innerType), { isOptional: def.type === "optional" });
    case "readonly":
      return zodShape(def.innerType);
    case "nullable":
      return [...zodShape(def.innerType), { type: "null" }];
    case "default":
    case "prefault":
      return withProperties(zodShape(def.innerType), { defaultOf: () => def.defaultValue });
    case "catch":
      return withProperties(zodShape(def.innerType), { catches: true });
    case "lazy":
      return zodShape(def.getter());
    case "pipe":
      if (def.in._zod.def.type === "transform") return preprocessed(zodShape(def.out), validator);
      return withProperties(zodShape(def.in), { validator });
    default:
      return withProperties(anything(), { validator });
  }
}
