import { cannotWrite, hasText, isInstanceOf, LINE_BREAK, toText, WriteError } from "../common/index.js";
import type { Dialect } from "../grammar/dialects.js";
import type { Grammar } from "../grammar/options.js";
import { Scanner } from "../grammar/scanner.js";
import { repeatsMakeList } from "../read/repeats.js";
import type { EntryLayout } from "./layout.js";
import { phpCandidates } from "./print-php.js";

// The writer has no grammar of its own. It lists candidate texts, simplest first, and keeps the first that scans back.

/** One key and one value. */
export interface IniEntry {
  name: string;
  value: string;
  isListItem: boolean;
}

// NUL, and half of a surrogate pair.
const NEVER_WRITTEN = /[\0\ud800-\udfff]/u;
const BEFORE_FIRST_DOT = /^[^.]*/;
// The indent of a value's first continuation line.
const MARGIN = /[\r\n]([ \t]+)\S/;
const BREAK_BEFORE_TEXT = /\n(?=.)/g;
const LEADING_BREAK = /^[\r\n]/;
// What needs an escape where there are no quotes. A space does only at either end.
const UNQUOTED_SPECIAL = /[\\\n\r\t]|^ | $/g;
// A dot between two levels of a chained header. A name such as `org.kde.dolphin` is one level.
const LEVEL_DOT = /(?<!(?:^|\.)(?:org|com|net|io)(?:\..*)?)\./g;
// The quotes that a value both starts and ends with.
const OPENING_QUOTES = /^("""|'''|["'])(?=.*\1$)/s;

/** A name as the scanner reports it. `[remote "Origin"]` keeps the case of its quoted part. */
export function normalizeCase(grammar: Grammar, name: string): string {
  if (grammar.ignoreCase) return name.toLowerCase();
  return grammar.lowerCase ? name.replace(BEFORE_FIRST_DOT, (base) => base.toLowerCase()) : name;
}

/** The entries that store a value or a list under a key. `path` names it in errors. */
export function entriesFor(grammar: Grammar, name: string, value: unknown, path: string): IniEntry[] {
  if (!Array.isArray(value)) return [{ name, value: scalarText(value, path), isListItem: false }];
  if (value.length === 0) throw cannotWrite(path, "INI has no empty list");
  if (!grammar.lists && !repeatsMakeList(grammar, name)) {
    throw cannotWrite(path, "this dialect has no lists; join the items with commas or line breaks");
  }
  if (!grammar.lists && value.length === 1) {
    throw cannotWrite(path, "in this dialect a list of one reads as its item");
  }
  // A program that has `repeatedKeys` expects those keys to be repeated as they are, and not as `key[]`.
  const takesBrackets = grammar.lists !== false && !grammar.repeatedKeys?.test(name);
  const isListItem = takesBrackets && (!repeatsMakeList(grammar, name) || value.length === 1);
  return Array.from(value, (item) => ({ name, value: scalarText(item, path), isListItem }));
}

function scalarText(value: unknown, path: string): string {
  const isInvalidDate = isInstanceOf(value, Date) && Number.isNaN(value.getTime());
  if (hasText(value) && !isInvalidDate) return toText(value);
  const found = value === null ? "null" : `this ${typeof value}`;
  throw cannotWrite(path, `INI holds text and lists of text, not ${found}`);
}

/** The lines of an entry. */
export function printEntry(grammar: Grammar, entry: IniEntry, layout: EntryLayout, path: string): string {
  const { indent, delimiter, suffix, lineBreak } = layout;
  const key = layout.key ?? printKey(grammar, entry, delimiter, path);
  const broken = grammar.unwritable?.find(
    (rule) => (rule.path?.test(path) ?? true) && (rule.value?.test(entry.value) ?? true),
  );
  if (broken) throw cannotWrite(path, broken.message);
  if (grammar.flagKeys?.test(entry.name)) {
    if (entry.value === "true") return indent + key + suffix + lineBreak;
    throw cannotWrite(path, "it is a flag, which has no value; set it to true, or delete it");
  }
  const value = grammar.replaceNl ? entry.value.replaceAll("\n", "\\n") : entry.value;
  for (const written of candidatesFor(grammar, value, layout)) {
    const isEmpty = written === "" && suffix === "";
    // Trailing whitespace is trimmed from the line, unless the delimiter itself is whitespace.
    const trimsDelimiter = written.startsWith("\n") || (isEmpty && delimiter.trim() !== "");
    const head = trimsDelimiter ? delimiter.trimEnd() : delimiter;
    const upToSuffix = `${indent}${key}${head}${written}`;
    const line = `${upToSuffix}${suffix}\n`;
    if (scansAs(grammar, line, entry, upToSuffix.length)) return line.replaceAll("\n", lineBreak);
  }
  throw cannotWrite(path, "this dialect has no way to spell its value");
}

function printKey(grammar: Grammar, entry: IniEntry, delimiter: string, path: string): string {
  const { name, isListItem } = entry;
  const key = [name, `"${name}"`, `'${name}'`]
    .map((written) => (isListItem ? `${written}[]` : written))
    .find((written) => scansAs(grammar, `${written}${delimiter}x\n`, { ...entry, value: "x" }));
  if (key !== undefined && !grammar.delimiters.some((delimiter) => name.includes(delimiter))) return key;
  throw cannotWrite(path, "this dialect has no way to spell its name");
}

/** The candidate ways to write a value, with those in the style of the old value first. */
function candidatesFor(
  grammar: Grammar,
  value: string,
  { oldValue = "", indent, lineBreak }: EntryLayout,
): string[] {
  const margin = MARGIN.exec(oldValue)?.[1] ?? `${indent}    `;
  const indented = value.replace(BREAK_BEFORE_TEXT, `\n${margin}`);
  const candidates = CANDIDATES[grammar.quotes](value, grammar, indented, lineBreak);
  const opening = OPENING_QUOTES.exec(oldValue)?.[1];
  if (opening) {
    const quotedAlike = candidates.filter((written) => written.startsWith(opening) && written !== value);
    return [...quotedAlike, ...candidates];
  }
  const staysIndented = grammar.indentation && value.includes("\n") && LINE_BREAK.test(oldValue);
  if (!staysIndented) return candidates;
  if (LEADING_BREAK.test(oldValue)) return [`\n${margin}${indented}`, indented, ...candidates];
  return [indented, ...candidates];
}

type CandidateLister = (value: string, grammar: Grammar, indented: string, lineBreak: string) => string[];

const CANDIDATES: Record<Dialect["quotes"], CandidateLister> = {
  none: (value, grammar, indented) => [
    grammar.hasEscapes ? escapeChars(value, grammar, UNQUOTED_SPECIAL) : indented,
  ],
  paired: (value, grammar, indented) => {
    const quoted = (grammar.quoteMarks ?? []).map((mark) => mark + escapeChars(value, grammar) + mark);
    // Some programs take any value that starts with a mark for a quoted one.
    const startsWithMark = grammar.quoteMarks?.some((mark) => value.startsWith(mark));
    return startsWithMark ? quoted : [indented, ...quoted];
  },
  wrapping: (value, grammar, indented) => {
    const double = `"${escapeChars(value, grammar, /"/g)}"`;
    const single = `'${value}'`;
    const quoted = value.includes('"') ? [single, double] : [double, single];
    return [value, ...quoted, `"""${value}"""`, `'''${value}'''`, indented];
  },
  toggling: (value, grammar) => [escapeChars(value, grammar), `"${escapeChars(value, grammar)}"`],
  // PHP's startup parser, unlike its raw mode, rejects `=` and `'` outside quotes.
  outermost: (value) => (/[=']/.test(value) ? [`"${value}"`, value] : [value, `"${value}"`]),
  php: (value, _grammar, _indented, lineBreak) => phpCandidates(value, lineBreak),
  phpLine: (value, _grammar, _indented, lineBreak) => phpCandidates(value, lineBreak),
  matching: (value, grammar) => [value, `"${escapeChars(value, grammar)}"`],
  json: (value, grammar) => {
    const guarded = [JSON.stringify(value), escapeChars(value, grammar, /[;#\\]/g)];
    // npm reads a lone apostrophe as an empty pair of them.
    return value === "'" ? guarded : [value, ...guarded];
  },
};

/** The value with each `special` character escaped, if the dialect has an escape for it. */
function escapeChars(value: string, { escapes }: Grammar, special = /[\\"\n\r\t\b]/g): string {
  const letters = new Map(Object.entries(escapes).map(([letter, char]) => [char, `\\${letter}`]));
  return value.replace(special, (char) => letters.get(char) ?? char);
}

/** Whether a line reads as this entry and leaves the line after it alone. */
function scansAs(grammar: Grammar, line: string, entry: IniEntry, valueEnd = line.length - 1): boolean {
  if (NEVER_WRITTEN.test(line)) return false;
  const scanner = new Scanner(`${line}[next]\n`, grammar);
  return (
    scanner.next() === "entry" &&
    scanner.name === normalizeCase(grammar, entry.name) &&
    scanner.isListItem === entry.isListItem &&
    scanner.value === entry.value &&
    (scanner.valueEnd === valueEnd || entry.value === "") &&
    scanner.end === line.length
  );
}

/** The header of a section, without a line break. */
export function printHeader(grammar: Grammar, name: string): string {
  const dot = name.indexOf(".");
  // Quotes and backslashes are escaped.
  const subsection = name.slice(dot + 1).replace(/["\\]/g, "\\$&");
  const withSubsection = `[${name.slice(0, dot)} "${subsection}"]`;
  const plain = `[${grammar.chainedHeaders ? name.replace(LEVEL_DOT, "][") : name}]`;
  const header = [withSubsection, plain].find((written) => {
    const scanner = new Scanner(written, grammar);
    return (
      scanner.next() === "header" &&
      scanner.name === normalizeCase(grammar, name) &&
      scanner.end === written.length
    );
  });
  if (header && !NEVER_WRITTEN.test(name)) return header;
  throw cannotWrite(name, "this dialect has no way to spell the section's name");
}

/** Prints any text as comment lines. */
export function printComment(comment: string, marker: string, { indent, lineBreak }: EntryLayout): string {
  if (NEVER_WRITTEN.test(comment)) throw new WriteError("cannot write a comment that is not valid text");
  return comment
    .split(LINE_BREAK)
    .map((line) => (line === "" ? marker : `${marker} ${line}`))
    .map((line) => indent + line + lineBreak)
    .join("");
}
