import {
  applySplices,
  lineBreakOf,
  type Splice,
  startOfLine,
  startOfLineAfter,
  withLineFeeds,
} from "@ini/parser/internal";
import type { EntrySpan } from "./types.js";

/** A text with pending splices. It normalizes line breaks, so the rest of an editor sees only `\n`. */
export class Draft {
  /** The text that all positions refer to. Every line ends in `\n`, including the last. */
  readonly text: string;
  /** Whether the result is to end without a line break, as the original does. */
  omitsFinalNewline: boolean;
  readonly #original: string;
  readonly #splices: Splice[] = [];

  constructor(original: string) {
    this.omitsFinalNewline = /[^\r\n]/.test(original.slice(-1));
    this.#original = this.omitsFinalNewline ? original + lineBreakOf(original) : original;
    this.text = withLineFeeds(this.#original);
  }

  replace(start: number, end: number, text: string): void {
    this.#splices.push({ start, end, text });
  }

  /** Insertions at the same position keep their order. */
  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** Removals may overlap. */
  remove(start: number, end: number): void {
    this.replace(start, end, "");
  }

  /** Removes an entry that has its lines to itself, with the comment after it. The comments above it stay. */
  removeLines({ start, end }: EntrySpan): void {
    this.remove(startOfLine(this.text, start), startOfLineAfter(this.text, end));
  }

  /** Applies the splices, and restores the original's line breaks. */
  toString(): string {
    const original = this.#original;
    const lineBreak = lineBreakOf(original);
    let position = 0;
    let pairsPassed = 0;
    let nextPair = original.indexOf("\r\n");
    // Maps a position to the original, where `\r\n` is two characters. It never moves back, which trims overlapping splices.
    const advanceTo = (target: number): number => {
      position = Math.max(position, target);
      while (nextPair >= 0 && nextPair < position + pairsPassed) {
        pairsPassed++;
        nextPair = original.indexOf("\r\n", nextPair + 2);
      }
      return position + pairsPassed;
    };
    const splices = this.#splices
      .toSorted((one, other) => one.start - other.start || one.end - other.end)
      .map(({ start, end, text }) => ({
        start: advanceTo(start),
        end: advanceTo(end),
        text: text.replaceAll("\n", lineBreak),
      }));
    const result = applySplices(original, splices);
    return this.omitsFinalNewline ? result.replace(/(?:\r\n?|\n)$/, "") : result;
  }
}
