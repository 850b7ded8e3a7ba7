// The single values that a `setting` can declare: a type's name, a list of allowed values, a range and a path.

import {
  ConversionError,
  convert,
  getOwn,
  isInstanceOf,
  quote,
  splitList,
  splitType,
} from "@ini/parser/internal";
import { paths } from "../system.js";
import type { FieldVariant, ValueSource } from "./field.js";

const ALIASES = { number: "float", boolean: "bool", path: "string", json: "string" };
const NUMERIC = /^(?:u?int\d*|float\d*|port|duration|size)$/;

/** Throws unless a `setting` knows a type's name. */
export function checkTypeName(name: string): void {
  if (name === "json[]" || !getOwn(ALIASES, name.replace(/\[\]$/, ""))) splitType(name);
}

/** The variant for the name of a single value's type. */
export function namedVariant(name: string): FieldVariant {
  if (name === "json") return { type: "json" };
  if (name !== "path") return { type: splitType(getOwn(ALIASES, name) ?? name).item };
  // The working directory may change later, and a path must not change with it.
  const workingDirectory = process.cwd();
  const refine = (path: string, { folder }: ValueSource): string => {
    const home = (): string => process.getBuiltinModule("node:os").homedir();
    return paths.resolve(folder() ?? workingDirectory, path.trim().replace(/^~(?=[\\/]|$)/, home));
  };
  return { type: "string", name, refine };
}

/** The variant for a list of allowed values. Text matches in another case too, if only one value does. */
export function choiceVariant(choices: readonly unknown[]): FieldVariant {
  const refine = (given: string, { subject }: ValueSource): unknown => {
    const text = given.trim();
    const exact = choices.filter((each) => String(each) === text);
    const matches =
      exact.length > 0
        ? exact.slice(0, 1)
        : choices.filter((each) => String(each).toLowerCase() === text.toLowerCase());
    if (matches.length === 1) return matches[0];
    throw new ConversionError(
      `${subject()}, not one of ${choices.map((each) => JSON.stringify(each)).join(", ")}`,
    );
  };
  return { type: "string", choices, refine };
}

/** Limits a numeric variant. `fail` throws for a wrong use. */
export function withRange(
  variant: FieldVariant,
  given: { min?: unknown; max?: unknown },
  fail: (problem: string) => never,
): FieldVariant {
  if (!NUMERIC.test(variant.type) || variant.validator)
    fail("min and max are only for numbers, ports, durations and sizes");
  const [min, max] = (["min", "max"] as const).map((name) => {
    const limit = given[name];
    if (
      limit === undefined ||
      typeof limit === "bigint" ||
      (typeof limit === "number" && !Number.isNaN(limit))
    )
      return limit;
    try {
      return convert(
        String(limit),
        splitType(variant.type).item,
        () => `${name} is ${quote(String(limit))}`,
      ) as number;
    } catch (error) {
      return fail((error as Error).message);
    }
  });
  if (min !== undefined && max !== undefined && min > max) fail("min is greater than max");
  const shown = (limit: unknown): string =>
    `${limit}${variant.type === "duration" && typeof limit === "number" ? "ms" : ""}`;
  const refine = (value: number, { subject }: ValueSource): number => {
    if (min !== undefined && value < min)
      throw new ConversionError(`${subject()}, below the minimum of ${shown(given.min)}`);
    if (max !== undefined && value > max)
      throw new ConversionError(`${subject()}, above the maximum of ${shown(given.max)}`);
    return value;
  };
  return { ...variant, min, max, refine };
}

/** Converts a default such as `"30s"`. A wrong one is a mistake in the program, so it throws even if it is never needed. */
export function convertDefault(
  type: unknown,
  options: { default?: unknown; secret?: boolean | undefined; separator?: string | undefined },
): unknown {
  const { default: given, secret: isSecret = false, separator } = options;
  if (given === undefined || given === null || typeof given === "function") return given;
  const subjectFor = (text: string) => (): string => `the default of a setting is ${quote(text, isSecret)}`;
  if (Array.isArray(type)) {
    const source = { subject: subjectFor(String(given)), isSecret: () => isSecret, folder: () => undefined };
    return choiceVariant(type).refine?.(String(given) as never, source);
  }
  if (typeof type !== "string" || type === "json") return given;
  const { item } = splitType(namedVariant(type.replace(/\[\]$/, "")).type);
  const convertItem = (each: unknown): unknown => {
    const isChecked =
      typeof each === "number"
        ? /int|port/.test(item)
        : typeof each === "string" && (each !== "" || item !== "url");
    return isChecked ? convert(String(each), item, subjectFor(String(each))) : each;
  };
  if (!type.endsWith("[]")) return convertItem(given);
  return (typeof given === "string" ? splitList(given, separator) : [given].flat()).map(convertItem);
}

/** Whether a converted default is of a variant's JavaScript type. */
export function isOfType(value: unknown, { type, choices }: FieldVariant): boolean {
  if (choices) return choices.includes(value);
  if (type === "string" || type === "url") return typeof value === "string";
  if (type === "bool") return typeof value === "boolean";
  if (type === "date") return isInstanceOf(value, Date);
  return NUMERIC.test(type)
    ? typeof value === "number" || typeof value === "bigint"
    : typeof value !== "function";
}
