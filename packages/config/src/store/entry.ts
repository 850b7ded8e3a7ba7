// What a source says. Formats and sources make entries, and nothing ever changes one.

import { formatLocation } from "@ini/parser/internal";
import type { Origin } from "./origin.js";
import type { Paths } from "./paths.js";

/** A value that is not a list or a map. */
export type Scalar = string | number | boolean | bigint | Date | null;

/** What an entry does to that which earlier entries have left at its path. `fold.ts` carries these out. */
export type MergeRule =
  /** A value overrides a value, and a map merges with a map. A value and a map may share a path. */
  | "join"
  /** As `join`, but a value may add to a list, if its INI rules say so. */
  | "repeat"
  /** As `join`, but a path is a value or a map and never both, as in JSON. */
  | "nest"
  /** It takes the place of a map, with all that is in it. */
  | "replace"
  | "removeValue"
  | "removeMap"
  /** Nothing: it only leads to its children. */
  | "pass";

/** What an INI header says beyond its path. */
export interface SectionHeader {
  /** Its name as written, and how many steps that has. */
  readonly name: string;
  readonly segments: number;
  /** Its place among the headers of its text. */
  readonly order: number;
  /** Whether it starts at a header, and not where an included file begins or ends. */
  readonly isHeader: boolean;
}

/** One name in one source: a value if it has `raw`, and a map if it has `children`. */
export interface Entry {
  /** The name as it is written, which may have dots. */
  readonly name: string;
  readonly merge: MergeRule;
  readonly origin: Origin;
  /** The line, or how to find it. 0 means that it is not known. */
  readonly line: number | (() => number);
  /** The value, before its placeholders are filled. */
  readonly raw?: Scalar | readonly Entry[] | undefined;
  /** For a number, its text, if the format tells it. */
  readonly text?: string | undefined;
  /** The entries in a map. They are made when they are asked for, so a load costs little more than its scan. */
  readonly children?: ((paths: Paths) => readonly Entry[]) | undefined;
  /** For a variable's text that may be JSON: the map or list that it spells, if it is. */
  readonly asData?: (() => Entry | undefined) | undefined;
  /** The paths in its source that are the very same node, as a YAML anchor and its aliases are. */
  readonly aliases?: (() => (string | number)[][]) | undefined;
  readonly section?: SectionHeader | undefined;
  /** Whether a map's name is one level whatever it holds, as a git subsection's is. */
  readonly isLiteralName?: boolean | undefined;
  /** Whether the key ended in `[]`. */
  readonly isListItem?: boolean | undefined;
  /** For a copy of a value: whether it is the repeats of a key, and what it had overridden. */
  readonly isRepeated?: boolean | undefined;
  readonly overrode?: Entry | undefined;
}

/** An entry for a map. */
export function createMapEntry(
  name: string,
  merge: MergeRule,
  origin: Origin,
  children: readonly Entry[],
): Entry {
  return { name, merge, origin, line: 0, children: () => children };
}

/** An entry, and all inside it, with another origin. */
export function withOrigin(entry: Entry, change: (origin: Origin) => Origin): Entry {
  const { raw, children } = entry;
  const all = (entries: readonly Entry[]): Entry[] => entries.map((each) => withOrigin(each, change));
  const inside = children
    ? { children: (paths: Paths) => all(children(paths)) }
    : { raw: Array.isArray(raw) ? all(raw) : raw };
  return { ...entry, ...inside, origin: change(entry.origin) };
}

/** A number's text as its source has it, less the underscores that only group its digits. */
export function digitsOf({ text }: Entry): string | undefined {
  return text?.replaceAll("_", "");
}

/** The line of an entry, or 0. */
export function lineOf({ line }: Entry): number {
  return typeof line === "number" ? line : line();
}

/** `file:line` of an entry. */
export function locationOf(entry: Entry): string {
  return formatLocation(entry.origin.name, lineOf(entry));
}
