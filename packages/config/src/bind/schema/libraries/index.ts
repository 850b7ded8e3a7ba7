import type { StandardSchema } from "../../types.js";
import type { Shape } from "../shape.js";
import { type JsonSchema, jsonShape } from "./json-schema.js";
import { type Valibot, valibotShape } from "./valibot.js";
import { type Zod, zodShape } from "./zod.js";
import { type Zod3, zod3Shape } from "./zod3.js";

interface Offer {
  vendor: string;
  jsonSchema?: { input(options: { target: string; libraryOptions?: object | undefined }): JsonSchema };
}

const offered = new WeakMap<StandardSchema, Shape | undefined>();

/** The shape of a schema's input, or `undefined` if its library does not tell. */
export function shapeOf(schema: StandardSchema): Shape | undefined {
  const standard = schema["~standard"];
  if ("_zod" in schema) return zodShape(schema as Zod);
  if (standard.vendor === "zod" && "_def" in schema) return zod3Shape(schema as Zod3);
  if (standard.vendor === "valibot" && "type" in schema) return valibotShape(schema as Valibot);
  if (!offered.has(schema)) offered.set(schema, offeredBy(standard));
  return offered.get(schema);
}

function offeredBy({ vendor, jsonSchema }: Offer): Shape | undefined {
  // `toStandardJsonSchema` hides its schema, but shows each part to a hook, and the outermost last.
  let hidden: Valibot | undefined;
  const overrideSchema = ({ valibotSchema }: { valibotSchema: Valibot }): void => {
    hidden = valibotSchema;
  };
  let libraryOptions: object | undefined;
  if (vendor === "valibot") libraryOptions = { errorMode: "ignore", overrideSchema };
  if (vendor === "arktype") libraryOptions = { fallback: arkTypeFallback };
  for (const target of ["draft-2020-12", "draft-07"]) {
    try {
      const json = jsonSchema?.input({ target, libraryOptions });
      return hidden ? valibotShape(hidden) : json && jsonShape(json);
    } catch {
      // A library throws for a draft or a type that it cannot express.
    }
  }
  return undefined;
}

/** JSON Schema has no dates or bigints, so ArkType asks what to write for them. */
function arkTypeFallback({
  base,
  code,
  domain,
}: {
  base: JsonSchema;
  code: string;
  domain?: string;
}): JsonSchema {
  const type = domain ?? code;
  return type === "date" || type === "bigint" ? { ...base, type } : base;
}
