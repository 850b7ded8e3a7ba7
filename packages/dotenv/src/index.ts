import "./version-check.js";
import {
  checkArgument,
  convert,
  decodeText,
  decryptAssignments,
  type FieldTypes,
  isSecret,
  processWide,
  quote,
  readAssignments,
  readVariable,
  restore,
  withCallerStack,
} from "@ini/parser/internal";
import {
  type LoadArguments,
  type LoadRequest,
  type ParseOptions,
  readParseOptions,
  readRequest,
} from "./arguments.js";
import { type LoadResult, loadFiles, mergeAssignments } from "./load.js";

export {
  ConversionError,
  IniError,
  LimitError,
  OverflowError,
  ParseError,
  ResolveError,
  SourceError,
} from "@ini/parser/internal";
export type { LoadOptions, ParseOptions } from "./arguments.js";
export type { LoadResult } from "./load.js";

const state = processWide("dotenv", () => ({ loaded: new Set<string>(), hasUpperKeys: false }));

/** Loads files into the environment: `load("./", ".env*")`. A plain name that is missing is an error. */
export function load(...args: LoadArguments): LoadResult {
  return withCallerStack(load, () => loadAndRemember(readRequest("load", args)));
}

/** Loads those of the files that exist. */
export function loadExists(...args: LoadArguments): LoadResult {
  return withCallerStack(loadExists, () => loadAndRemember(readRequest("loadExists", args)));
}

/** Returns the variables of a text, without setting any. */
export function parse(input: string | Uint8Array, options?: ParseOptions): Record<string, string> {
  const checked = readParseOptions(options);
  return withCallerStack(parse, () =>
    mergeAssignments(
      decryptAssignments(readAssignments(decodeText(input, checked), checked), checked),
      checked,
    ),
  );
}

/** Reads a variable of `process.env`. After a load with `upperKeys`, `get("port")` also finds `PORT`. */
export function get(name: string, fallback = ""): string {
  checkArgument(typeof name === "string", 'the name of a variable, such as "PORT"', name);
  const value = readVariable(process.env, name);
  if (value !== undefined || !state.hasUpperKeys) return value ?? fallback;
  return readVariable(process.env, name.toUpperCase()) ?? fallback;
}

/** A variable as an integer. Throws if it is set to anything else. */
export function int(name: string, fallback = 0): number {
  return withCallerStack(int, () => getAs(name, "int")) ?? fallback;
}

/** A variable as a boolean. Throws if it is set to anything else. */
export function bool(name: string, fallback = false): boolean {
  return withCallerStack(bool, () => getAs(name, "bool")) ?? fallback;
}

/** Every file that was loaded, in order. */
export function loadedFiles(): string[] {
  return [...state.loaded];
}

/** Puts the process's environment back as it was before the first load. */
export function reset(): void {
  restore(process.env);
  state.loaded.clear();
  state.hasUpperKeys = false;
}

/** All the functions in one object, for a default import. */
export default { load, loadExists, parse, get, int, bool, loadedFiles, reset };

function loadAndRemember(request: LoadRequest): LoadResult {
  const result = loadFiles(request);
  const { upperKeys, env = process.env } = request.options;
  if (upperKeys && env === process.env) state.hasUpperKeys = true;
  for (const file of result.files) state.loaded.add(file);
  return result;
}

function getAs<Type extends keyof FieldTypes>(name: string, type: Type): FieldTypes[Type] | undefined {
  const text = get(name);
  return text.trim() ? convert(text, type, () => `env:${name} is ${quote(text, isSecret(name))}`) : undefined;
}
