// The slow path for JSON. It accepts comments and trailing commas, and reports lines, number spellings and clear errors.

import { checkDepth, setOwn } from "@ini/parser/internal";
import { visit } from "jsonc-parser";
import type { MarkLine } from "../driver.js";
import { numberFrom, spelling, syntaxError } from "../scalars.js";

type JsonKey = string | number;
type JsonContainer = unknown[] | Record<string, unknown>;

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

/** Finds the line of each path in a text. */
export function locate(text: string): (path: readonly JsonKey[]) => number | undefined {
  const lines = new Map<unknown, Map<JsonKey, number>>();
  const top = decode(text, (parent, key, line) => {
    lines.set(parent, (lines.get(parent) ?? new Map<JsonKey, number>()).set(key, line));
  });
  return (path) => {
    const parent = path.slice(0, -1).reduce((at, key) => (at as Record<JsonKey, unknown>)[key], top);
    return lines.get(parent)?.get(path.at(-1) as JsonKey);
  };
}

/** Parses a text, with the signature of `Driver.decode`. */
export function decode(text: string, markLine?: MarkLine): unknown {
  const top: unknown[] = [];
  const parents: JsonContainer[] = [top];
  let key = "";
  const add = (value: unknown, line: number, token?: string): void => {
    const parent = parents.at(-1) ?? top;
    markLine?.(parent, Array.isArray(parent) ? parent.length : key, line + 1, spelling(value, token));
    if (Array.isArray(parent)) parent.push(value);
    else setOwn(parent, key, value);
  };
  const open = (parent: JsonContainer, line: number): void => {
    checkDepth(parents.length - 1, undefined, line + 1);
    add(parent, line);
    parents.push(parent);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => open({}, line),
      onArrayBegin: (_offset, _length, line) => open([], line),
      onObjectEnd: () => parents.pop(),
      onArrayEnd: () => parents.pop(),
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
