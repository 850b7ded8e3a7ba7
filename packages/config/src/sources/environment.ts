import { looseName, SourceError } from "@ini/base";
import type { Layer, Part } from "../layer/layer.js";
import type { Origin } from "../layer/origin.js";
import { Paths } from "../layer/paths.js";
import { type Settings, variable } from "../settings.js";
import type { Loader } from "../store/loader.js";
import type { Stack } from "../store/stack.js";
import type { Tree } from "../store/tree.js";
import { spellsLoadedKey } from "../store/variables.js";
import type { Context } from "./context.js";
import { diskLoader } from "./files.js";
import { type FileVariable, readFileVariables } from "./secrets.js";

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
  const partOf = ([name, key]: [string, string]): Part[] => {
    const levels = paths.steps(key || name.toLowerCase());
    const data = variable(settings, name);
    return data === undefined
      ? []
      : [{ kind: "spelled", levels, reach: "levels", data, origin: originOf(name) }];
  };
  return { read: () => ({ parts: wanted.flatMap(partOf) }) };
}

/** A loader for the variables with a prefix, each under the loaded key that it spells, or else a new one. */
export function prefixedEnvLoader(
  context: Context,
  stack: Stack,
  given: string,
  options?: EnvOptions,
): Loader<Layer> {
  const { settings, warn } = context;
  const prefix = /[a-z\d]$/i.test(given) ? `${given}_` : given;
  const isInOtherCase = (name: string): boolean => name.toUpperCase().startsWith(prefix.toUpperCase());
  // To Windows, `app_port` and `APP_PORT` are one variable.
  const ignoresCase = process.platform === "win32" && (settings.env ?? process.env) === process.env;
  const hasPrefix = (name: string): boolean => (ignoresCase ? isInOtherCase(name) : name.startsWith(prefix));
  const names = (): string[] =>
    Object.keys(settings.env ?? process.env)
      .filter((name) => hasPrefix(name) && /[^_]/.test(name.slice(prefix.length)))
      .sort((one, other) => one.localeCompare(other, "en", { numeric: true }));
  const partOf = (name: string): Part[] => {
    const data = variable(settings, name);
    const levels = levelsOf(name.slice(prefix.length));
    return data === undefined
      ? []
      : [{ kind: "spelled", levels, reach: "words", data, origin: originOf(name) }];
  };
  const other =
    names().length === 0 ? Object.keys(settings.env ?? process.env).find(isInOtherCase) : undefined;
  if (other && !hasPrefix(other))
    warn(`no variable starts with ${prefix}, but there is ${other}; match its case`);
  if (!options?.files) return { read: () => ({ parts: names().flatMap(partOf) }) };

  // Names are judged by what lay below at the call, so that no reload turns a log's path into its content.
  const { steps } = stack;
  let below: Tree | undefined;
  const namesFile = (name: string): boolean => {
    const key = name.slice(prefix.length);
    if (!FILE_SUFFIX.test(key)) return false;
    below ??= stack.build(steps);
    return !spellsLoadedKey(below, key);
  };
  return diskLoader(context, (disk) => {
    const plain = names().filter((name) => !namesFile(name));
    const files = names()
      .filter(namesFile)
      .flatMap((name) => fileVariable(settings, prefix, name, plain));
    return { parts: [...plain.flatMap(partOf), ...(files.length > 0 ? readFileVariables(disk, files) : [])] };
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

function levelsOf(name: string): string[] {
  return name.split("__").filter(Boolean);
}

function originOf(name: string): Origin {
  return { kind: "variable", name: `env:${name}`, expansion: "never" };
}
