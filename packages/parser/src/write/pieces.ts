import type { Grammar } from "../grammar/options.js";
import { Scanner } from "../grammar/scanner.js";
import { WriteError } from "../report/errors.js";
import { LINE_BREAK } from "../text/lines.js";
import type { Entry, Layout } from "./spell.js";

/** One statement of a document with its exact text. The last piece holds only what follows all others. */
export interface Piece extends Entry {
  kind: "entry" | "header" | "directive" | "end";
  /** The blank lines and comments above it. */
  before: string;
  /** Whether `before` has gathered whole lines from removed pieces. Looking into it would copy them all. */
  hasGathered: boolean;
  text: string;
  previous?: Piece | undefined;
  next?: Piece | undefined;
}

const ENDS_LINE = /[\r\n]/;
// Longer runs of comments are left out when a seam is checked, so that an edit costs the same anywhere.
const SEAM_CONTEXT = 500;

/** A piece that is not linked in yet. */
export function piece(
  kind: Piece["kind"],
  text: string,
  { name = "", value = "", isListItem = false }: Partial<Entry> = {},
): Piece {
  return {
    kind,
    before: "",
    hasGathered: false,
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
  readonly end: Piece = piece("end", "");
  first: Piece = this.end;
  readonly #grammar: Grammar;
  readonly lineBreak: string;

  constructor(grammar: Grammar, lineBreak: string) {
    this.#grammar = grammar;
    this.lineBreak = lineBreak;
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
    const banner = first === this.end ? first.before : (/^.*\n[ \t]*\r?\n/s.exec(first.before)?.[0] ?? "");
    if (banner === first.before || !banner.includes("/*")) {
      [added.before, first.before] = [banner, first.before.slice(banner.length)];
    }
    return this.link(added, first);
  }

  /** Takes a piece's own lines out. The comments above it stay. Returns the piece that followed it. */
  unlink(removed: Piece): Piece {
    const { previous, next = this.end } = removed;
    const sharedLine = this.startsLine(removed) ? "" : (/[\r\n]+$/.exec(removed.text.slice(-2))?.[0] ?? "");
    next.hasGathered ||= removed.before !== "" && this.startsLine(removed) && this.startsLine(next);
    next.before = removed.before + sharedLine + next.before;
    next.previous = previous;
    if (previous) previous.next = next;
    else this.first = next;
    return next;
  }

  /** Whether nothing precedes a piece on its line. */
  startsLine({ before, previous, hasGathered }: Piece): boolean {
    return hasGathered || ENDS_LINE.test((before || previous?.text || "\n").slice(-1));
  }

  /** Makes a piece start its own line. */
  breakBefore(target: Piece): void {
    if (this.startsLine(target)) return;
    if (target.before || !target.previous) target.before += this.lineBreak;
    else target.previous.text += this.lineBreak;
  }

  /** Keeps the entry above a piece from reading it as more of its value, by a blank line or a lost indent. */
  mendSeam(target: Piece): void {
    const { previous, text, before } = target;
    if (previous?.kind !== "entry" || target.kind === "end") return;
    const holds = (gap: string, following: string): boolean => {
      const context = before.length > SEAM_CONTEXT ? "" : before;
      const scanner = new Scanner(previous.text + gap + context + following, this.#grammar);
      scanner.next();
      return scanner.value === previous.value && scanner.end <= previous.text.length + gap.length;
    };
    if (holds("", text)) return;
    const blank = previous.text.endsWith("\r") ? "\r" : this.lineBreak;
    if (holds(blank, text)) previous.text += blank;
    else if (holds("", text.trimStart())) target.text = text.trimStart();
    else throw new WriteError(`cannot edit below "${previous.name}": its value would run on`);
  }

  /** How an entry is laid out round its value. */
  layoutOf({ text }: Piece): Layout & { key: string } {
    const scanner = new Scanner(text, this.#grammar);
    scanner.next();
    const { first, nameEnd, valueStart, valueEnd, lineEnd } = scanner;
    const lineBreak = LINE_BREAK.exec(text.slice(nameEnd))?.[0] ?? this.lineBreak;
    const was = text.slice(valueStart, valueEnd);
    let delimiter = text.slice(nameEnd, valueStart);
    // After a final backslash the value may end above the entry's last line.
    let suffix = valueEnd < scanner.lineStart ? "" : text.slice(valueEnd, lineEnd);
    if (delimiter && (was === "" || LINE_BREAK.test(was.charAt(0)))) {
      // With no value, the blanks after the delimiter belong partly to it and partly to the comment.
      const bare = delimiter.trimEnd();
      if (suffix && was === "") suffix = (delimiter.slice(bare.length) || " ") + suffix;
      delimiter = bare + (/^\s/.test(bare) || (bare === ":" && !suffix) ? " " : "");
    }
    return {
      indent: text.slice(0, first),
      key: text.slice(first, nameEnd),
      delimiter,
      was,
      suffix,
      lineBreak,
    };
  }
}
