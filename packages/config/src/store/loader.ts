import type { Settings } from "../settings.js";
import type { Layer } from "./layer.js";

/** Stops a source's watching. */
export type Unwatch = () => unknown;

/** A source of a layer, which a reload reads again. */
export interface Loader<Result = Layer | Promise<Layer>> {
  read(signal?: AbortSignal): Result;
  /** If it reads one file or folder: its absolute path, and the format and the options of the call. */
  place?: {
    path: string;
    format: string | undefined;
    settings: Settings;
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
export function fixed(layer: Layer): Loader<Layer> {
  return { read: () => layer };
}
