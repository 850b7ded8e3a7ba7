// Replaces the value of an existing entry.

import { startOfLine, startOfLineAfter, startsLine } from "@ini/parser/internal";
import { isSeq } from "yaml";
import type { Draft } from "../../../editor/draft.js";
import { isPlainMap, isVerbatim } from "../../../verbatim.js";
import {
  columnOf,
  depthAt,
  hasText,
  headerOf,
  isBlockCollection,
  spaceBefore,
  type YamlEntry,
} from "./layout.js";
import { flowText, indented, itemValue, keyValue, type Printed, type YamlStyle } from "./printer.js";
import { styleInPlaceOf } from "./style.js";

const TAG_FITS: Record<string, (value: unknown) => boolean> = {
  "!!str": (value) => typeof value === "string",
  "!!binary": (value) => typeof value === "string" && /^[A-Za-z\d+/]*=*$/.test(value),
  "!!bool": (value) => typeof value === "boolean",
  "!!int": (value) => typeof value === "bigint" || Number.isSafeInteger(value),
  "!!float": (value) =>
    isVerbatim(value)
      ? /^-?\d+\.\d+$/.test(value.text)
      : typeof value === "number" && !Number.isInteger(value),
  "!!seq": Array.isArray,
  "!!map": isPlainMap,
};
const SPACE_AND_COMMENT = /(?:[ \t]*\n)*(?:[ \t]*#)?/y;

export function replaceInFlow(draft: Draft, entry: YamlEntry, value: unknown, outer: YamlStyle): void {
  const { node, prefixEnd, end } = entry;
  const written = flowText(value, styleInPlaceOf(node, outer));
  removeUnfitTag(draft, entry, value);
  if (hasText(node)) draft.replace(node.range[0], end, written);
  else draft.insert(end, (prefixEnd === undefined ? ": " : " ") + written);
}

/** Replaces a value in a block collection. The comment on the key's line stays there. */
export function replaceInBlock(draft: Draft, entry: YamlEntry, value: unknown, outer: YamlStyle): void {
  const { text } = draft;
  const { node, prefixEnd, end } = entry;
  const column = columnOf(text, entry.start);
  const after = startOfLineAfter(text, end);
  const { head, lines } = print(text, entry, value, outer);
  const body = linesText(lines, column);
  const spaced = head && ` ${head}`;
  // An explicit key, `? name`, may have no colon yet.
  if (prefixEnd === undefined) {
    draft.insert(after, linesText([`:${spaced}`], column) + body);
    return;
  }
  removeUnfitTag(draft, entry, value);
  const isOneLine = lines.length === 0 && !isBlockCollection(node);
  if (!hasText(node) || (startsLine(text, node.range[0]) && !isOneLine)) {
    draft.insert(prefixEnd, spaced);
    draft.replace(hasText(node) ? startOfLine(text, node.range[0]) : after, after, body);
    return;
  }
  const start = node.range[0];
  const header = headerOf(node);
  const headEnd = header ? start + header.source.length : end;
  draft.replace(head ? start : spaceBefore(text, start), headEnd, head);
  draft.replace(startOfLineAfter(text, headEnd), after, body);
}

function print(text: string, entry: YamlEntry, value: unknown, outer: YamlStyle): Printed {
  const style = safeBefore(text, startOfLineAfter(text, entry.end), columnOf(text, entry.start), {
    ...styleInPlaceOf(entry.node, outer),
    ...indentOf(text, entry),
  });
  // No comment or blank line can stay between a block scalar's header and its lines.
  const below = startOfLineAfter(text, entry.prefixEnd ?? entry.end);
  if (hasText(entry.node) && startOfLine(text, entry.node.range[0]) > below) style.blocks = "none";
  if (entry.key) return keyValue(value, style);
  const start =
    hasText(entry.node) && !startsLine(text, entry.node.range[0]) ? entry.node.range[0] : undefined;
  // After an anchor or tag, a map or list has to start on the next line.
  if (entry.prefixEnd !== entry.start + 1) return keyValue(value, { ...style, listIndent: style.indent });
  return itemValue(value, { ...style, dashWidth: start === undefined ? 2 : start - entry.start });
}

/** Detects the indentation of a value's lines below its key. */
function indentOf(text: string, { node, start, end }: YamlEntry): Partial<YamlStyle> {
  if (!node || !(headerOf(node) || isBlockCollection(node))) return {};
  const first = headerOf(node) ? startOfLineAfter(text, node.range[0]) : node.range[0];
  const depth = depthAt(text, first) - columnOf(text, start);
  if (first > end || depth < 0) return {};
  if (isSeq(node)) return { listIndent: depth };
  return depth > 0 ? { indent: depth } : {};
}

/** Turns off block scalars if one would swallow the indented comment or whitespace that follows at `at`. */
export function safeBefore(text: string, at: number, column: number, style: YamlStyle): YamlStyle {
  SPACE_AND_COMMENT.lastIndex = at;
  const following = SPACE_AND_COMMENT.exec(text)?.[0] ?? "";
  const isDeep = following.includes("\t") || following.includes(" ".repeat(column + style.indent));
  return isDeep ? { ...style, blocks: "none" } : style;
}

/** Removes a tag that does not fit the new value, such as `!!str` before a number. */
function removeUnfitTag(draft: Draft, { tag, start }: YamlEntry, value: unknown): void {
  if (!tag || TAG_FITS[tag.source]?.(value)) return;
  const from = Math.max(start, spaceBefore(draft.text, tag.offset));
  draft.remove(startsLine(draft.text, from) ? tag.offset : from, tag.offset + tag.source.length);
}

/** Joins lines, each indented to a column and ended with a line break. */
export function linesText(lines: string[], column: number): string {
  return indented(lines, column)
    .map((line) => `${line}\n`)
    .join("");
}
