import { Config, type ConfigValue } from "@ini/config";
import { typeNamed } from "@ini/config/internal";
import { ConversionError, convert, hasText, quote, toText } from "@ini/parser/internal";
import { UsageError } from "./arguments.js";

const UNTYPED = ["ini", "env", "properties"];
const VERSION_KEY = /version[^.]*(?:\.\d+)?$/i;
const VERSION = /^(?:[\^~<>=v ]*\d+(?:\.(?:\d+|[x*])){0,2}(?:[-+][\w.]+)?|\*)$/;
/** Matches the names of maps that hold only strings, and whose keys often contain dots, such as `labels`. */
export const STRING_MAP: RegExp = /dependencies$|labels$|^annotations$|^nodeSelector$/i;
// Maps with these names are assumed to hold only strings, unless they already have a value of another type.
const LIKELY_STRING_MAP = /packages$|^require|^(?:env|environment|data|stringData|engines)$/i;

/** Whether a format distinguishes `80` from `"80"`. */
export function isTyped(format: string): boolean {
  return !UNTYPED.includes(typeNamed(format)?.format ?? format);
}

/** Parses a JSON value, keeping large integers exact. */
export function fromJson(text: string): ConfigValue {
  try {
    JSON.parse(text);
  } catch {
    throw new UsageError("with --json, VALUE must be JSON; a string needs its double quotes");
  }
  return new Config({ parseEnv: false })
    .loadSources("json", `{"value": ${text}}`)
    .get("value") as ConfigValue;
}

/** Converts text to the type of the value that it replaces. Without an old value, see `parseIfLossless`. */
export function coerceLike(
  old: ConfigValue | undefined,
  text: string,
  format: string,
  key: string,
): ConfigValue {
  if (!isTyped(format)) return text;
  if (typeof old === "string") {
    // Many YAML parsers read `yes` as a boolean. Replacing it with the string `"false"` would be truthy.
    const isYamlBoolean = typeNamed(format)?.format === "yaml" && /^(yes|no|on|off)$/i.test(old);
    return isYamlBoolean && /^(true|false)$/.test(text) ? text === "true" : text;
  }
  // As a number, the version 3.10 would be 3.1.
  if (!hasText(old) || (VERSION_KEY.test(key) && typeof old === "number" && VERSION.test(text)))
    return parseIfLossless(text);
  const subject = (): string => `the new value of ${quote(key)}`;
  try {
    if (old instanceof Date) return convert(text, "date", subject);
    if (typeof old === "boolean") return convert(text, "bool", subject);
    const isInteger = /^[+-]?\d+$/.test(text);
    return isInteger && !Number.isSafeInteger(Number(text)) ? BigInt(text) : convert(text, "float", subject);
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    // A placeholder stands for a value of any type.
    if (/^\$\{.+\}$/.test(text)) return text;
    throw new ConversionError(
      `${error.message.replace(",", " is").replace(/;.*/, "")}, as the old one is; ini set --json changes a type`,
    );
  }
}

/** Keeps a new value a string if its siblings are similar strings: `1.4` stays one beside `serde = "1.0"`. */
export function coerceLikeSiblings(
  siblings: object,
  names: string[],
  value: ConfigValue,
  text: string,
): ConfigValue {
  const scalars = Object.entries(siblings).filter(([, each]) => hasText(each));
  if (scalars.length === 0) return STRING_MAP.test(names.at(-2) ?? "") ? text : value;
  if (scalars.some(([, each]) => typeof each !== "string")) return value;
  const alike = scalars.filter(([name, each]) => {
    if (VERSION_KEY.test(name) !== VERSION_KEY.test(String(names.at(-1)))) return false;
    return typeof parseIfLossless(each) === typeof value || (typeof value === "number" && VERSION.test(each));
  });
  const holdsOnlyStrings =
    Array.isArray(siblings) || [STRING_MAP, LIKELY_STRING_MAP].some((each) => each.test(names.at(-2) ?? ""));
  return holdsOnlyStrings || alike.length > scalars.length / 2 ? text : value;
}

/** Parses a number or a boolean only if it prints back the same: `5` is a number, but `05` stays a string. */
function parseIfLossless(text: string): ConfigValue {
  const candidates = [true, false, Number(text)].filter(
    (each) => typeof each === "boolean" || Number.isFinite(each),
  );
  return candidates.find((each) => toText(each) === text) ?? text;
}
