import { applySplices, lineBreakOf, type Splice, withLineFeeds } from "@ini/base";

/** A text and the splices that are planned for it. */
export class Draft {
  /** What positions refer to: the text with `\n` at the end of every line, the last one too. */
  readonly text: string;
  readonly #original: string;
  readonly #isEndOpen: boolean;
  readonly #splices: Splice[] = [];

  constructor(original: string) {
    this.#original = /[^\r\n]/.test(original.slice(-1)) ? original + lineBreakOf(original) : original;
    this.text = withLineFeeds(this.#original);
    this.#isEndOpen = this.#original !== original;
  }

  /** Removals may overlap. */
  replace(start: number, end: number, text: string): void {
    this.#splices.push({ start, end, text });
  }

  /** Texts for one position keep their order. */
  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** The result, with the original's line breaks. */
  toString(): string {
    const original = this.#original;
    const lineBreak = lineBreakOf(original);
    let position = 0;
    let offset = 0;
    // It never goes back, which also trims what overlaps.
    const advanceTo = (target: number): number => {
      for (; position < target; position++) offset += original.startsWith("\r\n", offset) ? 2 : 1;
      return offset;
    };
    const splices = this.#splices
      .toSorted((one, other) => one.start - other.start || one.end - other.end)
      .map(({ start, end, text }) => ({
        start: advanceTo(start),
        end: advanceTo(end),
        text: text.replaceAll("\n", lineBreak),
      }));
    const result = applySplices(original, splices);
    return this.#isEndOpen ? result.replace(/(?:\r\n?|\n)$/, "") : result;
  }
}
