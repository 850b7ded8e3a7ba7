import {
  type DecodeOptions,
  decodeText,
  endOfLine,
  isSecret,
  locator,
  ParseError,
  type ParseIssue,
  place,
  report,
  warn,
  withExcerpt,
  withLineFeeds,
} from "@ini/base";
import { parse as parseWithDotenv } from "dotenv";

/** One `NAME=value` of a file. */
export interface Assignment {
  name: string;
  value: string;
  /** Whether the value was in single quotes, and so is never expanded. */
  isLiteral: boolean;
  /** `file:line`. */
  where: string;
}

const NOT_AN_ASSIGNMENT = 'expected NAME=value, with only letters, digits, "_", "." and "-" in the name';
const NEXT_STATEMENT = /\S/g;
const HEAD = /(?:export[^\S\n]+(?=[\w.-]))?([\w.-]+)(?:[^\S\n]*=|:[^\S\n])/y;
const OPENING_QUOTE = /\s*(["'`])/y;
const BLANK_OR_COMMENT = /[^\S\n]*(?:#|\n|$)/y;

/** Cuts a file into statements, has `dotenv` read each one's value, and reports the lines that it would skip. */
export function readAssignments(input: string | Uint8Array, options: DecodeOptions): Assignment[] {
  const text = withLineFeeds(decodeText(input, options));
  const locate = locator(text);
  const assignments: Assignment[] = [];
  const issues: ParseIssue[] = [];
  for (let end = 0; ; ) {
    const start = matchAt(NEXT_STATEMENT, text, end)?.index;
    if (start === undefined) break;
    end = endOfLine(text, start);
    if (text[start] === "#") continue;
    const head = matchAt(HEAD, text, start);
    const { line, column } = locate(start);
    if (!head) {
      const issue = { line, column, message: NOT_AN_ASSIGNMENT };
      // A stray line after a secret is likely more of the secret, so it gets no excerpt.
      const isAfterSecret = isSecret(assignments.at(-1)?.name ?? "", options.secrets);
      if (!isAfterSecret) withExcerpt(issue, text, start - column + 1, options.secrets);
      if (report(issues, issue, options)) continue;
      break;
    }
    const [name = "", from] = [head[1], start + head[0].length];
    const close = closingQuote(text, from);
    if (close > 0) end = endOfLine(text, close);
    const written = text.slice(from, end);
    const value = parseWithDotenv(`NAME=${written}`, { fast: true }).NAME ?? "";
    const where = place(options.filename, line);
    const doubt = close > 0 ? undefined : doubtAbout(written, value);
    if (doubt) warn(options, `${where}: the value of ${name} ${doubt}`);
    assignments.push({ name, value, where, isLiteral: written.trimStart().startsWith("'") });
  }
  if (issues.length > 0) throw new ParseError(issues, options.filename);
  return assignments;
}

/** Where a quoted value closes, as `dotenv` finds it: at its last quote that ends a line. Or -1. */
function closingQuote(text: string, from: number): number {
  const quote = matchAt(OPENING_QUOTE, text, from)?.[1];
  if (!quote) return -1;
  let close = -1;
  for (let at = text.indexOf(quote, OPENING_QUOTE.lastIndex); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (matchAt(BLANK_OR_COMMENT, text, at + 1)) close = at;
    if (text[at - 1] !== "\\") break;
  }
  return close;
}

function doubtAbout(written: string, value: string): string | undefined {
  const hash = written.indexOf("#");
  // `KEY=#a remark` is common in templates, but `COLOR=#fff` was meant as a value.
  const isCut = hash === 0 ? /^#\S+\s*(\s#.*)?$/.test(written) : /\S/.test(written.charAt(hash - 1));
  if (isCut) return 'is cut off at "#"; put it in quotes to keep the rest';
  const isUnclosed = /^["'`]/.test(value) && value === written.trim() && !value.includes(value.charAt(0), 1);
  return isUnclosed ? "opens a quote that is never closed, so the quote is part of it" : undefined;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
