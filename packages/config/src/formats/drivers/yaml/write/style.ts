import { startsLine } from "@ini/parser/internal";
import { type Document, isCollection, isMap, isScalar, isSeq, type ParsedNode, visit } from "yaml";
import { columnOf, depthAt, hasText, isBlockCollection, type YamlEntry } from "./layout.js";
import { PLAIN_STYLE, type YamlStyle } from "./printer.js";
import { canBePlain, type Quote } from "./scalars.js";

/** Detects a document's indentation from its first nested map and list. */
export function documentStyle(text: string, document: Document): YamlStyle {
  let indent: number | undefined;
  let listIndent: number | undefined;
  visit(document, {
    Pair(_, { key, value }) {
      if (!isBlockCollection(value) || !startsLine(text, value.range[0])) return undefined;
      const depth = depthAt(text, value.range[0]) - columnOf(text, (key as ParsedNode).range[0]);
      if (isMap(value) && depth > 0) indent ??= depth;
      if (isSeq(value) && depth >= 0) listIndent ??= depth;
      return indent === undefined || listIndent === undefined ? undefined : visit.BREAK;
    },
  });
  indent ??= listIndent || PLAIN_STYLE.indent;
  return { ...PLAIN_STYLE, indent, listIndent: listIndent ?? indent };
}

/** Returns the style for a new sibling of these entries. It copies their quotes and flow style where all of them agree. */
export function styleAmong(text: string, entries: YamlEntry[], outer: YamlStyle): YamlStyle {
  const nodes = entries.map(({ node }) => node);
  const keys = entries.flatMap(({ key }) => key ?? []);
  const strings = nodes.filter((node) => isScalar(node) && typeof node.value === "string");
  const nonEmpty = nodes.filter((node) => isCollection(node) && node.items.length > 0);
  return {
    ...outer,
    dashWidth: dashWidthOf(text, entries.at(-1)) ?? outer.dashWidth,
    quote: strings.length > 0 ? sharedQuote(strings) : outer.quote,
    keyQuote: keys.length > 0 ? sharedQuote(keys) : outer.keyQuote,
    flowMaps: areFlow(nonEmpty.filter(isMap)),
    flowLists: areFlow(nonEmpty.filter(isSeq)),
  };
}

/** Returns the style for a value that replaces this node. */
export function styleInPlaceOf(node: ParsedNode | null, style: YamlStyle): YamlStyle {
  if (isCollection(node)) return { ...style, flowMaps: node.flow === true, flowLists: node.flow === true };
  if (!isScalar(node) || typeof node.value !== "string") return style;
  if (node.type === "BLOCK_LITERAL") return { ...style, blocks: "|" };
  if (node.type === "BLOCK_FOLDED") return { ...style, blocks: ">" };
  // A bare `yes` or `2025-01-01` is meant for a YAML 1.1 parser, so a `no` that replaces it must stay bare too.
  if (node.type === "PLAIN" && !node.tag && /^[\w:+.-]+$/.test(node.value) && !canBePlain(node.value, false))
    return { ...style, quote: "1.2" };
  const quote = quoteOf(node);
  return { ...style, quote, blocks: quote === '"' ? "none" : style.blocks };
}

function dashWidthOf(text: string, entry: YamlEntry | undefined): number | undefined {
  if (!entry || entry.key || !hasText(entry.node)) return undefined;
  const dash = text.slice(entry.start, entry.node.range[0]);
  return /^- +$/.test(dash) ? dash.length : undefined;
}

function areFlow(nodes: unknown[]): boolean {
  return nodes.length > 0 && !nodes.some(isBlockCollection);
}

function sharedQuote(nodes: unknown[]): Quote {
  return nodes.every(quoteOf) ? quoteOf(nodes.at(-1)) : undefined;
}

function quoteOf(node: unknown): Quote {
  if (!isScalar(node)) return undefined;
  if (node.type === "QUOTE_DOUBLE") return '"';
  return node.type === "QUOTE_SINGLE" ? "'" : undefined;
}
