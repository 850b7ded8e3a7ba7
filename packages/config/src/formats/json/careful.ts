// The slow path for JSON. It accepts comments and trailing commas, and reports lines, number spellings and clear errors.

import { checkDepth, setOwn } from "@ini/parser/internal";
import { visit } from "jsonc-parser";
import type { MarkLine } from "../driver.js";
import { numberFrom, spelling, syntaxError } from "../scalars.js";

type Key = string | number;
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

/** Finds the line of each path in a text. */
export function locate(text: string): (path: readonly Key[]) => number | undefined {
  const lines = new Map<unknown, Map<Key, number>>();
  const top = decode(text, (holder, key, line) => {
    lines.set(holder, (lines.get(holder) ?? new Map<Key, number>()).set(key, line));
  });
  return (path) => {
    const holder = path.slice(0, -1).reduce((at, key) => (at as Record<Key, unknown>)[key], top);
    return lines.get(holder)?.get(path.at(-1) as Key);
  };
}

/** Parses a text, with the signature of `Driver.decode`. */
export function decode(text: string, markLine?: MarkLine): unknown {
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
