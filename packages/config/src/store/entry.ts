// An entry is one name in one source. Formats and sources create entries, and nothing ever changes one.

import { formatLocation } from "@ini/parser/internal";
import type { Origin } from "./origin.js";
import type { Paths } from "./paths.js";

/** A value that is not a list or a map. */
export type Scalar = string | number | boolean | bigint | Date | null;

/** What an entry does to the earlier entries of its path. `merge.ts` applies these rules. */
export type MergeRule =
  /** A value overrides a value, and a map merges with a map. A value and a map may share a path, as in INI. */
  | "join"
  /** Like `join`, but a repeated INI key adds to a list if its program's rules say so. */
  | "repeat"
  /** Like `join`, but the path is either a value or a map, as in JSON. */
  | "nest"
  /** The entry replaces the map at its path, with everything in it. */
  | "replace"
  | "removeValue"
  | "removeMap"
  /** The entry does nothing to its own path. It only leads to its children. */
  | "pass";

/** The INI header that a map was written with. */
export interface SectionHeader {
  /** The name between the brackets. */
  readonly name: string;
  readonly segmentCount: number;
  /** Its position among the headers of its text. */
  readonly order: number;
  /** False where a section only continues because an included file begins or ends. */
  readonly isHeader: boolean;
}

/** One name in one source: a value if it has `raw`, a map if it has `children`, and otherwise a removal. */
export interface Entry {
  /** The name as it is written, which may contain dots. */
  readonly name: string;
  readonly merge: MergeRule;
  readonly origin: Origin;
  /** The line, or a function that finds it. 0 means that it is not known. */
  readonly line: number | (() => number);
  /** The value before interpolation. An array is a list. */
  readonly raw?: Scalar | readonly Entry[] | undefined;
  /** A number's source text, such as `1.10`, if the format reports it. */
  readonly text?: string | undefined;
  /** The entries in a map. They are created on demand, so that a load costs little more than scanning its text. */
  readonly children?: ((paths: Paths) => readonly Entry[]) | undefined;
  /** Parses a variable's text as a JSON map or list. Only text that starts like one has this. */
  readonly asData?: (() => Entry | undefined) | undefined;
  /** Set if the value could not be loaded. Reading it throws this. */
  readonly failure?: Error | undefined;
  /** Finds the paths in its source that share this value, as a YAML anchor and its aliases do. */
  readonly aliases?: (() => (string | number)[][]) | undefined;
  readonly section?: SectionHeader | undefined;
  /** Whether the dots in a map's name are part of the name, as in git's `[branch "v1.2"]`. */
  readonly isLiteralName?: boolean | undefined;
  /** Whether the key ended in `[]`. */
  readonly isListItem?: boolean | undefined;
  /** On a copy of a list: whether the list was collected from a repeated key. */
  readonly isRepeated?: boolean | undefined;
  /** A value that this one overrode before it reached the store, such as an earlier line of a .env file. */
  readonly overrode?: Entry | undefined;
}

/** Creates the entry for a map. */
export function createMapEntry(
  name: string,
  merge: MergeRule,
  origin: Origin,
  children: readonly Entry[],
): Entry {
  return { name, merge, origin, line: 0, children: () => children };
}

/** Changes the origin of an entry, and of all the entries inside it. */
export function withOrigin(entry: Entry, change: (origin: Origin) => Origin): Entry {
  const { raw, children } = entry;
  const all = (entries: readonly Entry[]): Entry[] => entries.map((each) => withOrigin(each, change));
  const inside = children
    ? { children: (paths: Paths) => all(children(paths)) }
    : { raw: Array.isArray(raw) ? all(raw) : raw };
  return { ...entry, ...inside, origin: change(entry.origin) };
}

/** A number's source text, without the underscores that group its digits. */
export function digitsOf({ text }: Entry): string | undefined {
  return text?.replaceAll("_", "");
}

/** The line of an entry, or 0. */
export function lineOf({ line }: Entry): number {
  return typeof line === "number" ? line : line();
}

/** The `file:line` of an entry. */
export function locationOf(entry: Entry): string {
  return formatLocation(entry.origin.name, lineOf(entry));
}
