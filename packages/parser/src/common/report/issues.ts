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

/** How a reader reports what it finds wrong. */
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

// Kept off the issues, so that logging an error never prints the file.
const excerpts = new WeakMap<ParseIssue, () => string | undefined>();

/** `file:line`, as every message begins. */
export function formatLocation(filename: string | undefined, line?: number): string {
  const suffix = line ? `:${line}` : "";
  return maskSource(String(filename ?? "<string>")) + suffix;
}

/** Sends a warning where the options say. */
export function warn(options: ReportOptions, message: string): void {
  if (options.onWarning) options.onWarning(message);
  else if (typeof globalThis.process?.emitWarning === "function") process.emitWarning(message, "IniWarning");
  else console.warn(message);
}

/** Options for reading text a second time, when its faults have been reported once already. */
export function silenced<Options extends ReportOptions>(options: Options): Options {
  const ignore = (): void => {};
  return { ...options, onWarning: ignore, onError: options.onError ? ignore : undefined };
}

/** Lets an issue show the line of `text` that starts at `start`, unless it is part of a secret. */
export function withExcerpt(issue: ParseIssue, text: string, start: number, secrets?: Secrets): ParseIssue {
  excerpts.set(issue, () => excerptAt(text, start, secrets));
  return issue;
}

/** Turns offsets into lines and columns. Rising offsets cost one pass over the text in all. */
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

/** Collects an issue, or hands it to `onError`. Returns false when there are too many to read on. */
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

/** One line per issue. */
export function formatIssues(issues: ParseIssue[], filename: string | undefined): string {
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map((issue) => formatIssue(issue, filename));
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  return lines.join("\n");
}

/** Each issue over its excerpt and a caret. */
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
