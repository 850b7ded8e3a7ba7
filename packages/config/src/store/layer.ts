// What a source hands to the store: a layer, and a loader that can read it again.

import type { ResolvedOptions } from "../options.js";
import type { Entry } from "./entry.js";
import type { Node } from "./node.js";

/** The result of reading a source once. It never changes, and can be part of any number of views. */
export interface Layer {
  /** The top-level map. */
  readonly root?: Entry;
  readonly variables?: readonly Variable[];
  /** For `loadEnv`: all the variables that it could see, with or without its prefix. */
  readonly environment?: Environment;
  /** The secret files that were skipped because they are in subfolders, with the words of their paths. */
  readonly skipped?: readonly { file: string; words: string[] }[];
  /** Whether it is masked, and never written. */
  readonly isSecret?: boolean;
  readonly routes?: Routes | undefined;
  /** The files that were read, under the names that the caller gave. */
  readonly files?: string[];
  /** The working directory that those names are relative to. */
  readonly directory?: string;
  readonly text?: LoadedText | undefined;
  /** Whether its text may contain a `${NAME}` placeholder. */
  readonly mayUseEnvironment?: boolean;
  /** When the reading of its files began, by `process.hrtime`. */
  readonly readAt?: bigint;
}

/** The layer of a source that does not exist. */
export const EMPTY_LAYER: Layer = {};

/** A text as it was read, kept for its comments and layout. */
export interface LoadedText {
  format: string;
  text: string;
  options: ResolvedOptions;
}

/** A variable, a flag or a secret file. Its name does not say exactly which key it sets, so `variables.ts` looks for that. */
export interface Variable {
  /** The name without its prefix, split where it marks a level: `["DB", "MAX_CONNS"]` for `APP_DB__MAX_CONNS`. */
  levels: string[];
  /** With `words`, a level may also end after any word. With `exact`, the levels are the key. With `levels` or `declared`, the application has given the key. */
  matching: "words" | "exact" | "levels" | "declared";
  /** The value. Its `name` includes the prefix. */
  entry: Entry;
  /** Whether it takes the type of the value that it overrides. */
  isTyped?: boolean | undefined;
  /** For a secret that a `_FILE` variable points to: that variable. */
  pointer?: Entry;
}

/** The variables that one `loadEnv` could see. */
export interface Environment {
  /** It is `undefined` if the caller has left it out, so that no variable matches. */
  prefix: string | undefined;
  isExact?: boolean | undefined;
  isTyped: boolean;
  /** The variables of its .env files. */
  fromFiles: ReadonlyMap<string, Entry>;
  /** Gets a variable of the process, or else of those files. */
  get(name: string): Entry | undefined;
}

/** An entry to put at a path. Without an entry, the value there is removed. */
export interface PathUpdate {
  names: string[];
  entry: Entry | undefined;
}

/** Hooks for a program whose keys are not simply where its files write them, as PHP ignores its section headers. */
export interface Routes {
  /** Moves a file's entries to the paths at which they override the lower layers. */
  arrange?(file: Entry, below: Node): Entry;
  /** Looks for a path that does not exist as it is written. */
  find?(root: Node, segments: readonly string[]): Node | undefined;
  /** Turns an edit into another. `isInSection` says that its first name was given as a section. */
  redirect?(root: Node, update: PathUpdate, isInSection: boolean): PathUpdate | undefined;
}

/** Reads a source, now and at every reload. */
export interface Loader<Result = Layer | Promise<Layer>> {
  read(signal?: AbortSignal): Result;
  /** If it reads one file or folder: the absolute path, and the format and the options of the call. */
  location?: {
    path: string;
    format: string | undefined;
    options: ResolvedOptions;
    /** For a folder, the extensions of the files that it loads. */
    extensions?: readonly string[];
  };
  /** The paths that the last read looked at, existing or not, each with its fingerprint at that time. */
  seen?: Map<string, string>;
  /** Whether a watcher has to read it at intervals. */
  polled?: boolean;
  /** Whether a watcher starts even if the source is unreachable. */
  isOptional?: boolean;
  watch?: ((notify: () => void) => Promise<Unwatch>) | undefined;
}

/** Stops watching a source. */
export type Unwatch = () => unknown;

/** A loader for a source that cannot change. */
export function constantLoader(layer: Layer): Loader<Layer> {
  return { read: () => layer };
}

/** One call such as `loadFiles`: its present layer, and the loader that can read it again. */
export interface Load {
  layer: Layer;
  loader?: Loader;
}
