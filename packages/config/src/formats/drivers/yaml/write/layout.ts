// Finds the source positions of a collection's entries, from the library's source tokens.

import { endOfLine, indentAt, startOfLine, trimSpace } from "@ini/parser/internal";
import { type CST, isCollection, isMap, isScalar, type ParsedNode, type YAMLMap, type YAMLSeq } from "yaml";
import type { EntrySpan } from "../../../editor/types.js";

export type YamlCollection = YAMLMap.Parsed | YAMLSeq.Parsed;

/** A key with its value, or an item with its dash. */
export interface YamlEntry extends EntrySpan {
  key: ParsedNode | undefined;
  node: ParsedNode | null;
  /** The end of the tokens before the value: the colon or dash, and any tag and anchor. */
  prefixEnd: number | undefined;
  tag: CST.SourceToken | undefined;
}

type ItemToken = CST.CollectionItem;

const TRIVIA = new Set(["space", "newline", "comment", "comma"]);

/** The entries of a collection, in order. */
export function entriesOf(text: string, collection: YamlCollection): YamlEntry[] {
  const items = itemsOf(collection);
  return collection.items.map((_, index) => entryAt(text, collection, items, index));
}

function itemsOf({ srcToken }: YamlCollection): ItemToken[] {
  const { items, type } = srcToken as CST.BlockMap | CST.BlockSequence | CST.FlowCollection;
  // Comments can make an item of their own, which in a flow collection is the last.
  if (type === "flow-collection") return items;
  return items.filter(({ start, sep }) => sep || start.some(isSyntax));
}

function entryAt(text: string, parent: YamlCollection, items: ItemToken[], index: number): YamlEntry {
  const item = items[index] as ItemToken;
  const pair = isMap(parent) ? parent.items[index] : undefined;
  const node = pair ? pair.value : (parent.items[index] as ParsedNode);
  const leading = (pair ? (item.sep ?? []) : item.start).filter(isSyntax);
  const last = leading.at(-1);
  const prefixEnd = last && last.offset + last.source.length;
  return {
    key: pair?.key,
    node,
    start: item.start.find(isSyntax)?.offset ?? ((pair?.key ?? node) as ParsedNode).range[0],
    end: hasText(node) ? endOf(text, node) : (prefixEnd ?? endOf(text, pair?.key as ParsedNode)),
    prefixEnd,
    tag: leading.find(({ type }) => type === "tag"),
    comma: items[index + 1]?.start.find(({ type }) => type === "comma")?.offset,
  };
}

function isSyntax({ type }: CST.SourceToken): boolean {
  return !TRIVIA.has(type);
}

/** Finds where a value ends. The library's range may include the comments and empty lines after it. */
function endOf(text: string, node: ParsedNode): number {
  if (isBlockCollection(node)) return entryAt(text, node, itemsOf(node), node.items.length - 1).end;
  const [start, end] = node.range;
  const header = headerOf(node);
  if (!header || !isScalar(node)) return end;
  const source = text.slice(start, end);
  const ownsBlankLines = header.source.includes("+") || /\n[ \t]+\n?$/.test(node.source);
  if (ownsBlankLines) return start + source.replace(/\n$/, "").length;
  return endOfLine(text, start + source.trimEnd().length);
}

/** Whether a value has any source text. The null in `key:` has none. */
export function hasText(node: ParsedNode | null): node is ParsedNode {
  return node !== null && node.range[1] > node.range[0];
}

/** Whether a value is a map or list that is laid out by indentation. */
export function isBlockCollection(node: unknown): node is YamlCollection & { flow?: false } {
  return isCollection(node) && !node.flow;
}

/** The `|` or `>` of a block scalar, with its indicators. */
export function headerOf(node: ParsedNode | null): CST.SourceToken | undefined {
  return node?.srcToken?.type === "block-scalar" ? (node.srcToken.props[0] as CST.SourceToken) : undefined;
}

export function columnOf(text: string, at: number): number {
  return at - startOfLine(text, at);
}

/** Returns the start of the whitespace before a position. */
export function spaceBefore(text: string, at: number): number {
  return trimSpace(text, 0, at, false);
}

/** The width of the indentation of the line that holds a position. */
export function depthAt(text: string, at: number): number {
  return indentAt(text, at).length;
}
