import { checkDepth, endOfLine, getOwn, locator, quote, setOwn, withLineFeeds } from "@ini/parser/internal";
import type { MarkLine } from "../../driver.js";
import type { EntryList, PairSpan } from "../../editor/types.js";
import { numberFrom, spelling, syntaxError } from "../../scalars.js";
import { decodeString, dedent } from "./strings.js";

/** An attribute, a list item or a block, with the entry list that it belongs to. */
export type HclEntry = PairSpan & { entryList: EntryList<HclEntry> };

/** The source positions of the maps and lists that the reader returned. A line break counts as one character. */
export interface HclLayout {
  /** The entries of each body, object and list. Maps of labels and lists of repeated blocks have no brackets, so are absent. */
  entryLists: Map<unknown, EntryList<HclEntry>>;
  /** The attributes or items of each body, object and list, by key. */
  fields: Map<unknown, Map<string | number, HclEntry>>;
  /** Each block, by its body. `header` is its type and its labels. */
  blocks: Map<unknown, { entry: HclEntry; header: string[] }>;
}

export interface HclOptions {
  /** Whether a template such as `${attr.x}` is text instead of an error. */
  keepsTemplates: boolean;
  /** Whether new maps must be attributes, as in a `.tfvars` file. */
  hasNoBlocks: boolean;
}

export type HclBody = Record<string, unknown>;

/** A parsed value. `written` is the source text of a number that would print differently, such as `1.10`. */
interface HclValue {
  value: unknown;
  written?: string | undefined;
}

export const IDENTIFIER = /[\p{ID_Start}_][\p{ID_Continue}-]*/uy;

