// What each call of the public class takes. Callers in JavaScript have no compiler to tell them of a slip.

import { checkArgument, checkOptions, fromCaller, isRecord, type OptionRules, type Takes } from "@ini/base";
import { PARSE_RULES } from "@ini/parser/internal";
import type { Options } from "./settings.js";

type Warn = (message: string) => void;
type Method = (...args: unknown[]) => unknown;

const { noDefSection: _, ...INHERITED_RULES } = PARSE_RULES;
const CONFIG_RULES: OptionRules<Options & { hook: unknown; rules: unknown; spellingOf: unknown }> = {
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
};
const DUMP_RULES = { resolve: "boolean", redact: "boolean" } as const;

const isText = (value: unknown): boolean => typeof value === "string";
const isPath = (value: unknown): boolean => isText(value) || (isRecord(value) && isText(value.href));
const isKey = (value: unknown): boolean => isText(value) || Array.isArray(value);

/** What a parameter of each name must be. Any other takes anything, or is checked where it is used. */
const PARAMETERS: Record<string, (value: unknown) => boolean> = {
  path: isPath,
  dir: isPath,
  url: isPath,
  key: isKey,
  format: isText,
  prefix: isText,
  section: isText,
  name: isText,
  flags: (value) => Array.isArray(value) && value.every(isText),
  argv: Array.isArray,
  keysByVariable: (value) => typeof value === "object" && value !== null,
  listener: (value) => typeof value === "function",
};

/** Each call's parameters, and its options. The getters of one value are left out, because they must be quick. */
const CALLS: Record<string, [parameters: string, options?: Record<string, Takes>]> = {
  withOptions: ["options"],
  addDriver: ["driver"],
  loadFiles: ["...path"],
  loadExists: ["...path"],
  loadFilesByFormat: ["format, ...path"],
  loadExistsByFormat: ["format, ...path"],
  loadFromDir: ["dir, format?"],
  loadStrings: ["...text"],
  loadData: ["...data"],
  loadSources: ["format, ...input"],
  loadOSEnvs: ["keysByVariable"],
  loadEnv: ["prefix?, options?", { files: "boolean" }],
  loadSecrets: ["dir"],
  loadFlags: ["flags, argv?"],
  loadRemote: [
    "format, url, options?",
    { headers: "object", tls: "object", timeout: "number", signal: "object", parseEnv: "boolean" },
  ],
  load: ["source, options?", { parseEnv: "boolean" }],
  mustString: ["key"],
  mustInt: ["key"],
  mustFloat: ["key"],
  mustBool: ["key"],
  stringMap: ["key"],
  intMap: ["key"],
  subDataMap: ["key"],
  exists: ["key"],
  data: [""],
  keys: [""],
  sections: [""],
  isEmpty: [""],
  explain: ["key, options?", { redact: "boolean" }],
  mapStruct: ["key, target, bindOptions?"],
  bindStruct: ["key, target, bindOptions?"],
  mapOnExists: ["key, target, bindOptions?"],
  decode: ["target, bindOptions?"],
  revert: ["key?"],
  define: ["...argument"],
  set: ["key, value, section?"],
  delete: ["key"],
  setData: ["data"],
  clearData: [""],
  dump: ["format?, options?", DUMP_RULES],
  dumpTo: ["writable, format?, dumpOptions?"],
  writeToFile: ["path"],
  save: ["path"],
  on: ["event, listener"],
  onChange: ["key, listener"],
  reload: ["options?", { validate: "any" }],
  watch: ["options?", { validate: "any", interval: "number", settle: "number", timeout: "number" }],
};

/** Checks the options of a `Config`. */
export function checkConfigOptions(options: unknown, warn: Warn): void {
  checkOptions("Config", options, CONFIG_RULES, warn);
}

/** Makes the methods of a class check their arguments first. `warnerOf` says where an instance's warnings go. */
export function checkCalls<Instance extends object>(
  prototype: Instance,
  warnerOf: (instance: Instance) => Warn,
): void {
  for (const name of Object.keys(CALLS)) {
    const parameters = CALLS[name]?.[0];
    const method = Reflect.get(prototype, name) as Method;
    // biome-ignore-start lint/complexity/noArguments: a rest parameter would be made for every call
    const checked = function (this: Instance, key: unknown): unknown {
      // Reads by one key are made on every request, so their arguments are not gathered into an array.
      const isUsual = parameters === "key" && typeof key === "string" && arguments.length === 1;
      try {
        if (isUsual) return method.call(this, key);
        const args = [...arguments];
        checkCall(name, args, warnerOf(this));
        return method.apply(this, args);
      } catch (error) {
        throw fromCaller(error, checked);
      }
    };
    // biome-ignore-end lint/complexity/noArguments: as above
    Reflect.set(prototype, name, Object.defineProperty(checked, "name", { value: name }));
  }
}

function checkCall(name: string, args: unknown[], warn: Warn): void {
  const [signature = "", options] = CALLS[name] ?? [];
  const form = `${name}(${signature})`;
  const parameters = signature.split(", ").filter(Boolean);
  const last = parameters.at(-1);
  const count = last?.startsWith("...") ? Math.max(args.length, parameters.length - 1) : parameters.length;
  for (let index = 0; index < count; index++) {
    const parameter = parameters[index] ?? (last as string);
    const given = args[index];
    if (parameter.endsWith("?") && given === undefined) continue;
    const word = parameter.replace("...", "").replace("?", "");
    if (word === "options" && options) checkOptions(name, given, options, warn);
    else checkArgument(PARAMETERS[word]?.(given) ?? true, form, given);
  }
  if (args.length > count && hasSurplus(args, count))
    warn(`${name} was given more than it takes; write ${form}`);
}

/** `keys.filter(exists)` passes an index and the array too, which is no slip. */
function hasSurplus(args: unknown[], count: number): boolean {
  const isCallback = args.length === 3 && typeof args[1] === "number" && Array.isArray(args[2]);
  return !isCallback && args.slice(count).some((given) => given !== undefined);
}
