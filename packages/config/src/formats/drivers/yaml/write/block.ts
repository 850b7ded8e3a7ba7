// Adds and removes the entries of a collection that is laid out by indentation.

import { endOfLine, startOfLine, startOfLineAfter, startsLine } from "@ini/parser/internal";
import { isMap } from "yaml";
import type { Draft } from "../../../editor/draft.js";
import { blanksBefore, type Collection, columnOf, depthAt, type Spot } from "./layout.js";
import { blockEntry, type Style } from "./printer.js";
import { linesText, safeBefore } from "./value.js";

/** A new key, or a list item if it has no name. Without `after` it comes first. */
interface NewEntry {
  name: string | undefined;
  value: unknown;
  after: Spot | undefined;
}

/** A map or list, with the entries to remove from it and add to it. */
export interface Block {
  node: Collection;
  /** The `prefixEnd` of the entry whose value this collection is. The top level has none. */
  lead: number | undefined;
  entries: Spot[];
  style: Style;
  removed: Set<Spot>;
  added: NewEntry[];
}

export function editBlock(draft: Draft, block: Block): void {
  const { text } = draft;
  const { node, lead, entries, style, removed, added } = block;
  const top = entries[0] as Spot;
  const column = columnOf(text, top.start);
  const print = (news: NewEntry[], at: number): string => {
    const safe = safeBefore(text, at, column, style);
    const lines = news.flatMap(({ name, value }) => blockEntry(name, value, safe));
    return linesText(lines, column);
  };
  for (const entry of added) {
    if (!entry.after) continue;
    const at = afterDeeperComments(text, startOfLineAfter(text, entry.after.end), column);
    draft.insert(at, print([entry], at));
  }
  for (const spot of removed) if (spot !== top) draft.removeLines(spot);

  const first = added.filter(({ after }) => !after);
  const isEmptied = first.length === 0 && removed.size === entries.length;
  const empty = isMap(node) ? "{}" : "[]";
  if (lead !== undefined && startsLine(text, top.start)) {
    const at = startOfLineAfter(text, lead);
    if (isEmptied) draft.insert(lead, ` ${empty}`);
    else draft.insert(at, print(first, at));
    if (removed.has(top)) draft.removeLines(top);
    return;
  }

  // The collection starts the document, or shares its first line with a dash, as in `- key: value`.
  const end = removed.has(top) ? startOfLineAfter(text, top.end) : top.start;
  const opening = isEmptied ? `${empty}\n` : print(first, end).slice(column);
  if (!removed.has(top)) draft.insert(top.start, opening && opening + " ".repeat(column));
  else if (opening) draft.replace(top.start, end, opening);
  else if (lead === undefined) draft.removeLines(top);
  else leaveDash(draft, block);
}

/** Removes the entry that shares a line with a dash. The next kept entry moves up, unless other lines lie between. */
function leaveDash(draft: Draft, { entries, removed }: Block): void {
  const { text } = draft;
  const spots = entries.slice(0, entries.findIndex((spot) => !removed.has(spot)) + 1);
  const top = spots[0] as Spot;
  const next = spots.at(-1) as Spot;
  const areAdjacent = spots
    .slice(1)
    .every(
      ({ start }, index) => startOfLine(text, start) === startOfLineAfter(text, (spots[index] as Spot).end),
    );
  if (areAdjacent) draft.remove(top.start, next.start);
  else draft.remove(blanksBefore(text, top.start), endOfLine(text, top.end));
}

/** Skips the comment lines that are indented under the entry above them. */
function afterDeeperComments(text: string, from: number, column: number): number {
  let at = from;
  while (depthAt(text, at) > column && text[at + depthAt(text, at)] === "#") at = startOfLineAfter(text, at);
  return at;
}