export const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/iy;
// A bare key of an object, which may have dots.
const DOTTED_NAME = /[\p{ID_Start}_][\p{ID_Continue}.-]*/uy;
// A template, which may have quotes of its own.
const TEMPLATE = /(?:(?<!\$)\$|(?<!%)%)\{(?:[^{}"\n]|"[^{}"\n]*")*\}/y;
// `<<MARKER` or `<<-MARKER`, and the end of that line.
const HEREDOC = /<<(-?)([\p{ID_Start}_][\p{ID_Continue}-]*)\n/uy;
// Spaces, or a comment in any of the three styles.
const TRIVIA = /[ \t]+|(?:#|\/\/)[^\n]*|\/\*[\s\S]*?\*\//y;
const KEYWORDS = { true: true, false: false, null: null };
const NO_EXPRESSIONS = "expressions are not supported, only literal values; put text in double quotes";

/** A recursive-descent parser. It stops at the first error. */
export class HclReader {
  readonly layout: HclLayout = { entryLists: new Map(), fields: new Map(), blocks: new Map() };
  readonly #text: string;
  readonly #keepsTemplates: boolean;
  readonly #markLine: MarkLine | undefined;
  readonly #locate: ReturnType<typeof locator>;
  /** The maps and lists that blocks produced. Any other is the value of an attribute. */
  readonly #roles = new Map<unknown, "body" | "labels" | "repeats">();
  #at = 0;

  constructor(text: string, { keepsTemplates }: HclOptions, markLine?: MarkLine) {
    this.#keepsTemplates = keepsTemplates;
    this.#text = withLineFeeds(text);
    this.#markLine = markLine;
    this.#locate = locator(this.#text);
  }

  file(): HclBody {
    return this.#body("", 0);
  }

  #body(closer: string, depth: number): HclBody {
    const body: HclBody = {};
    const entryList = this.#open(body, "lines");
    while (!this.#takeCloser(closer)) {
      const start = this.#at;
      const line = this.#line(depth);
      const name = this.#match(IDENTIFIER)?.[0] ?? this.#fail("expected the name of an attribute or a block");
      const keyEnd = this.#at;
      if (this.#take("="))
        this.#define(body, name, this.#attribute(body, name, depth, start, keyEnd), line, start);
      else this.#block(body, name, depth, start);
      const next = this.#peek();
      if (next !== "\n" && next !== closer && next !== "") {
        this.#fail(`expected a new line; ${NO_EXPRESSIONS}`);
      }
    }
    entryList.end = this.#at - closer.length;
    return body;
  }

  /** Parses a block. Each label adds a level of nesting. A single block becomes a map, and repeated ones a list. */
  #block(parent: HclBody, type: string, depth: number, start: number): void {
    const line = this.#line(depth);
    let container = parent;
    let name = type;
    let below = depth + 1;
    const header = [type];
    while (!this.#takeOpener()) {
      const label = this.#name() ?? this.#fail('expected "=" or "{"');
      if (this.#roles.get(getOwn(container, name)) !== "labels") {
        const labels: HclBody = {};
        this.#define(container, name, { value: labels }, line, start);
        this.#roles.set(labels, "labels");
      }
      container = container[name] as HclBody;
      name = label;
      header.push(label);
      below++;
      this.#line(below);
    }
    const body = this.#body("}", below);
    this.layout.blocks.set(body, { entry: this.#record(parent, start, start, start), header });
    const existing = getOwn(container, name);
    const role = this.#roles.get(existing);
    this.#roles.set(body, "body");
    if (role === "repeats") {
      (existing as HclBody[]).push(body);
    } else if (role === "body") {
      const repeats = [existing, body];
      setOwn(container, name, repeats);
      this.#roles.set(repeats, "repeats");
    } else {
      this.#define(container, name, { value: body }, line, start);
    }
  }

  /** Parses a list item, or the value of the key that was just read, and records its position. */
  #attribute(parent: object, key: string | number, depth: number, start: number, keyEnd: number): HclValue {
    if (this.#takeOpener()) this.#at--;
    const valueStart = this.#at;
    const field = this.#field(depth + 1);
    const fields = this.layout.fields.get(parent) ?? new Map<string | number, HclEntry>();
    fields.set(key, this.#record(parent, start, keyEnd, valueStart));
    this.layout.fields.set(parent, fields);
    return field;
  }

  #field(depth: number): HclValue {
    const token = this.#match(NUMBER)?.[0];
    if (!token) return { value: this.#nonNumber(depth) };
    const value = numberFrom(token);
    return { value, written: spelling(value, token) };
  }

  #nonNumber(depth: number): unknown {
    if (this.#take("[")) return this.#list(depth);
    if (this.#take("{")) return this.#object(depth);
    if (this.#peek() === '"') return this.#string();
    const start = this.#at;
    const heredoc = this.#match(HEREDOC);
    if (heredoc) return this.#heredoc(heredoc[2] as string, start, { isIndented: heredoc[1] === "-" });
    const keyword = getOwn(KEYWORDS, this.#match(IDENTIFIER)?.[0] ?? "");
    if (keyword !== undefined) return keyword;
    const isAtLineEnd = start === this.#text.length || this.#text[start] === "\n";
    return this.#fail(isAtLineEnd ? "expected a value" : NO_EXPRESSIONS, start);
  }

  #list(depth: number): unknown[] {
    const list: unknown[] = [];
    const entryList = this.#open(list, "commas");
    while (!this.#takeCloser("]")) {
      const line = this.#line(depth);
      const { value, written } = this.#attribute(list, list.length, depth, this.#at, this.#at);
      this.#markLine?.(list, list.length, line, written);
      list.push(value);
      if (this.#takeCloser("]")) break;
      if (!this.#takeComma(entryList)) this.#fail(`expected "," or "]"; ${NO_EXPRESSIONS}`);
    }
    entryList.end = this.#at - 1;
    return list;
  }

  #object(depth: number): HclBody {
    const object: HclBody = {};
    const entryList = this.#open(object, "either");
    while (!this.#takeCloser("}")) {
      const start = this.#at;
      const line = this.#line(depth);
      const bare = this.#match(DOTTED_NAME) ?? this.#match(NUMBER);
      const name = bare?.[0] ?? this.#name() ?? this.#fail(NO_EXPRESSIONS);
      const keyEnd = this.#at;
      if (this.#take("=") || this.#take(":")) {
        this.#define(object, name, this.#attribute(object, name, depth, start, keyEnd), line, start);
      } else if (bare?.[0] === "for") {
        this.#fail(NO_EXPRESSIONS, start);
      } else {
        this.#block(object, name, depth, start);
      }
      if (this.#takeComma(entryList)) continue;
      const next = this.#peek();
      if (next !== "\n" && next !== "}" && next !== "") this.#fail(`expected "," or "}"; ${NO_EXPRESSIONS}`);
    }
    entryList.end = this.#at - 1;
    return object;
  }

  #open(container: object, separatedBy: EntryList["separatedBy"]): EntryList<HclEntry> {
    const entryList: EntryList<HclEntry> = { separatedBy, start: this.#at, end: this.#at, entries: [] };
    this.layout.entryLists.set(container, entryList);
    return entryList;
  }

  /** Records an entry that ends at the current position. */
  #record(container: object, start: number, keyEnd: number, valueStart: number): HclEntry {
    const entryList = this.layout.entryLists.get(container) as EntryList<HclEntry>;
    const entry = { entryList, start, keyEnd, valueStart, end: this.#at };
    entryList.entries.push(entry);
    return entry;
  }

  #takeComma({ entries }: EntryList): boolean {
    if (!this.#take(",")) return false;
    (entries.at(-1) as HclEntry).comma = this.#at - 1;
    return true;
  }

  /** Consumes a `{` if it is the next token, on this line or a later one. */
  #takeOpener(): boolean {
    this.#peek();
    const start = this.#at;
    while (this.#peek() === "\n") this.#at++;
    if (this.#take("{")) return true;
    this.#at = start;
    return false;
  }

  #name(): string | undefined {
    return this.#peek() === '"' ? this.#string() : this.#match(IDENTIFIER)?.[0];
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at;
    let end = start + 1;
    while (end < text.length && text[end] !== '"' && text[end] !== "\n") {
      const isEscape = text[end] === "\\" && text[end + 1] !== "\n";
      TEMPLATE.lastIndex = end;
      if (this.#keepsTemplates && TEMPLATE.test(text)) end = TEMPLATE.lastIndex;
      else end += isEscape ? 2 : 1;
    }
    if (text[end] !== '"') this.#fail("the string is not closed on its line");
    this.#at = end + 1;
    return this.#decode(text.slice(start + 1, end), start, { isQuoted: true });
  }

  #heredoc(marker: string, start: number, { isIndented }: { isIndented: boolean }): string {
    const text = this.#text;
    const from = this.#at;
    for (let line = from; line < text.length; line = this.#at + 1) {
      this.#at = endOfLine(text, line);
      if (text.slice(line, this.#at).trim() !== marker) continue;
      const written = text.slice(from, line);
      const content = isIndented ? dedent(written) : written;
      return this.#decode(content, start, { isQuoted: false });
    }
    return this.#fail("the heredoc is never closed", start);
  }

  #decode(written: string, start: number, { isQuoted }: { isQuoted: boolean }): string {
    const how = { isQuoted, keepsTemplates: this.#keepsTemplates };
    return decodeString(written, how, (problem) => this.#fail(problem, start));
  }

  #define(container: HclBody, name: string, { value, written }: HclValue, line: number, start: number): void {
    if (Object.hasOwn(container, name)) this.#fail(`${quote(name)} is already defined`, start);
    setOwn(container, name, value);
    this.#markLine?.(container, name, line, written);
  }

  /** Skips empty lines, and consumes the closing bracket if it is next. A `closer` of `""` means the end of the file. */
  #takeCloser(closer: string): boolean {
    while (this.#peek() === "\n") this.#at++;
    const isAtEnd = this.#peek() === "";
    if (closer === "") return isAtEnd;
    if (isAtEnd) this.#fail(`expected "${closer}" before the end of the file`);
    return this.#take(closer);
  }

  #take(char: string): boolean {
    const isNext = this.#peek() === char;
    if (isNext) this.#at++;
    return isNext;
  }

  /** Skips whitespace and comments on this line, and returns the next character. */
  #peek(): string {
    while (this.#match(TRIVIA)) {
      // Each match moves past what it matched.
    }
    if (this.#text.startsWith("/*", this.#at)) this.#fail("/* is never closed");
    return this.#text.charAt(this.#at);
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  /** Checks the nesting depth, and returns the current line number. */
  #line(depth: number): number {
    const { line } = this.#locate(this.#at);
    checkDepth(depth, undefined, line);
    return line;
  }

  #fail(problem: string, at: number = this.#at): never {
    const { line, column } = this.#locate(at);
    throw syntaxError(line, column, problem);
  }
}
