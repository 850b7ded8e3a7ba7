// Splices that add and remove the entries of a block collection.

import { endOfLine, type Splice, startOfLine, startOfLineAfter } from "@ini/base";
import { isMap } from "yaml";
import type { Draft, Entry, Slot } from "./draft.js";
import { blanksBefore, columnOf, depthAt, type Spot, startsLine } from "./layout.js";
import { blockEntry, type Style } from "./printer.js";
import { insertion, linesText, safeBefore } from "./value.js";

/** The splices for a block collection, in order. `lead` is that of the entry which holds it. */
export function blockSplices(
  text: string,
  draft: Draft,
  lead: number | undefined,
  style: Style,
  splicesOf: (entry: Entry, spot: Spot) => Splice[],
): Splice[] {
  const { first, slots } = draft.outcome();
  const top = draft.spots[0] as Spot;
  const column = columnOf(text, top.start);
  const print = (entries: Entry[], at: number): string => {
    const safe = safeBefore(text, at, column, style);
    return linesText(
      entries.flatMap(({ name, value }) => blockEntry(name, value, safe)),
      column,
    );
  };
  const splicesFor = ({ spot, entry, added }: Slot): Splice[] => {
    if (!entry)
      return [{ start: startOfLine(text, spot.start), end: startOfLineAfter(text, spot.end), text: "" }];
    if (added.length === 0) return splicesOf(entry, spot);
    const at = afterDeeperComments(text, startOfLineAfter(text, spot.end), column);
    return [...splicesOf(entry, spot), insertion(at, print(added, at))];
  };

  const isEmptied = first.length === 0 && slots.every(({ entry }) => !entry);
  const empty = isMap(draft.node) ? "{}" : "[]";
  if (lead !== undefined && startsLine(text, top.start)) {
    const at = startOfLineAfter(text, lead);
    const opening = isEmptied ? insertion(lead, ` ${empty}`) : insertion(at, print(first, at));
    return [opening, ...slots.flatMap(splicesFor)];
  }

  // The collection starts the document, or shares its first line with a dash, as in `- key: value`.
  const isTopKept = slots[0]?.entry !== undefined;
  const end = isTopKept ? top.start : startOfLineAfter(text, top.end);
  const opening = isEmptied ? `${empty}\n` : print(first, end).slice(column);
  if (isTopKept) {
    return [insertion(top.start, opening && opening + " ".repeat(column)), ...slots.flatMap(splicesFor)];
  }
  const others = slots.slice(1).flatMap(splicesFor);
  if (opening) return [{ start: top.start, end, text: opening }, ...others];
  return lead === undefined ? slots.flatMap(splicesFor) : [...leaveDash(text, slots), ...others];
}

/** Removes the entry on a dash's line. The next one that stays moves up to it, unless other lines lie between. */
function leaveDash(text: string, slots: Slot[]): Splice[] {
  const spots = slots.slice(0, slots.findIndex(({ entry }) => entry) + 1).map(({ spot }) => spot);
  const top = spots[0] as Spot;
  const next = spots.at(-1) as Spot;
  const areAdjacent = spots
    .slice(1)
    .every(
      ({ start }, index) => startOfLine(text, start) === startOfLineAfter(text, (spots[index] as Spot).end),
    );
  if (!areAdjacent)
    return [{ start: blanksBefore(text, top.start), end: endOfLine(text, top.end), text: "" }];
  return [
    { start: top.start, end: startOfLineAfter(text, top.end), text: "" },
    { start: startOfLine(text, next.start), end: next.start, text: "" },
  ];
}

/** Skips the comment lines that are indented under the entry above them. */
function afterDeeperComments(text: string, from: number, column: number): number {
  let at = from;
  while (depthAt(text, at) > column && text[at + depthAt(text, at)] === "#") at = startOfLineAfter(text, at);
  return at;
}
