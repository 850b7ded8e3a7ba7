import { looseName, SourceError } from "@ini/base";
import { type Settings, variable } from "../settings.js";
import type { Layer } from "../store/layer.js";
import type { Loader } from "../store/loader.js";
import { endsOf, reach, wordsOf } from "../store/names.js";
import type { Origin } from "../store/origin.js";
import { Paths } from "../store/paths.js";
import type { Variable } from "../store/variables.js";
import type { View } from "../store/view.js";
import type { Context } from "./context.js";
import { diskLoader } from "./files.js";
import { byName, type FileVariable, readFileVariables } from "./secrets.js";

const FILE_SUFFIX = /(?<=[^_])_+FILE$/i;

/** Options of `loadEnv`. */
export interface EnvOptions {
  /** Whether `APP_DB_PASSWORD_FILE` names a file that holds `db.password`. */
  files?: boolean | undefined;
}

/** A key for each variable. In a list of names, the key is the name in lower case. */
export type KeysByVariable = Readonly<Record<string, string>> | readonly string[];

/** A loader for the named variables, each under its own key. */
export function mappedEnvLoader(settings: Settings, keys: KeysByVariable): Loader<Layer> {
  const paths = new Paths(settings);
  const wanted: [string, string][] = Array.isArray(keys)
    ? keys.map((name) => [name, ""])
    : Object.entries(keys);
  const read = ([name, key]: [string, string]): Variable[] =>
    variableOf(settings, name, paths.steps(key || name.toLowerCase()), "levels");
  return { read: () => ({ variables: wanted.flatMap(read) }) };
}

/** A loader for the variables with a prefix, each under the loaded key that it spells, or else a new one. */
export function prefixedEnvLoader(
  context: Context,
  below: View,
  given: string,
  options?: EnvOptions,
): Loader<Layer> {
  const { settings, warn } = context;
  if (given === undefined)
    warn('loadEnv needs a prefix; write loadEnv("APP_"), or loadEnv("") for every variable');
  const prefix = /[a-z\d]$/i.test(given) ? `${given}_` : given;
  const isInOtherCase = (name: string): boolean => name.toUpperCase().startsWith(prefix.toUpperCase());
  // To Windows, `app_port` and `APP_PORT` are one variable.
  const ignoresCase = process.platform === "win32" && (settings.env ?? process.env) === process.env;
  const hasPrefix = (name: string): boolean => (ignoresCase ? isInOtherCase(name) : name.startsWith(prefix));
  const names = (): string[] =>
    Object.keys(settings.env ?? process.env)
      .filter((name) => hasPrefix(name) && /[^_]/.test(name.slice(prefix.length)))
      .sort(byName);
  const read = (name: string): Variable[] =>
    variableOf(settings, name, levelsOf(name.slice(prefix.length)), "words");
  const other =
    names().length === 0 ? Object.keys(settings.env ?? process.env).find(isInOtherCase) : undefined;
  if (other && !hasPrefix(other))
    warn(`no variable starts with ${prefix}, but there is ${other}; match its case`);
  if (!options?.files) return { read: () => ({ variables: names().flatMap(read) }) };

  // Names are judged by what lay below at the call, so that no reload turns a log's path into its content.
  const namesFile = (name: string): boolean => {
    const key = name.slice(prefix.length);
    return FILE_SUFFIX.test(key) && !endsOf(reach(below.root, wordsOf(key))).some((found) => found.value);
  };
  return diskLoader(context, (disk) => {
    const plain = names().filter((name) => !namesFile(name));
    const files = names()
      .filter(namesFile)
      .flatMap((name) => fileVariable(settings, prefix, name, plain));
    return { variables: [...plain.flatMap(read), ...readFileVariables(disk, files)] };
  });
}

/** What a `_FILE` variable asks for. An empty variable, of either form, counts as not set. */
function fileVariable(settings: Settings, prefix: string, name: string, plain: string[]): FileVariable[] {
  const file = variable(settings, name);
  if (!file) return [];
  const source = originOf(name).name;
  const key = name.slice(prefix.length).replace(FILE_SUFFIX, "");
  const rival = plain.find(
    (other) => looseName(other) === looseName(prefix + key) && variable(settings, other),
  );
  if (rival) throw new SourceError(`${source}: ${rival} is set too; unset one of them`);
  return [{ source, levels: levelsOf(key), file }];
}

function variableOf(
  settings: Settings,
  name: string,
  levels: string[],
  reach: Variable["reach"],
): Variable[] {
  const raw = variable(settings, name);
  return raw === undefined
    ? []
    : [{ levels, reach, entry: { name, merge: "join", origin: originOf(name), line: 0, raw } }];
}

function levelsOf(name: string): string[] {
  return name.split("__").filter(Boolean);
}

function originOf(name: string): Origin {
  return { kind: "variable", name: `env:${name}`, expansion: "never" };
}
