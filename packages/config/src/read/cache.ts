import { envVariable, type ResolvedOptions } from "../options.js";
import type { Key } from "../store/paths.js";

/** A variable that a read has used, and what it held. */
export type Use = [name: string, value: string | undefined];

/** The result of a read. It stays right for as long as its view does, and its variables hold what they did. */
export interface Answer<Value> {
  value: Value;
  uses: Use[] | undefined;
}

// Keys that ignore case have endless spellings, and so have keys that are not there.
const MOST_ANSWERS = 100_000;
const MOST_MISSES = 2048;
const LONGEST_KEY = 256;

/** The answers to one kind of read, such as `int`, by key. */
export class Memory<Value> {
  readonly #options: ResolvedOptions;
  readonly #answers = new Map<Key, Answer<Value>>();
  #misses: string[] = [];

  constructor(options: ResolvedOptions) {
    this.#options = options;
  }

  recall(key: Key): Answer<Value> | undefined {
    const answer = this.#answers.get(key);
    return answer?.uses === undefined || this.#holds(answer.uses) ? answer : undefined;
  }

  keep(key: Key, answer: Answer<Value>, { isMiss }: { isMiss: boolean }): void {
    // An array is a new key at each call.
    if (typeof key !== "string" || key.length > LONGEST_KEY) return;
    if (this.#answers.size >= MOST_ANSWERS && !this.#answers.has(key)) return;
    if (isMiss && this.#misses.push(key) > MOST_MISSES) {
      for (const missed of this.#misses) this.#answers.delete(missed);
      this.#misses = [key];
    }
    this.#answers.set(key, answer);
  }

  #holds(uses: Use[]): boolean {
    for (const [name, value] of uses) if (envVariable(this.#options, name) !== value) return false;
    return true;
  }
}
