import type { ResolvedOptions } from "../options.js";
import type { Entry } from "./entry.js";
import type { Node } from "./node.js";
import type { Variable } from "./variables.js";

/** A text as it was read, kept for its comments and layout. */
export interface LoadedText {
  format: string;
  text: string;
  options: ResolvedOptions;
}

/** An entry for a path, or without one, the removal of the value there. */
export interface Assignment {
  names: string[];
  entry: Entry | undefined;
}

/** The paths that only a file's own program knows. They are tried when a path is not found as it stands. */
export interface Routes {
  /** A file's entries, moved to where they count over the layers below. */
  arrange?(entries: Entry, below: Node): Entry;
  find?(root: Node, segments: readonly string[]): Node | undefined;
  /** What an edit does instead. `isInSection` says that its first name was given as a section's. */
  redirect?(root: Node, put: Assignment, isInSection: boolean): Assignment | undefined;
}

/** The variables that one `loadEnv` could see. */
export interface Environment {
  prefix: string;
  isTyped: boolean;
  /** Those of its .env files, with or without the prefix. */
  fromFiles: ReadonlyMap<string, Entry>;
  /** For a variable of those files, the place of its file among them. */
  envFileIndexOf(entry: Entry): number | undefined;
  /** Any variable, of the process or else of those files. */
  get(name: string): Entry | undefined;
}

/** What one read of a source gave. It never changes, and can be part of any number of views. */
export interface Layer {
  /** The map at the top. */
  readonly root?: Entry;
  readonly variables?: readonly Variable[];
  /** For `loadEnv`, what its variables were taken from. */
  readonly environment?: Environment;
  /** The secret files that it has skipped because they are in subfolders, with the words of their paths. */
  readonly skipped?: readonly { file: string; words: string[] }[];
  /** Whether it is masked, and never written. */
  readonly isSecret?: boolean;
  readonly routes?: Routes | undefined;
  /** The files that were read, as they were named. */
  readonly files?: string[];
  readonly text?: LoadedText | undefined;
  /** Whether its text has what looks like a placeholder. */
  readonly mayUseEnvironment?: boolean;
  /** When the reading of those files began, by `process.hrtime`. */
  readonly readAt?: bigint;
}

/** The layer of a source that is not there. */
export const EMPTY_LAYER: Layer = {};

/** Stops a source's watching. */
export type Unwatch = () => unknown;

/** A source of a layer, which a reload reads again. */
export interface Loader<Result = Layer | Promise<Layer>> {
  read(signal?: AbortSignal): Result;
  /** If it reads one file or folder: its absolute path, and the format and the options of the call. */
  location?: {
    path: string;
    format: string | undefined;
    options: ResolvedOptions;
    /** Set for a folder: the files that it takes. */
    extensions?: readonly string[];
  };
  /** The paths that the last read looked at, found or not, each with its stamp at that time. */
  seen?: Map<string, string>;
  /** Whether a watcher has to read it at intervals. */
  polled?: boolean;
  /** Whether a watcher starts even if it cannot be reached. */
  isOptional?: boolean;
  watch?: ((notify: () => void) => Promise<Unwatch>) | undefined;
}

/** A loader for a source that cannot change. */
export function constantLoader(layer: Layer): Loader<Layer> {
  return { read: () => layer };
}
