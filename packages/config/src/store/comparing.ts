// The one way to compare data.

import { getOwn, hasText, isRecord, toText } from "@ini/parser/internal";

/** `text` takes `80` for `"80"`. `type` tells those apart, but not `80` from `80n`. `exact` is deep strict equality. */
export type Comparison = "text" | "type" | "exact";

/** Whether two values have the same shape, and equal scalars in each place. */
export function isSame(one: unknown, other: unknown, comparison: Comparison = "text"): boolean {
  return firstDifference(one, other, comparison) === undefined;
}

/** The path of the first place at which two values differ. */
export function firstDifference(
  one: unknown,
  other: unknown,
  comparison: Comparison = "text",
): string[] | undefined {
  if (Object.is(one, other)) return undefined;
  // A schema's output may be anything, such as a URL or a map that holds itself.
  if (comparison === "exact")
    return process.getBuiltinModule("node:util").isDeepStrictEqual(one, other) ? undefined : [];
  const areContainers = Array.isArray(one) ? Array.isArray(other) : isRecord(one) && isRecord(other);
  if (!areContainers) return isSameScalar(one, other, comparison) ? undefined : [];

  const fields = one as Record<string, unknown>;
  const others = other as Record<string, unknown>;
  for (const name of Object.keys(fields)) {
    const path = firstDifference(fields[name], getOwn(others, name), comparison);
    if (path) return [name, ...path];
  }
  const surplus = Object.keys(others).find((name) => !Object.hasOwn(fields, name));
  return surplus === undefined ? undefined : [surplus];
}

function isSameScalar(one: unknown, other: unknown, comparison: Comparison): boolean {
  if (!hasText(one) || !hasText(other)) return false;
  if (one instanceof Date && other instanceof Date) return one.getTime() === other.getTime();
  const isDate = one instanceof Date || other instanceof Date;
  if (comparison === "type" && !isDate && (typeof one === "string") !== (typeof other === "string"))
    return false;
  return toText(one) === toText(other);
}
