import { isInstanceOf, messageOf } from "@ini/parser/internal";
import type { SchemaResult, StandardSchema } from "../types.js";
import type { Variant } from "./shape.js";

interface ZodParser {
  safeParse?(value: unknown): { data: unknown; error?: { issues: { message: string }[] } };
}

// The messages of Zod 4 and Zod 3.
const MET_PROMISE = /^(Encountered Promise during|Async\w* \w+ encountered during) synchronous parse/;

/** A schema's result, or `undefined` if it is asynchronous. What its functions throw is passed on. */
export function run(schema: StandardSchema & ZodParser, value: unknown): SchemaResult<unknown> | undefined {
  const standard = schema["~standard"];
  // Zod's standard `validate` turns whatever is thrown into a promise, as if the schema were asynchronous.
  if (standard.vendor === "zod" && schema.safeParse) {
    try {
      const { data, error } = schema.safeParse(value);
      return error ? { issues: error.issues } : { value: data };
    } catch (error) {
      if (MET_PROMISE.test(messageOf(error))) return undefined;
      throw error;
    }
  }
  const result = standard.validate(value);
  if (!isInstanceOf(result, Promise)) return result;
  result.catch(() => {});
  return undefined;
}

/** The path of the field that an issue is about. */
export function namesIn({ path = [] }: NonNullable<SchemaResult<unknown>["issues"]>[number]): string[] {
  return Array.from(path, (segment) => String(typeof segment === "object" ? segment.key : segment));
}

/** Whether a variant accepts a value, as far as that can be told at once. */
export function accepts(
  { validator, allows }: Pick<Variant, "validator" | "allows">,
  value: unknown,
): boolean {
  if (!validator) return allows?.(value) ?? true;
  try {
    return !run(validator, value)?.issues;
  } catch {
    return false;
  }
}

/** Whether the schema of a record's keys takes a name, which may stand for a number. */
export function acceptsName(validator: StandardSchema, name: string): boolean {
  return accepts({ validator }, name) || accepts({ validator }, Number(name));
}
