import { isInstanceOf, isRecord, setOwn } from "@ini/parser/internal";
import type { StandardSchema } from "./types.js";

/** Whether a target is a Standard Schema. */
export function isSchema(target: unknown): target is StandardSchema {
  return (typeof target === "function" || isRecord(target)) && "~standard" in target;
}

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
    const hint = typeof target === "function" ? `; pass new ${target.name}()` : "";
    throw new TypeError(`the target must be an object, an instance of a class or a Standard Schema${hint}`);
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

/** Whether a value is a plain object or a class's instance, and no built-in such as a Map or a URL. */
export function isOrdinaryObject(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** A deep copy that keeps classes. */
export function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  if (isInstanceOf(value, Date)) return new Date(value) as T;
  if (!isOrdinaryObject(value) || isAnySchema(value)) return value;
  const copy: Record<string, unknown> = Object.create(Object.getPrototypeOf(value));
  for (const [name, field] of Object.entries(value as Record<string, unknown>))
    setOwn(copy, name, copyOf(field));
  return copy as T;
}
