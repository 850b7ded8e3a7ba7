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
import { caution } from "../../output.js";
import { SHELL_NAME } from "./variables.js";

const UNPASSABLE = /[\0\ud800-\udfff]/u;
const SPECIAL_IN_DOUBLE_QUOTES = /[$`\\"!]/;
const SHELL_HEAD = /^(?:export[ \t]+)?\w+=$/;

/** `export NAME='text'`, which a shell reads back exactly. */
export function exportLine(name: string, text: string): string {
  if (UNPASSABLE.test(text)) throw cannotWrite(name, "a variable cannot hold a NUL or half of a character");
  const prefersDouble = text.includes("'") && !SPECIAL_IN_DOUBLE_QUOTES.test(text);
  return `export ${name}=${prefersDouble ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`}`;
}

/** `NAME=value`, which the `dotenv` package and a shell read alike. */
export function envLine(name: string, value: NewValue): string {
  const line = portableLine(name, value);
  if (line) return line;
  throw cannotWrite(
    name,
    "no spelling of its value reads the same in .env and in a shell; use --to sh, or another format",
  );
}

/** A .env text with its comments, in which each line is as a shell reads it too. `valueFor` may change the values. */
export function respelled(original: string, valueFor: (name: string, own: NewValue) => NewValue): string {
  const text = withLineFeeds(original);
  const splices: Splice[] = [];
  for (const { name, value, isLiteral, start, valueStart, valueEnd } of readAssignments(text, {
    onWarning() {},
  })) {
    const own: NewValue = { text: value, placeholders: isLiteral ? "literal" : "live" };
    const wanted = valueFor(name, own);
    const head = text.slice(start, valueStart);
    const written = text.slice(valueStart, valueEnd);
    const isInert = /^(?:'[^']*'|"[^"$`\\]*")$/.test(written);
    const gap = text[valueEnd] === "#" ? " " : "";
    if (isInert && wanted.text === value && SHELL_HEAD.test(head) && !gap) continue;
    const line = portableLine(name, wanted);
    // What one .env file holds, another may hold too, even if a shell cannot read it.
    if (!line || !SHELL_NAME.test(name))
      caution(`a shell would misread the line of ${quote(name)}; for a shell, use --to sh`);
    if (!line && wanted.text === value) continue;
    const prefix = /^export\s/.test(head) ? "export " : "";
    splices.push({ start, end: valueEnd, text: prefix + (line ?? lineOf(name, wanted)) + gap });
  }
  return applySplices(text, splices).replaceAll("\n", lineBreakOf(original));
}

/** The same, or `undefined` if there is no such line. */
export function portableLine(name: string, value: NewValue): string | undefined {
  try {
    return lineOf(name, { ...value, isForShell: true });
  } catch (error) {
    if (error instanceof WriteError) return undefined;
    throw error;
  }
}

/** `NAME=value` for the `dotenv` package. */
export function lineOf(name: string, value: NewValue): string {
  return editAssignments("", new Map([[name, value]]), {}).slice(0, -1);
}
