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

/** A schema of Zod 3. */
export interface Zod3 extends StandardSchema {
  _def: Zod3Definition;
}

/** Each type has only its own of these. */
interface Zod3Definition
  extends Record<
    "innerType" | "type" | "schema" | "catchall" | "keyType" | "valueType" | "left" | "right" | "in",
    Zod3
  > {
  typeName: string;
  coerce?: boolean;
  defaultValue(): unknown;
  value: unknown;
  values: Record<string, unknown>;
  shape(): Record<string, Zod3>;
  unknownKeys: string;
  items: Zod3[];
  rest: Zod3 | null;
  options: Zod3[];
  effect: { type: string };
  getter(): Zod3;
}

const SCALARS = {
  ZodString: "string",
  ZodNumber: "number",
  ZodBoolean: "bool",
  ZodBigInt: "bigint",
  ZodDate: "date",
  ZodNull: "null",
} as const;

/** The shape of a Zod 3 schema. */
export function zod3Shape(schema: Zod3): Shape {
  return cached(schema, read);
}

function read(validator: Zod3): Shape {
  const def = validator._def;
  switch (def.typeName) {
    case "ZodString":
    case "ZodNumber":
    case "ZodBoolean":
    case "ZodBigInt":
    case "ZodDate":
    case "ZodNull":
      return [{ type: SCALARS[def.typeName], validator, coerces: def.coerce === true }];
    case "ZodLiteral":
      return constants([def.value]);
    case "ZodEnum":
      return constants(Object.values(def.values));
    case "ZodNativeEnum": {
      // A numeric enum also maps each number back to its name.
      const isMember = (value: unknown): boolean => typeof def.values[String(value)] !== "number";
      return constants(Object.values(def.values).filter(isMember));
    }
    case "ZodUndefined":
    case "ZodVoid":
    case "ZodNever":
      return [];
    case "ZodObject": {
      const isOpen = def.catchall._def.typeName !== "ZodNever";
      const others = isOpen ? [{ shape: () => zod3Shape(def.catchall) }] : [];
      if (def.unknownKeys === "passthrough") others.push({ shape: anything });
      const drops = !isOpen && def.unknownKeys === "strip";
      return [{ type: "map", validator, fields: fieldShapes(def.shape(), zod3Shape), others, drops }];
    }
    case "ZodRecord": {
      const matches = (name: string): boolean => acceptsName(def.keyType, name);
      return [{ ...recordOf(zod3Shape(def.keyType), () => zod3Shape(def.valueType), matches), validator }];
    }
    case "ZodArray":
      return [{ type: "list", validator, item: () => zod3Shape(def.type) }];
    case "ZodTuple": {
      const { items, rest } = def;
      const places = items.map((item) => () => zod3Shape(item));
      return [{ type: "list", validator, places, item: rest ? () => zod3Shape(rest) : undefined }];
    }
    case "ZodUnion":
    case "ZodDiscriminatedUnion":
      return def.options.flatMap(zod3Shape);
    case "ZodIntersection":
      return withProperties(intersect(zod3Shape(def.left), zod3Shape(def.right)), { validator });
    case "ZodOptional":
      return withProperties(zod3Shape(def.innerType), { isOptional: true });
    case "ZodReadonly":
      return zod3Shape(def.innerType);
    case "ZodBranded":
      return zod3Shape(def.type);
    case "ZodNullable":
      return [...zod3Shape(def.innerType), { type: "null" }];
    case "ZodDefault":
      return withProperties(zod3Shape(def.innerType), { defaultOf: () => def.defaultValue() });
    case "ZodCatch":
      return withProperties(zod3Shape(def.innerType), { catches: true });
    case "ZodLazy":
      return zod3Shape(def.getter());
    case "ZodPipeline":
      return withProperties(zod3Shape(def.in), { validator });
    case "ZodEffects":
      if (def.effect.type === "preprocess") return preprocessed(zod3Shape(def.schema), validator);
      return withProperties(zod3Shape(def.schema), { validator });
    default:
      return withProperties(anything(), { validator });
  }
}
