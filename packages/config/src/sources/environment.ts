import { assignmentOf, type Decrypt, isGlob, looseName } from "@ini/parser/internal";
import { envVariable, type ResolvedOptions } from "../options.js";
import type { Entry } from "../store/entry.js";
import type { Environment, Layer, Loader, Variable } from "../store/layer.js";
import type { Origin } from "../store/origin.js";
import { Paths } from "../store/paths.js";
import type { View } from "../store/view.js";
import { keysMatchingWords, wordsOf } from "../store/words.js";
import type { SourceContext } from "./context.js";
import { originOf, readEnvFiles } from "./env-files.js";
import { type Disk, diskLoader, type PathLike, toPath } from "./files.js";
import { type FileVariable, readFileVariables } from "./secrets.js";
import { byName, prefixOf, variableAfter, variableEntry } from "./variables.js";

const FILE_SUFFIX = /(?<=[^_])_+FILE$/i;

/** Options of `loadOSEnvs`. */
export interface VariableOptions {
  /** Gives a variable the type of the value that it overrides, also in `get` and `data()`. */
  typed?: boolean | undefined;
  /** With `"unset"`, an empty variable is skipped. */
  empty?: "keep" | "unset" | undefined;
}

/** Options of `loadEnv`. */
export interface EnvOptions extends VariableOptions {
  /** Whether `APP_DB_PASSWORD_FILE` names a file that holds `db.password`. */
  files?: boolean | undefined;
  /** .env files or globs to read as variables below the process's own. Later ones win, and missing ones are skipped. */
  from?: PathLike | readonly PathLike[] | undefined;
  /** Narrows a glob such as `.env*` to `.env`, `.env.local`, `.env.MODE` and `.env.MODE.local`. */
  mode?: string | undefined;
  /** Whether a name keeps its case, only `__` separates levels, and nothing is matched loosely. */
  exact?: boolean | undefined;
  /** Decrypts dotenvx's `encrypted:` values in those files, which then count as secrets. */
  decrypt?: Decrypt | undefined;
}

/** A key for each variable. In a list of names, the key is the name in lower case. */
export type KeysByVariable = Readonly<Record<string, string>> | readonly string[];

/** Looks variables up in the process's environment first, and then in the .env files. */
export function environmentOf(
  options: ResolvedOptions,
  envOptions: EnvOptions = {},
  fromFiles = new Map<string, Entry>(),
): Environment {
  const get = (name: string): Entry | undefined => {
    const text = envVariable(options, name);
    if (text === undefined || (envOptions.empty === "unset" && text.trim() === ""))
      return fromFiles.get(name);
    const assignment = assignmentOf(options.env ?? process.env, name);
    // What @ini/dotenv has put into the process overrides the files in `from`, but not the process's own variables.
    const origin: Origin = assignment
      ? originOf({ ...assignment, name }, Number.MAX_SAFE_INTEGER)
      : { kind: "variable", name: `env:${name}`, interpolation: "never" };
    return {
      ...variableEntry(name, text, origin, assignment?.line ?? 0, options),
      overrode: fromFiles.get(name),
    };
  };
  return { prefix: "", isTyped: envOptions.typed === true, fromFiles, get };
}

/** A loader for the named variables, each under its own key. */
export function mappedEnvLoader(
  options: ResolvedOptions,
  keys: KeysByVariable,
  envOptions?: VariableOptions,
): Loader<Layer> {
  const paths = new Paths(options);
  const { get } = environmentOf(options, envOptions ?? {});
  const mappings: [string, string][] = Array.isArray(keys)
    ? keys.map((name) => [name, ""])
    : Object.entries(keys);
  const read = ([name, key]: [string, string]): Variable[] => {
    const entry = get(name);
    const levels = paths.segments(key || name.toLowerCase());
    return entry ? [{ levels, matching: "levels", entry, isTyped: envOptions?.typed }] : [];
  };
  return { read: () => ({ variables: mappings.flatMap(read) }) };
}

