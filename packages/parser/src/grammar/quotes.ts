import { isSpaceOrTab } from "./char-codes.js";
import type { Cursor } from "./cursor.js";
import type { Dialect } from "./dialects.js";
import { readPhp } from "./php-quotes.js";
import { readWrapping } from "./wrapping.js";

/** Reads the value whose first character is at `start`, and leaves its end in `cursor.valueEnd`. */
type ValueReader = (cursor: Cursor, start: number) => string;

/** One reader for each way that dialects treat quotes. */
export const valueReaders: Record<Dialect["quotes"], ValueReader> = {
  none: readBare,
  paired: readPaired,
  wrapping: readWrapping,
  toggling: readToggling,
  outermost: readOutermost,
  matching: readMatching,
  json: readJson,
  php: readPhp,
  phpLine: readPhp,
};

/** Reads a value in which quotes have no special meaning. */
function readBare(cursor: Cursor, start: number): string {
  const written = cursor.take(start, cursor.findComment(start));
  return cursor.grammar.hasEscapes ? decodeEscapes(cursor, written) : written;
}

/** Removes a pair of quotes around the whole value. Escapes are decoded only inside such a pair. */
function readPaired(cursor: Cursor, start: number): string {
  const written = cursor.take(start, cursor.findComment(start));
  const mark = cursor.grammar.quoteMarks?.find(
    (each) => written.length >= 2 * each.length && written.startsWith(each) && written.endsWith(each),
  );
  return mark ? decodeEscapes(cursor, written.slice(mark.length, -mark.length)) : written;
}

/** Reads a value as git does: double quotes open and close anywhere, and a trailing backslash joins the next line. */
function readToggling(cursor: Cursor, start: number): string {
  const { text, grammar } = cursor;
  const parts: string[] = [];
  let spaces = 0;
  let quoted = false;
  cursor.valueEnd = start;
  for (let at = start; at < cursor.lineEnd && (quoted || !cursor.opensComment(at)); at++) {
    if (!quoted && isSpaceOrTab(text.charCodeAt(at))) {
      if (parts.length > 0) spaces++;
      continue;
    }
    if (spaces > 0) parts.push(" ".repeat(spaces));
    spaces = 0;
    const char = text.charAt(at);
    cursor.valueEnd = at + 1;
    if (char === '"') {
      quoted = !quoted;
    } else if (char !== "\\") {
      const end = endOfRun(cursor, at + 1);
      parts.push(text.slice(at, end));
      cursor.valueEnd = end;
      at = end - 1;
    } else if (at + 1 < cursor.lineEnd) {
      const meaning = grammar.escapes[text.charAt(at + 1)];
      if (meaning === undefined) cursor.fail(at, "unknown escape; write \\\\ for a backslash");
      else parts.push(meaning);
      at++;
      cursor.valueEnd = at + 1;
    } else if (cursor.advance()) {
      at = cursor.lineStart - 1;
    }
  }
  if (quoted) return cursor.fail(start, "the quote is not closed on its line");
  return parts.join("");
}

// Characters that mean only themselves, and so can be copied in one slice.
const ORDINARY_RUN = /[^ \t"\\;#\r\n]*/y;

function endOfRun(cursor: Cursor, from: number): number {
  ORDINARY_RUN.lastIndex = from;
  ORDINARY_RUN.test(cursor.text);
  return ORDINARY_RUN.lastIndex;
}

/** If a value starts with a double quote, a comment can start only after the line's last double quote. */
function readOutermost(cursor: Cursor, start: number): string {
  const { text } = cursor;
  const from = text[start] === '"' ? text.lastIndexOf('"', cursor.lineEnd - 1) : start;
  const written = cursor.take(start, cursor.findComment(from));
  return isWrapped(written, '"') ? written.slice(1, -1) : written;
}

/** Reads a value as MySQL does: quotes hide comment markers, an outer pair is removed, and escapes work anywhere. */
function readMatching(cursor: Cursor, start: number): string {
  const { text, lineEnd } = cursor;
  let open = "";
  let at = start;
  for (; at < lineEnd && (open || !cursor.opensComment(at)); at++) {
    const char = text.charAt(at);
    if (char === open) open = "";
    else if (open && char === "\\") at++;
    else if (!open && (char === '"' || char === "'")) open = char;
  }
  const written = cursor.take(start, Math.min(at, lineEnd));
  return decodeEscapes(cursor, isWrapped(written, "\"'") ? written.slice(1, -1) : written);
}

/** Reads a value as npm does: a quoted one is JSON, and in an unquoted one a backslash escapes a comment marker. */
function readJson(cursor: Cursor, start: number): string {
  const { text, lineEnd } = cursor;
  const whole = cursor.take(start, lineEnd);
  if (isWrapped(whole, "\"'")) {
    const json = whole.startsWith("'") ? whole.slice(1, -1) : whole;
    try {
      return json.startsWith('"') ? JSON.parse(json) : json;
    } catch {
      return json;
    }
  }
  let at = start;
  while (at < lineEnd && !cursor.opensComment(at)) at += text[at] === "\\" ? 2 : 1;
  return decodeEscapes(cursor, cursor.take(start, Math.min(at, lineEnd)));
}

function isWrapped(written: string, quotes: string): boolean {
  return written.length > 1 && quotes.includes(written.charAt(0)) && written.at(-1) === written[0];
}

function decodeEscapes({ grammar }: Cursor, written: string): string {
  return written.replace(/\\(.)/gs, (pair, char: string) => grammar.escapes[char] ?? pair);
}
