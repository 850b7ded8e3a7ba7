import { getOwn, setOwn } from "@ini/parser/internal";
import { isOrdinaryObject } from "../bind/targets.js";

/**
 * A deeply frozen copy of arrays and plain objects. Instances of classes are frozen only with `instances`, because one
 * that a schema makes may be alive, as a connection is.
 */
export function frozen(value: unknown, how: { instances: boolean }): unknown {
  if (Array.isArray(value)) return Object.freeze(value.map((item) => frozen(item, how)));
  if (!isOrdinaryObject(value)) return value;
  const prototype = Object.getPrototypeOf(value);
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  if (!isPlain && !how.instances) return value;
  // An instance may have private fields, which no copy would have.
  const copy = isPlain ? Object.create(prototype) : value;
  for (const [name, field] of Object.entries(value as object)) {
    if (!Object.isFrozen(copy)) setOwn(copy, name, frozen(field, how));
  }
  return Object.freeze(copy);
}

/** A frozen value with some parts replaced. Objects merge, and all else is replaced whole. */
export function overlaid(value: unknown, parts: unknown): unknown {
  if (!isOrdinaryObject(value) || !isOrdinaryObject(parts)) return frozen(parts, { instances: false });
  const copy: Record<string, unknown> = Object.create(Object.getPrototypeOf(value));
  for (const [name, field] of Object.entries(value as object)) setOwn(copy, name, field);
  for (const [name, part] of Object.entries(parts as object))
    setOwn(copy, name, overlaid(getOwn(copy, name), part));
  return Object.freeze(copy);
}
