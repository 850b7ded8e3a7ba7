import type { Layer, Part } from "../layer/layer.js";
import type { Origin } from "../layer/origin.js";
import { type Settings, variable } from "../settings.js";
import type { Loader } from "../store/loader.js";

/** A loader for the named variables, each under its own key. */
export function mappedEnvLoader(settings: Settings, keys: Readonly<Record<string, string>>): Loader<Layer> {
  const wanted = Object.entries(keys);
  const partOf = ([name, key]: [string, string]): Part[] => {
    const data = variable(settings, name);
    return data === undefined
      ? []
      : [{ kind: "data", key: key || name.toLowerCase(), data, origin: originOf(name) }];
  };
  return { read: () => ({ parts: wanted.flatMap(partOf) }) };
}

/** A loader for the variables with a prefix, each under the loaded key that it spells, or else a new one. */
export function prefixedEnvLoader(settings: Settings, given: string): Loader<Layer> {
  const prefix = /[a-z\d]$/i.test(given) ? `${given}_` : given;
  const names = (): string[] =>
    Object.keys(settings.env ?? process.env)
      .filter((name) => name.startsWith(prefix) && /[^_]/.test(name.slice(prefix.length)))
      .sort((one, other) => one.localeCompare(other, "en", { numeric: true }));
  const partOf = (name: string): Part[] => {
    const data = variable(settings, name);
    return data === undefined
      ? []
      : [{ kind: "spelled", name: name.slice(prefix.length), data, origin: originOf(name) }];
  };
  return { read: () => ({ parts: names().flatMap(partOf) }) };
}

function originOf(name: string): Origin {
  return { kind: "variable", name: `env:${name}`, expansion: "never" };
}
