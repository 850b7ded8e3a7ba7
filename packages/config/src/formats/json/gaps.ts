// A gap is what lies between two entries, or between an entry and a bracket: blanks, comments and at most one comma.

import { skipSpace, trimSpace } from "@ini/base";

const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;
const BREAK = /[\r\n]/;
// The last line break, the indent after it, and the comma of a style that puts commas first.
const LAST_LINE = /(\r\n?|\n)([ \t]*)(,[ \t]*)?([^\r\n]*)$/;

/** Where an entry stands. */
export interface Place {
  isFirst: boolean;
  isLast: boolean;
}

/** Whether a line ends in a gap, outside its comments. */
export function hasBreak(gap: string): boolean {
  return BREAK.test(masked(gap));
}

/** Whether a gap has a comma, outside its comments. */
export function hasComma(gap: string): boolean {
  return masked(gap).includes(",");
}

/** Whether a gap has a comment. */
export function hasComment(gap: string): boolean {
  return gap.includes("/");
}

/** The indent of a gap's last line, if that starts in the gap. */
export function indentAfter(gap: string): string | undefined {
  return LAST_LINE.exec(masked(gap))?.[2];
}

/** What starts a gap's last line: the line break, the indent, and a comma if that comes first. */
export function leadOf(gap: string): string | undefined {
  return LAST_LINE.exec(masked(gap))?.slice(1, 4).join("");
}

/** The gaps on both sides of a new first entry. `lead` is a line break and indent, or the blank after a comma. */
export function splitOpening(gap: string, lead: string): [string, string] {
  const lineEnd = masked(gap).search(BREAK);
  if (lineEnd >= 0) return [gap.slice(0, lineEnd) + lead, `,${gap.slice(lineEnd)}`];
  const padding = skipSpace(gap, 0, gap.length);
  return [gap.slice(0, padding), `,${lead}${gap.slice(padding)}`];
}

/** The gaps on both sides of a new entry that follows another, which keeps its trailing comment. */
export function splitAfterEntry(gap: string, lead: string): [string, string] {
  const mask = masked(gap);
  const cut = [mask.search(BREAK), mask.indexOf(",")].find((at) => at >= 0) ?? trimBlanks(gap).length;
  const head = gap.slice(0, cut);
  const rest = gap.slice(cut);
  if (hasComma(head)) return [head + withoutComma(lead), `,${rest}`];
  if (hasComma(lead)) return [head + lead, rest];
  return [hasBreak(lead) ? `,${head}${lead}` : `${head},${lead}`, rest];
}

/** The gaps on both sides of the only entry, on a line of its own below any comments. */
export function splitEmpty(gap: string, lead: string, closing: string): [string, string] {
  const lastLine = blankLastLine(gap);
  if (lastLine === undefined) return [trimBlanks(gap) + lead, closing];
  return [gap.slice(0, lastLine) + lead, gap.slice(lastLine)];
}

/** The gap that is left when the entry between two goes, with its comma. A line of its own goes whole. */
export function join(before: string, after: string, { isFirst, isLast }: Place): string {
  const ownsNextComma = isFirst || /^[^\r\n]*,/.test(masked(after));
  const left = ownsNextComma ? before : withoutComma(before);
  const right = ownsNextComma ? withoutComma(after) : after;
  const lineStart = blankLastLine(left);
  const lineEnd = masked(right).search(BREAK);
  if (lineStart !== undefined && lineEnd >= 0) return left.slice(0, lineStart) + right.slice(lineEnd);
  const endsLine = lineStart === undefined && (isLast || lineEnd >= 0);
  const joined = endsLine ? trimBlanks(left) + right : left + right.slice(skipSpace(right, 0, right.length));
  return isFirst && isLast && trimBlanks(joined) === "" ? "" : joined;
}

/** Where the line break before a gap's last line is, if that line has only blanks so far. */
function blankLastLine(gap: string): number | undefined {
  const match = LAST_LINE.exec(masked(gap));
  return match && !match[3] && !match[4] ? match.index : undefined;
}

function withoutComma(gap: string): string {
  const at = masked(gap).indexOf(",");
  return at < 0 ? gap : gap.slice(0, at) + gap.slice(at + 1);
}

function trimBlanks(gap: string): string {
  return gap.slice(0, trimSpace(gap, 0, gap.length, false));
}

/** A gap with its comments filled in, so that a search skips their commas and line breaks. */
function masked(gap: string): string {
  return gap.replace(COMMENT, (comment) => "/".repeat(comment.length));
}
