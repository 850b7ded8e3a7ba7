// Finds the source positions of the entries in JSON or JSON5. The JSON5 library gives none, so this scans both.

import { locator } from "@ini/parser/internal";
import type { EntryList, FieldKey, PairSpan } from "../editor/types.js";
import type { JsonSyntax } from "./printer.js";

export interface JsonCollection extends EntryList<Member> {
  isList: boolean;
  hasComments: boolean;
}

/** A map's key with its value, or a list's item. */
export interface Member extends PairSpan {
  key: FieldKey;
  /** Its value, unless that is a scalar. */
  inner: JsonCollection | undefined;
}

/** JSON5's comments, strings, brackets and bare words: just enough to find the nesting and the scalars. */
export const JSON5_TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?|'[^'\\]*(?:\\[\s\S][^'\\]*)*'?|[[\]{}]|[^\s,:[\]{}"'/]+/g;

const TOKEN_OR_COMMA = new RegExp(`${JSON5_TOKEN.source}|,`, "g");
const UNICODE_BREAK = /[\u2028\u2029]/g;

/** Scans a valid text and returns its top-level value, or `undefined` if it has only comments. */
export function readTree(text: string, syntax: JsonSyntax): Member | undefined {
  // Only in JSON5 do these end a comment.
  const scanned = syntax.name === "json" ? text.replace(UNICODE_BREAK, " ") : text;
  const file = collectionAt(0, { isList: true });
  const open = [file];
  // The position of the key whose value comes next.
  let keyStart: number | undefined;
  let keyEnd = 0;
  for (const { 0: token, index } of scanned.matchAll(TOKEN_OR_COMMA)) {
    const parent = open.at(-1) as JsonCollection;
    const end = index + token.length;
    if (token[0] === "/") {
      parent.hasComments ||= keyStart === undefined;
    } else if (token === ",") {
      lastOf(parent).comma = index;
    } else if (token === "]" || token === "}") {
      parent.end = index;
      open.pop();
      lastOf(open.at(-1) as JsonCollection).end = end;
    } else if (!parent.isList && keyStart === undefined) {
      keyStart = index;
      keyEnd = end;
    } else {
      const inner = token === "[" || token === "{" ? collectionAt(end, { isList: token === "[" }) : undefined;
      parent.entries.push({
        key: parent.isList ? parent.entries.length : nameOf(text.slice(keyStart, keyEnd), syntax),
        start: keyStart ?? index,
        keyEnd: parent.isList ? index : keyEnd,
        valueStart: index,
        end,
        comma: undefined,
        inner,
      });
      keyStart = undefined;
      if (inner) open.push(inner);
    }
  }
  return file.entries[0];
}

/** Finds the line of each path in a text. */
export function locateJson(
  text: string,
  syntax: JsonSyntax,
): (path: readonly unknown[]) => number | undefined {
  const locate = locator(text);
  const lines = new Map<string, number>();
  const visit = (parent: Member | undefined, path: FieldKey[]): void => {
    for (const member of parent?.inner?.entries ?? []) {
      const below = [...path, member.key];
      lines.set(JSON.stringify(below), locate(member.start).line);
      visit(member, below);
    }
  };
  visit(readTree(text, syntax), []);
  return (path) => lines.get(JSON.stringify(path));
}

function collectionAt(start: number, { isList }: { isList: boolean }): JsonCollection {
  return { separatedBy: "commas", start, end: start, entries: [], isList, hasComments: false };
}

function lastOf({ entries }: JsonCollection): Member {
  return entries.at(-1) as Member;
}

function nameOf(key: string, { decode }: JsonSyntax): string {
  if (key.includes("\\")) return Object.keys(decode(`{${key}:0}`) as object)[0] as string;
  return key.startsWith('"') || key.startsWith("'") ? key.slice(1, -1) : key;
}
