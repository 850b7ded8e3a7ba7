import { applySplices, lineBreakOf, type Splice } from "@ini/base";
import { type Document, isMap, parseAllDocuments } from "yaml";
import type { Change } from "../../../driver.js";
import { Anchors } from "./anchors.js";
import { blockSplices } from "./block.js";
import { changed, Draft, type Entry } from "./draft.js";
import { flowSplices } from "./flow.js";
import type { Spot } from "./layout.js";
import { encode, type Style } from "./printer.js";
import { documentStyle, styleAmong } from "./style.js";
import { insertion, replaceInBlock, replaceInFlow } from "./value.js";

/** Makes changes in a YAML text that the driver reads, and leaves the rest of it as it is. */
export function edit(original: string, changes: readonly Change[]): string {
  if (changes.length === 0) return original;
  const lineBreak = lineBreakOf(original);
  // The splices count on a break at the end of every line.
  const isOpenEnded = /[^\r\n]/.test(original.slice(-1));
  const whole = isOpenEnded ? original + lineBreak : original;
  // Readers disagree on a block scalar that ends a file without a line break.
  const blocks = isOpenEnded ? "none" : "multiline";
  // The library takes a lone CR for text. This leaves every position as it is.
  const splices = splicesFor(whole.replace(/\r(?!\n)/g, "\n"), changes, blocks);
  const edited = applySplices(
    whole,
    splices.map((splice) => ({ ...splice, text: splice.text.replaceAll("\n", lineBreak) })),
  );
  return isOpenEnded ? edited.replace(/(?:\r\n?|\n)$/, "") : edited;
}

function splicesFor(text: string, changes: readonly Change[], blocks: Style["blocks"]): Splice[] {
  const options = { keepSourceTokens: true, uniqueKeys: false, merge: false };
  const documents: Document.Parsed[] = parseAllDocuments(text, options);
  const document = documents.find(({ contents }) => isMap(contents));
  if (!document || !isMap(document.contents)) return firstKeys(text, documents.at(-1), changes);

  const anchors = new Anchors(document);
  const root = new Draft(text, document.contents, anchors);
  for (const change of changes) root.apply(change);
  anchors.check();
  return splicesIn(text, root, undefined, { ...documentStyle(text, document), blocks });
}

function splicesIn(text: string, draft: Draft, lead: number | undefined, outer: Style): Splice[] {
  const style = styleAmong(text, draft.spots, outer);
  const replace = draft.node.flow ? replaceInFlow : replaceInBlock;
  const splicesOf = ({ inner, value }: Entry, spot: Spot): Splice[] => {
    if (inner) return splicesIn(text, inner, spot.lead, style);
    return value === undefined ? [] : replace(text, spot, value, style);
  };
  if (draft.node.flow) return flowSplices(text, draft, style, splicesOf);
  return blockSplices(text, draft, lead, style, splicesOf);
}

/** Fills a text that has no more than comments, markers and a null. The keys go at the end of its last document. */
function firstKeys(
  text: string,
  document: Document.Parsed | undefined,
  changes: readonly Change[],
): Splice[] {
  const data: Record<string, unknown> = {};
  for (const change of changes) changed(data, change.path, change);
  const [start, end] = document?.contents?.range ?? [text.length, text.length];
  const endMarker = text.slice(end).search(/^\.\.\./m);
  return [{ start, end, text: "" }, insertion(endMarker < 0 ? text.length : end + endMarker, encode(data))];
}
