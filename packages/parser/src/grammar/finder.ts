/**
 * Finds the next occurrence of any of several strings. The start position must never decrease between calls.
 * `indexOf` is several times faster than a loop over characters, and caching each hit keeps the scan linear.
 */
export class Finder {
  /** Where the last hit is (the text's length if there was none), and its length. */
  at = -1;
  length = 0;
  readonly #text: string;
  readonly #needles: readonly string[];
  readonly #hits: number[];

  /** If two needles match at the same position, the earlier one in the list wins. */
  constructor(text: string, needles: readonly string[]) {
    this.#text = text;
    this.#needles = needles;
    this.#hits = needles.map(() => -1);
  }

  next(from: number): number {
    return this.at >= from ? this.at : this.#search(from);
  }

  #search(from: number): number {
    const text = this.#text;
    const hits = this.#hits;
    let nearest = text.length;
    for (let index = 0; index < hits.length; index++) {
      const needle = this.#needles[index] as string;
      let hit = hits[index] as number;
      if (hit < from) {
        hit = text.indexOf(needle, from);
        if (hit < 0) hit = text.length;
        hits[index] = hit;
      }
      if (hit >= nearest) continue;
      nearest = hit;
      this.length = needle.length;
    }
    this.at = nearest;
    return nearest;
  }
}
