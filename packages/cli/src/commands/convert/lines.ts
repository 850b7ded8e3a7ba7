import { editAssignments, type NewValue } from "@ini/config/internal";
import {
  applySplices,
  cannotWrite,
  lineBreakOf,
  quote,
  readAssignments,
  type Splice,
  WriteError,
  withLineFeeds,
} from "@ini/parser/internal";
import { warn } from "../../output.js";
import { SHELL_NAME } from "./variables.js";

const UNEXPORTABLE = /[\0\ud800-\udfff]/u;
const SPECIAL_IN_DOUBLE_QUOTES = /[$`\\"!]/;
const SHELL_HEAD = /^(?:export[ \t]+)?\w+=$/;

/** Prints `export NAME='text'`, which a shell reads back exactly. */
export function exportLine(name: string, text: string): string {
  if (UNEXPORTABLE.test(text)) throw cannotWrite(name, "a variable cannot hold a NUL or half of a character");
  const prefersDouble = text.includes("'") && !SPECIAL_IN_DOUBLE_QUOTES.test(text);
  return `export ${name}=${prefersDouble ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`}`;
}

/** Like `portableLine`, but throws if there is no such line. */
export function envLine(name: string, value: NewValue): string {
  const line = portableLine(name, value);
  if (line) return line;
  throw cannotWrite(
    name,
    "no spelling of its value reads the same in .env and in a shell; use --to sh, or another format",
  );
}

/** Rewrites a .env text so that a shell can read it too, keeping comments. `update` may change the values. */
export function rewriteForShell(source: string, update: (name: string, old: NewValue) => NewValue): string {
  const text = withLineFeeds(source);
  const splices: Splice[] = [];
  for (const { name, value, isLiteral, start, valueStart, valueEnd } of readAssignments(text, {
    onWarning() {},
  })) {
    const before: NewValue = { text: value, placeholders: isLiteral ? "literal" : "live" };
    const after = update(name, before);
    const head = text.slice(start, valueStart);
    const written = text.slice(valueStart, valueEnd);
    const isPlainQuoted = /^(?:'[^']*'|"[^"$`\\]*")$/.test(written);
    const gap = text[valueEnd] === "#" ? " " : "";
    if (isPlainQuoted && after.text === value && SHELL_HEAD.test(head) && !gap) continue;
    const line = portableLine(name, after);
    // This is only a warning, because the line is still valid in a .env file.
    if (!line || !SHELL_NAME.test(name))
      warn(`a shell would misread the line of ${quote(name)}; for a shell, use --to sh`);
    if (!line && after.text === value) continue;
    const prefix = /^export\s/.test(head) ? "export " : "";
    splices.push({ start, end: valueEnd, text: prefix + (line ?? dotenvLine(name, after)) + gap });
  }
  return applySplices(text, splices).replaceAll("\n", lineBreakOf(source));
}

/** Prints a `NAME=value` line that `dotenv` and a shell read alike, or returns `undefined` if there is none. */
export function portableLine(name: string, value: NewValue): string | undefined {
  try {
    return dotenvLine(name, { ...value, isForShell: true });
  } catch (error) {
    if (error instanceof WriteError) return undefined;
    throw error;
  }
}

/** Prints a `NAME=value` line for the `dotenv` package. A shell may read it differently. */
export function dotenvLine(name: string, value: NewValue): string {
  return editAssignments("", new Map([[name, value]]), {}).slice(0, -1);
}
