import { withLineFeeds } from "../common/index.js";
import { BACKSLASH, DOUBLE_QUOTE, SINGLE_QUOTE } from "./char-codes.js";
import type { Cursor } from "./cursor.js";

// A quoted phrase that opens at the start or after whitespace or one of `=,([`, and that no letter or digit follows.
const QUOTED_PHRASE = /(?<![^\s=,([])(?:"[^"]*"|'[^']*')(?![\w\u00c0-\uffff])/g;

/** Whether a character is a quote of either kind. */
export function isQuote(code: number): boolean {
  return code === DOUBLE_QUOTE || code === SINGLE_QUOTE;
}

/** Removes quotes only if they wrap the whole value. A value in triple quotes may span lines. */
export function readWrapping(cursor: Cursor, start: number): string {
  const { text } = cursor;
  const quote = start < cursor.lineEnd ? text.charCodeAt(start) : 0;
  if (!isQuote(quote)) return readUnquoted(cursor, start);
  if (text.charCodeAt(start + 1) === quote && text.charCodeAt(start + 2) === quote) {
    return readTriple(cursor, start);
  }
  let escapes = 0;
  let close = -1;
  const mark = text.charAt(start);
  let at = text.indexOf(mark, start + 1);
  while (at >= 0 && at < cursor.lineEnd) {
    // A quote after a backslash closes the value only if no later one does, as in "C:\dir\".
    if (endsValue(cursor, at)) close = at;
    if (quote !== DOUBLE_QUOTE || text.charCodeAt(at - 1) !== BACKSLASH) break;
    escapes++;
    at = text.indexOf(mark, at + 1);
  }
  if (close < 0) return readUnquoted(cursor, start);
  cursor.valueEnd = close + 1;
  const inner = text.slice(start + 1, close);
  return escapes > 0 && cursor.grammar.escapes['"'] ? inner.replaceAll('\\"', '"') : inner;
}

/** Reads up to an inline comment, passing over markers in a quoted phrase such as `sh -c "a ; b"`. */
export function readUnquoted(cursor: Cursor, start: number): string {
  let end = cursor.findComment(start);
  if (end === cursor.lineEnd) return cursor.take(start, end);
  const rest = cursor.text.slice(start, cursor.lineEnd);
  // A marker that is all there is, as in `separator = ;`, is the value.
  if (end === start && cursor.skipSpace(start + 1) === cursor.lineEnd) return cursor.take(start, start + 1);
  if (rest.includes('"') || rest.includes("'")) {
    for (const phrase of rest.matchAll(QUOTED_PHRASE)) {
      const phraseStart = start + phrase.index;
      const phraseEnd = phraseStart + phrase[0].length;
      if (phraseStart > end) break;
      if (phraseEnd > end) end = cursor.findComment(phraseEnd);
    }
  }
  return cursor.take(start, end);
}

function readTriple(cursor: Cursor, start: number): string {
  const { text } = cursor;
  const fence = text.slice(start, start + 3);
  let close = text.indexOf(fence, start + 3);
  if (close < 0) return cursor.fail(start, `${fence} is never closed`);
  while (text[close + 3] === fence[0]) close++;
  cursor.advanceTo(close);
  if (!endsValue(cursor, close + 2)) {
    return cursor.fail(start, `text follows the closing ${fence} on line ${cursor.line}`);
  }
  cursor.valueEnd = close + 3;
  return withLineFeeds(text.slice(start + 3, close));
}

/** Whether only whitespace or a comment follows the quote at `at`. In `"a";"b"`, the `;` starts no comment. */
function endsValue(cursor: Cursor, at: number): boolean {
  const { text, lineEnd } = cursor;
  const next = cursor.skipSpace(at + 1);
  if (next === lineEnd) return true;
  if (!cursor.grammar.inlineComments[text.charAt(next)]) return false;
  return next > at + 1 || !text.slice(next, lineEnd).includes(text.charAt(at));
}
