import { assignmentOf, type Decrypt, looseName, SourceError } from "@ini/parser/internal";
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
export interface TypingOptions {
  /** Gives a variable the type of the value that it overrides, also in `get` and `data()`. */
  typed?: boolean | undefined;
}

/** Options of `loadEnv`. */
export interface EnvOptions extends TypingOptions {
  /** Whether `APP_DB_PASSWORD_FILE` names a file that holds `db.password`. */
  files?: boolean | undefined;
  /** .env files to read as variables below the process's own. Later ones win, and missing ones are skipped. */
  from?: PathLike | readonly PathLike[] | undefined;
  /** Decrypts dotenvx's `encrypted:` values in those files, which then count as secrets. */
  decrypt?: Decrypt | undefined;
}

/** A key for each variable. In a list of names, the key is the name in lower case. */
export type KeysByVariable = Readonly<Record<string, string>> | readonly string[];

/** Looks variables up in the process's environment first, and then in the .env files. */
export function environmentOf(
  options: ResolvedOptions,
  prefix = "",
  isTyped = false,
  fromFiles = new Map<string, Entry>(),
  files: string[] = [],
): Environment {
  const get = (name: string): Entry | undefined => {
    const text = envVariable(options, name);
    if (text === undefined) return fromFiles.get(name);
    const assignment = assignmentOf(options.env ?? process.env, name);
    const origin: Origin = assignment
      ? originOf({ ...assignment, name })
      : { kind: "variable", name: `env:${name}`, interpolation: "never" };
    return {
      ...variableEntry(name, text, origin, assignment?.line ?? 0, options),
      overrode: fromFiles.get(name),
    };
  };
  const envFileIndexOf = (entry: Entry): number | undefined =>
    fromFiles.get(entry.name) === entry ? files.indexOf(entry.origin.name) : undefined;
  return { prefix, isTyped, fromFiles, envFileIndexOf, get };
}

/** A loader for the named variables, each under its own key. */
export function mappedEnvLoader(
  options: ResolvedOptions,
  keys: KeysByVariable,
  envOptions?: TypingOptions,
): Loader<Layer> {
  const paths = new Paths(options);
  const { get } = environmentOf(options);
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
  envOptions?: EnvOptions,
): Loader<Layer> {
  const { options, warn } = context;
  if (given === undefined)
    warn('loadEnv needs a prefix; write loadEnv("APP_"), or loadEnv("") for every variable');
  const prefix = prefixOf(given);
  const from = [envOptions?.from ?? []].flat().map(toPath);
  const isTyped = envOptions?.typed === true;
  const matchesAnyCase = (name: string): boolean => name.toUpperCase().startsWith(prefix.toUpperCase());
  // To Windows, `app_port` and `APP_PORT` are one variable.
  const ignoresCase = process.platform === "win32" && (options.env ?? process.env) === process.env;
  const hasPrefix = (name: string): boolean => (ignoresCase ? matchesAnyCase(name) : name.startsWith(prefix));
  // `APP_LOG_FILE` is a plain value if `log.file` was loaded before this call. A reload never changes that decision.
  const pointsToFile = ({ name }: Entry): boolean =>
    Boolean(envOptions?.files) &&
    FILE_SUFFIX.test(name.slice(prefix.length)) &&
    keysMatchingWords(below.root, wordsOf(name.slice(prefix.length))).length === 0;

  return diskLoader(context, (disk) => {
    const fromFiles = readEnvFiles(disk, from, options, envOptions?.decrypt);
    const environment = environmentOf(options, prefix, isTyped, fromFiles, from);
    const all = [...new Set([...Object.keys(options.env ?? process.env), ...fromFiles.keys()])];
    const names = all.filter(hasPrefix).sort(byName);
    const other = names.length === 0 ? all.find(matchesAnyCase) : undefined;
    if (other) warn(`no variable starts with ${prefix}, but there is ${other}; match its case`);

    const entries = names.flatMap((name) => environment.get(name) ?? []);
    const plain = entries.filter((entry) => !pointsToFile(entry));
    const files = entries.filter(pointsToFile).flatMap((entry) => fileVariable(entry, prefix, plain));
    const { envFileIndexOf } = environment;
    const variables = plain.flatMap((entry) =>
      variableAfter(prefix, entry).map((each) => ({ ...each, envFileIndex: envFileIndexOf(entry) })),
    );
    const secrets = files.length > 0 ? readFileVariables(disk, files, options) : [];
    return {
      environment: envOptions?.files ? withFiles(environment, disk, options) : environment,
      variables: [...variables, ...secrets].map((each) => ({ ...each, isTyped })),
    };
  });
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

/** Parses a `NAME_FILE` variable, and throws if `NAME` is set too. An empty variable counts as not set. */
function fileVariable(entry: Entry, prefix: string, plain: Entry[]): FileVariable[] {
  const name = entry.name.replace(FILE_SUFFIX, "");
  const [variable] = variableAfter(prefix, { ...entry, name });
  if (!entry.raw || !variable) return [];
  const source = `env:${entry.name}`;
  const conflicting = plain.find((other) => looseName(other.name) === looseName(name) && other.raw);
  // `NAME_FILE` in the process overrides `NAME` in a .env file, which is usually a value for development.
  const isOverridden = conflicting?.origin.variable && !entry.origin.variable;
  if (conflicting && !isOverridden)
    throw new SourceError(`${source}: ${conflicting.name} is set too; unset one of them`);
  return [{ source, name, levels: variable.levels, file: String(entry.raw) }];
}
