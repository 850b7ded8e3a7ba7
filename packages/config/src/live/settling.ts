import { SourceError } from "@ini/parser/internal";
import { isReplaced, VACANT } from "../sources/fingerprint.js";

/** The stamp of each watched path. */
export type Stamps = Map<string, string>;

// How long files that are replaced again and again can put a reload off.
const LONGEST_WAIT_MS = 1000;
// How long a file that had content may be empty or gone before that is believed.
const GRACE_MS = 2000;
// How long beyond the settle time a file may be written to before that is reported.
const PATIENCE_MS = 5000;

/** Follows one change of the files, from when it is noticed until they can be read whole. */
export class Settling {
  readonly #accepted: Stamps;
  readonly #settle: number;
  readonly #startedAt = performance.now();
  #looked: Stamps;
  /** When each path last moved, and whether it was then written in place. */
  readonly #moves = new Map<string, { at: number; isInPlace: boolean }>();
  #hasComplained = false;

  /** `accepted` are the stamps before the change. Files must be still for `settle` milliseconds. */
  constructor(accepted: Stamps, settle: number) {
    this.#accepted = accepted;
    this.#looked = accepted;
    this.#settle = settle;
  }

  /** Takes another look, and says whether the files can be read. */
  isOver(stamps: Stamps): boolean {
    const now = performance.now();
    for (const [path, stamp] of stamps) {
      const before = this.#looked.get(path) ?? stamp;
      if (stamp === before) continue;
      // At the first look, a new file may as well be one that is still being filled.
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

  /** The error for a file that does not come to rest, once. */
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
