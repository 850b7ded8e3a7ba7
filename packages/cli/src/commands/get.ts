import type { Config, Key, ValueType } from "@ini/config";
import { decodeValue, splitType, toText } from "@ini/parser/internal";
import castArray from "lodash-es/castArray.js";
import { type Command, type Flags, READ_OPTIONS, UsageError } from "../arguments.js";
import { createConfig, withoutInterpolation } from "../files/config.js";
import { type InputFile, loadAll } from "../files/open.js";
import { checkUntagged } from "../files/tags.js";
import { print, toJson } from "../output.js";
import { type KeyTarget, PathError, resolveKey } from "../paths/resolve.js";

export const get: Command = {
  usage: "FILE KEY",
  summary: "print a value, or a section as JSON",
  example: "ini get pod.yaml 'spec.containers[name=web].image'",
  operands: [2, 2],
  options: [...READ_OPTIONS, "raw", "json", "section", "default", "type"],
  async run([name = "", keyText = ""], flags) {
    const type = flags.type === undefined ? undefined : checkedType(flags.type);
    const config = createConfig(flags);
    const [file] = (await loadAll(config, [name], flags)) as [InputFile];
    const { key, names } = findTarget(config, file, keyText, flags);
    checkUntagged(file, names);
    if (keyText === "." && names.length === 0) return print(toJson(config.data()));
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

/** Resolves KEY. With `--default`, a key that cannot be resolved counts as missing, and is no error. */
function findTarget(config: Config, file: InputFile, keyText: string, flags: Flags): KeyTarget {
  const missing = { key: keyText, names: [keyText], isAppend: false, pending: [] };
  try {
    const target = withoutInterpolation(config, flags, () => resolveKey(config, file, keyText, flags));
    return target.pending.length > 0 || keyText === "" ? missing : target;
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

/** Prints a value converted to `type`. It goes through `decode`, so that the rules of the file's dialect apply. */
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
  if (json) return print(toJson(value));
  const lines = castArray(value).map((item) => toText(item as string));
  return print(lines.join("\n"));
}

function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null || value instanceof Date;
}
