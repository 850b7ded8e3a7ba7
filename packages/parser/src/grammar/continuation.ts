import { isSpace, skipSpace, startOfNextLine, trimSpace } from "@ini/base";
import { BACKSLASH } from "./codes.js";
import type { Cursor } from "./cursor.js";
import { readUnquoted } from "./wrapping.js";

// What makes the text before a delimiter a URL, an option or an expression instead of a name.
const NOT_A_NAME = /^-|[?<>!~&|]|:\/\//;

/** Extends a value over the lines that continue it. `indent` is that of its key. */
export function continueValue(cursor: Cursor, first: string, start: number, indent: number): string {
  let value = followBackslashes(cursor, first, start, indent);
  const { text, grammar, nextStart } = cursor;
  if (!grammar.indentation) return value;
  // Here the very next line must be deeper, even if it is a comment.
  const isNextDeeper =
    skipSpace(text, nextStart, Math.min(text.length, nextStart + indent + 1)) > nextStart + indent;
  if (grammar.indentation === "unlessEntry" && !isNextDeeper) return value;
  let isOpen = cursor.valueEnd === start;
  for (let gap = findIndented(cursor, indent, isOpen); gap >= 0; gap = findIndented(cursor, indent, isOpen)) {
    const from = cursor.skipSpace(cursor.lineStart);
    const line = followBackslashes(cursor, readUnquoted(cursor, from), from, indent);
    const isLeading = value === "" && grammar.indentation === "unlessEntry";
    value = isLeading ? line : value + "\n".repeat(gap + 1) + line;
    isOpen = true;
  }
  return value;
}

/** Moves to the next line that continues the value. Returns the number of blank lines before it, or -1. */
function findIndented(cursor: Cursor, indent: number, isOpen: boolean): number {
  const { text } = cursor;
  const takesAll = cursor.grammar.indentation === "always";
  let blanks = 0;
  for (let start = cursor.nextStart, end = start; start < text.length; start = startOfNextLine(text, end)) {
    end = cursor.endOfLine(start);
    const first = skipSpace(text, start, end);
    const marker = first < end && cursor.commentMarker(first);
    if (marker === "/*" || (first === end && !takesAll)) break;
    if (first === end) blanks++;
    else if (!marker) {
      if (first - start <= indent) break;
      if (!takesAll && !isOpen && isStatement(cursor, text.slice(first, end))) break;
      cursor.advanceTo(first);
      return blanks;
    }
  }
  return -1;
}

/** Whether a line is plainly a header, a directive or `name = value`. */
function isStatement({ grammar }: Cursor, line: string): boolean {
  if (grammar.header.test(line) || /^!include(dir)?\s/.test(line)) return true;
  return grammar.delimiters.some((delimiter) => {
    const at = line.indexOf(delimiter);
    return (
      at > 0 && !line.startsWith(delimiter, at + delimiter.length) && !NOT_A_NAME.test(line.slice(0, at + 1))
    );
  });
}

/** Joins the lines that final backslashes tie to the one just read. */
function followBackslashes(cursor: Cursor, first: string, start: number, indent: number): string {
  if (!endsInBackslash(cursor, start, indent)) return first;
  const { grammar } = cursor;
  const joint = { afterSpace: "", lineBreak: "\n", space: " " }[grammar.backslash || "space"];
  const keepsIndent = grammar.backslash === "space";
  let value = "";
  let line = first;
  let from: number;
  do {
    value += line.slice(0, -1) + joint;
    line = "";
    if (!advanceInValue(cursor, keepsIndent)) break;
    from = keepsIndent ? cursor.lineStart : cursor.skipSpace(cursor.lineStart);
    line = readUnquoted(cursor, from);
  } while (endsInBackslash(cursor, from, -1));
  value += line;
  const lead = skipSpace(value, 0, value.length, false);
  return value.slice(lead, trimSpace(value, lead, value.length, grammar.wideSpace));
}

function advanceInValue(cursor: Cursor, skipsComments: boolean): boolean {
  while (cursor.advance()) {
    if (!skipsComments || !cursor.commentMarker(cursor.skipSpace(cursor.lineStart))) return true;
  }
  return false;
}

function endsInBackslash(cursor: Cursor, start: number, indent: number): boolean {
  const { text, grammar, valueEnd, lineEnd } = cursor;
  const last = valueEnd - 1;
  if (last < start || text.charCodeAt(last) !== BACKSLASH || !grammar.backslash) return false;
  if (grammar.backslash === "space") {
    let count = 1;
    while (last - count >= start && text.charCodeAt(last - count) === BACKSLASH) count++;
    return valueEnd === lineEnd && count % 2 === 1;
  }
  if (cursor.skipSpace(valueEnd) < lineEnd) return false;
  if (grammar.backslash === "lineBreak") return true;
  if (last > start) return isSpace(text.charCodeAt(last - 1), true);
  // A backslash that is all there is, as in `root = \`, is the value unless indented text follows.
  const next = cursor.nextStart;
  const end = cursor.endOfLine(next);
  const first = skipSpace(text, next, end);
  return first - next > indent && first < end && !cursor.commentMarker(first);
}
