import { type DecodeOptions, readBytes, readVariable } from "@ini/base";
import { type Assignment, readAssignments } from "./assignments.js";
import { ownVariable, type Variables, writeVariable } from "./environment.js";
import { expandAll } from "./expansion.js";
import { glob, isFile, isGlob } from "./glob.js";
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
export function loadFiles(given: LoadArguments, isOptional: boolean): LoadResult {
  const last = given.at(-1);
  const options = typeof last === "object" && !(last instanceof URL) ? last : {};
  const [place = ".", ...names] = given.filter((each) => each !== options) as [(string | URL)?, ...string[]];
  const dir = String(place).startsWith("file:")
    ? process.getBuiltinModule("node:url").fileURLToPath(place)
    : String(place);
  if (fs.statSync(dir, { throwIfNoEntry: false })?.isFile()) {
    throw new TypeError(`the first argument is a folder, and "${dir}" is a file; write load(".", "${dir}")`);
  }
  const wanted = names.filter((name) => name !== undefined);
  const matches = (wanted.length > 0 ? wanted : [options.mode === undefined ? ".env" : ".env*"]).flatMap(
    (name) => {
      const path = paths.isAbsolute(name) ? name : paths.join(dir, name);
      if (isGlob(name) && !isFile(path)) return glob(dir, name, options.mode);
      return isOptional && !isFile(path) ? [] : [path];
    },
  );
  // A file that is named twice counts where it comes last.
  const files = [...new Set(matches.reverse())].reverse();
  const assignments = files.flatMap((filename) =>
    readAssignments(readBytes(fs, filename, filename, options.maxBytes), { ...options, filename }),
  );
  const values = valuesOf(assignments, options);
  const { env = process.env, override } = options;
  for (const [name, value] of Object.entries(values)) {
    if (override || ownVariable(env, name) === undefined) writeVariable(env, name, value);
  }
  return { files, values };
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
