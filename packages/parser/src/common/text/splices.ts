import { endOfLine, startOfNextLine, trimSpace } from "./lines.js";

/** A replacement of the range from `start` up to `end` with `text`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** Applies splices, which must not overlap. Splices at the same position keep their order. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let result = "";
  let copied = 0;
  for (const splice of splices.toSorted((one, other) => one.start - other.start)) {
    result += text.slice(copied, splice.start) + splice.text;
    copied = splice.end;
  }
  return result + text.slice(copied);
}

/** Where the line that holds a position starts. */
export function startOfLine(text: string, at: number): number {
  let start = at;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

/** Where the line after the one that holds a position starts, or the text's end. */
export function startOfLineAfter(text: string, at: number): number {
  return startOfNextLine(text, endOfLine(text, at));
}

/** Whether only spaces and tabs stand before a position on its line. */
export function startsLine(text: string, at: number): boolean {
  const before = trimSpace(text, 0, at, false);
  return before === 0 || text[before - 1] === "\n" || text[before - 1] === "\r";
}

/** The indentation of the line that holds a position. */
export function indentAt(text: string, at: number): string {
  const start = startOfLine(text, at);
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(start, end);
}
