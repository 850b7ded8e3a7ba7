// `settings.current` is a frozen copy of the bound value, which prints with its secrets masked.

import { getOwn, setOwn } from "@ini/parser/internal";
import { isAnySchema, isOrdinaryObject } from "../bind/targets.js";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const PRIVATE_MEMBER = /\bthis\.#/;

export interface FreezeOptions {
  /** Whether instances of classes are frozen too. One that a schema makes may be alive, as a connection is. */
  instances: boolean;
  /** Gives what `console.log` shows for the part at a path. */
  masked(part: unknown, path: readonly string[]): unknown;
}

/** A deeply frozen copy of arrays and plain objects. */
export function frozen(value: unknown, options: FreezeOptions, path: readonly string[] = []): unknown {
  const isList = Array.isArray(value);
  if (!isList && !isOrdinaryObject(value)) return value;
  const prototype = Object.getPrototypeOf(value);
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  if (!isList && !isPlain && (!options.instances || Object.isFrozen(value))) return value;
  // An instance may have private fields, which no copy would have.
  const copy = isList ? [] : isPlain ? Object.create(prototype) : value;
  for (const [name, part] of Object.entries(value as object))
    setOwn(copy, name, frozen(part, options, [...path, name]));
  if (!(INSPECT in copy)) Object.defineProperty(copy, INSPECT, { value: () => options.masked(copy, path) });
  return Object.freeze(copy);
}

/** A copy of a value with some parts replaced. Objects merge, and all else is replaced whole. */
export function overlaid(value: unknown, parts: unknown): unknown {
  if (!isOrdinaryObject(value) || !isOrdinaryObject(parts)) return parts;
  const copy: Record<string, unknown> = Object.create(Object.getPrototypeOf(value));
  for (const [name, field] of Object.entries(value as object)) setOwn(copy, name, field);
  for (const [name, part] of Object.entries(parts as object))
    setOwn(copy, name, overlaid(getOwn(copy, name), part));
  return copy;
}

/** Throws unless a copy of an object of defaults works as the original does. Each binding fills such a copy. */
export function checkCopyable(value: unknown): void {
  if ((!Array.isArray(value) && !isOrdinaryObject(value)) || isAnySchema(value)) return;
  const fields = Object.values(value as object);
  const classes: unknown[] = [];
  for (
    let type = (value as object).constructor;
    type?.prototype && type.name !== "Object";
    type = Object.getPrototypeOf(type)
  ) {
    classes.push(type);
  }
  const usesThis = (field: unknown): boolean => typeof field === "function" && /\bthis\b/.test(String(field));
  if (
    (classes.length > 0 && fields.some(usesThis)) ||
    classes.some((type) => PRIVATE_MEMBER.test(String(type)))
  ) {
    throw new TypeError(
      "define fills copies of its defaults, which cannot have #private members or arrow functions that use this; use plain fields and methods",
    );
  }
  for (const field of fields) checkCopyable(field);
}
