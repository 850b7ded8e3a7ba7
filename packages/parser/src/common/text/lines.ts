/** Character codes. */
export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;

/** Any line break. */
export const LINE_BREAK = /\r\n?|\n/;

const NEXT_BREAK = /[\r\n]/g;
const NO_BREAK_SPACE = 0xa0;
const EN_QUAD = 0x2000;
const ZERO_WIDTH_SPACE = 0x200b;
const OTHER_SPACES = [0x0b, 0x0c, 0x85, NO_BREAK_SPACE, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000, 0xfeff];

/** Where the line that holds `from` ends, before its line break. */
export function endOfLine(text: string, from: number): number {
  NEXT_BREAK.lastIndex = from;
  return NEXT_BREAK.test(text) ? NEXT_BREAK.lastIndex - 1 : text.length;
}

/** Where the line after the one that ends at `end` starts. */
export function startOfNextLine(text: string, end: number): number {
  if (end >= text.length) return end;
  const isPair = text.charCodeAt(end) === CARRIAGE_RETURN && text.charCodeAt(end + 1) === LINE_FEED;
  return isPair ? end + 2 : end + 1;
}

/** The line break that a text uses first. */
export function lineBreakOf(text: string): string {
  return LINE_BREAK.exec(text)?.[0] ?? "\n";
}

/** The text with every line break as `\n`. */
export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Whether a character is a space or tab or, if `wide`, any other whitespace such as a no-break space. */
export function isSpace(code: number, wide: boolean): boolean {
  if (code === SPACE || code === TAB) return true;
  return wide && (code < SPACE || code > 0x7f) && isWideSpace(code);
}

function isWideSpace(code: number): boolean {
  if (code > NO_BREAK_SPACE && code < EN_QUAD) return false;
  return (code >= EN_QUAD && code <= ZERO_WIDTH_SPACE) || OTHER_SPACES.includes(code);
}

/** The first position from `from` that is not whitespace, or `to`. */
export function skipSpace(text: string, from: number, to: number, wide = true): number {
  let at = from;
  while (at < to && isSpace(text.charCodeAt(at), wide)) at++;
  return at;
}

/** The position after the last character before `to` that is not whitespace, or `from`. */
export function trimSpace(text: string, from: number, to: number, wide = true): number {
  let at = to;
  while (at > from && isSpace(text.charCodeAt(at - 1), wide)) at--;
  return at;
}

/** Matches a sticky pattern at a position. */
export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
