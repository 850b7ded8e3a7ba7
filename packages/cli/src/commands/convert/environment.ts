import type { Config, ConfigData } from "@ini/config";
import { type NewValue, newValueOf, typeNamed } from "@ini/config/internal";
import { quote, unescapePlaceholders } from "@ini/parser/internal";
import type { Flags } from "../../arguments.js";
import { formatOf } from "../../files/open.js";
import { caution } from "../../output.js";
import { dumpedData } from "./data.js";
import { envLine, exportLine, respelled } from "./lines.js";
import { checkName, variablesOf } from "./variables.js";

const PLACEHOLDER = /(?<!\$)\$[{<] *(\w+)/g;
const SHELL_PLACEHOLDER = /(?<![$\\])\$(?:[{<] *)?(\w+)/g;

/** The keys that a .env file sets. `unfilled` is a configuration that fills no placeholders. */
export function dotenvKeys(unfilled: Config, flags: Flags): Set<string> {
  const formatAt = (key: string): string => formatOf(unfilled.explain(key)?.source ?? "", flags);
  return new Set(unfilled.keys().filter((key) => typeNamed(formatAt(key))?.format === "env"));
}

/** A configuration as `export` lines. Nothing in them is filled, so no text needs an escape. */
export function toShell(config: Config, kept: ReadonlySet<string>, flags: Flags): string {
  let lines = "";
  for (const [name, { key, text }] of variablesOf(config, dataOf(config, flags), kept)) {
    checkName(key, name);
    lines += `${exportLine(name, isFinal(flags) ? text : unescapePlaceholders(text, Boolean(flags["expand-shell"])))}\n`;
  }
  return lines;
}

/** A configuration as a .env file. If it came from such files alone, it keeps the comments of the first. */
export function toEnv(config: Config, kept: ReadonlySet<string>, flags: Flags): string {
  const variables = variablesOf(config, dataOf(config, flags), kept);
  const parseEnv = flags["expand-shell"] ? "shell" : true;
  const valueFor = (name: string): NewValue => {
    const text = variables.get(name)?.text ?? "";
    return isFinal(flags) ? asText(text) : newValueOf(name, text, { parseEnv });
  };
  if (kept.size < variables.size) {
    return Array.from(variables.keys(), (name) => `${envLine(name, valueFor(name))}\n`).join("");
  }
  return respelled(config.dump("env"), (name, own) => {
    if (flags.resolve) return valueFor(name);
    return own.placeholders === "live" && namesIn(own.text, flags).length > 0 ? own : asText(own.text);
  });
}

/** Warns of each value in `data` that refers to one of the `names` of its .env files, which other formats cannot. */
export function warnOfLostReferences(
  unfilled: Config,
  data: ConfigData,
  names: ReadonlySet<string>,
  flags: Flags,
): void {
  for (const key of names) {
    const about = unfilled.explain(key);
    // In its own value, a name means what it was before.
    const isAssigned = (name: string): boolean =>
      name === key ? Boolean(about?.overridden.length) : names.has(name);
    const name = namesIn(String(data[key]), flags).find(isAssigned);
    if (!name || !about) continue;
    const loss = `refers to another line, ${name}, but in the output it asks the environment`;
    caution(`${about.source}:${about.line}: ${quote(key)} ${loss}; pass --resolve to fill it in`);
  }
}

function namesIn(text: string, flags: Flags): string[] {
  const pattern = flags["expand-shell"] ? SHELL_PLACEHOLDER : PLACEHOLDER;
  return Array.from(text.matchAll(pattern), (match) => match[1] as string);
}

function dataOf(config: Config, { resolve }: Flags): ConfigData {
  // A variable refers to no key, so a % in it needs no escape.
  if (!resolve) config.withOptions({ parseVar: false });
  return dumpedData(config, { resolve });
}

function isFinal({ resolve, raw }: Flags): boolean {
  return Boolean(resolve || raw);
}

/** A value in which nothing is to be filled. */
export function asText(text: string): NewValue {
  return { text, placeholders: text.includes("${") || text.includes("$<") ? "literal" : "none" };
}
