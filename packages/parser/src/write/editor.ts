import {
  cannotWrite,
  checkArgument,
  checkOptions,
  LINE_BREAK,
  lineBreakOf,
  warn,
  withoutReporting,
} from "../common/index.js";
import { EncodedText } from "../common/text/encode.js";
import {
  checkParseOptions,
  DEFAULT_SECTION,
  type Grammar,
  grammarOf,
  isTopLevel,
  type ParseOptions,
} from "../grammar/options.js";
import { type IniData, parse } from "../read/parse.js";
import { read } from "../read/read.js";
import { collect } from "../read/repeats.js";
import type { DocumentSection, IniDocument } from "./document.js";
import { defaultLayout, type EntryLayout, layoutBelow, layoutOf, withInnerComments } from "./layout.js";
import { type IndexedSection, Outline } from "./outline.js";
import { createPiece, endsLine, type Piece, Pieces } from "./pieces.js";
import { entriesFor, type IniEntry, normalizeCase, printComment, printEntry, printHeader } from "./print.js";

const MARKER_AT_LINE_START = /^[;#]/m;
const COMMENT_AFTER_HEADER = /\]\s*([;#].*)/;
const LEADING_MARKER = /^([;#]|\/\/) ?/;

/** Implements `IniDocument`, and adds the methods that @ini/config needs to merge files. */
export class IniEditor implements IniDocument {
  readonly #options: ParseOptions;
  readonly #grammar: Grammar;
  readonly #original: EncodedText;
  readonly #pieces: Pieces;
  readonly #outline: Outline;
  readonly #commentMarker: string;
  #layout: EntryLayout;

  constructor(input: string | Uint8Array, options: ParseOptions) {
    this.#options = options;
    this.#grammar = grammarOf(options);
    this.#original = new EncodedText(input, options);
    const { text } = this.#original;
    this.#pieces = new Pieces(this.#grammar, lineBreakOf(text));
    this.#outline = new Outline(this.#pieces, this.#grammar);
    read(text, options, this.#outline);
    this.#outline.finish(text);
    const { comments } = this.#grammar;
    const used = MARKER_AT_LINE_START.exec(text)?.[0];
    this.#commentMarker = comments.find((marker) => marker === used) ?? comments[0] ?? "#";
    this.#layout = { ...defaultLayout(this.#grammar), lineBreak: this.#pieces.lineBreak };
    const lastWithDelimiter = [...this.#pieces].findLast(
      (each) => each.kind === "entry" && this.#layoutOf(each).delimiter !== "",
    );
    this.#layout = this.#layoutAfter(lastWithDelimiter);
  }

  get(section: string, key: string): string | string[] | undefined {
    let existing: string | string[] | undefined;
    for (const entry of this.#findEntries(section, key)) existing = collect(this.#grammar, existing, entry);
    return existing;
  }

  set(section: string, key: string, value: unknown, options: { comment?: string | undefined } = {}): this {
    checkArgument(typeof key === "string", "set(section, key, value, options?)", key);
    checkOptions("set", options, { comment: "string" }, (message) => warn(this.#options, message));
    const { comment } = options;
    const path = section ? `${section.replace("\n", ".")}.${key}` : key;
    const after = entriesFor(this.#grammar, key, value, path);
    const existing = this.#findEntries(section, key);
    // Earlier duplicates do not affect the value, so only the last one is rewritten.
    const isOverriding = !Array.isArray(value) && typeof this.get(section, key) === "string";
    const reused = isOverriding ? existing.slice(-1) : existing;
    const existingSection = this.#findSection(section);
    if (existingSection === this.#findSection("") && !existingSection?.last && this.#grammar.needsSection) {
      throw cannotWrite(path, "in this dialect every key needs a section");
    }

    // Everything is printed before anything changes, so that an error leaves the document as it was.
    const layout = this.#layoutAfter(reused.at(-1) ?? existingSection?.last, key);
    const texts = after.map((entry, index) => this.#printEntry(entry, reused[index], layout, path));
    const indent = reused[0] ? this.#layoutOf(reused[0]).indent : layout.indent;
    const commentLines =
      comment === undefined ? "" : printComment(comment, this.#commentMarker, { ...layout, indent });
    this.#original.check(texts.join("") + commentLines);

    const target = existingSection ?? this.addSection(section);
    const placed = this.#replaceEntries(target, after, texts, reused);
    const overridden = existing.slice(0, existing.length - reused.length);
    target.keys.set(normalizeCase(this.#grammar, key), [...overridden, ...placed]);
    if (commentLines && placed[0]) this.#addComment(placed[0], commentLines);
    return this;
  }

  delete(section: string, key?: string): boolean {
    const target = this.#findSection(section);
    if (!target) return false;
    if (key === undefined) return this.#deleteSection(section, target);
    this.#remove(target, this.#findEntries(section, key));
    return target.keys.delete(normalizeCase(this.#grammar, key));
  }

  sections(): DocumentSection[] {
    const topLevel = this.#options.defSection ?? DEFAULT_SECTION;
    const sections: DocumentSection[] = [];
    let line = 1;
    for (const { kind, name, value, before, text } of this.#pieces) {
      line += before.split(LINE_BREAK).length - 1;
      if (kind === "header") sections.push({ name: name || topLevel, line, entries: [] });
      if (kind === "entry") {
        if (sections.length === 0) sections.push({ name: topLevel, line, entries: [] });
        sections.at(-1)?.entries.push({ key: name, value, line });
      }
      line += text.split(LINE_BREAK).length - 1;
    }
    return sections;
  }

  toObject(): IniData {
    return parse(this.toString(), withoutReporting(this.#options)) as IniData;
  }

  toString(): string {
    return this.#original.mark + this.#text();
  }

  toBytes(): Uint8Array {
    return this.#original.encode(this.#text());
  }

  /** Adds a section at the end, unless it is there. */
  addSection(name: string, comment?: string): IndexedSection {
    const existing = this.#findSection(name);
    if (existing) return existing;
    const header = this.#appendHeader(name, comment);
    return this.#outline.open(header.name, header);
  }

  #appendHeader(name: string, comment?: string): Piece {
    const { lineBreak } = this.#pieces;
    const normalized = normalizeCase(this.#grammar, name);
    const header = createPiece("header", printHeader(this.#grammar, name) + lineBreak, { name: normalized });
    this.#original.check(header.text);
    const above = comment ? printComment(comment, this.#commentMarker, { ...this.#layout, indent: "" }) : "";
    this.#pieces.appendHeader(header, above);
    return header;
  }

  /**
   * Returns an id for one occurrence of a repeated section, which `get`, `set` and `delete` accept as a section name.
   * Headers named in `aliases` count too, and an index past the last adds one. Do not edit the whole section afterwards.
   */
  occurrence(name: string, index: number, aliases: readonly string[] = []): string {
    const normalized = normalizeCase(this.#grammar, name);
    const headers = [...this.#pieces].filter(
      (each) => each.kind === "header" && (each.name === normalized || aliases.includes(each.name)),
    );
    const header = headers[index] ?? this.#appendHeader(name);
    const id = `${normalized}\n${index}`;
    this.#outline.openOccurrence(id, header);
    return id;
  }

  /** The comments above and beside a key, or a section's header if there is no `key`, without their markers. */
  commentOf(section: string, key?: string): string | undefined {
    const subject =
      key === undefined ? this.#findSection(section)?.headers[0] : this.#findEntries(section, key).at(-1);
    if (!subject) return undefined;
    const beside =
      key === undefined ? COMMENT_AFTER_HEADER.exec(subject.text)?.[1] : this.#layoutOf(subject).suffix;
    const lines = [...subject.before.split(LINE_BREAK), beside ?? ""]
      .map((line) => line.trim())
      .filter(Boolean);
    const comment = lines.map((line) => line.replace(LEADING_MARKER, "")).join("\n");
    return comment === "" ? undefined : comment;
  }

  /** Removes the include directives. */
  dropDirectives(): void {
    for (const each of this.#pieces) {
      if (each.kind === "directive") this.#pieces.separateFromPrevious(this.#pieces.unlink(each));
    }
  }

  #text(): string {
    return Array.from(this.#pieces, ({ before, text }) => before + text).join("");
  }

  #findSection(name: string): IndexedSection | undefined {
    const id = isTopLevel(name, this.#options) ? "" : normalizeCase(this.#grammar, name);
    return this.#outline.sections.get(id);
  }

  #findEntries(section: string, key: string): Piece[] {
    return this.#findSection(section)?.keys.get(normalizeCase(this.#grammar, key)) ?? [];
  }

  /** The layout for a new entry below this piece. */
  #layoutAfter(neighbour: Piece | undefined, name?: string): EntryLayout {
    if (neighbour?.kind !== "entry") return this.#layout;
    return layoutBelow(this.#layoutOf(neighbour), this.#layout, name);
  }

  #layoutOf({ text }: Piece): EntryLayout {
    return layoutOf(this.#grammar, text, this.#pieces.lineBreak);
  }

  #printEntry(entry: IniEntry, old: Piece | undefined, newLayout: EntryLayout, path: string): string {
    if (!old) return printEntry(this.#grammar, entry, newLayout, path);
    const isSameKind = old.isListItem === entry.isListItem;
    if (isSameKind && old.value === entry.value) return old.text;
    const kept = this.#layoutOf(old);
    const layout = {
      ...kept,
      key: isSameKind ? kept.key : undefined,
      delimiter: kept.delimiter || newLayout.delimiter,
    };
    const text = withInnerComments(this.#grammar, printEntry(this.#grammar, entry, layout, path), old.text);
    return endsLine(old.text) ? text : text.slice(0, -layout.lineBreak.length);
  }

  /** Rewrites the reused entries, adds or removes the difference, and returns the key's entries. */
  #replaceEntries(section: IndexedSection, after: IniEntry[], texts: string[], reused: Piece[]): Piece[] {
    const pieces = this.#pieces;
    let above = reused.at(-1) ?? section.last;
    const placed = after.map(({ name, value, isListItem }, index) => {
      const text = texts[index] as string;
      const old = reused[index];
      if (old) return Object.assign(old, { text, value, isListItem });
      const key = normalizeCase(this.#grammar, name);
      const added = createPiece("entry", text, { name: key, value, isListItem });
      if (above) pieces.link(added, above.next);
      else pieces.prepend(added);
      pieces.breakBefore(added);
      if (above === section.last) section.last = added;
      above = added;
      return added;
    });
    this.#remove(section, reused.slice(after.length));
    for (const entry of placed) {
      pieces.separateFromPrevious(entry);
      pieces.separateFromPrevious(entry.next ?? pieces.end);
    }
    return placed;
  }

  #addComment(entry: Piece, commentLines: string): void {
    if (entry.before.endsWith(commentLines)) return;
    this.#pieces.breakBefore(entry);
    entry.before += commentLines;
  }

  #remove(section: IndexedSection, entries: Piece[]): void {
    for (const entry of entries) {
      if (section.last === entry) section.last = entry.previous;
      this.#pieces.separateFromPrevious(this.#pieces.unlink(entry));
    }
  }

  #deleteSection(name: string, section: IndexedSection): boolean {
    const isTop = section === this.#findSection("");
    const existed = section.headers.length > 0 || section.keys.size > 0;
    if (isTop) this.#pieces.unlinkSection(undefined);
    for (const header of section.headers) this.#pieces.unlinkSection(header);
    this.#outline.sections.delete(isTop ? "" : normalizeCase(this.#grammar, name));
    this.#outline.open("");
    return existed;
  }
}

/** Reads INI text or bytes into a lossless, editable document. */
export function parseDocument(input: string | Uint8Array, options: ParseOptions = {}): IniDocument {
  checkParseOptions("parseDocument", options);
  return new IniEditor(input, options);
}
