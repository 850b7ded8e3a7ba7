// A section that a schema needs and no layer has is bound as an empty one. Its fields then take their defaults, or
// are each reported as missing.

import { getOwn, isRecord, setOwn } from "@ini/parser/internal";
import type { SchemaResult } from "../types.js";
import { namesIn } from "./run.js";
import { type Shape, shapeAt } from "./shape.js";

// A schema that requires itself would ask for sections without end.
const DEEPEST = 16;

/** Whether a shape is one object with named fields. */
export function isSection([variant, other]: Shape): boolean {
  return !other && variant?.type === "map" && Boolean(variant.fields?.size);
}

/** Adds to an input each section whose absence the schema has refused. Says whether there was any. */
export function addSections(input: unknown, shape: Shape, { issues = [] }: SchemaResult<unknown>): boolean {
  let hasAdded = false;
  for (const names of issues.map(namesIn)) {
    const name = names.at(-1);
    const map = names
      .slice(0, -1)
      .reduce((at, segment) => at && getOwn(at as Record<string, unknown>, segment), input);
    if (name === undefined || !isRecord(map) || Object.hasOwn(map, name)) continue;
    if (names.length > DEEPEST || !isSection(shapeAt(shape, names))) continue;
    setOwn(map, name, {});
    hasAdded = true;
  }
  return hasAdded;
}
