import { isSpace, SPACE, TAB } from "../common/index.js";

/** The codes of the characters that the grammar looks for. */
export const DOUBLE_QUOTE = 0x22;
export const SINGLE_QUOTE = 0x27;
export const OPENING_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSING_BRACKET = 0x5d;

/** Whether a character is a space or a tab. */
export function isSpaceOrTab(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** Whether a character is whitespace of any kind, such as a no-break space. */
export function isWhitespace(code: number): boolean {
  return isSpace(code, true);
}
