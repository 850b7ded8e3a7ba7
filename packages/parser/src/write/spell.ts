import { hasText, LINE_BREAK, refusal, toText, WriteError } from "@ini/base";
import type { Dialect } from "../grammar/dialects.js";
import type { Grammar } from "../grammar/options.js";
import { Scanner } from "../grammar/scanner.js";
import type { Layout } from "./layout.js";

// The writer knows no grammar. It proposes spellings, plainest first, and keeps the first that scans back.

/** One key and one value. */
export interface Entry {
  name: string;
  value: string;
  isListItem: boolean;
}

const NEVER_WRITTEN = /[\0\ud800-\udfff]/u;

/** A name as the scanner reports it. `[remote "Origin"]` keeps the case of its quoted part. */
export function foldName(grammar: Grammar, name: string): string {
  if (grammar.ignoreCase) return name.toLowerCase();
  return grammar.lowerCase ? name.replace(/^[^.]*/, (base) => base.toLowerCase()) : name;
}

/** The entries that store a value or a list under a key. `path` names it in errors. */
export function entriesFor(grammar: Grammar, name: string, value: unknown, path: string): Entry[] {
  if (!Array.isArray(value)) return [{ name, value: scalarText(value, path), isListItem: false }];
  if (value.length === 0) throw refusal(path, "INI has no empty list");
  if (!grammar.lists && grammar.duplicates !== "array") {
    throw refusal(path, "this dialect has no lists; join the items with commas or line breaks");
  }
  if (!grammar.lists && value.length === 1)
    throw refusal(path, "in this dialect a list of one reads as its item");
  const isListItem = !!grammar.lists && (grammar.duplicates !== "array" || value.length === 1);
  return Array.from(value, (item) => ({ name, value: scalarText(item, path), isListItem }));
}

function scalarText(value: unknown, path: string): string {
  if (hasText(value) && !(value instanceof Date && Number.isNaN(value.getTime()))) return toText(value);
  throw refusal(
    path,
    `INI holds text and lists of text, not ${value === null ? "null" : `this ${typeof value}`}`,
  );
}

/** The lines of an entry. */
export function spellEntry(grammar: Grammar, entry: Entry, layout: Layout, path: string): string {
  const { indent, delimiter, suffix, lineBreak } = layout;
  const key = layout.key ?? spellKey(grammar, entry, delimiter, path);
  const value = grammar.replaceNl ? entry.value.replaceAll("\n", "\\n") : entry.value;
  for (const written of spellValue(grammar, value, layout)) {
    const gap = written === "" && suffix === "" ? delimiter.trimEnd() || delimiter : delimiter;
    const head = written.startsWith("\n") ? gap.trimEnd() : gap;
    const line = `${indent}${key}${head}${written}${suffix}\n`;
    if (scansAs(grammar, line, entry, line.length - suffix.length - 1))
      return line.replaceAll("\n", lineBreak);
  }
  throw refusal(path, "this dialect has no way to spell its value");
}

function spellKey(grammar: Grammar, entry: Entry, delimiter: string, path: string): string {
  const { name, isListItem } = entry;
  const key = [name, `"${name}"`, `'${name}'`]
    .map((written) => (isListItem ? `${written}[]` : written))
    .find((written) => scansAs(grammar, `${written}${delimiter}x\n`, { ...entry, value: "x" }));
  if (key !== undefined && !grammar.delimiters.some((delimiter) => name.includes(delimiter))) return key;
  throw refusal(path, "this dialect has no way to spell its name");
}

function spellValue(grammar: Grammar, value: string, { was = "", indent }: Layout): string[] {
  const margin = /[\r\n]([ \t]+)\S/.exec(was)?.[1] ?? `${indent}    `;
  const indented = value.replace(/\n(?=.)/g, `\n${margin}`);
  const spellings = SPELLINGS[grammar.quotes](value, grammar, indented);
  const opening = /^("""|'''|["'])(?=.*\1$)/s.exec(was)?.[1];
  const kept = spellings.filter((written) => opening && written.startsWith(opening) && written !== value);
  if (!opening && grammar.indentation && value.includes("\n") && LINE_BREAK.test(was)) {
    kept.push(...(/^[\r\n]/.test(was) ? [`\n${margin}${indented}`] : []), indented);
  }
  return [...kept, ...spellings];
}

const SPELLINGS: Record<Dialect["quotes"], (value: string, grammar: Grammar, indented: string) => string[]> =
  {
    none: (_value, _grammar, indented) => [indented],
    wrapping: (value, grammar, indented) => {
      const [double, single] = [`"${escaped(value, grammar, /"/g)}"`, `'${value}'`];
      const quoted = value.includes('"') ? [single, double] : [double, single];
      return [value, ...quoted, `"""${value}"""`, `'''${value}'''`, indented];
    },
    toggling: (value, grammar) => [escaped(value, grammar), `"${escaped(value, grammar)}"`],
    // PHP's own start-up reader, unlike its raw one, stumbles over these outside quotes.
    outermost: (value) => (/[=']/.test(value) ? [`"${value}"`, value] : [value, `"${value}"`]),
    matching: (value, grammar) => [value, `"${escaped(value, grammar)}"`],
    // npm reads a lone apostrophe as an empty pair of them.
    json: (value, grammar) => [
      ...(value === "'" ? [] : [value]),
      JSON.stringify(value),
      escaped(value, grammar, /[;#\\]/g),
    ],
  };

function escaped(value: string, { escapes }: Grammar, special = /[\\"\n\r\t\b]/g): string {
  const letters = new Map(Object.entries(escapes).map(([letter, char]) => [char, `\\${letter}`]));
  return value.replace(special, (char) => letters.get(char) ?? char);
}

/** Whether a line reads as this entry and leaves the line after it alone. */
function scansAs(grammar: Grammar, line: string, entry: Entry, valueEnd = line.length - 1): boolean {
  if (NEVER_WRITTEN.test(line)) return false;
  const scanner = new Scanner(`${line}[next]\n`, grammar);
  return (
    scanner.next() === "entry" &&
    scanner.name === foldName(grammar, entry.name) &&
    scanner.isListItem === entry.isListItem &&
    scanner.value === entry.value &&
    (scanner.valueEnd === valueEnd || entry.value === "") &&
    scanner.end === line.length
  );
}

/** The header of a section, without a line break. */
export function spellHeader(grammar: Grammar, name: string): string {
  const dot = name.indexOf(".");
  const subsection = `[${name.slice(0, dot)} "${name.slice(dot + 1).replace(/["\\]/g, "\\$&")}"]`;
  const header = [subsection, `[${name}]`].find((written) => {
    const scanner = new Scanner(written, grammar);
    return (
      scanner.next() === "header" &&
      scanner.name === foldName(grammar, name) &&
      scanner.end === written.length
    );
  });
  if (header && !NEVER_WRITTEN.test(name)) return header;
  throw refusal(name, "this dialect has no way to spell the section's name");
}

/** Comment lines that hold any text. */
export function spellComment(comment: string, marker: string, { indent, lineBreak }: Layout): string {
  if (NEVER_WRITTEN.test(comment)) throw new WriteError("cannot write a comment that is not valid text");
  return comment
    .split(LINE_BREAK)
    .map((line) => `${indent}${marker}${line && ` ${line}`}${lineBreak}`)
    .join("");
}
