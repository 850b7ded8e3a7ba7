import type { Decrypt, ProcessEnv } from "@ini/parser/internal";
import {
  checkArgument,
  checkOptions,
  DECODE_RULES,
  type DecodeOptions,
  isGlob,
  isInstanceOf,
  isRecord,
  type OptionRules,
  warn,
} from "@ini/parser/internal";
import { fs, paths } from "./system.js";

/** Options of `parse`. */
export interface ParseOptions extends DecodeOptions {
  /** Interpolates `${NAME}` from the files and the environment, except in single quotes. `"shell"` adds shell syntax. */
  expand?: boolean | "shell" | undefined;
  /** Upper-cases the names. */
  upperKeys?: boolean | undefined;
  /** The environment to use. The default is `process.env`. */
  env?: ProcessEnv | undefined;
  /** Lets the files override variables that are already set. The default is false for a load, and true for `parse`. */
  override?: boolean | undefined;
  /** Decrypts dotenvx's `encrypted:` values. */
  decrypt?: Decrypt | undefined;
}

/** Options of `load` and `loadExists`. */
export interface LoadOptions extends Omit<ParseOptions, "filename"> {
  /** Narrows `.env*` to `.env`, `.env.local`, `.env.MODE` and `.env.MODE.local`. */
  mode?: string | undefined;
  /** Looks in the folder and then in its parents, and stops at the first that has a match. */
  up?: boolean | undefined;
}

/** The arguments of a load: a folder, then file names or globs in it, and then options. */
export type LoadArguments =
  | [options?: LoadOptions]
  | [dir: string | URL | undefined, ...names: string[]]
  | [dir: string | URL | undefined, ...names: string[], options: LoadOptions];

/** The checked arguments of `load` or `loadExists`. */
export interface LoadRequest {
  dir: string;
  names: string[];
  options: LoadOptions;
  /** Whether a missing file is skipped. */
  optional: boolean;
}

const RULES: OptionRules<ParseOptions> = {
  expand: [true, false, "shell"],
  upperKeys: "boolean",
  env: "object",
  override: "boolean",
  decrypt: "function",
  ...DECODE_RULES,
};
const LIKE_ENV_FILE = /^\.env|\.env$|^env\./;

/** Checks the options of `parse`, and fills in its defaults. */
export function readParseOptions(given: unknown): ParseOptions {
  return { override: true, ...readOptions("parse", given, RULES) };
}

/** Checks the arguments of a load, and fills in its defaults. */
export function readRequest(call: "load" | "loadExists", given: LoadArguments): LoadRequest {
  const last: unknown = given.at(-1);
  const hasOptions = isRecord(last) && !isInstanceOf(last, URL);
  const { filename: _, ...rules } = RULES;
  const options = readOptions(call, hasOptions ? last : undefined, {
    mode: "string",
    up: "boolean",
    ...rules,
  });
  // Dropping `mode: null` would let a glob match the files of every environment, so it becomes an empty mode.
  if (hasOptions && last.mode === null) options.mode = "";
  const [first = ".", ...rest]: unknown[] = hasOptions ? given.slice(0, -1) : given;
  const optional = call === "loadExists";
  const usage = `${call}(folder, ...names, options?), such as ${call}(".", ".env", ".env.local")`;

  checkArgument(typeof first === "string" || isInstanceOf(first, URL), usage, first);
  const names: string[] = [];
  for (const name of rest) {
    if (name === undefined) continue;
    checkArgument(typeof name === "string", usage, name);
    checkArgument(optional || name !== "", usage, name);
    names.push(name);
  }
  const isUrl = String(first).startsWith("file:");
  const dir = isUrl ? process.getBuiltinModule("node:url").fileURLToPath(first) : String(first);
  checkFolder(call, dir, names, options);

  if (names.length === 0) names.push(options.mode === undefined ? ".env" : ".env*");
  if (options.mode !== undefined && !names.some(isGlob)) {
    warn(options, `the option mode of ${call} narrows only a glob; name ".env*", or no file at all`);
  }
  return { dir, names, options, optional };
}

/** Warns of unknown or invalid options, and returns the options without those that are `null` or `undefined`. */
function readOptions(call: string, given: unknown, rules: Parameters<typeof checkOptions>[2]): LoadOptions {
  const entries = Object.entries(isRecord(given) ? given : {});
  const options = Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== null));
  const { onWarning } = options;
  const report = (message: string): void => warn(typeof onWarning === "function" ? options : {}, message);
  // `path` and `processEnv` are options of the `dotenv` package, so they get a hint of their own.
  const { path, processEnv, ...others } = options;
  if (path !== undefined)
    report(`${call} has no option "path"; name the files, as in load(".", "custom.env")`);
  if (processEnv !== undefined) report(`${call} has no option "processEnv"; write { env: ... }`);
  checkOptions(call, isRecord(given) ? others : given, rules, report);
  return options;
}

function checkFolder(call: string, dir: string, names: string[], options: LoadOptions): void {
  const stats = fs.statSync(dir || ".", { throwIfNoEntry: false });
  if (stats?.isDirectory()) return;
  const problem = `the first argument is a folder, and "${dir}"`;
  const hint = `write ${call}(${[".", dir, ...names].map((each) => JSON.stringify(each)).join(", ")})`;
  if (stats?.isFile()) throw new TypeError(`${problem} is a file; ${hint}`);
  if (isGlob(dir) || LIKE_ENV_FILE.test(paths.basename(dir))) {
    warn(options, `${problem} is none; to load files of that name, ${hint}`);
  } else if (call === "load" && (names.length === 0 ? options.mode !== undefined : names.every(isGlob))) {
    // A missing plain name throws later, but a glob would silently match nothing.
    warn(options, `${problem} does not exist; use loadExists to allow that`);
  }
}
