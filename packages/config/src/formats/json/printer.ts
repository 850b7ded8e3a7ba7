import { cannotWrite, hasText, isRecord, toText } from "@ini/parser/internal";
import type { WrittenOf } from "../driver.js";
import { isVerbatim, readsAsInList, withSpellings } from "../verbatim.js";

/** JSON or JSON5, with its parser. */
export interface JsonSyntax {
  name: "json" | "json5";
  decode(text: string): unknown;
}

export interface JsonStyle {
  /** The quote around strings. */
  quote: string;
  /** Whether a key that is a plain word goes without quotes. */
  hasBareKeys: boolean;
  /** The quote around other keys. */
  keyQuote: string;
  /** The colon, with the whitespace around it. */
  colon: string;
  /** One level of indentation. Without it, a list or map is printed on one line. */
  indent: string | undefined;
  hasTrailingCommas: boolean;
}

const WORD = /^[a-z_$][\w$]*$/i;
const ESCAPE_OR_APOSTROPHE = /\\.|'/g;
const IN_SINGLE_QUOTES: Record<string, string> = { '\\"': '"', "'": "\\'" };
// The JSON5 library prints a console warning for these unless they are escaped.
const UNICODE_BREAK = /[\u2028\u2029]/g;

/** The style of a new file. */
export const PLAIN_STYLE: JsonStyle = {
  quote: '"',
  hasBareKeys: false,
  keyQuote: '"',
  colon: ": ",
  indent: "  ",
  hasTrailingCommas: false,
};

/** Prints a whole file. A number keeps its source text if that parses to the same number here. */
export function printFile(data: unknown, syntax: JsonSyntax, writtenOf?: WrittenOf): string {
  checkNumbers(data, [], syntax);
  const marked = withSpellings(data, writtenOf, (text, value) => readsAsInList(syntax.decode, text, value));
  return `${printValue(marked, PLAIN_STYLE)}\n`;
}

/** Refuses the infinities and NaN, which only JSON5 has. */
export function checkNumbers(value: unknown, path: unknown[], syntax: JsonSyntax): void {
  if (syntax.name === "json5") return;
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw cannotWrite(path.join("."), "json cannot hold its value");
  }
  if (!Array.isArray(value) && !isRecord(value)) return;
  for (const [name, item] of Object.entries(value)) checkNumbers(item, [...path, name], syntax);
}

/** Prints a value that starts on a line with this indent. `JSON.stringify` cannot write a bigint, or JSON5's infinities. */
export function printValue(value: unknown, style: JsonStyle, indent = ""): string {
  if (isVerbatim(value)) return value.text;
  if (typeof value === "string" || value instanceof Date) return printString(toText(value), style.quote);
  if (!Array.isArray(value) && !isRecord(value)) return hasText(value) ? toText(value) : "null";
  const isList = Array.isArray(value);
  const inner = indent + (style.indent ?? "");
  const entries = Object.entries(value).map(([name, item]) => {
    const label = isList ? "" : printKey(name, style) + style.colon;
    return label + printValue(item, style, inner);
  });
  if (entries.length === 0) return isList ? "[]" : "{}";
  if (style.indent === undefined) {
    const space = spaceOf(style);
    const contents = entries.join(`,${space}`);
    return isList ? `[${contents}]` : `{${space}${contents}${space}}`;
  }
  const lines = entries.map((entry) => `\n${inner}${entry}`).join(",");
  const contents = `${lines}${style.hasTrailingCommas ? "," : ""}\n${indent}`;
  return isList ? `[${contents}]` : `{${contents}}`;
}

/** Prints a key, with quotes if the style or the name needs them. */
export function printKey(name: string, style: JsonStyle): string {
  return style.hasBareKeys && WORD.test(name) ? name : printString(name, style.keyQuote);
}

/** Returns the space after a comma within a line, which a minified text does not have. */
export function spaceOf(style: JsonStyle): string {
  return style.colon === ":" ? "" : " ";
}

function printString(text: string, quote: string): string {
  const json = JSON.stringify(text).replace(UNICODE_BREAK, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
  if (quote === '"') return json;
  return `'${json.slice(1, -1).replace(ESCAPE_OR_APOSTROPHE, (found) => IN_SINGLE_QUOTES[found] ?? found)}'`;
}
