import { quote, skipSpace, trimSpace } from "../common/index.js";
import { CLOSING_BRACKET } from "./char-codes.js";
import { continueValue } from "./continuation.js";
import { StatementCursor } from "./cursor.js";
import { readPlainEntry } from "./fast-path.js";
import { Finder } from "./finder.js";
import { IS_COMMENT, IS_SPECIAL } from "./options.js";
import { valueReaders } from "./quotes.js";
import { isQuote } from "./wrapping.js";

/** What `Scanner.next` found. */
export type Statement = "entry" | "header" | "include" | "includedir" | "problem" | "end";

// `!include` or `!includedir`, with the whitespace before its path.
const DIRECTIVE = /^!(include(?:dir)?)(?:\s+|$)/;
const ESCAPE = /\\(.)/gs;
const FIRST_WORD = /^[^\s:=]*/;

/** Reads INI text one statement at a time. */
export class Scanner extends StatementCursor {
  /** Where the unread rest of this line starts, or -1. */
  #rest = -1;
  #commentEnds: Finder | undefined;
  readonly #readValue = valueReaders[this.grammar.quotes];

  /** Where the statement ends: after its line break, unless another statement may share the line. */
  get end(): number {
    return this.#rest < 0 ? this.nextStart : this.#rest;
  }

  /** Reads the next statement, passing over blank lines and comments. */
  next(): Statement {
    this.problem = "";
    if (this.#rest < 0 && !this.hasLoneCarriageReturns && readPlainEntry(this)) return "entry";
    return this.#readStatement();
  }

  #readStatement(): Statement {
    const { text } = this;
    const { firstCharKinds } = this.grammar;
    for (;;) {
      if (this.#rest < 0 && !this.advance()) return "end";
      this.start = Math.max(this.#rest, this.lineStart);
      this.#rest = -1;
      const first = skipSpace(text, this.start, this.lineEnd);
      if (first === this.lineEnd) continue;
      const code = text.charCodeAt(first);
      const kind = code < firstCharKinds.length ? firstCharKinds[code] : 0;
      if (kind === IS_COMMENT) continue;
      this.first = first;
      this.firstLine = this.line;
      const statement = kind === IS_SPECIAL ? this.#readSpecialLine(first) : this.#readEntry(first, first);
      if (this.problem) return "problem";
      if (statement) return statement;
    }
  }

  /** Reads a line that may be a comment, header, directive or quoted key. These methods return `""` for no statement. */
  #readSpecialLine(first: number): Statement | "" {
    const { text, grammar } = this;
    const marker = this.commentMarker(first);
    if (marker) return marker === "/*" ? this.#skipBlockComment(first) : "";
    if (text[first] === "[") return this.#readHeader(first);
    if (text[first] === "!" && grammar.includes) return this.#readDirective(first);
    const mayBeQuoted = grammar.quotedKeys && isQuote(text.charCodeAt(first));
    return this.#readEntry(first, mayBeQuoted ? this.#skipQuotedKey(first) : first);
  }

  /** The position after the closing quote, or `first` if the quotes do not hold the whole key. */
  #skipQuotedKey(first: number): number {
    const { text, grammar, lineEnd } = this;
    const length = text.slice(first + 1, lineEnd).indexOf(text.charAt(first));
    if (length < 0) return first;
    const end = first + length + 2;
    const after = skipSpace(text, end, lineEnd);
    const isWhole =
      after === lineEnd ||
      grammar.delimiters.some((delimiter) => text.startsWith(delimiter, after)) ||
      text.startsWith("[]", after);
    return isWhole ? end : first;
  }

