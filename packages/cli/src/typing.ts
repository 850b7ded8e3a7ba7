import { Config, type ConfigValue } from "@ini/config";
import { typeNamed } from "@ini/config/internal";
import { ConversionError, convert, hasText, quote, toText } from "@ini/parser/internal";
import { UsageError } from "./arguments.js";

const UNTYPED = ["ini", "env", "properties"];
const VERSION_KEY = /version[^.]*(?:\.\d+)?$/i;
const VERSION = /^(?:[\^~<>=v ]*\d+(?:\.(?:\d+|[x*])){0,2}(?:[-+][\w.]+)?|\*)$/;
/** The names of the maps in which their programs take nothing but text, under names that often have dots. */
export const FLAT_MAP: RegExp = /dependencies$|labels$|^annotations$|^nodeSelector$/i;
// These hold only text if they hold nothing else so far.
const OF_TEXTS = /packages$|^require|^(?:env|environment|data|stringData|engines)$/i;

/** Whether a format tells `80` from `"80"`. */
export function isTyped(format: string): boolean {
  return !UNTYPED.includes(typeNamed(format)?.format ?? format);
}

/** A JSON value, with large integers kept exact. */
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

/** Text in the type of the value that it replaces. A new one is a number or a boolean only if that prints back the same. */
export function typedLike(
  old: ConfigValue | undefined,
  text: string,
  format: string,
  key: string,
): ConfigValue {
  if (!isTyped(format)) return text;
  if (typeof old === "string") {
    // To many readers of YAML, `yes` is a boolean, and `"false"` would be true.
    const isSwitch = typeNamed(format)?.format === "yaml" && /^(yes|no|on|off)$/i.test(old);
    return isSwitch && /^(true|false)$/.test(text) ? text === "true" : text;
  }
  // As a number, the version 3.10 would be 3.1.
  if (!hasText(old) || (VERSION_KEY.test(key) && typeof old === "number" && VERSION.test(text)))
    return exactly(text);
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

/** A new value, as text if its neighbours are texts of its kind: versions, or numbers and booleans in quotes. */
export function typedAmong(
  neighbours: object,
  names: string[],
  value: ConfigValue,
  text: string,
): ConfigValue {
  const scalars = Object.entries(neighbours).filter(([, each]) => hasText(each));
  if (scalars.length === 0) return FLAT_MAP.test(names.at(-2) ?? "") ? text : value;
  if (scalars.some(([, each]) => typeof each !== "string")) return value;
  const alike = scalars.filter(([name, each]) => {
    if (VERSION_KEY.test(name) !== VERSION_KEY.test(String(names.at(-1)))) return false;
    return typeof exactly(each) === typeof value || (typeof value === "number" && VERSION.test(each));
  });
  const isOfTexts =
    Array.isArray(neighbours) || [FLAT_MAP, OF_TEXTS].some((each) => each.test(names.at(-2) ?? ""));
  return isOfTexts || alike.length > scalars.length / 2 ? text : value;
}

function exactly(text: string): ConfigValue {
  const candidates = [true, false, Number(text)].filter(
    (each) => typeof each === "boolean" || Number.isFinite(each),
  );
  return candidates.find((each) => toText(each) === text) ?? text;
}
