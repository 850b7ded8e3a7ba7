import { endOfLine, startOfNextLine } from "../text/lines.js";
import { excerptAt, maskSource, type Secrets } from "./secrets.js";

/** One bad line. Lines and columns count from 1. */
export interface ParseIssue {
  line: number;
  column: number;
  message: string;
  /** The included file that holds the line, when it is not the file being read. */
  file?: string;
}

/** How a parser reports errors and warnings. */
export interface ReportOptions {
  /** The name that messages give the input. */
  filename?: string | undefined;
  /** Gets each bad line, which is then skipped instead of failing the read. */
  onError?: ((issue: ParseIssue) => void) | undefined;
  /** Gets each warning. By default they are Node process warnings. */
  onWarning?: ((message: string) => void) | undefined;
  /** Key names whose values no message may show. */
  secrets?: Secrets | undefined;
}

/** How many bad lines one error lists. */
const MAX_ISSUES = 100_000;
const ISSUES_IN_MESSAGE = 1000;
const EXCERPT_WIDTH = 100;
const CONTROL_CHARACTER = /[^ -~\u00a0-\uffff]/g;

// Excerpts are stored apart from the issues, so that logging an error never prints the file.
const excerpts = new WeakMap<ParseIssue, () => string | undefined>();

/** Formats the `file:line` with which every message begins. */
export function formatLocation(filename: string | undefined, line?: number): string {
  const suffix = line ? `:${line}` : "";
  return maskSource(String(filename ?? "<string>")) + suffix;
}

/** Sends a warning to `onWarning`, or else to the process or the console. */
export function warn(options: ReportOptions, message: string): void {
  if (options.onWarning) options.onWarning(message);
  else if (typeof globalThis.process?.emitWarning === "function") process.emitWarning(message, "IniWarning");
  else console.warn(message);
}

/** Options that ignore warnings and skipped lines, for parsing a text whose issues were already reported. */
export function withoutReporting<Options extends ReportOptions>(options: Options): Options {
  const ignore = (): void => {};
  return { ...options, onWarning: ignore, onError: options.onError ? ignore : undefined };
}

/** Attaches the line of `text` at `start` to an issue as its excerpt, unless the line is part of a secret. */
export function withExcerpt(issue: ParseIssue, text: string, start: number, secrets?: Secrets): ParseIssue {
  excerpts.set(issue, () => excerptAt(text, start, secrets));
  return issue;
}

/** Returns a function from offset to line and column. Calls with increasing offsets scan the text only once. */
export function locator(text: string): (offset: number) => { line: number; column: number } {
  let line = 1;
  let start = 0;
  let end = endOfLine(text, 0);
  return (offset) => {
    if (offset < start) {
      line = 1;
      start = 0;
      end = endOfLine(text, 0);
    }
    while (end < text.length && offset >= startOfNextLine(text, end)) {
      line++;
      start = startOfNextLine(text, end);
      end = endOfLine(text, start);
    }
    return { line, column: offset - start + 1 };
  };
}

/** Collects an issue, or passes it to `onError`. Returns false when there are too many issues to continue. */
export function report(issues: ParseIssue[], issue: ParseIssue, options: ReportOptions): boolean {
  if (options.onError) {
    options.onError(issue);
  } else {
    issues.push(issue);
    if (issues.length === MAX_ISSUES) issue.message += "; too many bad lines to read on";
  }
  return issues.length < MAX_ISSUES;
}

function formatIssue(issue: ParseIssue, filename: string | undefined): string {
  return `${formatLocation(issue.file ?? filename, issue.line)}:${issue.column}: ${issue.message}`;
}

/** Formats the issues, one on each line. */
export function formatIssues(issues: ParseIssue[], filename: string | undefined): string {
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map((issue) => formatIssue(issue, filename));
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  return lines.join("\n");
}

/** Formats each issue, followed by its excerpt and a caret under the column. */
export function formatFrames(issues: ParseIssue[], filename: string | undefined): string {
  return issues.map((issue) => formatIssue(issue, filename) + formatExcerpt(issue)).join("\n");
}

function formatExcerpt(issue: ParseIssue): string {
  const line = excerpts.get(issue)?.();
  if (line === undefined) return "";
  const caret = Math.min(issue.column - 1, line.length);
  const from = Math.max(0, caret - EXCERPT_WIDTH / 2);
  const shown = line.slice(from, from + EXCERPT_WIDTH).replace(CONTROL_CHARACTER, " ");
  return `\n  ${shown}\n  ${" ".repeat(caret - from)}^`;
}
