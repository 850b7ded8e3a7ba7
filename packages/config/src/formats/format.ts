import type { ResolvedOptions } from "../options.js";
import type { ConfigValue } from "../store/data.js";
import type { Layer } from "../store/layer.js";
import type { InterpolationMode } from "../store/origin.js";
import type { InternalDriver } from "./driver.js";

/** How sure the levels of a new key's path are. Each is a count of the first names. */
export interface Depths {
  /** Those that are a section by name: in an INI source, or as `set` was told. */
  section: number;
  /** Those that any source gave as levels. The rest are only the steps of a `set`. */
  given: number;
}

/** One way in which a text has to change. `path` has a name for each level. */
export type Difference =
  | { kind: "set"; path: string[]; value: ConfigValue; previous: ConfigValue | undefined; depths: Depths }
  | { kind: "remove"; path: string[] }
  /** A new map with nothing in it. Any other comes with its first key. */
  | { kind: "addMap"; path: string[] }
  /** It comes before the removals of what was in it. */
  | { kind: "removeMap"; path: string[] };

/** What a writer has to know of how a format reads. */
export interface FormatTraits {
  kind: "ini" | "dotenv" | "data";
  interpolation: InterpolationMode;
  /** Whether its sections inherit keys, so that those need not be repeated. */
  inherits: boolean;
  /** Whether it tells `80` from `"80"`. */
  isTyped?: boolean;
  /** Whose rules fill `${NAME}`, if not ours. */
  placeholders?: "npm" | undefined;
  /** What its program puts after a file's name for the lock that it takes while it writes. */
  lockSuffix?: string | undefined;
}

/** A file format. INI, .env and every driver stand behind this. `options.filename` names the text in messages. */
export interface Format {
  name: string;
  /** The extensions, with their dots, that `loadFromDir` takes. */
  extensions: readonly string[];
  traits(options: ResolvedOptions): FormatTraits;
  /** Reads text as a layer whose placeholders are filled as `expansion` says. */
  decode(text: string, options: ResolvedOptions, interpolation: InterpolationMode): Layer;
  /** The driver that it stands for, which also writes it. `write/writers.ts` has the writers of the others. */
  driver?: InternalDriver;
  /** Whether a layer keeps its text, for a dump to take comments and layout from. */
  keepsText?: boolean | undefined;
}
