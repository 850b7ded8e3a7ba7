import { checkDepth, setOwn, withLineFeeds } from "@ini/parser/internal";
// With the bare name "json5", webpack and Vite would resolve `require` to an ES module with different exports.
import JSON5 from "json5/lib/index.js";
import type { Driver, MarkLine } from "../driver.js";
import { editJson } from "../json/edit.js";
import { type JsonSyntax, printFile } from "../json/printer.js";
import { JSON5_TOKEN, locateJson } from "../json/tree.js";
import { type Library, requireLibrary } from "../library.js";
import { findNumberFields, type NumberToken } from "../quoted-numbers.js";
import { withReadBack } from "../read-back.js";
import { spelling, syntaxError } from "../scalars.js";

const COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
// A decimal or hexadecimal integer with enough digits that a number might round it.
const LONG_INTEGER = /^[+-]?([1-9]\d{15,999}|0x[\da-f]{14,999})$/i;
const NUMBER_START = /^[\d.+-]/;
const SIGN = /^[+-]/;

const SYNTAX: JsonSyntax = { name: "json5", decode };

const LIBRARY: Library = {
  name: "json5",
  oldest: "2.2.2",
  // Older versions let a file set the prototype of its data.
  isRecent: () => Object.hasOwn(JSON5.parse("{ __proto__: {} }"), "__proto__"),
};

/** The JSON5 driver. It needs the `json5` package. */
const json5: Driver = requireLibrary(
  LIBRARY,
  withReadBack({
    name: "json5",
    extensions: ["json5"],
    decode,
    encode: (data, writtenOf) => printFile(data, SYNTAX, writtenOf),
    edit: (text, changes) => editJson(text, changes, SYNTAX),
    locate: (text) => locateJson(text, SYNTAX),
  }),
);

export default json5;

function decode(input: string, markLine?: MarkLine): unknown {
  const text = withLineFeeds(input);
  const numbers: NumberToken[] = [];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(JSON5_TOKEN)) {
    if (token === "[" || token === "{") {
      checkDepth(depth, undefined);
      depth++;
    }
    if (token === "]" || token === "}") depth--;
    if (needsItsText(token)) numbers.push({ token, index });
  }
  const isBlank = !text.includes("{") && text.replace(COMMENT, "").trim() === "";
  if (isBlank) return {};
  const data = parse(text);
  for (const { parent, key, token } of findNumberFields(numbers, text, data, parse)) {
    if (isUnsafeInteger(token)) setOwn(parent, String(key), bigintFrom(token));
    markLine?.(parent, key, 0, spelling(parent[key], token));
  }
  return data;
}

/** Whether a token is a number that the library would round, or that would print differently. */
function needsItsText(token: string): boolean {
  return NUMBER_START.test(token) && (String(Number(token)) !== token || isUnsafeInteger(token));
}

function bigintFrom(token: string): bigint {
  const magnitude = BigInt(token.replace(SIGN, ""));
  return token.startsWith("-") ? -magnitude : magnitude;
}

function isUnsafeInteger(token: string): boolean {
  return LONG_INTEGER.test(token) && !Number.isSafeInteger(Number(token.replace(SIGN, "")));
}

function parse(text: string): unknown {
  try {
    return JSON5.parse(text);
  } catch (error) {
    const { lineNumber, columnNumber, message } = error as Error & {
      lineNumber: number;
      columnNumber: number;
    };
    // The library's message reads "JSON5: reason at line:column".
    const problem = message.replace(/^JSON5: (.*) at \d+:\d+$/s, "not valid JSON5: $1");
    throw syntaxError(lineNumber, Math.max(columnNumber, 1), problem);
  }
}