  #skipBlockComment(first: number): "" {
    this.#commentEnds ??= new Finder(this.text, ["*/"]);
    const close = this.#commentEnds.next(first + 2);
    if (close === this.text.length) return this.fail(first, "/* is never closed");
    this.advanceTo(close);
    this.#rest = close + 2;
    return "";
  }

  #readHeader(first: number): Statement | "" {
    const { header, trimHeader, chainedHeaders, lowerCase, ignoreCase } = this.grammar;
    const line = this.text.slice(first, this.lineEnd);
    const match = header.exec(line);
    if (!match) {
      if (!line.includes("]")) return this.fail(first, 'expected "]" to close the section header');
      return this.fail(first, "not a valid section header; check its name and what follows it");
    }
    const whole = match[0];
    const written = match[1] ?? "";
    const subsection = match[2];
    let name = trimHeader ? written.trim() : written;
    if (name === "") return this.fail(first, "the section has no name");
    if (chainedHeaders) name = name.replaceAll("][", ".");
    if (lowerCase) name = name.toLowerCase();
    if (subsection !== undefined) name += `.${subsection.replace(ESCAPE, "$1")}`;
    this.name = ignoreCase ? name.toLowerCase() : name;
    const rest = skipSpace(line, whole.length, line.length);
    if (rest < line.length && !this.commentMarker(first + rest)) this.#rest = first + whole.length;
    return "header";
  }

  #readDirective(first: number): Statement | "" {
    const match = DIRECTIVE.exec(this.text.slice(first, this.lineEnd));
    if (!match) return this.#readEntry(first, first);
    this.value = this.#readValue(this, first + match[0].length);
    if (this.value === "") return this.fail(first, `expected a path after !${match[1]}`);
    return match[1] === "include" ? "include" : "includedir";
  }

  /** Reads `key = value`. A quoted key runs up to `from`. */
  #readEntry(first: number, from: number): Statement | "" {
    const { text, grammar, lineEnd } = this;
    const command = grammar.commands?.exec(text.slice(first, lineEnd))?.[1];
    if (command) return this.#readCommand(first, command);
    const delimiter = this.delimiters.next(from);
    const end = this.findComment(from, Math.min(delimiter, lineEnd));
    this.hasColon = this.colons.next(from) < end;
    this.#readKey(first, from, trimSpace(text, first, end));
    if (end !== delimiter || end === lineEnd) return this.#readBareKey(first);
    const start = this.skipSpace(end + this.delimiters.length);
    this.valueStart = start;
    const value = continueValue(this, this.#readValue(this, start), start, first - this.start);
    this.value = grammar.replaceNl ? value.replaceAll("\\n", "\n") : value;
    return "entry";
  }

  /** Reads the rest of the line as the value of a key that needs no delimiter. */
  #readCommand(first: number, name: string): Statement {
    this.name = name;
    this.nameEnd = first + name.length;
    this.hasColon = false;
    this.isListItem = false;
    this.valueStart = this.skipSpace(this.nameEnd);
    this.value = this.take(this.valueStart, this.lineEnd);
    return "entry";
  }

  #readKey(first: number, quoteEnd: number, end: number): void {
    const { text, grammar } = this;
    this.nameEnd = end;
    this.isListItem =
      end - first > 2 &&
      text.charCodeAt(end - 1) === CLOSING_BRACKET &&
      text[end - 2] === "[" &&
      grammar.lists !== false;
    const bareEnd = this.isListItem ? trimSpace(text, first, end - 2) : end;
    const isQuoted = quoteEnd > first && quoteEnd === bareEnd;
    let name = isQuoted ? text.slice(first + 1, bareEnd - 1) : text.slice(first, bareEnd);
    if (grammar.keyMarks) name = name.replace(grammar.keyMarks, "");
    this.name = grammar.lowerCase || grammar.ignoreCase ? name.toLowerCase() : name;
    if (name === "") this.fail(first, "the value has no key");
    else if (grammar.keyRule && !grammar.keyRule.pattern.test(name)) {
      this.fail(first, `not a valid key: in this dialect a key ${grammar.keyRule.message}`);
    }
  }

  #readBareKey(first: number): Statement | "" {
    const { bareKeys, delimiters } = this.grammar;
    this.valueStart = this.nameEnd;
    this.valueEnd = this.nameEnd;
    this.value = "true";
    if (bareKeys === "drop") return "";
    if (bareKeys) return "entry";
    // Only the first word is shown: the rest may be a value.
    const word = FIRST_WORD.exec(this.name)?.[0] ?? "";
    const hint = this.name.includes(":")
      ? `to read "name: value" lines, set delimiter: ":"`
      : "for flags without a value, set bareKeys: true; for a remark, make it a comment";
    return this.fail(first, `expected ${quote(delimiters[0] ?? "")} after ${quote(word)}; ${hint}`);
  }
}
