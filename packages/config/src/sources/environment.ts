import type { Layer, Part } from "../layer/layer.js";
import type { Origin } from "../layer/origin.js";
import { Paths } from "../layer/paths.js";
import { type Settings, variable } from "../settings.js";
import type { Loader } from "../store/loader.js";
import type { Context } from "./context.js";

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
export function prefixedEnvLoader({ settings, warn }: Context, given: string): Loader<Layer> {
  const prefix = /[a-z\d]$/i.test(given) ? `${given}_` : given;
  const names = (): string[] =>
    Object.keys(settings.env ?? process.env)
      .filter((name) => name.startsWith(prefix) && /[^_]/.test(name.slice(prefix.length)))
      .sort((one, other) => one.localeCompare(other, "en", { numeric: true }));
  const partOf = (name: string): Part[] => {
    const data = variable(settings, name);
    const levels = name.slice(prefix.length).split("__").filter(Boolean);
    return data === undefined
      ? []
      : [{ kind: "spelled", levels, reach: "words", data, origin: originOf(name) }];
  };
  const isInOtherCase = (name: string): boolean => name.toUpperCase().startsWith(prefix.toUpperCase());
  const other =
    names().length === 0 ? Object.keys(settings.env ?? process.env).find(isInOtherCase) : undefined;
  if (other && !other.startsWith(prefix))
    warn(`no variable starts with ${prefix}, but there is ${other}; match its case`);
  return { read: () => ({ parts: names().flatMap(partOf) }) };
}

function originOf(name: string): Origin {
  return { kind: "variable", name: `env:${name}`, expansion: "never" };
}
