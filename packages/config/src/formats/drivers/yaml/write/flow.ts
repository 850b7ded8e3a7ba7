// Splices that add and remove the entries of a flow collection.

import { endOfLine, indentAt, type Splice, skipSpace, startOfLine, startOfLineAfter } from "@ini/base";
import type { Draft, Entry } from "./draft.js";
import { blanksBefore, type Spot, startsLine } from "./layout.js";
import { flowEntry, type Style } from "./printer.js";
import { insertion } from "./value.js";

const REST_OF_OWN_LINE = /[ \t]*,?[ \t]*[#\r\n]/y;

/** The splices for a flow collection, in order. */
export function flowSplices(
  text: string,
  draft: Draft,
  style: Style,
  splicesOf: (entry: Entry, spot: Spot) => Splice[],
): Splice[] {
  const { first, slots } = draft.outcome();
  const print = (entries: Entry[]): string[] =>
    entries.map(({ name, value }) => flowEntry(name, value, style));
  const top = draft.spots[0];
  if (!top) return [insertion(draft.node.range[0] + 1, print(first).join(", "))];

  const separator = top.comma !== undefined && /[^\s\]}]/.test(text.charAt(top.comma + 1)) ? "," : ", ";
  const hasTrailingComma = draft.spots.at(-1)?.comma !== undefined;
  const lastKept = slots.findLastIndex(({ entry }) => entry);
  const needsComma = (index: number): boolean => hasTrailingComma || index < lastKept;
  const asLines = (entries: Entry[], beside: Spot, endsInComma: boolean): string => {
    const lines = print(entries).map((line) => indentAt(text, beside.start) + line);
    return lines.join(",\n") + (endsInComma ? ",\n" : "\n");
  };

  const splices: Splice[] = [];
  if (first.length > 0 && hasOwnLines(text, top)) {
    splices.push(insertion(startOfLine(text, top.start), asLines(first, top, needsComma(-1))));
  } else if (first.length > 0) {
    splices.push(insertion(top.start, print(first).join(separator) + (lastKept >= 0 ? separator : "")));
  }
  for (const [index, { spot, entry, added }] of slots.entries()) {
    if (!entry) {
      const done = splices.at(-1)?.end ?? 0;
      splices.push(...removal(text, spot, done, index < lastKept));
      continue;
    }
    for (const splice of splicesOf(entry, spot)) splices.push(splice);
    if (added.length > 0 && hasOwnLines(text, spot)) {
      if (spot.comma === undefined) splices.push(insertion(spot.end, ","));
      splices.push(
        insertion(startOfLineAfter(text, spot.comma ?? spot.end), asLines(added, spot, needsComma(index))),
      );
      continue;
    }
    if (added.length > 0) splices.push(insertion(spot.end, separator + print(added).join(separator)));
    if (spot.comma !== undefined && !needsComma(index)) splices.push(cut(spot.comma, spot.comma + 1));
  }
  return splices;
}

/** Takes out an entry with its comma, and the blanks on one side. Nothing before `done` is touched. */
function removal(text: string, spot: Spot, done: number, isFollowed: boolean): Splice[] {
  const { start, comma } = spot;
  if (hasOwnLines(text, spot)) return [cut(startOfLine(text, start), startOfLineAfter(text, spot.end))];
  const isCommaApart = comma !== undefined && comma > skipSpace(text, spot.end, comma, false);
  const end = comma === undefined || isCommaApart ? spot.end : comma + 1;
  const next = skipSpace(text, end, text.length, false);
  const keepsBlanksBefore = startsLine(text, start) || (isFollowed && !/[#\r\n]/.test(text.charAt(next)));
  const own = keepsBlanksBefore ? cut(start, next) : cut(Math.max(done, blanksBefore(text, start)), end);
  return isCommaApart ? [own, cut(comma, comma + 1)] : [own];
}

/** Whether an entry shares its lines with nothing but its comma and a comment. */
function hasOwnLines(text: string, { start, end, comma }: Spot): boolean {
  REST_OF_OWN_LINE.lastIndex = end;
  return startsLine(text, start) && REST_OF_OWN_LINE.test(text) && (comma ?? end) <= endOfLine(text, end);
}

function cut(start: number, end: number): Splice {
  return { start, end, text: "" };
}
