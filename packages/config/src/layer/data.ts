import { ConversionError, checkDepth, isA, place, quote, stepsIn } from "@ini/base";

/** A value that is not a list or a map. */
export type Scalar = string | number | boolean | bigint | Date | null;

/** Anything that a configuration holds. */
export type ConfigValue = string | number | boolean | bigint | Date | null | ConfigValue[] | ConfigData;

/** A map of configuration values. */
export interface ConfigData {
  [name: string]: ConfigValue;
}

/** Nested data as a layer keeps it: a private copy, with a line for each field where that is known. */
export type Data = Scalar | Field[] | Map<string, Field>;

/** What a driver said of a field: its line and, for a number, its text. */
export interface Marked {
  line: number;
  written?: string | undefined;
}

/** A map's field or a list's item. */
export interface Field extends Marked {
  readonly data: Data;
  /** For a map, a separator that is known to be in no name within it. Such a map may be merged when it is first read. */
  readonly absentSeparator?: string | undefined;
}

/** How to copy: what to call the data in errors, and the lines that a driver marked. */
export interface Copying {
  name: string;
  separator: string;
  lines?: Map<object, Map<string | number, Marked>>;
}

/** Checks and copies what an application or a driver gave. */
export function toData(value: unknown, copying: Copying, path: string[] = [], depth = 0): Data {
  if (typeof value === "function" || typeof value === "symbol") {
    refuse(`a ${typeof value}`, copying, path);
  }
  if (typeof value !== "object" || value === null) return (value ?? null) as Scalar;
  if (isA(value, Date)) {
    if (Number.isNaN(value.getTime())) refuse("an invalid date", copying, path);
    // A driver's own kind of date, such as TOML's, remembers how it was written.
    return copying.lines && value instanceof Date ? value : new Date(value);
  }
  if (isA(value, URL)) return value.href;
  if (isA(value, RegExp) || isA(value, Promise) || ArrayBuffer.isView(value)) {
    refuse(`a ${value.constructor.name}`, copying, path);
  }
  const lines = copying.lines?.get(value);
  const field = (key: string | number, item: unknown): Field => {
    const { line, written } = lines?.get(key) ?? { line: 0 };
    const below = depth + stepsIn(String(key), copying.separator).length;
    checkDepth(below, copying.name, line);
    path.push(String(key));
    const data = toData(item, copying, path, below);
    path.pop();
    return { data, line, written };
  };
  if (Array.isArray(value) || isA(value, Set)) {
    return Array.from(value, (item, index) => field(index, item));
  }
  const fields = new Map<string, Field>();
  for (const [key, item] of isA(value, Map) ? value : Object.entries(value)) {
    if (item !== undefined) fields.set(String(key), field(key as string, item));
  }
  return fields;
}

function refuse(what: string, { name, separator }: Copying, path: string[]): never {
  throw new ConversionError(
    `${place(name)}: ${quote(path.join(separator))} is ${what}, not configuration data`,
  );
}
