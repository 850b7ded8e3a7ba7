// Which deeper-indented lines continue a value:
//   always       all but comments, even after blank lines;
//   untilBlank   all up to a blank line, even those that look like comments;
//   unlessEntry  those up to a blank line that are not plainly something else.

import { skipSpace, startOfNextLine, trimSpace } from "../common/index.js";
import { BACKSLASH, isSpaceOrTab, isWhitespace } from "./char-codes.js";
import type { Cursor } from "./cursor.js";
import { readUnquoted } from "./wrapping.js";

// What makes the text before a delimiter a URL, an option or an expression instead of a name.
const NOT_A_NAME = /^-|[?<>!~&|]|:\/\//;

const DIRECTIVE = /^!include(dir)?\s/;
// What replaces a trailing backslash and its line break, for each value of `Dialect.backslash`.
const JOINERS = { afterSpace: "", lineBreak: "\n", space: " ", nothing: "" };
const WHITESPACE = /([ \t])[ \t]+/g;

/** Extends a value over the lines that continue it. `indent` is that of its key. */
export function continueValue(cursor: Cursor, first: string, start: number, indent: number): string {
  let value = followBackslashes(cursor, first, start, indent);
  const { text, grammar, nextStart } = cursor;
  if (grammar.squeezeSpace) value = value.replace(WHITESPACE, "$1");
  if (!grammar.indentation) return value;
  if (grammar.indentation === "unlessEntry") {
    // Here the very next line must be deeper, even if it is a comment.
    const pastIndent = Math.min(text.length, nextStart + indent + 1);
    if (skipSpace(text, nextStart, pastIndent) <= nextStart + indent) return value;
  }
  // After an empty first line or a continuation line, even an indented `a = b` continues the value.
  let isOpen = cursor.valueEnd === start;
  for (;;) {
    const gap = findIndented(cursor, indent, { isOpen });
    if (gap < 0) return value;
    const from = cursor.skipSpace(cursor.lineStart);
    const line = followBackslashes(cursor, readContinuationLine(cursor, from), from, indent);
    const isLeading = value === "" && grammar.indentation === "unlessEntry";
    value = isLeading ? line : value + "\n".repeat(gap + 1) + line;
    isOpen = true;
  }
}

function readContinuationLine(cursor: Cursor, from: number): string {
  if (cursor.grammar.quotes === "wrapping") return readUnquoted(cursor, from);
  return cursor.take(from, cursor.findComment(from));
}

/** Moves to the next line that continues the value. Returns the number of blank lines before it, or -1. */
function findIndented(cursor: Cursor, indent: number, { isOpen }: { isOpen: boolean }): number {
  const { text } = cursor;
  const { indentation } = cursor.grammar;
  let blankLines = 0;
  let start = cursor.nextStart;
  while (start < text.length) {
    const end = cursor.endOfLine(start);
    const first = skipSpace(text, start, end);
    if (first === end) {
      if (indentation !== "always") return -1;
      blankLines++;
    } else {
      const marker = cursor.commentMarker(first);
      if (marker === "/*") return -1;
      const isDeeper = first - start > indent;
      if (!marker || (isDeeper && indentation === "untilBlank")) {
        if (!isDeeper) return -1;
        if (indentation === "unlessEntry" && !isOpen && isStatement(cursor, text.slice(first, end)))
          return -1;
        cursor.advanceTo(first);
        return blankLines;
      }
    }
    start = startOfNextLine(text, end);
  }
  return -1;
}

/** Whether a line is plainly a header, a directive or `name = value`. */
function isStatement({ grammar }: Cursor, line: string): boolean {
  if (grammar.header.test(line) || DIRECTIVE.test(line)) return true;
  return grammar.delimiters.some((delimiter) => {
    const at = line.indexOf(delimiter);
    if (at <= 0) return false;
    const isDoubled = line.startsWith(delimiter, at + delimiter.length);
    return !isDoubled && !NOT_A_NAME.test(line.slice(0, at + 1));
  });
}

/** Appends the following lines to a value for as long as each line ends in a backslash. */
function followBackslashes(cursor: Cursor, first: string, start: number, indent: number): string {
  if (!endsInBackslash(cursor, start, indent)) return first;
  const { grammar } = cursor;
  const joiner = JOINERS[grammar.backslash || "space"];
  const keepsIndent = grammar.backslash === "space" || grammar.backslash === "nothing";
  let value = "";
  let line = first;
  let from: number;
  do {
    value += line.slice(0, -1) + joiner;
    line = "";
    if (!advanceInValue(cursor)) break;
    from = keepsIndent ? cursor.lineStart : cursor.skipSpace(cursor.lineStart);
    line = readContinuationLine(cursor, from);
  } while (endsInBackslash(cursor, from, -1));
  value += line;
  let lead = 0;
  while (isSpaceOrTab(value.charCodeAt(lead))) lead++;
  return value.slice(lead, trimSpace(value, lead, value.length, grammar.wideSpace));
}

/** Moves to the line that continues a value after a trailing backslash. Returns false if there is none. */
function advanceInValue(cursor: Cursor): boolean {
  const skipsComments = cursor.grammar.backslash === "space";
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
  if (grammar.backslash !== "afterSpace") return true;
  if (last > start) return isWhitespace(text.charCodeAt(last - 1));
  // A backslash that is all there is, as in `root = \`, is the value unless indented text follows.
  const next = cursor.nextStart;
  const end = cursor.endOfLine(next);
  const first = skipSpace(text, next, end);
  return first - next > indent && first < end && !cursor.commentMarker(first);
}
