import { WriteError } from "../common/index.js";
import type { Grammar } from "../grammar/options.js";
import { Scanner } from "../grammar/scanner.js";
import type { IniEntry } from "./print.js";

/** One statement of a document with its exact text. The last piece holds only what follows all others. */
export interface Piece extends IniEntry {
  kind: "entry" | "header" | "directive" | "end";
  /** The blank lines and comments above it. */
  before: string;
  /** Whether whole lines of removed pieces were joined to `before`. Reading such a string would make V8 flatten it. */
  hasMergedComments: boolean;
  text: string;
  previous?: Piece | undefined;
  next?: Piece | undefined;
}

const ENDS_IN_BLANK_LINE = /(^|\n|\r(?!\n))[ \t]*(\r\n?|\n)$/;
const FEED = /\r?\n/;
const FINAL_BREAK = /[\r\n]+$/;
const UP_TO_LAST_BLANK_LINE = /^.*\n[ \t]*\r?\n/s;
// Longer runs of comments are skipped when two neighbours are checked, so that an edit takes constant time.
const MAX_COMMENT_CONTEXT = 500;

/** Whether a text ends in a line break. */
export function endsLine(text: string): boolean {
  return text.endsWith("\n") || text.endsWith("\r");
}

/** Creates a piece that is not linked into a list yet. */
export function createPiece(
  kind: Piece["kind"],
  text: string,
  { name = "", value = "", isListItem = false }: Partial<IniEntry> = {},
): Piece {
  return {
    kind,
    before: "",
    hasMergedComments: false,
    text,
    name,
    value,
    isListItem,
    previous: undefined,
    next: undefined,
  };
}

/** A text as a linked list of pieces, so that an edit touches only its own. */
export class Pieces {
  readonly end: Piece = createPiece("end", "");
  first: Piece = this.end;
  readonly #grammar: Grammar;
  readonly #firstBreak: string;
  #lineBreak: string | undefined;

  constructor(grammar: Grammar, firstBreak: string) {
    this.#grammar = grammar;
    this.#firstBreak = firstBreak;
  }

  /** The line break for new lines. Most programs read a lone CR as text, so it is used only if the file has no LF. */
  get lineBreak(): string {
    this.#lineBreak ??= this.#firstBreak === "\r" ? this.#firstFeed() : this.#firstBreak;
    return this.#lineBreak;
  }

  #firstFeed(): string {
    const text = Array.from(this, (each) => each.before + each.text).join("");
    return FEED.exec(text)?.[0] ?? "\r";
  }

  *[Symbol.iterator](): Generator<Piece> {
    for (let at: Piece | undefined = this.first; at; at = at.next) yield at;
  }

  /** Links a piece in above `next` and its comments. */
  link(added: Piece, next: Piece = this.end): Piece {
    added.previous = next.previous;
    added.next = next;
    if (next.previous) next.previous.next = added;
    else this.first = added;
    next.previous = added;
    return added;
  }

  /** Links a piece in first: below the file's opening comments, but above those of the first statement. */
  prepend(added: Piece): Piece {
    const { first } = this;
    const { before } = first;
    const banner = first === this.end ? before : (UP_TO_LAST_BLANK_LINE.exec(before)?.[0] ?? "");
    // The blank line that ends the banner may be inside a block comment.
    if (banner === before || !banner.includes("/*")) {
      added.before = banner;
      first.before = before.slice(banner.length);
    }
    return this.link(added, first);
  }

  /** Takes a piece's own lines out. The comments above it stay. Returns the piece that followed it. */
  unlink(removed: Piece): Piece {
    const { previous, next = this.end } = removed;
    if (this.startsLine(removed)) {
      if (removed.before !== "" && this.startsLine(next)) next.hasMergedComments = true;
      next.before = removed.before + next.before;
    } else {
      // The statement that shared its line with the removed piece still needs the line break.
      const lineBreak = FINAL_BREAK.exec(removed.text.slice(-2))?.[0] ?? "";
      next.before = removed.before + lineBreak + next.before;
    }
    next.previous = previous;
    if (previous) previous.next = next;
    else this.first = next;
    return next;
  }

  /** Whether nothing precedes a piece on its line. */
  startsLine({ before, previous, hasMergedComments }: Piece): boolean {
    if (hasMergedComments) return true;
    const above = before || previous?.text;
    return !above || endsLine(above);
  }

  /** Makes a piece start its own line. */
  breakBefore(target: Piece): void {
    const { before, previous } = target;
    const isAfterLoneReturn = this.lineBreak !== "\r" && (before || previous?.text)?.endsWith("\r");
    if (this.startsLine(target) && !isAfterLoneReturn) return;
    const lineBreak = isAfterLoneReturn ? "\n" : this.lineBreak;
    if (before || !previous) target.before += lineBreak;
    else previous.text += lineBreak;
  }

  /** Stops the previous entry from reading this piece as a continuation line, by adding a blank line or unindenting. */
  separateFromPrevious(target: Piece): void {
    const { previous, text, before } = target;
    if (previous?.kind !== "entry" || target.kind === "end") return;
    const keepsValue = (gap: string, following: string): boolean => {
      const context = before.length > MAX_COMMENT_CONTEXT ? "" : before;
      const scanner = new Scanner(previous.text + gap + context + following, this.#grammar);
      scanner.next();
      return scanner.value === previous.value && scanner.end <= previous.text.length + gap.length;
    };
    if (keepsValue("", text)) return;
    const blank = previous.text.endsWith("\r") ? "\r" : this.lineBreak;
    if (keepsValue(blank, text)) previous.text += blank;
    else if (keepsValue("", text.trimStart())) target.text = text.trimStart();
    else throw new WriteError(`cannot edit below "${previous.name}": its value would run on`);
  }

  /** Links a header in last, after a blank line and the given comment lines. A saved block stays below it. */
  appendHeader(header: Piece, commentLines: string): void {
    const { end } = this;
    const savedAt = this.#grammar.savedBlock?.opening.exec(end.before)?.index ?? end.before.length;
    const saved = end.before.slice(savedAt);
    end.before = end.before.slice(0, savedAt);
    this.breakBefore(end);
    const above = end.before || end.previous?.text;
    const gap = above && !ENDS_IN_BLANK_LINE.test(above.slice(-MAX_COMMENT_CONTEXT)) ? this.lineBreak : "";
    header.before = end.before + gap + commentLines;
    end.before = saved && this.lineBreak + saved;
    this.separateFromPrevious(this.link(header));
  }

  /** Takes out a header, or without one the top level, with its entries and the comments between them. */
  unlinkSection(header: Piece | undefined): void {
    if (header?.before.trim() === "") header.before = "";
    let at = header ? this.unlink(header) : this.first;
    let kept = at.before.slice(0, header?.before.length);
    // Directives stay: the files that they name may hold other sections.
    while (at.kind === "entry" || at.kind === "directive") {
      if (at.kind === "entry") {
        at.before = kept;
        at = this.unlink(at);
      } else {
        kept = "";
        at = at.next ?? this.end;
      }
    }
    this.separateFromPrevious(at);
  }
}
