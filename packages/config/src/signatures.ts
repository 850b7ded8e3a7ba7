// The parameters of each method of `Config`. Callers in JavaScript have no compiler to tell them of a wrong argument.

import {
  checkArgument,
  checkOptions,
  isRecord,
  type OptionRules,
  type OptionType,
  PARSE_RULES,
  trimStack,
} from "@ini/parser/internal";
import type { CommandOptions, Options } from "./options.js";
import type { WarnOnce } from "./store/node.js";

/** One parameter of a call. */
interface Parameter {
  name: string;
  /** Without it, the parameter takes anything, or is checked where it is used. */
  accepts?: ((value: unknown) => boolean) | undefined;
  /** For an object of options, the type of each. */
  rules?: Readonly<Record<string, OptionType>>;
  isOptional?: boolean;
  /** Whether it may be left out, but not be `undefined`. */
  mayBeOmitted?: boolean;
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

const KEY: Parameter = { name: "key", accepts: (value) => isText(value) || Array.isArray(value) };
const PATH: Parameter = { name: "path", accepts: isPath };
const DIR: Parameter = { name: "dir", accepts: isPath };
const ADDRESS: Parameter = { name: "url", accepts: isPath };
const FORMAT: Parameter = { name: "format", accepts: isText };
const PREFIX: Parameter = { name: "prefix", accepts: isText };
const SECTION: Parameter = { name: "section", accepts: isText };
const FLAGS: Parameter = {
  name: "flags",
  accepts: (value) => Array.isArray(value) && value.every(isText),
};
const ARGV: Parameter = { name: "argv", accepts: Array.isArray };
const VARIABLES: Parameter = { name: "keysByVariable", accepts: (value) => Object(value) === value };
const LISTENER: Parameter = { name: "listener", accepts: (value) => typeof value === "function" };
const BINDING: Parameter[] = [any("target"), optional(any("options"))];
const VARIABLE_OPTIONS: Parameter = optionsOf({ typed: "boolean", empty: ["keep", "unset"] });
const ENV_OPTIONS: Parameter = optionsOf({
  files: "boolean",
  typed: "boolean",
  from: "any",
  mode: "string",
  exact: "boolean",
  empty: ["keep", "unset"],
  decrypt: "function",
});
const SOURCE_OPTIONS: Parameter = optionsOf({
  parseEnv: "boolean",
  variables: "string",
  secret: "boolean",
  optional: "boolean",
});
const REMOTE_OPTIONS: Parameter = optionsOf({
  headers: "object",
  tls: "object",
  timeout: "number",
  signal: "object",
  ...SOURCE_OPTIONS.rules,
});
const EXPLAIN_OPTIONS: Parameter = optionsOf({ redact: "boolean" });
const DUMP_OPTIONS: Parameter = optionsOf({ resolve: "boolean", redact: "boolean" });
const RELOAD_OPTIONS: Parameter = optionsOf({ validate: "any" });
const WATCH_OPTIONS: Parameter = optionsOf({
  validate: "any",
  interval: "number",
  settle: "number",
  timeout: "number",
});

/** The getters that take a default are not here. They are called on every request, and check their key themselves. */
const SIGNATURES: Record<string, readonly Parameter[]> = {
  withOptions: [any("options")],
  addDriver: [any("driver")],
  loadFiles: [several(PATH)],
  loadExists: [several(PATH)],
  loadFilesByFormat: [FORMAT, several(PATH)],
  loadExistsByFormat: [FORMAT, several(PATH)],
  loadFromDir: [DIR, optional(FORMAT)],
  loadStrings: [several(any("text"))],
  loadSources: [FORMAT, several(any("input"))],
  loadData: [several(any("data"))],
  loadOSEnvs: [VARIABLES, VARIABLE_OPTIONS],
  loadEnv: [optional(PREFIX), ENV_OPTIONS],
  loadSecrets: [DIR],
  loadFlags: [FLAGS, optional(ARGV)],
  loadRemote: [FORMAT, ADDRESS, REMOTE_OPTIONS],
  load: [any("source"), SOURCE_OPTIONS],
  data: [],
  keys: [],
  sections: [],
  isEmpty: [],
  explain: [KEY, EXPLAIN_OPTIONS],
  mapStruct: [KEY, ...BINDING],
  bindStruct: [KEY, ...BINDING],
  decode: BINDING,
  mapOnExists: [KEY, ...BINDING],
  define: [several(any("argument"))],
  set: [KEY, any("value"), optional(SECTION)],
  delete: [KEY],
  revert: [optional(KEY)],
  setData: [any("data")],
  clearData: [],
  dump: [optional(FORMAT), DUMP_OPTIONS],
  dumpTo: [any("writable"), optional(FORMAT), DUMP_OPTIONS],
  writeToFile: [PATH],
  // `save(undefined)` is more likely a missing path than a wish to write every file.
  save: [{ ...PATH, mayBeOmitted: true }],
  on: [any("event"), LISTENER],
  onChange: [KEY, LISTENER],
  reload: [RELOAD_OPTIONS],
  watch: [WATCH_OPTIONS],
  mustString: [KEY],
  mustInt: [KEY],
  mustFloat: [KEY],
  mustBool: [KEY],
  stringMap: [KEY],
  intMap: [KEY],
  subDataMap: [KEY],
  exists: [KEY],
};

/**
 * Wraps each method that has a signature, so that it checks its arguments first, and so that the stack of an error
 * about the input starts at its caller.
 */
export function checkCalls<Instance extends object>(
  prototype: Instance,
  warnOf: (instance: Instance) => WarnOnce,
): void {
  for (const [name, parameters] of Object.entries(SIGNATURES)) {
    const method = Reflect.get(prototype, name) as (...args: unknown[]) => unknown;
    const takesKeyAlone = parameters.length === 1 && parameters[0] === KEY;
    function checked(this: Instance, ...args: unknown[]): unknown {
      try {
        const isPlainKey = takesKeyAlone && args.length === 1 && typeof args[0] === "string";
        if (!isPlainKey) checkArguments(name, args, parameters, warnOf(this));
        return method.apply(this, args);
      } catch (error) {
        throw trimStack(error, checked);
      }
    }
    Object.defineProperties(checked, { name: { value: name }, length: { value: method.length } });
    Reflect.set(prototype, name, checked);
  }
}

/** A parameter that takes anything. */
function any(name: string): Parameter {
  return { name };
}

/** A parameter that may be left out. */
function optional({ name, accepts }: Parameter): Parameter {
  return { name, accepts, isOptional: true };
}

/** A parameter that may be given any number of times. */
function several({ name, accepts }: Parameter): Parameter {
  return { name, accepts, isRest: true };
}

function optionsOf(rules: Readonly<Record<string, OptionType>>): Parameter {
  return { name: "options", rules, isOptional: true };
}

/** Checks the options of a `Config`. */
export function checkConfigOptions(given: unknown, warn: WarnOnce): void {
  checkOptions("Config", given, CONFIG_RULES, warn);
}

/** Throws for an argument of the wrong type, and warns of surplus arguments. */
function checkArguments(
  call: string,
  args: readonly unknown[],
  parameters: readonly Parameter[],
  warn: WarnOnce,
): void {
  const last = parameters.at(-1);
  const count = last?.isRest ? Math.max(args.length, parameters.length - 1) : parameters.length;
  for (let index = 0; index < count; index++) {
    const { accepts, rules, isOptional, mayBeOmitted } = parameters[index] ?? (last as Parameter);
    const given: unknown = args[index];
    if ((isOptional && given === undefined) || (mayBeOmitted && index >= args.length)) continue;
    if (rules) checkOptions(call, given, rules, warn);
    else if (accepts && !accepts(given))
      checkArgument(
        false,
        usageOf(
          call,
          parameters.filter((each) => each !== VARIABLE_OPTIONS),
        ),
        given,
      );
  }
  if (args.length <= count) return;
  // `keys.filter(exists)` passes an index and the array too, which is no mistake.
  const isCallback = args.length === 3 && typeof args[1] === "number" && Array.isArray(args[2]);
  if (!isCallback && args.slice(count).some((given) => given !== undefined)) {
    warn(`${call} was given more than it takes; write ${usageOf(call, parameters)}`);
  }
}

function usageOf(call: string, parameters: readonly Parameter[]): string {
  const names = parameters.map(
    ({ name, isOptional, isRest }) => `${isRest ? "..." : ""}${name}${isOptional ? "?" : ""}`,
  );
  return `${call}(${names.join(", ")})`;
}
