import { envVariable, type ResolvedOptions } from "../options.js";
import type { Key } from "../store/paths.js";

/** A variable that was interpolated into a result, and the value that it had. */
export type UsedVariable = [name: string, value: string | undefined];

interface CacheEntry<Value> {
  value: Value;
  variables: UsedVariable[] | undefined;
}

// Missing keys, and the spellings of a key if case is ignored, are unbounded, so the cache has limits.
const MAX_ENTRIES = 100_000;
const MAX_MISSES = 2048;
const LONGEST_KEY = 256;

/** The results of reading one view, by the kind of read, such as `int`, and the key. */
export class Cache {
  readonly #options: ResolvedOptions;
  readonly #byKind = new Map<string, Map<Key, CacheEntry<unknown>>>();
  #misses: [entries: Map<Key, unknown>, key: string][] = [];

  constructor(options: ResolvedOptions) {
    this.#options = options;
  }

  /** Gets a result, unless a variable in it has changed since. */
  get<Value>(kind: string, key: Key): CacheEntry<Value> | undefined {
    const entry = this.#byKind.get(kind)?.get(key) as CacheEntry<Value> | undefined;
    return entry?.variables === undefined || this.#areUnchanged(entry.variables) ? entry : undefined;
  }

  set(kind: string, key: Key, entry: CacheEntry<unknown>, { isMiss }: { isMiss: boolean }): void {
    // An array would be a new key at each call.
    if (typeof key !== "string" || key.length > LONGEST_KEY) return;
    const entries = this.#byKind.get(kind) ?? new Map();
    if (entries.size >= MAX_ENTRIES && !entries.has(key)) return;
    if (isMiss && this.#misses.push([entries, key]) > MAX_MISSES) {
      for (const [owner, missed] of this.#misses) owner.delete(missed);
      this.#misses = [[entries, key]];
    }
    this.#byKind.set(kind, entries.set(key, entry));
  }

  #areUnchanged(variables: UsedVariable[]): boolean {
    for (const [name, value] of variables) if (envVariable(this.#options, name) !== value) return false;
    return true;
  }
}
