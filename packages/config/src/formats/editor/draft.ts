import {
  applySplices,
  lineBreakOf,
  type Splice,
  startOfLine,
  startOfLineAfter,
  withLineFeeds,
} from "@ini/parser/internal";
import type { Entry } from "./outline.js";

/** A text and the splices that are planned for it. No other part of an editor knows of any line break but `\n`. */
export class Draft {
  /** What positions refer to: the text with `\n` at the end of every line, the last one too. */
  readonly text: string;
  /** Whether the result is to end without a line break, as the original does. */
  isEndOpen: boolean;
  readonly #original: string;
  readonly #splices: Splice[] = [];

  constructor(original: string) {
    this.isEndOpen = /[^\r\n]/.test(original.slice(-1));
    this.#original = this.isEndOpen ? original + lineBreakOf(original) : original;
    this.text = withLineFeeds(this.#original);
  }

  replace(start: number, end: number, text: string): void {
    this.#splices.push({ start, end, text });
  }

  /** Texts for one position keep their order. */
  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** Removals may overlap. */
  remove(start: number, end: number): void {
    this.replace(start, end, "");
  }

  /** Removes an entry that has its lines to itself, with the comment after it. The comments above it stay. */
  removeLines({ start, end }: Entry): void {
    this.remove(startOfLine(this.text, start), startOfLineAfter(this.text, end));
  }

  /** The result, with the original's line breaks. */
  toString(): string {
    const original = this.#original;
    const lineBreak = lineBreakOf(original);
    let position = 0;
    let pairsPassed = 0;
    let nextPair = original.indexOf("\r\n");
    // It never goes back, which also trims what overlaps.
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
    return this.isEndOpen ? result.replace(/(?:\r\n?|\n)$/, "") : result;
  }
}
