import { convert, decodeText, type FieldTypes, isSecret, quote, readVariable } from "@ini/base";
import { restore } from "./environment.js";
import { readAssignments } from "./format/index.js";
import { type LoadArguments, type LoadResult, loadFiles, type ParseOptions, valuesOf } from "./load.js";

export {
  ConversionError,
  IniError,
  LimitError,
  OverflowError,
  ParseError,
  ResolveError,
  SourceError,
} from "@ini/base";
export type { LoadOptions, LoadResult, ParseOptions } from "./load.js";

const loaded = new Set<string>();

/** Loads files into the environment: `load("./", ".env*")`. A plain name that is missing is an error. */
export function load(...args: LoadArguments): LoadResult {
  return remember(loadFiles(args, { optional: false }));
}

/** Loads those of the files that exist. */
export function loadExists(...args: LoadArguments): LoadResult {
  return remember(loadFiles(args, { optional: true }));
}

/** The variables of a text, without setting any. */
export function parse(input: string | Uint8Array, options: ParseOptions = {}): Record<string, string> {
  return valuesOf(readAssignments(decodeText(input, options), options), { ...options, override: true });
}

/** A variable of the process. */
export function get(name: string, fallback = ""): string {
  return readVariable(process.env, name) ?? fallback;
}

/** A variable as an integer. Throws if it is set to anything else. */
export function int(name: string, fallback = 0): number {
  return typed(name, "int") ?? fallback;
}

/** A variable as a boolean. Throws if it is set to anything else. */
export function bool(name: string, fallback = false): boolean {
  return typed(name, "bool") ?? fallback;
}

/** Every file that was loaded, in order. */
export function loadedFiles(): string[] {
  return [...loaded];
}

/** Puts the process's environment back as it was before the first load. */
export function reset(): void {
  restore(process.env);
  loaded.clear();
}

export default { load, loadExists, parse, get, int, bool, loadedFiles, reset };

function remember(result: LoadResult): LoadResult {
  for (const file of result.files) loaded.add(file);
  return result;
}

function typed<Type extends keyof FieldTypes>(name: string, type: Type): FieldTypes[Type] | undefined {
  const text = get(name);
  return text.trim() ? convert(text, type, () => `env:${name} is ${quote(text, isSecret(name))}`) : undefined;
}
