// Adds and removes the entries of a collection that is laid out by indentation.

import { endOfLine, startOfLine, startOfLineAfter, startsLine } from "@ini/parser/internal";
import { isMap } from "yaml";
import type { Draft } from "../../../editor/draft.js";
import { columnOf, depthAt, spaceBefore, type YamlCollection, type YamlEntry } from "./layout.js";
import { blockEntry, type YamlStyle } from "./printer.js";
import { linesText, safeBefore } from "./value.js";

/** A new key, or a list item if it has no name. Without `after` it comes first. */
interface NewYamlEntry {
  name: string | undefined;
  value: unknown;
  after: YamlEntry | undefined;
}

/** A map or list, with the entries to remove from it and add to it. */
export interface CollectionEdits {
  node: YamlCollection;
  /** The `prefixEnd` of the entry whose value this collection is. The top level has none. */
  prefixEnd: number | undefined;
  entries: YamlEntry[];
  style: YamlStyle;
  removed: Set<YamlEntry>;
  added: NewYamlEntry[];
}

export function editBlock(draft: Draft, block: CollectionEdits): void {
  const { text } = draft;
  const { node, prefixEnd, entries, style, removed, added } = block;
  const top = entries[0] as YamlEntry;
  const column = columnOf(text, top.start);
  const print = (newEntries: NewYamlEntry[], at: number): string => {
    const safe = safeBefore(text, at, column, style);
    const lines = newEntries.flatMap(({ name, value }) => blockEntry(name, value, safe));
    return linesText(lines, column);
  };
  for (const entry of added) {
    if (!entry.after) continue;
    const at = afterDeeperComments(text, startOfLineAfter(text, entry.after.end), column);
    draft.insert(at, print([entry], at));
  }
  for (const entry of removed) if (entry !== top) draft.removeLines(entry);

  const first = added.filter(({ after }) => !after);
  const isEmptied = first.length === 0 && removed.size === entries.length;
  const empty = isMap(node) ? "{}" : "[]";
  if (prefixEnd !== undefined && startsLine(text, top.start)) {
    const at = startOfLineAfter(text, prefixEnd);
    if (isEmptied) draft.insert(prefixEnd, ` ${empty}`);
    else draft.insert(at, print(first, at));
    if (removed.has(top)) draft.removeLines(top);
    return;
  }

  // The collection starts the document, or shares its first line with a dash, as in `- key: value`.
  const end = removed.has(top) ? startOfLineAfter(text, top.end) : top.start;
  const opening = isEmptied ? `${empty}\n` : print(first, end).slice(column);
  if (!removed.has(top)) draft.insert(top.start, opening && opening + " ".repeat(column));
  else if (opening) draft.replace(top.start, end, opening);
  else if (prefixEnd === undefined) draft.removeLines(top);
  else removeAfterDash(draft, block);
}

/** Removes the entry that shares a line with a dash. The next kept entry moves up, unless other lines lie between. */
function removeAfterDash(draft: Draft, { entries, removed }: CollectionEdits): void {
  const { text } = draft;
  const leading = entries.slice(0, entries.findIndex((entry) => !removed.has(entry)) + 1);
  const top = leading[0] as YamlEntry;
  const next = leading.at(-1) as YamlEntry;
  const areAdjacent = leading
    .slice(1)
    .every(
      ({ start }, index) =>
        startOfLine(text, start) === startOfLineAfter(text, (leading[index] as YamlEntry).end),
    );
  if (areAdjacent) draft.remove(top.start, next.start);
  else draft.remove(spaceBefore(text, top.start), endOfLine(text, top.end));
}

/** Skips the comment lines that are indented under the entry above them. */
function afterDeeperComments(text: string, from: number, column: number): number {
  let at = from;
  while (depthAt(text, at) > column && text[at + depthAt(text, at)] === "#") at = startOfLineAfter(text, at);
  return at;
}
