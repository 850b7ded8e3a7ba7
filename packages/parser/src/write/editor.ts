import {
  cannotWrite,
  checkArgument,
  checkOptions,
  LINE_BREAK,
  lineBreakOf,
  silenced,
  warn,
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
import { type Layout, layoutBelow, layoutOf, usualLayout, withInnerComments } from "./layout.js";
import { Outline, type Section } from "./outline.js";
import { endsLine, type Piece, Pieces, piece } from "./pieces.js";
import { type Entry, entriesFor, foldName, spellComment, spellEntry, spellHeader } from "./print.js";

const MARKER_AT_LINE_START = /^[;#]/m;
const COMMENT_AFTER_HEADER = /\]\s*([;#].*)/;
const LEADING_MARKER = /^([;#]|\/\/) ?/;

/** The document. Beyond `IniDocument` it has what @ini/config needs to merge files. */
export class Editor implements IniDocument {
  readonly #options: ParseOptions;
  readonly #grammar: Grammar;
  readonly #original: EncodedText;
  readonly #pieces: Pieces;
  readonly #outline: Outline;
  readonly #commentMarker: string;
  #layout: Layout;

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
    this.#layout = { ...usualLayout(this.#grammar), lineBreak: this.#pieces.lineBreak };
    const lastWithDelimiter = [...this.#pieces].findLast(
      (each) => each.kind === "entry" && this.#layoutOf(each).delimiter !== "",
    );
    this.#layout = this.#layoutAfter(lastWithDelimiter);
  }

  get(section: string, key: string): string | string[] | undefined {
    let held: string | string[] | undefined;
    for (const entry of this.#entries(section, key)) held = collect(this.#grammar, held, entry);
    return held;
  }

  set(section: string, key: string, value: unknown, options: { comment?: string | undefined } = {}): this {
    checkArgument(typeof key === "string", "set(section, key, value, options?)", key);
    checkOptions("set", options, { comment: "string" }, (message) => warn(this.#options, message));
    const { comment } = options;
    const path = section ? `${section.replace("\n", ".")}.${key}` : key;
    const after = entriesFor(this.#grammar, key, value, path);
    const held = this.#entries(section, key);
    // Repeats that the last one overrides have no say in the value, so they stay as they are.
    const isOverriding = !Array.isArray(value) && typeof this.get(section, key) === "string";
    const reused = isOverriding ? held.slice(-1) : held;
    const home = this.#section(section);
    if (home === this.#section("") && !home?.last && this.#grammar.needsSection) {
      throw cannotWrite(path, "in this dialect every key needs a section");
    }

    // All is spelled before anything changes, so that a refusal leaves the document as it was.
    const layout = this.#layoutAfter(reused.at(-1) ?? home?.last, key);
    const texts = after.map((entry, index) => this.#spell(entry, reused[index], layout, path));
    const indent = reused[0] ? this.#layoutOf(reused[0]).indent : layout.indent;
    const remark =
      comment === undefined ? "" : spellComment(comment, this.#commentMarker, { ...layout, indent });
    this.#original.check(texts.join("") + remark);

    const target = home ?? this.addSection(section);
    const placed = this.#place(target, after, texts, reused);
    const overridden = held.slice(0, held.length - reused.length);
    target.keys.set(foldName(this.#grammar, key), [...overridden, ...placed]);
    if (remark && placed[0]) this.#remark(placed[0], remark);
    return this;
  }

  delete(section: string, key?: string): boolean {
    const target = this.#section(section);
    if (!target) return false;
    if (key === undefined) return this.#deleteSection(section, target);
    this.#remove(target, this.#entries(section, key));
    return target.keys.delete(foldName(this.#grammar, key));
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
    return parse(this.toString(), silenced(this.#options)) as IniData;
  }

  toString(): string {
    return this.#original.mark + this.#text();
  }

  toBytes(): Uint8Array {
    return this.#original.encode(this.#text());
  }

  /** Adds a section at the end, unless it is there. */
  addSection(name: string, comment?: string): Section {
    const existing = this.#section(name);
    if (existing) return existing;
    const header = this.#appendHeader(name, comment);
    return this.#outline.open(header.name, header);
  }

  #appendHeader(name: string, comment?: string): Piece {
    const { lineBreak } = this.#pieces;
    const folded = foldName(this.#grammar, name);
    const header = piece("header", spellHeader(this.#grammar, name) + lineBreak, { name: folded });
    this.#original.check(header.text);
    const remark = comment ? spellComment(comment, this.#commentMarker, { ...this.#layout, indent: "" }) : "";
    this.#pieces.appendHeader(header, remark);
    return header;
  }

  /**
   * A name for one occurrence of a repeated section, which `get`, `set` and `delete` take as a section's.
   * `spellings` are its other names. One past the last is added. Once occurrences are edited, the section must not be edited as a whole.
   */
  occurrence(name: string, index: number, spellings: readonly string[] = []): string {
    const folded = foldName(this.#grammar, name);
    const headers = [...this.#pieces].filter(
      (each) => each.kind === "header" && (each.name === folded || spellings.includes(each.name)),
    );
    const header = headers[index] ?? this.#appendHeader(name);
    const id = `${folded}\n${index}`;
    this.#outline.openOccurrence(id, header);
    return id;
  }

  /** The comments above and beside a key, or without `key` above a section, less their markers. */
  commentOf(section: string, key?: string): string | undefined {
    const subject =
      key === undefined ? this.#section(section)?.headers[0] : this.#entries(section, key).at(-1);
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
      if (each.kind === "directive") this.#pieces.mendSeam(this.#pieces.unlink(each));
    }
  }

  #text(): string {
    return Array.from(this.#pieces, ({ before, text }) => before + text).join("");
  }

  #section(name: string): Section | undefined {
    const id = isTopLevel(name, this.#options) ? "" : foldName(this.#grammar, name);
    return this.#outline.sections.get(id);
  }

  #entries(section: string, key: string): Piece[] {
    return this.#section(section)?.keys.get(foldName(this.#grammar, key)) ?? [];
  }

  /** The layout for a new entry below this piece. */
  #layoutAfter(neighbour: Piece | undefined, name?: string): Layout {
    if (neighbour?.kind !== "entry") return this.#layout;
    return layoutBelow(this.#layoutOf(neighbour), this.#layout, name);
  }

  #layoutOf({ text }: Piece): Layout {
    return layoutOf(this.#grammar, text, this.#pieces.lineBreak);
  }

  #spell(entry: Entry, old: Piece | undefined, fresh: Layout, path: string): string {
    if (!old) return spellEntry(this.#grammar, entry, fresh, path);
    const isSameKind = old.isListItem === entry.isListItem;
    if (isSameKind && old.value === entry.value) return old.text;
    const kept = this.#layoutOf(old);
    const layout = {
      ...kept,
      key: isSameKind ? kept.key : undefined,
      delimiter: kept.delimiter || fresh.delimiter,
    };
    const text = withInnerComments(this.#grammar, spellEntry(this.#grammar, entry, layout, path), old.text);
    return endsLine(old.text) ? text : text.slice(0, -layout.lineBreak.length);
  }

  /** Rewrites the reused entries, adds or removes the difference, and returns the key's entries. */
  #place(section: Section, after: Entry[], texts: string[], reused: Piece[]): Piece[] {
    const pieces = this.#pieces;
    let above = reused.at(-1) ?? section.last;
    const placed = after.map(({ name, value, isListItem }, index) => {
      const text = texts[index] as string;
      const old = reused[index];
      if (old) return Object.assign(old, { text, value, isListItem });
      const added = piece("entry", text, { name: foldName(this.#grammar, name), value, isListItem });
      if (above) pieces.link(added, above.next);
      else pieces.prepend(added);
      pieces.breakBefore(added);
      if (above === section.last) section.last = added;
      above = added;
      return added;
    });
    this.#remove(section, reused.slice(after.length));
    for (const entry of placed) {
      pieces.mendSeam(entry);
      pieces.mendSeam(entry.next ?? pieces.end);
    }
    return placed;
  }

  #remark(entry: Piece, remark: string): void {
    if (entry.before.endsWith(remark)) return;
    this.#pieces.breakBefore(entry);
    entry.before += remark;
  }

  #remove(section: Section, entries: Piece[]): void {
    for (const entry of entries) {
      if (section.last === entry) section.last = entry.previous;
      this.#pieces.mendSeam(this.#pieces.unlink(entry));
    }
  }

  #deleteSection(name: string, section: Section): boolean {
    const isTop = section === this.#section("");
    const existed = section.headers.length > 0 || section.keys.size > 0;
    if (isTop) this.#pieces.unlinkSection(undefined);
    for (const header of section.headers) this.#pieces.unlinkSection(header);
    this.#outline.sections.delete(isTop ? "" : foldName(this.#grammar, name));
    this.#outline.open("");
    return existed;
  }
}

/** Reads INI text or bytes into a lossless, editable document. */
export function parseDocument(input: string | Uint8Array, options: ParseOptions = {}): IniDocument {
  checkParseOptions("parseDocument", options);
  return new Editor(input, options);
}
