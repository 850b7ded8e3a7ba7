import { checkFillable, isAnySchema, isOrdinaryObject } from "../bind/targets.js";

const PRIVATE_MEMBER = /\bthis\.#/;

/** Throws unless an object of defaults works the same as a copy, which is what each binding fills. */
export function checkDefaults(target: unknown): void {
  checkFillable(target);
  checkCopyable(target);
}

function checkCopyable(value: unknown): void {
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
  const hasBoundField =
    classes.length > 0 &&
    fields.some((field) => typeof field === "function" && /\bthis\b/.test(String(field)));
  if (hasBoundField || classes.some((type) => PRIVATE_MEMBER.test(String(type)))) {
    throw new TypeError(
      "define fills copies of its defaults, which cannot have #private members or arrow functions that use this; use plain fields and methods",
    );
  }
  for (const field of fields) checkCopyable(field);
}
