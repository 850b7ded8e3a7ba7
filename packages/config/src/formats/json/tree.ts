// A JSON or JSON5 text as a tree that holds every character of it, so that what is not changed prints as it was.

import { locator } from "@ini/base";
import { type Node, parseTree } from "jsonc-parser";
import type { Syntax } from "../json-printer.js";
import { TOKEN } from "../json5-tokens.js";
import { indentAfter } from "./gaps.js";

/** A list or a map, or the source text of a scalar. */
export type Value = Collection | string;

/** A list or a map. */
export interface Collection {
  isList: boolean;
  entries: Entry[];
  /** The blanks, comments and comma before each entry, and lastly those before the closing bracket. */
  gaps: string[];
  /** The indent of the line that it opens on. */
  indent: string;
}

/** A map's key with its value, or a list's item, whose `name`, `key` and `colon` are empty. */
export interface Entry {
  name: string;
  /** The name as it is written. */
  key: string;
  /** All that is between the key and the value. */
  colon: string;
  value: Value;
  /** The indent of the line that it starts on. */
  indent: string;
  /** Its offset in the text that it was read from. */
  start?: number;
}

/** A text's one value, and what is round it. */
export interface Tree {
  before: string;
  value: Value;
  after: string;
}

const AS_LIST: Record<string, string> = { "{": "[", "[": "[", "}": "]", "]": "]" };

/** Reads a valid text that starts on a line with this indent. One that has only comments gives `undefined`. */
export function readTree(text: string, syntax: Syntax, indent = ""): Tree | undefined {
  const top = parseTree(syntax.name === "json" ? text : outlineOf(text), [], { allowTrailingComma: true });
  if (!top) return undefined;
  const read = (node: Node, outer: string): Value => {
    if (!node.children) return text.slice(node.offset, endOf(node));
    const isList = text[node.offset] === "[";
    const parts = node.children.flatMap((child) => (child.type === "property" ? child.children : child));
    const collection: Collection = { isList, entries: [], gaps: [], indent: outer };
    let at = node.offset + 1;
    let indent = outer;
    for (let index = 0; index < parts.length; index += isList ? 1 : 2) {
      const first = parts[index] as Node;
      const last = parts[isList ? index : index + 1] as Node;
      const gap = text.slice(at, first.offset);
      const key = isList ? "" : text.slice(first.offset, endOf(first));
      const colon = text.slice(first.offset + key.length, last.offset);
      indent = indentAfter(gap) ?? indent;
      const value = read(last, indentAfter(colon) ?? indent);
      collection.gaps.push(gap);
      collection.entries.push({ name: nameOf(key, syntax), key, colon, value, indent, start: first.offset });
      at = endOf(last);
    }
    collection.gaps.push(text.slice(at, endOf(node) - 1));
    return collection;
  };
  const before = text.slice(0, top.offset);
  return { before, value: read(top, indentAfter(before) ?? indent), after: text.slice(endOf(top)) };
}

/** The text of a value. */
export function sourceOf(value: Value): string {
  if (typeof value === "string") return value;
  const { isList, entries, gaps } = value;
  const texts = entries.map((entry, index) => gaps[index] + entry.key + entry.colon + sourceOf(entry.value));
  const contents = texts.join("") + gaps.at(-1);
  return isList ? `[${contents}]` : `{${contents}}`;
}

/** Finds the line of each path in a text. */
export function locateJson(text: string, syntax: Syntax): (path: readonly unknown[]) => number | undefined {
  const locate = locator(text);
  const lines = new Map<string, number>();
  const visit = (value: Value, path: unknown[]): void => {
    if (typeof value === "string") return;
    for (const [index, entry] of value.entries.entries()) {
      const below = [...path, value.isList ? index : entry.name];
      lines.set(JSON.stringify(below), locate(entry.start ?? 0).line);
      visit(entry.value, below);
    }
  };
  visit(readTree(text, syntax)?.value ?? "", []);
  return (path) => lines.get(JSON.stringify(path));
}

/**
 * JSON5's library gives no positions, so JSON's is given a copy in which everything keeps its place.
 * A key such as `a` has no room for quotes, so keys and scalars become digits, and maps lists of keys and values.
 */
function outlineOf(text: string): string {
  return text
    .replace(
      TOKEN,
      (token) => AS_LIST[token[0] as string] ?? (token[0] === "/" ? " " : "1").repeat(token.length),
    )
    .replaceAll(":", ",")
    .replace(/\s/g, " ");
}

function nameOf(key: string, { decode }: Syntax): string {
  if (key.includes("\\")) return Object.keys(decode(`{${key}:0}`) as object)[0] as string;
  return key.startsWith('"') || key.startsWith("'") ? key.slice(1, -1) : key;
}

function endOf(node: Node): number {
  return node.offset + node.length;
}
