import type { Config, ConfigData } from "@ini/config";
import { type NewValue, newValueOf, typeNamed } from "@ini/config/internal";
import { quote, unescapePlaceholders } from "@ini/parser/internal";
import type { Flags } from "../../arguments.js";
import { dumpedData } from "../../files/config.js";
import { formatOf } from "../../files/open.js";
import { warn } from "../../output.js";
import { envLine, exportLine, rewriteForShell } from "./lines.js";
import { checkName, variablesOf } from "./variables.js";

const PLACEHOLDER = /(?<!\$)\$[{<] *(\w+)/g;
const SHELL_PLACEHOLDER = /(?<![$\\])\$(?:[{<] *)?(\w+)/g;

/** The keys that come from .env files. `rawConfig` must have interpolation turned off. */
export function dotenvKeys(rawConfig: Config, flags: Flags): Set<string> {
  const formatAt = (key: string): string => formatOf(rawConfig.explain(key)?.source ?? "", flags);
  return new Set(rawConfig.keys().filter((key) => typeNamed(formatAt(key))?.format === "env"));
}

/** Serializes a configuration as `export` lines. They are never interpolated, so placeholders are unescaped. */
export function toShell(config: Config, envKeys: ReadonlySet<string>, flags: Flags): string {
  let lines = "";
  for (const [name, { key, text }] of variablesOf(config, dataOf(config, flags), envKeys)) {
    checkName(key, name);
    lines += `${exportLine(name, isLiteralOutput(flags) ? text : unescapePlaceholders(text, Boolean(flags["expand-shell"])))}\n`;
  }
  return lines;
}

/** Serializes a configuration as a .env file. If all inputs are .env files, the first one's comments are kept. */
export function toEnv(config: Config, envKeys: ReadonlySet<string>, flags: Flags): string {
  const variables = variablesOf(config, dataOf(config, flags), envKeys);
  const parseEnv = flags["expand-shell"] ? "shell" : true;
  const valueFor = (name: string): NewValue => {
    const text = variables.get(name)?.text ?? "";
    return isLiteralOutput(flags) ? literalValue(text) : newValueOf(name, text, { parseEnv });
  };
  if (envKeys.size < variables.size) {
    return Array.from(variables.keys(), (name) => `${envLine(name, valueFor(name))}\n`).join("");
  }
  return rewriteForShell(config.dump("env"), (name, before) => {
    if (flags.resolve) return valueFor(name);
    const hasReference = before.placeholders === "live" && referencedNames(before.text, flags).length > 0;
    return hasReference ? before : literalValue(before.text);
  });
}

/** Warns of each .env value that refers to another line, as in `URL=${HOST}/x`. Other formats cannot do that. */
export function warnOfLostReferences(
  rawConfig: Config,
  data: ConfigData,
  names: ReadonlySet<string>,
  flags: Flags,
): void {
  for (const key of names) {
    const origin = rawConfig.explain(key);
    // In `P=${P}:x`, the name refers to another line only if an earlier line sets it.
    const isAssigned = (name: string): boolean =>
      name === key ? Boolean(origin?.overridden.length) : names.has(name);
    const name = referencedNames(String(data[key]), flags).find(isAssigned);
    if (!name || !origin) continue;
    const loss = `refers to another line, ${name}, but in the output it asks the environment`;
    warn(`${origin.source}:${origin.line}: ${quote(key)} ${loss}; pass --resolve to fill it in`);
  }
}

function referencedNames(text: string, flags: Flags): string[] {
  const pattern = flags["expand-shell"] ? SHELL_PLACEHOLDER : PLACEHOLDER;
  return Array.from(text.matchAll(pattern), (match) => match[1] as string);
}

function dataOf(config: Config, { resolve }: Flags): ConfigData {
  // Variables have no `%(key)s` references, so a % in them needs no escape.
  if (!resolve) config.withOptions({ parseVar: false });
  return dumpedData(config, { resolve });
}

function isLiteralOutput({ resolve, raw }: Flags): boolean {
  return Boolean(resolve || raw);
}

/** Wraps text as a value that must not be interpolated. */
export function literalValue(text: string): NewValue {
  return { text, placeholders: text.includes("${") || text.includes("$<") ? "literal" : "none" };
}
