import { checkDepth, endOfLine, getOwn, locator, quote, setOwn, withLineFeeds } from "@ini/base";
import type { MarkLine } from "../../driver.js";
import { numberFrom, spelling, syntaxError } from "../../scalars.js";
import { decodeString, dedent } from "./strings.js";

type Body = Record<string, unknown>;

/** A value and, for a number that prints otherwise, its text. */
interface Field {
  value: unknown;
  written?: string | undefined;
}

/** An HCL name. */
export const IDENTIFIER = /[\p{ID_Start}_][\p{ID_Continue}-]*/uy;

const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/iy;
// `<<MARKER` or `<<-MARKER`, and the end of that line.
const HEREDOC = /<<(-?)([\p{ID_Start}_][\p{ID_Continue}-]*)\n/uy;
// Spaces, or a comment in any of the three styles.
const BLANK = /[ \t]+|(?:#|\/\/)[^\n]*|\/\*[\s\S]*?\*\//y;
const KEYWORDS = { true: true, false: false, null: null };
const NO_EXPRESSIONS = "expressions are not supported, only literal values; put text in double quotes";

/** A recursive-descent reader. It stops at the first fault. */
export class HclReader {
  readonly #text: string;
  readonly #markLine: MarkLine | undefined;
  readonly #locate: ReturnType<typeof locator>;
  /** What each map or list was made for. All others are the values of attributes. */
  readonly #roles = new Map<unknown, "body" | "labels" | "repeats">();
  #at = 0;

  constructor(text: string, markLine?: MarkLine) {
    this.#text = withLineFeeds(text);
    this.#markLine = markLine;
    this.#locate = locator(this.#text);
  }

  file(): Body {
    return this.#body("", 0);
  }

  #body(closer: string, depth: number): Body {
    const body: Body = {};
    while (!this.#closes(closer)) {
      const start = this.#at;
      const line = this.#line(depth);
      const name = this.#match(IDENTIFIER)?.[0] ?? this.#fail("expected the name of an attribute or a block");
      if (this.#take("=")) this.#define(body, name, this.#field(depth + 1), line, start);
      else this.#block(body, name, depth, start);
      const next = this.#peek();
      if (next !== "\n" && next !== closer && next !== "") {
        this.#fail(`expected a new line; ${NO_EXPRESSIONS}`);
      }
    }
    return body;
  }

  /** Labels nest. A block that occurs once is an object, and repeats make a list. */
  #block(parent: Body, type: string, depth: number, start: number): void {
    const line = this.#line(depth);
    let holder = parent;
    let name = type;
    let below = depth + 1;
    while (!this.#take("{")) {
      const label = this.#name() ?? this.#fail('expected "=" or "{"');
      if (this.#roles.get(getOwn(holder, name)) !== "labels") {
        const labels: Body = {};
        this.#define(holder, name, { value: labels }, line, start);
        this.#roles.set(labels, "labels");
      }
      holder = holder[name] as Body;
      name = label;
      below++;
      this.#line(below);
    }
    const body = this.#body("}", below);
    const held = getOwn(holder, name);
    const role = this.#roles.get(held);
    this.#roles.set(body, "body");
    if (role === "repeats") {
      (held as Body[]).push(body);
    } else if (role === "body") {
      const repeats = [held, body];
      setOwn(holder, name, repeats);
      this.#roles.set(repeats, "repeats");
    } else {
      this.#define(holder, name, { value: body }, line, start);
    }
  }

  #field(depth: number): Field {
    this.#peek();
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
    while (!this.#closes("]")) {
      const line = this.#line(depth);
      const { value, written } = this.#field(depth + 1);
      this.#markLine?.(list, list.length, line, written);
      list.push(value);
      if (this.#closes("]")) break;
      if (!this.#take(",")) this.#fail(`expected "," or "]"; ${NO_EXPRESSIONS}`);
    }
    return list;
  }

  #object(depth: number): Body {
    const object: Body = {};
    while (!this.#closes("}")) {
      const start = this.#at;
      const line = this.#line(depth);
      const name = this.#name() ?? this.#match(NUMBER)?.[0] ?? this.#fail(NO_EXPRESSIONS);
      if (!this.#take("=") && !this.#take(":")) this.#fail(`expected "=" or ":"; ${NO_EXPRESSIONS}`);
      this.#define(object, name, this.#field(depth + 1), line, start);
      if (this.#take(",")) continue;
      const next = this.#peek();
      if (next !== "\n" && next !== "}" && next !== "") this.#fail(`expected "," or "}"; ${NO_EXPRESSIONS}`);
    }
    return object;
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
      end += isEscape ? 2 : 1;
    }
    if (text[end] !== '"') this.#fail("the string is not closed on its line");
    this.#at = end + 1;
    return decodeString(text.slice(start + 1, end), true, (problem) => this.#fail(problem, start));
  }

  #heredoc(marker: string, start: number, { isIndented }: { isIndented: boolean }): string {
    const text = this.#text;
    const from = this.#at;
    for (let line = from; line < text.length; line = this.#at + 1) {
      this.#at = endOfLine(text, line);
      if (text.slice(line, this.#at).trim() !== marker) continue;
      const written = text.slice(from, line);
      const content = isIndented ? dedent(written) : written;
      return decodeString(content, false, (problem) => this.#fail(problem, start));
    }
    return this.#fail("the heredoc is never closed", start);
  }

  #define(holder: Body, name: string, { value, written }: Field, line: number, start: number): void {
    if (Object.hasOwn(holder, name)) this.#fail(`${quote(name)} is already defined`, start);
    setOwn(holder, name, value);
    this.#markLine?.(holder, name, line, written);
  }

  /** Passes over blank lines, and takes the closing bracket if it is next. `""` is the end of the file. */
  #closes(closer: string): boolean {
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

  /** The next character after any blanks and comments on this line. */
  #peek(): string {
    while (this.#match(BLANK)) {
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

  /** The current line, once it is known not to be nested too deep. */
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
