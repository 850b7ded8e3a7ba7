// What the calls of the public class take. Callers in JavaScript have no compiler to tell them of a slip.

import {
  checkArgument,
  checkOptions,
  isRecord,
  type OptionRules,
  type OptionType,
  PARSE_RULES,
} from "@ini/parser/internal";
import type { CommandOptions, Options } from "./options.js";

type Warn = (message: string) => void;

/** One parameter of a call. */
export interface Parameter {
  name: string;
  /** Without it, the parameter takes anything, or is checked where it is used. */
  fits?: ((value: unknown) => boolean) | undefined;
  /** For an object of options: what each takes. */
  rules?: Readonly<Record<string, OptionType>>;
  isOptional?: boolean;
  isRest?: boolean;
}

const { noDefSection: _, ...INHERITED_RULES } = PARSE_RULES;
const CONFIG_RULES: OptionRules<Options & CommandOptions & { hook: unknown }> = {
  ...INHERITED_RULES,
  name: "string",
  readonly: "boolean",
  parseEnv: [true, false, "shell"],
  parseVar: "boolean",
  varOpen: "string",
  varClose: "string",
  sectionSep: "string",
  subsections: "boolean",
  tagName: "string",
  readFormat: "string",
  dumpFormat: "string",
  env: "object",
  hook: "function",
  // Not public: the command passes on what the table of file types says, and how a number was typed.
  rules: "object",
  spellingOf: "function",
  isPlainText: "boolean",
  replacesPlaceholders: "boolean",
};

const isText = (value: unknown): boolean => typeof value === "string";
const isPath = (value: unknown): boolean => isText(value) || (isRecord(value) && isText(value.href));

export const KEY: Parameter = { name: "key", fits: (value) => isText(value) || Array.isArray(value) };
export const PATH: Parameter = { name: "path", fits: isPath };
export const DIR: Parameter = { name: "dir", fits: isPath };
export const ADDRESS: Parameter = { name: "url", fits: isPath };
export const FORMAT: Parameter = { name: "format", fits: isText };
export const PREFIX: Parameter = { name: "prefix", fits: isText };
export const SECTION: Parameter = { name: "section", fits: isText };
export const FLAGS: Parameter = {
  name: "flags",
  fits: (value) => Array.isArray(value) && value.every(isText),
};
export const ARGV: Parameter = { name: "argv", fits: Array.isArray };
export const VARIABLES: Parameter = { name: "keysByVariable", fits: (value) => Object(value) === value };
export const LISTENER: Parameter = { name: "listener", fits: (value) => typeof value === "function" };
export const BINDING: Parameter[] = [any("target"), optional(any("options"))];
export const TYPING_OPTIONS: Parameter = optionsOf({ typed: "boolean" });
export const ENV_OPTIONS: Parameter = optionsOf({
  files: "boolean",
  typed: "boolean",
  from: "any",
  decrypt: "function",
});
export const SOURCE_OPTIONS: Parameter = optionsOf({
  parseEnv: "boolean",
  variables: "string",
  secret: "boolean",
  optional: "boolean",
});
export const REMOTE_OPTIONS: Parameter = optionsOf({
  headers: "object",
  tls: "object",
  timeout: "number",
  signal: "object",
  ...SOURCE_OPTIONS.rules,
});
export const EXPLAIN_OPTIONS: Parameter = optionsOf({ redact: "boolean" });
export const DUMP_OPTIONS: Parameter = optionsOf({ resolve: "boolean", redact: "boolean" });
export const RELOAD_OPTIONS: Parameter = optionsOf({ validate: "any" });
export const WATCH_OPTIONS: Parameter = optionsOf({
  validate: "any",
  interval: "number",
  settle: "number",
  timeout: "number",
});

/** A parameter that takes anything. */
export function any(name: string): Parameter {
  return { name };
}

/** A parameter that may be left out. */
export function optional({ name, fits }: Parameter): Parameter {
  return { name, fits, isOptional: true };
}

/** A parameter that may be given any number of times. */
export function several({ name, fits }: Parameter): Parameter {
  return { name, fits, isRest: true };
}

function optionsOf(rules: Readonly<Record<string, OptionType>>): Parameter {
  return { name: "options", rules, isOptional: true };
}

/** Checks the options of a `Config`. */
export function checkConfigOptions(given: unknown, warn: Warn): void {
  checkOptions("Config", given, CONFIG_RULES, warn);
}

/** Throws for an argument that does not fit, and warns of those that would be passed over. */
export function checkArguments(
  call: string,
  args: IArguments,
  parameters: readonly Parameter[],
  warn: Warn,
): void {
  const last = parameters.at(-1);
  const count = last?.isRest ? Math.max(args.length, parameters.length - 1) : parameters.length;
  for (let index = 0; index < count; index++) {
    const { fits, rules, isOptional } = parameters[index] ?? (last as Parameter);
    const given: unknown = args[index];
    if (isOptional && given === undefined) continue;
    if (rules) checkOptions(call, given, rules, warn);
    else if (fits && !fits(given))
      checkArgument(
        false,
        formOf(
          call,
          parameters.filter((each) => each !== TYPING_OPTIONS),
        ),
        given,
      );
  }
  if (args.length <= count) return;
  // `keys.filter(exists)` passes an index and the array too, which is no slip.
  const isCallback = args.length === 3 && typeof args[1] === "number" && Array.isArray(args[2]);
  if (!isCallback && [...args].slice(count).some((given) => given !== undefined)) {
    warn(`${call} was given more than it takes; write ${formOf(call, parameters)}`);
  }
}

function formOf(call: string, parameters: readonly Parameter[]): string {
  const names = parameters.map(
    ({ name, isOptional, isRest }) => `${isRest ? "..." : ""}${name}${isOptional ? "?" : ""}`,
  );
  return `${call}(${names.join(", ")})`;
}
