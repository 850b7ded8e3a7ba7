import { checkDepth, setOwn } from "@ini/base";
import { visit } from "jsonc-parser";
import type { MarkLine, OwnDriver } from "./driver.js";
import { faithful } from "./faithful.js";
import { editJson } from "./json/edit.js";
import { readPlain } from "./json/plain.js";
import { printFile, type Syntax } from "./json-printer.js";
import { numberFrom, spelling, syntaxError } from "./scalars.js";

type Holder = unknown[] | Record<string, unknown>;

// In the order of the library's ParseErrorCode.
const PROBLEMS = [
  "unexpected text; keys and strings need double quotes",
  "not a valid number",
  "expected a key in double quotes",
  "expected a value",
  'expected ":"',
  'expected ","',
  'expected "}"',
  'expected "]"',
  "expected the end of the file",
  "not a valid comment",
  "the comment is never closed",
  "the string is not closed on its line",
  "the number is cut short",
  "\\u needs four hex digits",
  "unknown escape; write \\\\ for a backslash",
  "a control character in a string must be escaped",
];

const JSON_SYNTAX: Syntax = { name: "json", decode };

/** JSON, with comments and trailing commas allowed. */
export function jsonDriver(): OwnDriver {
  return faithful({
    name: "json",
    extensions: ["json", "jsonc"],
    decode,
    readPlain: (text, separator) => readPlain(text, separator, decode),
    encode: (data, writtenOf) => printFile(data, JSON_SYNTAX, writtenOf),
    edit: (text, changes) => editJson(text, changes, JSON_SYNTAX),
  });
}

function decode(text: string, markLine?: MarkLine): unknown {
  const top: unknown[] = [];
  const holders: Holder[] = [top];
  let key = "";
  const add = (value: unknown, line: number, token?: string): void => {
    const holder = holders.at(-1) ?? top;
    markLine?.(holder, Array.isArray(holder) ? holder.length : key, line + 1, spelling(value, token));
    if (Array.isArray(holder)) holder.push(value);
    else setOwn(holder, key, value);
  };
  const open = (holder: Holder, line: number): void => {
    checkDepth(holders.length - 1, undefined, line + 1);
    add(holder, line);
    holders.push(holder);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => open({}, line),
      onArrayBegin: (_offset, _length, line) => open([], line),
      onObjectEnd: () => holders.pop(),
      onArrayEnd: () => holders.pop(),
      onObjectProperty: (name) => {
        key = name;
      },
      onLiteralValue: (value: unknown, offset, length, line) => {
        if (typeof value === "number") {
          const token = text.slice(offset, offset + length);
          add(numberFrom(token), line, token);
        } else {
          add(value, line);
        }
      },
      onError: (code, _offset, _length, line, column) => {
        throw syntaxError(line + 1, column + 1, `not valid JSON: ${PROBLEMS[code - 1]}`);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}
