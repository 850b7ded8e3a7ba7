import type { ResolvedOptions } from "../options.js";
import type { ConfigValue } from "../store/data.js";
import type { Layer } from "../store/layer.js";
import type { InterpolationMode } from "../store/origin.js";
import type { InternalDriver } from "./driver.js";

/** How many leading segments of a new key's path are known to be levels of nesting. */
export interface Depths {
  /** The segments that name a section, either in an INI source or in the call to `set`. */
  section: number;
  /** The segments that are maps in any loaded source. The others come only from the path given to `set`. */
  loaded: number;
}

/** One difference between a text's data and the data to write. `path` has one name for each level. */
export type Difference =
  | { kind: "set"; path: string[]; value: ConfigValue; previous: ConfigValue | undefined; depths: Depths }
  | { kind: "remove"; path: string[] }
  /** A new empty map. Other maps are added implicitly with their first key. */
  | { kind: "addMap"; path: string[] }
  /** A removed map. It comes before the removals of its contents. */
  | { kind: "removeMap"; path: string[] };

/** The facts about a format that a writer needs. */
export interface FormatTraits {
  kind: "ini" | "dotenv" | "data";
  interpolation: InterpolationMode;
  /** Whether its sections inherit keys, so that those need not be repeated. */
  inherits: boolean;
  /** Whether it tells `80` from `"80"`. */
  isTyped?: boolean;
  /** Set if `${NAME}` is interpolated by another program's rules. */
  placeholders?: "npm" | undefined;
  /** The suffix of the lock file that the format's program creates while it writes, such as `.lock`. */
  lockSuffix?: string | undefined;
}

/** The common interface of INI, .env and every driver. `options.filename` names the text in messages. */
export interface Format {
  name: string;
  /** The extensions, with their dots, that `loadFromDir` takes. */
  extensions: readonly string[];
  traits(options: ResolvedOptions): FormatTraits;
  /** Parses text into a layer. `interpolation` decides whether its placeholders are interpolated. */
  decode(text: string, options: ResolvedOptions, interpolation: InterpolationMode): Layer;
  /** The driver that this format wraps, which also writes it. The other formats' writers are in `write/writers.ts`. */
  driver?: InternalDriver;
  /** Whether a layer keeps its text, for a dump to take comments and layout from. */
  keepsText?: boolean | undefined;
}