/** A loader for the variables with a prefix. Each sets the loaded key that its name matches, or else a new key. */
export function prefixedEnvLoader(
  context: SourceContext,
  below: View,
  given: string,
  envOptions: EnvOptions,
): Loader<Layer> {
  const { options, warn } = context;
  const prefix = checkedPrefix(given, warn);
  const start = prefix ?? "";
  const from = [envOptions.from ?? (envOptions.mode === undefined ? [] : ".env*")].flat().map(toPath);
  if (envOptions.mode !== undefined && !from.some(isGlob))
    warn('the option mode of loadEnv narrows only a glob; write from: ".env*"');
  // `APP_LOG_FILE` is a plain value if `log.file` was loaded before this call. A reload never changes that decision.
  const pointsToFile = ({ name }: Entry): boolean =>
    Boolean(envOptions.files) &&
    FILE_SUFFIX.test(name.slice(start.length)) &&
    keysMatchingWords(below.root, wordsOf(name.slice(start.length))).length === 0;

  return diskLoader(context, (disk) => {
    const fromFiles = readEnvFiles(disk, from, options, envOptions);
    const environment = {
      ...environmentOf(options, envOptions, fromFiles),
      prefix,
      isExact: envOptions.exact,
    };
    const names = prefix === undefined ? [] : namesWithPrefix(context, prefix, fromFiles.keys());
    const entries = names.flatMap((name) => environment.get(name) ?? []);
    const plain = entries.filter((entry) => !pointsToFile(entry));
    const files = entries.filter(pointsToFile).flatMap((entry) => fileVariable(entry, start, plain));
    // Without a prefix, most `_FILE` variables are meant for other programs, and must not stop this one.
    const secrets =
      files.length > 0 ? readFileVariables(disk, files, options, { failsLater: prefix === "" }) : [];
    const variables = [...plain.flatMap((entry) => variableAfter(start, entry)), ...secrets];
    return {
      environment: envOptions.files ? withFiles(environment, disk, options) : environment,
      variables: variables.map((each) => ({
        ...(envOptions.exact ? asExact(each) : each),
        isTyped: environment.isTyped,
      })),
    };
  });
}

function checkedPrefix(given: string | undefined, warn: SourceContext["warn"]): string | undefined {
  if (given === undefined) {
    warn('loadEnv needs a prefix; write loadEnv("APP_"), or loadEnv("") for every variable');
    return undefined;
  }
  if (/(?:^|[\\/])\.env\b|\.env$/.test(given)) {
    warn(
      `loadEnv takes a prefix first, and not a file; write loadEnv("", { from: ${JSON.stringify(given)} })`,
    );
  }
  return prefixOf(given);
}

/** The names with a prefix among the variables of the process and of the .env files, in order. */
function namesWithPrefix(
  { options, warn }: SourceContext,
  prefix: string,
  inFiles: Iterable<string>,
): string[] {
  const { env = process.env } = options;
  const all = [...new Set([...Object.keys(env), ...inFiles])];
  const inAnyCase = all.filter((name) => name.toUpperCase().startsWith(prefix.toUpperCase()));
  // To Windows, `app_port` and `APP_PORT` are one variable.
  const ignoresCase = process.platform === "win32" && env === process.env;
  const names = ignoresCase ? inAnyCase : inAnyCase.filter((name) => name.startsWith(prefix));
  if (names.length === 0 && inAnyCase[0])
    warn(`no variable starts with ${prefix}, but there is ${inAnyCase[0]}; match its case`);
  return names.sort(byName);
}

function asExact(variable: Variable): Variable {
  const { entry } = variable;
  return { ...variable, matching: "exact", entry: { ...entry, origin: { ...entry.origin, isExact: true } } };
}

/** Wraps an environment so that looking up `NAME` reads the file that `NAME_FILE` points to, if that is set. */
function withFiles(environment: Environment, disk: Disk, options: ResolvedOptions): Environment {
  const secrets = new Map<string, Entry | undefined>();
  const get = (name: string): Entry | undefined => {
    const [own, pointer] = [environment.get(name), environment.get(`${name}_FILE`)];
    if (pointer && !secrets.has(name)) {
      const files = fileVariable(pointer, "", own ? [own] : []);
      secrets.set(name, readFileVariables(disk, files, options)[0]?.entry);
    }
    return secrets.get(name) ?? own;
  };
  return { ...environment, get };
}

/** Parses a `NAME_FILE` variable. An empty variable counts as not set. */
function fileVariable(pointer: Entry, prefix: string, plain: Entry[]): FileVariable[] {
  const name = pointer.name.replace(FILE_SUFFIX, "");
  const [variable] = variableAfter(prefix, { ...pointer, name });
  if (!pointer.raw || !variable) return [];
  const other = plain.find((each) => looseName(each.name) === looseName(name) && each.raw);
  // `NAME_FILE` in the process overrides `NAME` in a .env file, which is usually a value for development.
  const isOverridden = other?.origin.variable && !pointer.origin.variable;
  return [{ pointer, name, levels: variable.levels, conflictsWith: isOverridden ? undefined : other?.name }];
}
