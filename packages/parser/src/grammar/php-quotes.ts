// Reads values as PHP does at startup. A `${NAME}` that PHP would interpolate is kept for @ini/config to interpolate.
// One that PHP treats as text is returned escaped, as `$${NAME}`.

import { escapePlaceholders, matchAt, trimSpace } from "../common/index.js";
import type { Cursor } from "./cursor.js";

/** One token of a value. The text of a quoted token has its quotes and escapes removed. */
interface PhpToken {
  kind: "word" | "whitespace" | "operator" | "quoted" | "variable";
  text: string;
}

// A `$` takes the next character into the word, whatever it is, and after a backslash one more.
const WORD = /(?:[^$= \t\r\n;&|^~()!"']|\$\\[^\r\n]|\$[^{\\\r\n])+/y;
const WHITESPACE = /[ \t]+/y;
const OPERATOR = /[&|^~!()]/y;
const SINGLE_QUOTED = /'[^']+'/y;
const LAST_EMPTY_PAIR = /''(?=[ \t]*(?:[;\r\n]|$))/y;
// A backslash before a quote that ends its line is no escape, so that "C:\tmp\" is a path.
const DOUBLE_QUOTED_TEXT = /(?:[^"$\\]|\$(?!\{)|\\(?="(?:[\r\n]|$))|\\.)+/sy;
const ESCAPE = /\\(["$\\])/g;
// `${NAME}` or `${NAME:-default}`. The default may hold variables, or be in double quotes.
const VARIABLE = /\$\{ *[a-z_]\w* *(?::-(?:"[^"\\${}]*"|(?:[^"'\\${};\r\n]|\$\{[a-z_]\w*\})*))?\}/iy;
const KEYWORD = /^(?:on|off|yes|no|true|false|none|null)$/i;
const OPERAND = /-?\d+|[A-Z][A-Z\d]*_[A-Z\d_]+|\$\{[^{}]*\}/g;
const BUILT_IN_CONSTANT = /^(?:E|PHP|PEAR)_[A-Z\d_]+$/;
const HINT = "put the value in double quotes";

/** Whether PHP turns this word into `1` or nothing. */
export function isPhpKeyword(word: string): boolean {
  return KEYWORD.test(word);
}

/** Whether this word looks like a constant that PHP itself defines. */
export function isPhpConstant(word: string): boolean {
  return BUILT_IN_CONSTANT.test(word);
}

/** Reads a value of php.ini or php-fpm.conf. Keywords and expressions stay as they are written. */
export function readPhp(cursor: Cursor, start: number): string {
  const tokens = new PhpTokenizer(cursor, start).read();
  if (cursor.problem) return "";
  const written = cursor.text.slice(start, cursor.valueEnd);
  if (tokens.some(({ kind }) => kind === "operator")) {
    if (isPhpExpression(written)) return written;
    return cursor.fail(start, `PHP takes each of &|^~!() as an operator; ${HINT}`);
  }
  const words = tokens.filter(({ kind }) => kind === "word").map(({ text }) => text);
  if (tokens.length > 1 && words.some(isPhpKeyword)) {
    return cursor.fail(start, `PHP stops at a word such as "on", "no" or "none" among other text; ${HINT}`);
  }
  return words.some(isPhpConstant) ? written : join(cursor, start, tokens);
}

/** Whether text is a well-formed expression of constants, numbers and variables, such as `E_ALL & ~E_NOTICE`. */
export function isPhpExpression(written: string): boolean {
  let depth = 0;
  let wantsOperand = true;
  for (const token of written.replace(OPERAND, "0").replace(/[ \t]/g, "")) {
    const allowed: string = wantsOperand ? "0(~!" : ")&|^";
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (!allowed.includes(token) || depth < 0) return false;
    wantsOperand = token !== "0" && token !== ")";
  }
  return depth === 0 && !wantsOperand;
}

function join(cursor: Cursor, start: number, tokens: PhpToken[]): string {
  const asText = (text: string): string => escapePlaceholders(text, { variables: true, isShell: false });
  let value = "";
  let pending = "";
  for (const { kind, text } of tokens) {
    if (kind !== "variable") {
      pending += text;
    } else if (pending.endsWith("$")) {
      // A `$` followed by `${NAME}` would be read as the escape `$${NAME}`.
      return cursor.fail(start, 'a "$" before a variable is not supported; for text, use single quotes');
    } else {
      value += asText(pending) + text;
      pending = "";
    }
  }
  return value + asText(pending);
}

/** Splits a value into tokens, and leaves the cursor on the value's last line. */
class PhpTokenizer {
  readonly #cursor: Cursor;
  readonly #tokens: PhpToken[] = [];
  #at: number;

  constructor(cursor: Cursor, start: number) {
    this.#cursor = cursor;
    this.#at = start;
  }

  read(): PhpToken[] {
    const cursor = this.#cursor;
    const start = this.#at;
    // php-fpm hands its file to PHP's reader one line at a time.
    const isOneLine = cursor.grammar.quotes === "phpLine";
    if (!isOneLine && this.#take(LAST_EMPTY_PAIR)) this.#add("quoted", "");
    while (!cursor.problem && this.#at < cursor.lineEnd && !cursor.opensComment(this.#at)) {
      const from = this.#at;
      this.#readToken();
      if (isOneLine && this.#at > cursor.lineEnd) cursor.fail(from, "the quote is not closed on its line");
      if (!cursor.problem) cursor.advanceTo(this.#at);
    }
    this.#dropWhitespace();
    cursor.valueEnd = trimSpace(cursor.text, start, this.#at);
    return this.#tokens;
  }

  #readToken(): void {
    const { text } = this.#cursor;
    const at = this.#at;
    if (text[at] === '"') this.#readDoubleQuoted();
    else if (text.startsWith("${", at)) this.#readVariable();
    else if (this.#take(SINGLE_QUOTED)) this.#add("quoted", text.slice(at + 1, this.#at - 1));
    else if (this.#take(WORD)) this.#add("word", text.slice(at, this.#at));
    else if (this.#take(WHITESPACE)) this.#add("whitespace", text.slice(at, this.#at));
    else if (this.#take(OPERATOR)) this.#add("operator", text.charAt(at));
    else this.#cursor.fail(at, `PHP cannot read this ${text[at]} outside quotes; ${HINT}`);
  }

  /** Whitespace on either side of a double-quoted string is not part of the value. */
  #readDoubleQuoted(): void {
    const cursor = this.#cursor;
    const opening = this.#at++;
    this.#dropWhitespace();
    while (!cursor.problem && cursor.text[this.#at] !== '"') {
      if (cursor.text.startsWith("${", this.#at)) {
        this.#readVariable();
        continue;
      }
      const run = this.#take(DOUBLE_QUOTED_TEXT);
      if (run) this.#add("quoted", run.replace(ESCAPE, "$1"));
      else cursor.fail(opening, "the quote is never closed");
    }
    this.#at++;
    this.#add("quoted", "");
    this.#take(WHITESPACE);
  }

  #readVariable(): void {
    const written = this.#take(VARIABLE);
    if (written) this.#add("variable", written.replaceAll('"', ""));
    else this.#cursor.fail(this.#at, "expected ${NAME} or ${NAME:-default}; for text, use single quotes");
  }

  #take(pattern: RegExp): string | undefined {
    const found = matchAt(pattern, this.#cursor.text, this.#at)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #add(kind: PhpToken["kind"], text: string): void {
    this.#tokens.push({ kind, text });
  }

  #dropWhitespace(): void {
    if (this.#tokens.at(-1)?.kind === "whitespace") this.#tokens.pop();
  }
}
