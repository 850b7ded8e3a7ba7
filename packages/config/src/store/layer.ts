import type { ParseOptions } from "@ini/parser/internal";
import type { Settings } from "../options.js";
import type { Tree } from "./tree.js";

/** INI text as it was read, kept for its comments and layout. */
export interface IniText {
  text: string;
  options: ParseOptions;
}

/** What one read of a source gave. It can be merged into any number of trees. */
export interface Layer {
  /** Merges it in, under `prefix` if given. */
  apply(tree: Tree, prefix: readonly string[]): void;
  /** The files that were read, as they were named. */
  files?: string[];
  ini?: IniText | undefined;
}

/** The layer of a source that is not there. */
export const NOTHING: Layer = { apply: () => {} };

/** Stops a source's watching. */
export type Unwatch = () => unknown;

/** A source of a layer, which a reload reads again. */
export interface Loader<Result = Layer | Promise<Layer>> {
  read(signal?: AbortSignal): Result;
  /** If it is one file: its absolute path, and how it was read. */
  file?: { path: string; format: string | undefined; settings: Settings };
  /** The paths that the last read looked at, found or not, each with its stamp at that time. */
  seen?: Map<string, string>;
  /** Whether it is the environment or flags. */
  transient?: boolean;
  /** Whether a watcher has to read it at intervals. */
  polled?: boolean;
  watch?: ((notify: () => void) => Promise<Unwatch>) | undefined;
}

/** A loader for a source that cannot change. */
export function fixed(layer: Layer): Loader<Layer> {
  return { read: () => layer };
}
