import { CARRIAGE_RETURN, endOfLine, skipSpace, startOfNextLine, trimSpace } from "../common/index.js";
import { isWhitespace } from "./char-codes.js";
import { Finder } from "./finder.js";
import type { Grammar } from "./options.js";

const LONE_RETURN = /\r(?!\n)/;

/** A position in INI text, with the line-level helpers that all parts of the scanner share. */
export class Cursor {
  readonly text: string;
  readonly grammar: Grammar;
  /** The number, start and end of the line being read, and the start of the next. */
  line = 0;
  lineStart = 0;
  lineEnd = 0;
  nextStart = 0;
  /** Where the value that was last read ends, quotes included. */
  valueEnd = 0;
  /** What is wrong with the statement being read, and where. */
  problem = "";
  problemAt = 0;
  /** Whether some lines end in a carriage return alone, so that a line feed is not the only end to look for. */
  readonly hasLoneCarriageReturns: boolean;
  readonly #markers: Finder;

  constructor(text: string, grammar: Grammar) {
    this.text = text;
    this.grammar = grammar;
    this.#markers = new Finder(text, grammar.markers);
    this.hasLoneCarriageReturns = text.includes("\r") && LONE_RETURN.test(text);
  }

  /** Where the line that holds `from` ends. */
  endOfLine(from: number): number {
    const { text } = this;
    if (this.hasLoneCarriageReturns) return endOfLine(text, from);
    const feed = text.indexOf("\n", from);
    if (feed < 0) return text.length;
    return feed > from && text.charCodeAt(feed - 1) === CARRIAGE_RETURN ? feed - 1 : feed;
  }

  /** Moves to the next line. Returns false, and stays, if there is none. */
  advance(): boolean {
    const start = this.nextStart;
    if (start >= this.text.length) return false;
    this.line++;
    this.lineStart = start;
    this.lineEnd = this.endOfLine(start);
    this.nextStart = startOfNextLine(this.text, this.lineEnd);
    return true;
  }

  /** Moves on to the line that holds `position`. */
  advanceTo(position: number): void {
    while (this.lineEnd < position) {
      if (!this.advance()) return;
    }
  }

  /** Records an error, unless the statement already has one. */
  fail(at: number, problem: string): "" {
    if (!this.problem) {
      this.problem = problem;
      this.problemAt = at;
    }
    return "";
  }

  /** The marker with which a comment line starts at `at`, if one does. */
  commentMarker(at: number): string | undefined {
    for (const marker of this.grammar.comments) {
      if (this.text.startsWith(marker, at)) return marker;
    }
    return undefined;
  }

  /** Whether the character at `at` starts a comment after other text. */
  opensComment(at: number): boolean {
    const { text } = this;
    const isAfterSpace = isWhitespace(text.charCodeAt(at - 1));
    if (!isAfterSpace && !this.grammar.commentsAnywhere) return false;
    const rule = this.grammar.inlineComments[text.charAt(at)];
    if (rule === "anywhere") return true;
    if (rule === undefined || !isAfterSpace) return false;
    return rule === "afterSpace" || at + 1 === this.lineEnd || isWhitespace(text.charCodeAt(at + 1));
  }

  /** Where the first inline comment after `from` starts, or else `to`. `from` must never decrease between calls. */
  findComment(from: number, to: number = this.lineEnd): number {
    let at = this.#markers.next(from);
    while (at < to && !this.opensComment(at)) at = this.#markers.next(at + 1);
    return Math.min(at, to);
  }

  /** The position of the first non-whitespace character of this line at or after `from`. */
  skipSpace(from: number): number {
    return skipSpace(this.text, from, this.lineEnd, this.grammar.wideSpace);
  }

  /** Returns the text between two positions without trailing whitespace, and sets `valueEnd`. */
  take(from: number, to: number): string {
    const { keepTrailingSpace, wideSpace } = this.grammar;
    this.valueEnd = keepTrailingSpace ? to : trimSpace(this.text, from, to, wideSpace);
    return this.text.slice(from, this.valueEnd);
  }
}

const COLON = [": "];

/** A cursor whose fields describe the last statement read, so that no object is allocated for each statement. */
export class StatementCursor extends Cursor {
  /** The statement's first line number, and the offsets of its indentation and of its first character. */
  firstLine = 0;
  start = 0;
  first = 0;
  /** A key or section name, as the dialect reads it, and where it ends in the text. */
  name = "";
  nameEnd = 0;
  /** Whether the key ended in `[]`. */
  isListItem = false;
  /** A value or an included path, and where it starts. For a bare key, `valueStart` equals `nameEnd`. */
  value = "";
  valueStart = 0;
  /** Whether the key holds a colon and a space, as when `name: a=b` was meant. */
  hasColon = false;
  readonly delimiters = new Finder(this.text, this.grammar.longestFirst);
  readonly colons = new Finder(this.text, COLON);
}
