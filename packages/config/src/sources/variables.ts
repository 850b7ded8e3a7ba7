// Names and texts as variables, wherever they come from: the process, a .env file, a secret's file or a store.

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
  return /^\s*[[{]/.test(raw) ? { ...entry, asData: once(() => dataIn(entry, options)) } : entry;
}

/** An entry of any shape as that of a variable. */
export function asVariable(entry: Entry, origin: Origin, line: Entry["line"]): Entry {
  const inside = (inner: Entry): Entry => asVariable(inner, origin, line);
  const { raw, children } = entry;
  const moved: Entry = { ...entry, merge: "join", origin, line };
  if (children) return { ...moved, children: (paths) => children(paths).map(inside) };
  return Array.isArray(raw) ? { ...moved, raw: raw.map(inside) } : moved;
}

/** A prefix that ends in a letter or a digit is followed by an underscore. */
export function prefixOf(given: string): string {
  return /[a-z\d]$/i.test(given) ? `${given}_` : given;
}

/** The variable that a name is after its prefix. Two underscores end a level, and so does a slash in a store's name. */
export function variableAfter(prefix: string, entry: Entry): Variable[] {
  const levels = entry.name.slice(prefix.length).split(/__|\//).filter(Boolean);
  return /[^_]/.test(levels.join("")) ? [{ levels, matching: "words", entry }] : [];
}

/** Orders names in any case, with `HOSTS_2` before `HOSTS_10`. `localeCompare` would cost boot milliseconds. */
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

function dataIn({ name, raw, origin, line }: Entry, options: ResolvedOptions): Entry | undefined {
  try {
    JSON.parse(raw as string);
    // The reader of files keeps every digit of a number, and wants a map at the top.
    const { root } = json.decode(`{"":${raw}}`, options, "never");
    const [data] = root?.children?.(new Paths(options)) ?? [];
    return data && { ...asVariable(data, origin, line), name };
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof IniError) return undefined;
    throw error;
  }
}
