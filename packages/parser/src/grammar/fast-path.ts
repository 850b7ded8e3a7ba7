// The scanner's fast path. Most lines have no special character, so trimming the key and the value is enough.
// This file has no syntax rules of its own: it leaves any other line to the slow path in `scanner.ts`.

import { CARRIAGE_RETURN, LINE_FEED, SPACE, TAB } from "../common/index.js";
import {
  BACKSLASH,
  CLOSING_BRACKET,
  DOUBLE_QUOTE,
  isWhitespace,
  OPENING_BRACKET,
  SINGLE_QUOTE,
} from "./char-codes.js";
import type { StatementCursor } from "./cursor.js";
import { IS_COMMENT } from "./options.js";

const TILDE = 0x7e;

/** Skips empty lines and comment lines, and reads the next line if it is a plain entry. */
export function readPlainEntry(scanner: StatementCursor): boolean {
  const { text } = scanner;
  const { firstCharKinds, hasPlainLines } = scanner.grammar;
  let { line, nextStart: start } = scanner;
  let first = start;
  let code = 0;
  for (; start < text.length; line++) {
    for (first = start; first < text.length; first++) {
      code = text.charCodeAt(first);
      if (code !== SPACE && code !== TAB) break;
    }
    if (code === LINE_FEED) {
      start = first + 1;
    } else if (code === CARRIAGE_RETURN) {
      start = first + 2;
    } else if (code <= TILDE && firstCharKinds[code] === IS_COMMENT) {
      const commentEnd = text.indexOf("\n", first);
      start = commentEnd < 0 ? text.length : commentEnd + 1;
    } else {
      break;
    }
  }
  scanner.line = line;
  scanner.nextStart = start;
  if (!hasPlainLines || start >= text.length || !isVisible(code) || firstCharKinds[code] !== 0) return false;

  const feed = text.indexOf("\n", first);
  const delimiter = scanner.delimiters.next(first);
  if (delimiter > feed || delimiter === first) return false;
  const lineEnd = text.charCodeAt(feed - 1) === CARRIAGE_RETURN ? feed - 1 : feed;
  scanner.lineEnd = lineEnd;
  if (scanner.findComment(first) < lineEnd || scanner.colons.next(first) < delimiter) return false;
  if (mayContinue(text, feed + 1, first - start)) return false;

  let nameEnd = delimiter;
  do code = text.charCodeAt(--nameEnd);
  while (code === SPACE || code === TAB);
  if (!isVisible(code)) return false;
  if (code === CLOSING_BRACKET && text.charCodeAt(nameEnd - 1) === OPENING_BRACKET) return false;

  let valueStart = delimiter + scanner.delimiters.length;
  code = text.charCodeAt(valueStart);
  while (code === SPACE || code === TAB) code = text.charCodeAt(++valueStart);
  let quotes = 0;
  if (valueStart < lineEnd) {
    const last = text.charCodeAt(lineEnd - 1);
    if (last === BACKSLASH || code === SINGLE_QUOTE || isWhitespace(code) || isWhitespace(last)) return false;
    if (code === DOUBLE_QUOTE) {
      if (text.indexOf('"', valueStart + 1) !== lineEnd - 1) return false;
      quotes = 1;
    }
  }

  scanner.line = line + 1;
  scanner.firstLine = line + 1;
  scanner.lineStart = start;
  scanner.start = start;
  scanner.valueEnd = lineEnd;
  scanner.nextStart = feed + 1;
  scanner.first = first;
  scanner.nameEnd = nameEnd + 1;
  scanner.valueStart = valueStart;
  scanner.isListItem = false;
  scanner.hasColon = false;
  scanner.name = text.slice(first, nameEnd + 1);
  scanner.value = text.slice(valueStart + quotes, lineEnd - quotes);
  return true;
}

function isVisible(code: number): boolean {
  return code > SPACE && code <= TILDE;
}

/** Whether the line at `start` is, or may be, indented deeper than `indent`. */
function mayContinue(text: string, start: number, indent: number): boolean {
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isVisible(code) || code === LINE_FEED || code === CARRIAGE_RETURN) return false;
    if (at - start >= indent) return true;
  }
  return false;
}
