import { cannotWrite } from "@ini/parser/internal";
import { parse, stringify } from "smol-toml";
import type { WrittenOf } from "../../driver.js";
import { isPlainMap, isVerbatim, readsAsInList, withSpellings } from "../../verbatim.js";

type TomlPath = readonly (string | number)[];
type Table = Record<string, unknown>;

/** `padding` goes inside the brackets of a list: `" "` gives `[ 1, 2 ]`. */
export interface TomlStyle {
  padding: string;
}

/** Prints data as TOML. The library's printer cannot keep a number's spelling, so it is used only for scalars. */
export function printToml(data: Table, writtenOf?: WrittenOf): string {
  return printSections(withSpellings(data, writtenOf, readsAs), [], { padding: " " }).join("\n") || "\n";
}

/** Whether a value can be written under headers: a table, or a list of tables. */
export function isTabular(value: unknown): boolean {
  return isPlainMap(value) || (Array.isArray(value) && value.length > 0 && value.every(isPlainMap));
}

/** Prints a table or a list of tables as sections, each a header with its keys. */
export function printSections(value: unknown, path: TomlPath, style: TomlStyle): string[] {
  if (Array.isArray(value))
    return value.flatMap((item, index) => printSections(item, [...path, index], style));
  const table = value as Table;
  const names = Object.keys(table);
  const lines = names
    .filter((name) => !isTabular(table[name]))
    .map((name) => `${printPair(table, name, path, style)}\n`);
  const below = names
    .filter((name) => isTabular(table[name]))
    .flatMap((name) => printSections(table[name], [...path, name], style));
  const isItem = typeof path.at(-1) === "number";
  if (!isItem && lines.length === 0 && below.length > 0) return below;
  const name = path
    .filter((key) => typeof key === "string")
    .map(printKey)
    .join(".");
  const header = isItem ? `[[${name}]]\n` : `[${name}]\n`;
  return [(path.length > 0 ? header : "") + lines.join(""), ...below];
}

/** Prints one segment of a key, in quotes if it needs them. */
export function printKey(name: string): string {
  return /^[\w-]+$/.test(name) ? name : printScalar(name);
}

/** Prints a value on one line. */
export function printValue(value: unknown, path: TomlPath, style: TomlStyle): string {
  if (isVerbatim(value)) return value.text;
  if (value === null) throw cannotWrite(path.join("."), "TOML has no null");
  if (Array.isArray(value)) {
    const items = value.map((item, index) => printValue(item, [...path, index], style));
    return items.length > 0 ? `[${style.padding}${items.join(", ")}${style.padding}]` : "[]";
  }
  if (!isPlainMap(value)) return printScalar(value);
  const pairs = Object.keys(value).map((name) => printPair(value, name, path, style));
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** Whether TOML parses a text as exactly this value. */
export function readsAs(text: string, value: unknown): boolean {
  return readsAsInList((list) => parse(`list = ${list}`, { integersAsBigInt: "asNeeded" }).list, text, value);
}

function printPair(table: Table, name: string, path: TomlPath, style: TomlStyle): string {
  return `${printKey(name)} = ${printValue(table[name], [...path, name], style)}`;
}

function printScalar(value: unknown): string {
  return stringify({ v: value }).slice("v = ".length, -1);
}
