import type { Grammar } from "../grammar/options.js";
import type { Scanner } from "../grammar/scanner.js";
import type { Consumer } from "../read/read.js";
import { createPiece, type Piece, type Pieces } from "./pieces.js";

/** Where a section's statements are among the pieces. */
export interface IndexedSection {
  headers: Piece[];
  /** The entries of each key, in order, without those of a section that was replaced. */
  keys: Map<string, Piece[]>;
  /** The entry that a new key goes after, or else the last header. */
  last: Piece | undefined;
}

/** Cuts a text into pieces as it is read, and indexes them by section and key. */
export class Outline implements Consumer {
  readonly sections = new Map<string, IndexedSection>();
  readonly #pieces: Pieces;
  readonly #grammar: Grammar;
  #current: IndexedSection;
  #taken = 0;

  constructor(pieces: Pieces, grammar: Grammar) {
    this.#pieces = pieces;
    this.#grammar = grammar;
    this.#current = this.open("");
  }

  /** Finds or creates the section of this name, and adds `header` to it if given. */
  open(name: string, header?: Piece): IndexedSection {
    const section: IndexedSection = this.sections.get(name) ?? {
      headers: [],
      keys: new Map(),
      last: undefined,
    };
    this.sections.set(name, section);
    if (!header) return section;
    section.headers.push(header);
    if (this.#grammar.replaceSections && name !== "") section.keys.clear();
    section.last = header;
    return section;
  }

  /** Indexes the entries under one header as a section of their own. */
  openOccurrence(id: string, header: Piece): void {
    this.sections.delete(id);
    const section = this.open(id, header);
    for (let at = header.next; at && at.kind !== "header" && at.kind !== "end"; at = at.next) {
      if (at.kind === "entry") addEntry(section, at);
    }
  }

  section(name: string, scanner: Scanner): undefined {
    this.#current = this.open(name, this.#cut("header", scanner, name));
  }

  entry(scanner: Scanner): void {
    addEntry(this.#current, this.#cut("entry", scanner, scanner.name));
  }

  directive(scanner: Scanner): void {
    this.#cut("directive", scanner, "");
  }

  /** Stores the text after the last statement in the end piece. */
  finish(text: string): void {
    this.#pieces.end.before = text.slice(this.#taken);
  }

  #cut(kind: Piece["kind"], { text, start, end, value, isListItem }: Scanner, name: string): Piece {
    const cut = createPiece(kind, text.slice(start, end), { name, value, isListItem });
    cut.before = text.slice(this.#taken, start);
    this.#taken = end;
    return this.#pieces.link(cut);
  }
}

function addEntry(section: IndexedSection, entry: Piece): void {
  const repeats = section.keys.get(entry.name);
  if (repeats) repeats.push(entry);
  else section.keys.set(entry.name, [entry]);
  section.last = entry;
}
