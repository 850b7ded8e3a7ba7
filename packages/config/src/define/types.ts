/** A configuration's values, bound to a target and kept current. */
export interface Settings<Value> {
  /** The values, deeply frozen. A change replaces the whole object. */
  readonly current: Value;
  /** The value at a path. */
  get(path: string): unknown;
  /** Listens for changes to a path, or to anything. Returns a function that unsubscribes. */
  onChange(listener: (next: Value, previous: Value) => unknown): () => void;
  onChange(path: string, listener: (next: unknown, previous: unknown) => unknown): () => void;
  /** Stops following the configuration. `current` keeps its last value. */
  close(): void;
}
