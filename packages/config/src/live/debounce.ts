import { SourceError } from "@ini/parser/internal";
import { isReplaced, MISSING_OR_EMPTY } from "../sources/fingerprint.js";

/** The fingerprint of each watched path. */
export type Fingerprints = Map<string, string>;

// The longest that a reload is delayed by files that are replaced again and again.
const LONGEST_WAIT_MS = 1000;
// How long a file that had content must stay empty or missing before that is accepted.
const GRACE_MS = 2000;
// How long beyond the `settle` time a file may keep changing before that is reported.
const REPORT_AFTER_MS = 5000;

/** Debounces one change of the files, from when it is noticed until they are completely written. */
export class Debounce {
  readonly #accepted: Fingerprints;
  readonly #settleMs: number;
  readonly #startedAt = performance.now();
  #previous: Fingerprints;
  /** When each path last changed, and whether it was written in place rather than replaced. */
  readonly #changes = new Map<string, { at: number; isInPlace: boolean }>();
  #hasReported = false;

  /** `accepted` has the fingerprints before the change. Files must stay unchanged for `settleMs`. */
  constructor(accepted: Fingerprints, settleMs: number) {
    this.#accepted = accepted;
    this.#previous = accepted;
    this.#settleMs = settleMs;
  }

  /** Records the current fingerprints, and returns whether the files are ready to be read. */
  isReady(fingerprints: Fingerprints): boolean {
    const now = performance.now();
    for (const [path, current] of fingerprints) {
      const before = this.#previous.get(path) ?? current;
      if (current === before) continue;
      // The first change counts as in place, because a new file may still be being written.
      const isInPlace = !this.#changes.has(path) || !isReplaced(before, current);
      this.#changes.set(path, { at: now, isInPlace });
    }
    this.#previous = fingerprints;
    const isOverdue = now - this.#startedAt >= Math.max(LONGEST_WAIT_MS, this.#settleMs);
    return [...this.#changes].every(([path, { at, isInPlace }]) => {
      const hasVanished =
        MISSING_OR_EMPTY.test(fingerprints.get(path) ?? "") &&
        !MISSING_OR_EMPTY.test(this.#accepted.get(path) ?? "");
      if (hasVanished) return now - at >= Math.max(GRACE_MS, this.#settleMs);
      return now - at >= this.#settleMs || (isOverdue && !isInPlace);
    });
  }

  /** Returns an error for a file that keeps changing, but only the first time. */
  takeError(): SourceError | undefined {
    const [path] =
      [...this.#changes].find(([, { at }]) => at - this.#startedAt >= this.#settleMs + REPORT_AFTER_MS) ?? [];
    if (!path || this.#hasReported) return undefined;
    this.#hasReported = true;
    return new SourceError(
      `${path}: is not read while it keeps changing; write a new file, and rename it over this one`,
    );
  }
}
