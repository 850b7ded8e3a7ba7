import { checkDepth, withLineFeeds } from "@ini/base";
import JSON5 from "json5";
import type { Driver } from "../driver.js";
import { faithful } from "../faithful.js";
import { printJson } from "../json-printer.js";
import { syntaxError } from "../scalars.js";

// Comments, strings, brackets and bare words: just enough to find the nesting and the long integers.
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?|'[^'\\]*(?:\\[\s\S][^'\\]*)*'?|[[\]{}]|[\w$.+-]+/g;
const COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
// A decimal or hexadecimal integer with enough digits that a number might round it.
const LONG_INTEGER = /^[+-]?([1-9]\d{15,999}|0x[\da-f]{14,999})$/i;
const SIGN = /^[+-]/;

/** The JSON5 driver. It needs the `json5` package. */
const json5: Driver = faithful({
  name: "json5",
  extensions: ["json5"],
  decode,
  encode: (data) => printJson(data, String),
});

export default json5;

function decode(input: string): unknown {
  const text = withLineFeeds(input);
  // The library rounds long integers before a reviver sees them, so they pass through it as tagged strings.
  const tag = `bigint ${Math.random()} `;
  let tagged = "";
  let copied = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "[" || token === "{") {
      checkDepth(depth, undefined);
      depth++;
    }
    if (token === "]" || token === "}") depth--;
    if (!isUnsafeInteger(token)) continue;
    tagged += `${text.slice(copied, index)}"${tag}${token}"`;
    copied = index + token.length;
  }
  const isBlank = !text.includes("{") && text.replace(COMMENT, "").trim() === "";
  if (isBlank) return {};
  const data = parse(text);
  if (copied === 0) return data;
  return JSON5.parse(tagged + text.slice(copied), (_key, value: unknown) => {
    if (typeof value !== "string" || !value.startsWith(tag)) return value;
    const written = value.slice(tag.length);
    const magnitude = BigInt(written.replace(SIGN, ""));
    return written.startsWith("-") ? -magnitude : magnitude;
  });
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
