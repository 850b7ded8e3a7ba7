import type { DeepReadonly, SettingAt, SettingPath } from "./paths.js";

/** A configuration's values, bound to a target and kept current. */
export interface Settings<Value> {
  /** The values, deeply frozen. A change replaces the whole object. */
  readonly current: DeepReadonly<Value>;
  /** The value at a dotted path. */
  get<Path extends string>(path: SettingPath<Value, Path>): SettingAt<Value, Path>;
  /** Listens for changes to a path, or to anything. Returns a function that unsubscribes. */
  onChange(listener: (next: DeepReadonly<Value>, previous: DeepReadonly<Value>) => unknown): () => void;
  onChange<Path extends string>(
    path: SettingPath<Value, Path>,
    listener: (next: SettingAt<Value, Path>, previous: SettingAt<Value, Path>) => unknown,
  ): () => void;
  /** Stops following the configuration. `current` keeps its last value. */
  close(): void;
}
