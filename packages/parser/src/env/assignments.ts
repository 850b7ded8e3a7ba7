import {
  type DecodeOptions,
  formatLocation,
  isSecret,
  matchAt,
  ParseError,
  type ParseIssue,
  report,
  warn,
  withExcerpt,
  withLineFeeds,
} from "../common/index.js";
import { PastedKeys } from "./pasted-keys.js";
import { warningForQuoted, warningForUnquoted } from "./warnings.js";

/** One `NAME=value` of a file. */
export interface EnvAssignment {
  name: string;
  value: string;
  /** Whether the value was in single quotes, and so is never expanded. */
  isLiteral: boolean;
  /** Whether it was encrypted. */
  isSecret?: boolean;
  filename: string | undefined;
  line: number;
  /** Offsets of the statement and of its value, quotes included. A CRLF counts as one character. */
  start: number;
  valueStart: number;
  valueEnd: number;
}

interface EnvValue {
  value: string;
  valueStart: number;
  valueEnd: number;
  isClosed: boolean;
}

const NOT_AN_ASSIGNMENT = 'expected NAME=value, with only letters, digits, "_", "." and "-" in the name';
const NO_SECTIONS = 'a .env file has no sections; to read INI under this name, give the format "ini"';
const PASTED_KEY = "a key or certificate runs over several lines; put the whole value in double quotes";
// A line that needs no unescaping and no warning: one word or a simple quoted value, and perhaps a ` # ` comment.
const PLAIN_LINE = /(?:export )?([\w.-]+)=([^\s#"'`]+|"[^"\\\n]*"|'[^'\\\n]*')(?: +# |\n)/y;
const HEAD = /(?:export[^\S\n]+(?=[\w.-]))?([\w.-]+)(?:[^\S\n]*=|:[^\S\n])/y;
const OPENING_QUOTE = /\s*(["'`])/y;
const BLANK_OR_COMMENT = /[^\S\n]*(?:#|\n|$)/y;
const UNQUOTED = /([^\S\n]*)([^#\n]*)/y;
const QUOTES = "\"'`";

/** Reads a text as the `dotenv` package does, but reports the lines that it would skip. */
export function readAssignments(input: string, options: DecodeOptions): EnvAssignment[] {
  const text = withLineFeeds(input);
  const { filename } = options;
  const assignments: EnvAssignment[] = [];
  const issues: ParseIssue[] = [];
  const keys = new PastedKeys();
  for (let line = 1, end = -1; end < text.length; line++) {
    const lineStart = end + 1;
    end = nextLineFeed(text, lineStart);
    const written = text.slice(lineStart, end).trimStart();
    if (written === "" || written[0] === "#") continue;
    const start = end - written.length;
    const plain = keys.isOutside && readPlainLine(text, start, filename, line);
    if (plain) {
      assignments.push(plain);
      continue;
    }
    const head = matchAt(HEAD, text, start);
    const column = start - lineStart + 1;
    const keyLine = keys.classify(written, { isInvalid: !head });
    if (keyLine === "further") continue;
    if (keyLine === "first") {
      if (report(issues, { line, column, message: PASTED_KEY }, options)) continue;
      break;
    }
    if (!head) {
      const issue = { line, column, message: text[start] === "[" ? NO_SECTIONS : NOT_AN_ASSIGNMENT };
      // An invalid line after a secret is probably part of that secret, so it gets no excerpt.
      const isAfterSecret = isSecret(assignments.at(-1)?.name ?? "", options.secrets);
      if (!isAfterSecret) withExcerpt(issue, text, lineStart, options.secrets);
      if (report(issues, issue, options)) continue;
      break;
    }
    const name = head[1] as string;
    const from = start + head[0].length;
    const { value, valueStart, valueEnd, isClosed } = readQuoted(text, from) ?? readUnquoted(text, from);
    if (valueEnd > end) end = nextLineFeed(text, valueEnd);
    if (!isClosed) keys.noteUnquoted(value);
    const warning = isClosed
      ? warningForQuoted(text.charAt(valueStart), text.slice(valueEnd, end))
      : warningForUnquoted(text.slice(from, end), value, () => isSecret(name, options.secrets));
    if (warning) warn(options, `${formatLocation(filename, line)}: the value of ${name} ${warning}`);
    const isLiteral = text[valueStart] === "'";
    assignments.push({ name, value, isLiteral, filename, line, start, valueStart, valueEnd });
    line += text.slice(start, end).split("\n").length - 1;
  }
  if (issues.length > 0) throw new ParseError(issues, filename);
  return assignments;
}

/** The fast path, which most lines take. It returns `undefined` for any line that needs the slow path. */
function readPlainLine(
  text: string,
  start: number,
  filename: string | undefined,
  line: number,
): EnvAssignment | undefined {
  const match = matchAt(PLAIN_LINE, text, start);
  if (!match) return undefined;
  const name = match[1] as string;
  const written = match[2] as string;
  const isLiteral = written[0] === "'";
  const value = isLiteral || written[0] === '"' ? written.slice(1, -1) : written;
  const valueStart = text.indexOf("=", start) + 1;
  return { name, value, isLiteral, filename, line, start, valueStart, valueEnd: valueStart + written.length };
}

/** Reads a quoted value, which may span lines. Only whitespace or a comment may follow its closing quote. */
function readQuoted(text: string, from: number): EnvValue | undefined {
  const quote = matchAt(OPENING_QUOTE, text, from)?.[1];
  if (!quote) return undefined;
  const inside = OPENING_QUOTE.lastIndex;
  let close = -1;
  for (let at = text.indexOf(quote, inside); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (matchAt(BLANK_OR_COMMENT, text, at + 1)) close = at;
    if (text[at - 1] !== "\\") break;
  }
  if (close < 0) return undefined;
  const value = decodeEscapes(text.slice(inside, close), quote);
  return { value, valueStart: inside - 1, valueEnd: close + 1, isClosed: true };
}

/** Reads a value up to the first `#`. If it starts and ends with the same quote, that pair is still removed. */
function readUnquoted(text: string, from: number): EnvValue {
  const [, whitespace = "", rest = ""] = matchAt(UNQUOTED, text, from) ?? [];
  const written = rest.trimEnd();
  const first = written.charAt(0);
  const isWrapped = written.length > 1 && QUOTES.includes(first) && written.endsWith(first);
  const value = decodeEscapes(isWrapped ? written.slice(1, -1) : written, first);
  const valueStart = written === "" ? from : from + whitespace.length;
  return { value, valueStart, valueEnd: valueStart + written.length, isClosed: false };
}

function decodeEscapes(text: string, quote: string): string {
  return quote === '"' ? text.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : text;
}

function nextLineFeed(text: string, from: number): number {
  const at = text.indexOf("\n", from);
  return at < 0 ? text.length : at;
}
