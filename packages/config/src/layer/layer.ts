// Formats and sources make layers, and the store merges them. This is all that the two know of each other.

import { isRecord } from "@ini/base";
import type { Settings } from "../settings.js";
import { type Copying, type Data, toData } from "./data.js";
import type { Entries } from "./entries.js";
import type { Origin } from "./origin.js";
import type { Paths } from "./paths.js";

/** A run of entries under one INI header. */
export interface Block {
  /** The section as written, or `""` for the top level. */
  section: string;
  origin: Origin & { kind: "ini" };
  line: number;
  entries: Entries;
  /** Whether it starts at a header, and not where an included file begins or ends. */
  isHeader: boolean;
  /** Whether a repeat of its section takes its place. */
  isReplaced: boolean;
}

/** The levels of a section's name, as its format means them. The top level has none. */
export interface Levels {
  names: string[];
  /** Whether the last is one name whatever it holds, as a git subsection is. */
  isWhole: boolean;
}

/** The sections of an INI text. Their levels are asked for at each merge, because the options may change. */
export interface Sections {
  kind: "sections";
  blocks: Block[];
  levelsOf(section: string, paths: Paths): Levels;
}

/** The value of a variable or a flag, for the key that its name spells. */
export interface Spelled {
  kind: "spelled";
  /** The name, cut where it says that a level ends: `DB__MAX_CONNS` has two. */
  levels: string[];
  /** Whether a level may end after any word, or only where the name says. */
  reach: "words" | "levels";
  data: Data;
  origin: Origin;
}

/** One piece of a layer. */
export type Part =
  | Sections
  /** A value or nested data at a key. `[]` is the root. */
  | { kind: "data"; key: string | readonly string[]; data: Data; origin: Origin; line?: number }
  | Spelled
  /** Another file's layer, under a key. */
  | { kind: "mounted"; key: string; layer: Layer };

/** A text as it was read, kept for its comments and layout. */
export interface LoadedText {
  format: string;
  text: string;
  options: Settings;
}

/** What one read of a source gave. It can be merged into any number of trees. */
export interface Layer {
  parts: Part[];
  /** The files that were read, as they were named. */
  files?: string[];
  text?: LoadedText;
  /** Whether its text has what looks like a placeholder. */
  mayUseEnvironment?: boolean;
  /** When the reading of those files began, by `process.hrtime`. */
  readAt?: bigint;
}

/** The layer of a source that is not there. */
export const NOTHING: Layer = { parts: [] };

/** Copies an object as a layer. */
export function dataLayer(
  value: unknown,
  settings: Settings,
  origin: Origin,
  lines?: Copying["lines"],
): Layer {
  if (!isRecord(value)) throw new TypeError(`${origin.name}: expected an object of keys and values`);
  const data = toData(value, { name: origin.name, separator: settings.sectionSep, lines });
  return { parts: [{ kind: "data", key: [], data, origin }] };
}
