import { isRecord } from "@ini/base";

/** Whether a value is a schema of any library, which must never be filled as if its fields were settings. */
export function isAnySchema(value: unknown): boolean {
  if (typeof value !== "function" && !isRecord(value)) return false;
  const isTypeBox = Symbol.for("TypeBox.Kind") in value || "~kind" in value;
  const isOlderSchema =
    ("_def" in value && "safeParse" in value) || "__isYupSchema__" in value || "$_root" in value;
  return "~standard" in value || isTypeBox || isOlderSchema;
}

/** Throws unless a target that is no Standard Schema is an object to fill. */
export function checkFillable(target: unknown): void {
  if (typeof target !== "object" || target === null || Array.isArray(target)) {
    throw new TypeError("the target must be an object, an instance of a class or a Standard Schema");
  }
  const isJsonSchema =
    isRecord(target) &&
    target.type === "object" &&
    (isRecord(target.properties) || isRecord(target.additionalProperties) || "$schema" in target);
  if (isJsonSchema || isAnySchema(target)) {
    throw new TypeError(
      "the target is a schema, but no Standard Schema; pass one, such as z.object({ ... }) of Zod 3.24 or later, or z.fromJSONSchema(schema) for JSON Schema and TypeBox",
    );
  }
}
