import { type DecodeOptions, decodeText, isGlob, readBytes, readVariable } from "@ini/base";
import { ownVariable, type Variables, writeVariable } from "./environment.js";
import { expandAll } from "./expansion.js";
import { type Assignment, readAssignments } from "./format/index.js";
import { glob, isFile } from "./glob.js";
import { fs, paths } from "./system.js";

/** Options of `parse`. */
export interface ParseOptions extends DecodeOptions {
  /** Fills `${NAME}` placeholders from the files and the environment, except in single quotes. */
  expand?: boolean | undefined;
  /** Upper-cases the names. */
  upperKeys?: boolean | undefined;
  /** The environment: `process.env`. */
  env?: Variables | undefined;
}

/** Options of `load` and `loadExists`. */
export interface LoadOptions extends Omit<ParseOptions, "filename"> {
  /** Lets the files win over variables that the process already has. */
  override?: boolean | undefined;
  /** Narrows `.env*` to `.env`, `.env.local`, `.env.MODE` and `.env.MODE.local`. */
  mode?: string | undefined;
}

/** The files that were read, in order, and their merged values. */
export interface LoadResult {
  files: string[];
  values: Record<string, string>;
}

/** A folder, names or globs in it, and options last. */
export type LoadArguments =
  | [options?: LoadOptions]
  | [dir: string | URL | undefined, ...names: string[]]
  | [dir: string | URL | undefined, ...names: string[], options: LoadOptions];

/** Reads all the files, and only then sets their variables. */
export function loadFiles(given: LoadArguments, { optional }: { optional: boolean }): LoadResult {
  const { dir, names, options } = readArguments(given);
  const matches = names.flatMap((name) => {
    const path = paths.isAbsolute(name) ? name : paths.join(dir, name);
    if (isGlob(name) && !isFile(path)) return glob(dir, name, options.mode);
    return optional && !isFile(path) ? [] : [path];
  });
  // A file that is named twice counts where it comes last.
  const files = [...new Set(matches.reverse())].reverse();
  const assignments = files.flatMap((filename) => {
    const reading = { ...options, filename };
    const bytes = readBytes(fs, filename, filename, options.maxBytes);
    return readAssignments(decodeText(bytes, reading), reading);
  });
  const values = valuesOf(assignments, options);
  const { env = process.env, override } = options;
  for (const [name, value] of Object.entries(values)) {
    if (override || ownVariable(env, name) === undefined) writeVariable(env, name, value);
  }
  return { files, values };
}

function readArguments(given: LoadArguments): { dir: string; names: string[]; options: LoadOptions } {
  const last = given.at(-1);
  const options = typeof last === "object" && !(last instanceof URL) ? last : {};
  const [place = ".", ...rest] = given.filter((each) => each !== options) as [(string | URL)?, ...string[]];
  const isUrl = String(place).startsWith("file:");
  const dir = isUrl ? process.getBuiltinModule("node:url").fileURLToPath(place) : String(place);
  if (fs.statSync(dir, { throwIfNoEntry: false })?.isFile()) {
    throw new TypeError(`the first argument is a folder, and "${dir}" is a file; write load(".", "${dir}")`);
  }
  const names = rest.filter((name) => name !== undefined);
  if (names.length === 0) names.push(options.mode === undefined ? ".env" : ".env*");
  return { dir, names, options };
}

/** The values that assignments leave, later ones winning. */
export function valuesOf(written: Assignment[], options: LoadOptions): Record<string, string> {
  const { env = process.env, upperKeys, expand, override } = options;
  const assignments = upperKeys
    ? written.map((each) => ({ ...each, name: each.name.toUpperCase() }))
    : written;
  if (!expand) return Object.fromEntries(assignments.map(({ name, value }) => [name, value]));
  const outside = {
    winning: (name: string) => (override ? undefined : ownVariable(env, name)),
    other: (name: string) => readVariable(env, name) ?? readVariable(process.env, name),
  };
  return Object.fromEntries(expandAll(assignments, outside, options));
}
