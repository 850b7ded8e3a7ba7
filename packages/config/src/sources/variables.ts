// Turns names and values into variables. They may come from the process, a .env file, a secret's file or a remote store.

import { IniError, once } from "@ini/parser/internal";
import { json } from "../formats/json/index.js";
import type { ResolvedOptions } from "../options.js";
import type { Entry } from "../store/entry.js";
import type { Variable } from "../store/layer.js";
import type { Origin } from "../store/origin.js";
import { Paths } from "../store/paths.js";

/** The entry for a variable's text. */
export function variableEntry(
  name: string,
  raw: string,
  origin: Origin,
  line: Entry["line"],
  options: ResolvedOptions,
): Entry {
  const entry: Entry = { name, merge: "join", origin, line, raw };
  return /^\s*[[{]/.test(raw) ? { ...entry, asData: once(() => parseJsonValue(entry, options)) } : entry;
}

/** Copies an entry and everything inside it, giving each the origin and line of a variable. */
export function asVariable(entry: Entry, origin: Origin, line: Entry["line"]): Entry {
  const inside = (inner: Entry): Entry => asVariable(inner, origin, line);
  const { raw, children } = entry;
  const moved: Entry = { ...entry, merge: "join", origin, line };
  if (children) return { ...moved, children: (paths) => children(paths).map(inside) };
  return Array.isArray(raw) ? { ...moved, raw: raw.map(inside) } : moved;
}

/** Adds an underscore to a prefix that ends in a letter or a digit: `APP` becomes `APP_`. */
export function prefixOf(given: string): string {
  return /[a-z\d]$/i.test(given) ? `${given}_` : given;
}

/** Strips the prefix and splits the name at `__` or `/`: `APP_DB__HOST` has the levels `DB` and `HOST`. */
export function variableAfter(prefix: string, entry: Entry): Variable[] {
  const levels = entry.name.slice(prefix.length).split(/__|\//).filter(Boolean);
  return /[^_]/.test(levels.join("")) ? [{ levels, matching: "words", entry }] : [];
}

/** Compares names ignoring case, with `HOSTS_2` before `HOSTS_10`. `localeCompare` would add milliseconds to startup. */
export function byName(one: string, other: string): number {
  const sortable = (name: string): string =>
    name
      .toLowerCase()
      .replaceAll("_", " ")
      .replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  const [first, second] = [sortable(one), sortable(other)];
  if (first === second) return one < other ? 1 : -1;
  return first < second ? -1 : 1;
}

function parseJsonValue({ name, raw, origin, line }: Entry, options: ResolvedOptions): Entry | undefined {
  try {
    JSON.parse(raw as string);
    // Our JSON decoder keeps every digit of a number, but it needs an object at the top level.
    const { root } = json.decode(`{"":${raw}}`, options, "never");
    const [data] = root?.children?.(new Paths(options)) ?? [];
    return data && { ...asVariable(data, origin, line), name };
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof IniError) return undefined;
    throw error;
  }
}
