import type { Config, Key, ValueType } from "@ini/config";
import { decodeValue, splitType, toText } from "@ini/parser/internal";
import castArray from "lodash-es/castArray.js";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { loadAll, type Opened } from "../files/open.js";
import { configFor, unfilled } from "../files/options.js";
import { checkUntagged } from "../files/tags.js";
import { print, toJson } from "../output.js";
import { follow, PathError, type Place } from "../paths/follow.js";

/** `ini get`. */
export const get: Command = {
  usage: "FILE KEY",
  summary: "print a value, or a section as JSON",
  example: "ini get pod.yaml 'spec.containers[name=web].image'",
  operands: [2, 2],
  options: [...READING, "raw", "json", "section", "default", "type"],
  async run([name = "", given = ""], flags) {
    const type = flags.type === undefined ? undefined : checkedType(flags.type);
    const config = configFor(flags);
    const [file] = (await loadAll(config, [name], flags)) as [Opened];
    const { key, names } = placeOf(config, file, given, flags);
    checkUntagged(file, names);
    if (given === "." && names.length === 0) return print(toJson(config.data()));
    if (type) return printTyped(config, key, type, flags);
    if (flags.default !== undefined && (config.get(key) ?? undefined) === undefined) {
      return print(flags.json ? toJson(flags.default) : flags.default);
    }
    // For a key that is missing, mustString throws with the nearest key as a hint.
    const value = config.exists(key) ? config.get(key) : config.mustString(key);
    if (flags.json || !castArray(value).every(isScalar)) return print(toJson(value));
    return print(Array.isArray(value) ? config.strings(key).join("\n") : config.string(key));
  },
};

/** Where KEY leads. With a default, one that cannot be followed is only missing. */
function placeOf(config: Config, file: Opened, given: string, flags: Flags): Pick<Place, "key" | "names"> {
  const missing = { key: given, names: [given] };
  try {
    const place = unfilled(config, flags, () => follow(config, file, given, flags));
    return place.inside.length > 0 || given === "" ? missing : place;
  } catch (error) {
    if (error instanceof PathError && flags.default !== undefined) return missing;
    throw error;
  }
}

function checkedType(type: string): ValueType {
  try {
    splitType(type);
    return type as ValueType;
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** Prints a value in the plain form of its type. Binding reads it, so that its file's own rules count. */
function printTyped(config: Config, key: Key, type: ValueType, { json, default: fallback }: Flags): number {
  const path = typeof key === "string" ? key : key.join(".");
  let { value } = config.decode<{ value: unknown }>(
    { value: undefined },
    { tags: { value: { key: path, type } } },
  );
  if (!config.exists(key)) value = undefined;
  if (value === undefined && fallback !== undefined) value = decodeValue(fallback, type);
  // For a key that is missing or empty, mustInt throws with the reason.
  value ??= config.mustInt(key);
  return print(
    json
      ? toJson(value)
      : castArray(value)
          .map((item) => toText(item as string))
          .join("\n"),
  );
}

function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null || value instanceof Date;
}
