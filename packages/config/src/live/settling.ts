import { SourceError } from "@ini/parser/internal";
import { isReplaced, VACANT } from "../sources/fingerprint.js";

/** The fingerprint of each watched path. */
export type Stamps = Map<string, string>;

// The longest that a reload is delayed by files that are replaced again and again.
const LONGEST_WAIT_MS = 1000;
// How long a file that had content must stay empty or missing before that is accepted.
const GRACE_MS = 2000;
// How long beyond the `settle` time a file may keep changing before that is reported.
const PATIENCE_MS = 5000;

/** Debounces one change of the files, from when it is noticed until they are completely written. */
export class Settling {
  readonly #accepted: Stamps;
  readonly #settle: number;
  readonly #startedAt = performance.now();
  #looked: Stamps;
  /** When each path last changed, and whether it was written in place rather than replaced. */
  readonly #moves = new Map<string, { at: number; isInPlace: boolean }>();
  #hasComplained = false;

  /** `accepted` has the fingerprints before the change. Files must stay unchanged for `settleMs`. */
  constructor(accepted: Stamps, settle: number) {
    this.#accepted = accepted;
    this.#looked = accepted;
    this.#settle = settle;
  }

  /** Records the current fingerprints, and returns whether the files are ready to be read. */
  isOver(stamps: Stamps): boolean {
    const now = performance.now();
    for (const [path, stamp] of stamps) {
      const before = this.#looked.get(path) ?? stamp;
      if (stamp === before) continue;
      // The first change counts as in place, because a new file may still be being written.
      this.#moves.set(path, { at: now, isInPlace: !this.#moves.has(path) || !isReplaced(before, stamp) });
    }
    this.#looked = stamps;
    const isOverdue = now - this.#startedAt >= Math.max(LONGEST_WAIT_MS, this.#settle);
    return [...this.#moves].every(([path, { at, isInPlace }]) => {
      const hasVanished = VACANT.test(stamps.get(path) ?? "") && !VACANT.test(this.#accepted.get(path) ?? "");
      if (hasVanished) return now - at >= Math.max(GRACE_MS, this.#settle);
      return now - at >= this.#settle || (isOverdue && !isInPlace);
    });
  }

  /** Returns an error for a file that keeps changing, but only the first time. */
  complaint(): SourceError | undefined {
    const [path] =
      [...this.#moves].find(([, { at }]) => at - this.#startedAt >= this.#settle + PATIENCE_MS) ?? [];
    if (!path || this.#hasComplained) return undefined;
    this.#hasComplained = true;
    return new SourceError(
      `${path}: is not read while it keeps changing; write a new file, and rename it over this one`,
    );
  }
}
