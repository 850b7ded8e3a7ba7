// Turns nested data, from an application or a driver, into entries.

import {
  ConversionError,
  checkDepth,
  formatLocation,
  isInstanceOf,
  isRecord,
  quote,
  setOwn,
  splitSegments,
} from "@ini/parser/internal";
import type { Entry, MergeRule, Scalar } from "./entry.js";
import type { Origin } from "./origin.js";

/** Anything that a configuration holds. */
export type ConfigValue = string | number | boolean | bigint | Date | null | ConfigValue[] | ConfigData;

/** A map of configuration values. */
export interface ConfigData {
  [name: string]: ConfigValue;
}

/** For each list and map that a driver has decoded: the line of each field and, for a number, its source text. */
export type FieldPositions = Map<object, Map<string | number, { line: number; text?: string | undefined }>>;

/** Where some data came from. */
export interface DataSource {
  origin: Origin;
  positions?: FieldPositions | undefined;
  /** Finds the line of a path, for a format that needs a second parse for that. */
  locate?: ((path: readonly (string | number)[]) => number | undefined) | undefined;
  /** Finds the paths that share the value at a path, for a format with aliases. */
  aliasesOf?: ((path: readonly (string | number)[]) => (string | number)[][]) | undefined;
}

/** Checks and copies what an application or a driver gave. The source's positions then hold for the copy. */
export function copyData(
  value: unknown,
  source: DataSource,
  separator: string,
  path: string[] = [],
  depth = 0,
): ConfigValue {
  const { origin, positions } = source;
  if (typeof value !== "object" || value === null) {
    if (typeof value === "function" || typeof value === "symbol") refuse(`a ${typeof value}`);
    return (value ?? null) as Scalar;
  }
  if (isInstanceOf(value, Date)) {
    if (Number.isNaN(value.getTime())) refuse("an invalid date");
    // A driver's own kind of date, such as TOML's, remembers how it was written.
    return positions && value instanceof Date ? value : new Date(value);
  }
  if (isInstanceOf(value, URL)) return value.href;
  if (isInstanceOf(value, RegExp) || isInstanceOf(value, Promise) || ArrayBuffer.isView(value)) {
    refuse(`a ${value.constructor.name}`);
  }

  const fields = positions?.get(value);
  const copyField = (key: string | number, field: unknown): ConfigValue => {
    const below = depth + splitSegments(String(key), separator).length;
    checkDepth(below, origin.name, fields?.get(key)?.line);
    path.push(String(key));
    const copied = copyData(field, source, separator, path, below);
    path.pop();
    return copied;
  };
  let copy: ConfigValue[] | ConfigData = {};
  if (Array.isArray(value) || isInstanceOf(value, Set)) {
    copy = Array.from(value, (item, index) => copyField(index, item));
  } else {
    for (const [key, field] of isInstanceOf(value, Map) ? value : Object.entries(value)) {
      if (field !== undefined) setOwn(copy, String(key), copyField(key as string, field));
    }
  }
  if (fields) positions?.set(copy, fields);
  return copy;

  function refuse(what: string): never {
    const key = quote(path.join(separator));
    throw new ConversionError(`${formatLocation(origin.name)}: ${key} is ${what}, not configuration data`);
  }
}

/** Creates the entry for some data, which must not change afterwards. */
export function dataEntry(data: ConfigValue, { origin, positions, locate, aliasesOf }: DataSource): Entry {
  // The keys of a flat format, such as `log` and `log.level`, are unrelated.
  const merge: MergeRule = origin.kind === "data" && !origin.isText ? "nest" : "join";
  type FieldPath = readonly (string | number)[];

  const entryOf = (value: ConfigValue, path: FieldPath, line: Entry["line"], text?: string): Entry => {
    const name = String(path.at(-1) ?? "");
    if (!Array.isArray(value) && !isRecord(value)) {
      const entry = { name, merge, origin, line, raw: value, text };
      return aliasesOf ? { ...entry, aliases: () => aliasesOf(path) } : entry;
    }
    const fieldOf = (key: string | number, field: ConfigValue): Entry => {
      const position = positions?.get(value)?.get(key);
      const below = [...path, key];
      return entryOf(
        field,
        below,
        locate ? () => locate(below) ?? 0 : position?.line || line,
        position?.text,
      );
    };
    if (Array.isArray(value)) {
      return { name, merge, origin, line, raw: value.map((item, index) => fieldOf(index, item)) };
    }
    const children = (): Entry[] => Object.keys(value).map((key) => fieldOf(key, value[key] as ConfigValue));
    return { name, merge, origin, line, children };
  };
  return entryOf(data, [], 0);
}

/** Creates the root entry of a source. A map with the default section's name counts as the top level. */
export function rootEntry(data: ConfigData, source: DataSource): Entry {
  const root = dataEntry(data, source);
  const children: Entry["children"] = (paths) =>
    (root.children?.(paths) ?? []).flatMap((entry) =>
      entry.children && paths.isDefault(entry.name) ? entry.children(paths) : entry,
    );
  return { ...root, children };
}

/** Checks and copies an object as the root of a source. */
export function objectEntry(value: unknown, source: DataSource, separator: string): Entry {
  if (!isRecord(value)) throw new TypeError(`${source.origin.name}: expected an object of keys and values`);
  return rootEntry(copyData(value, source, separator) as ConfigData, source);
}
