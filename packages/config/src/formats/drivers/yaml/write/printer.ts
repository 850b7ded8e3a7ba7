import type { WrittenOf } from "../../../driver.js";
import { isPlainMap, withSpellings } from "../../../verbatim.js";
import { blockScalar, type Quote, readsAsNumber, scalarText } from "./scalars.js";

/** The layout of new text. */
export interface YamlStyle {
  /** How far a map or a block scalar is indented from its key. `listIndent` is how far a list is. */
  indent: number;
  listIndent: number;
  /** The width of a list's dash with the spaces after it. */
  dashWidth: number;
  quote?: Quote;
  keyQuote?: Quote;
  flowMaps?: boolean;
  flowLists?: boolean;
  /** Which strings become block scalars: those with line breaks, none, or all with this header. */
  blocks: "multiline" | "none" | "|" | ">";
}

/** A printed value. `head` follows the colon or dash, and `lines` go below it, indented relative to the key or dash. */
export interface Printed {
  head: string;
  lines: string[];
}

/** The default style, for when there is no existing text to imitate. */
export const PLAIN_STYLE: YamlStyle = { indent: 2, listIndent: 2, dashWidth: 2, blocks: "multiline" };

const LONGEST_IMPLICIT_KEY = 1000;

export function encode(data: object, writtenOf?: WrittenOf): string {
  const lines = blockLines(withSpellings(data, writtenOf, readsAsNumber), PLAIN_STYLE);
  return `${lines.join("\n") || "{}"}\n`;
}

/** Prints a value on one line, in flow style. */
export function flowText(value: unknown, style: YamlStyle): string {
  if (!isCollection(value)) return scalarText(value, style.quote, true);
  const entries = fieldsOf(value).map(([name, item]) => flowEntry(name, item, style));
  return Array.isArray(value) ? `[${entries.join(", ")}]` : `{${entries.join(", ")}}`;
}

/** Prints a key with its value, or a list item if there is no name, in flow style. */
export function flowEntry(name: string | undefined, value: unknown, style: YamlStyle): string {
  const key = name === undefined ? "" : `${scalarText(name, style.keyQuote, true)}: `;
  return key + flowText(value, style);
}

/** Prints a key with its value, or a list item if there is no name, as lines in block style. */
export function blockEntry(name: string | undefined, value: unknown, style: YamlStyle): string[] {
  if (name === undefined) {
    const { head, lines } = itemValue(value, style);
    return ["-".padEnd(style.dashWidth) + head, ...lines];
  }
  const key = scalarText(name, style.keyQuote, false);
  const { head, lines } = keyValue(value, style);
  const rest = head ? `: ${head}` : ":";
  return key.length > LONGEST_IMPLICIT_KEY ? [`? ${key}`, rest, ...lines] : [key + rest, ...lines];
}

/** Prints the value after a key. */
export function keyValue(value: unknown, style: YamlStyle): Printed {
  if (isBlock(value, style)) {
    const depth = Array.isArray(value) ? style.listIndent : style.indent;
    return { head: "", lines: indented(blockLines(value, style), depth) };
  }
  if (isCollection(value)) return { head: flowText(value, style), lines: [] };
  const block = wantsBlockScalar(value, style) && blockScalar(value, style.blocks === ">");
  if (block) return { head: block.header, lines: indented(block.lines, style.indent) };
  return { head: scalarText(value, style.quote, false), lines: [] };
}

/** Prints the value after a dash. A map or list starts on the dash's line. */
export function itemValue(value: unknown, style: YamlStyle): Printed {
  if (!isBlock(value, style)) return keyValue(value, style);
  const [head = "", ...lines] = blockLines(value, style);
  return { head, lines: indented(lines, style.dashWidth) };
}

/** Indents lines, except for empty ones. */
export function indented(lines: string[], depth: number): string[] {
  return lines.map((line) => line && " ".repeat(depth) + line);
}

function blockLines(container: object, style: YamlStyle): string[] {
  return fieldsOf(container).flatMap(([name, value]) => blockEntry(name, value, style));
}

function fieldsOf(container: object): [name: string | undefined, value: unknown][] {
  if (Array.isArray(container)) return container.map((item) => [undefined, item]);
  return Object.entries(container).filter(([, value]) => value !== undefined);
}

function isCollection(value: unknown): value is object {
  return Array.isArray(value) || isPlainMap(value);
}

function isBlock(value: unknown, style: YamlStyle): value is object {
  const isFlow = Array.isArray(value) ? style.flowLists : style.flowMaps;
  return isCollection(value) && !isFlow && fieldsOf(value).length > 0;
}

function wantsBlockScalar(value: unknown, { blocks }: YamlStyle): value is string {
  if (typeof value !== "string" || blocks === "none") return false;
  return blocks !== "multiline" || value.includes("\n");
}
