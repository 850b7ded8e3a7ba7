import { withLineFeeds } from "@ini/base";
import properties from "dot-properties";

/** A key with its value, as written over one or more lines. Its parts, in order, are its whole text. */
export interface Entry {
  /** The key without its escapes. */
  name: string;
  indent: string;
  key: string;
  separator: string;
  value: string;
  /** Its line break. It has none if a backslash continues it to the end of the text. */
  end: string;
}

/** An entry, or a run of comments and blank lines. */
export type Line = Entry | string;

/** Cuts a text into its entries and what lies between them. */
export function readLines(input: string): Line[] {
  // The library continues a key only over a line feed, so it gets those, and each piece gets its own breaks back.
  const text = withLineFeeds(input);
  const breaks = input.matchAll(/\r\n?|\n/g);
  let taken = 0;
  const takeUpTo = (end: number): string => {
    const piece = text.slice(taken, end);
    taken = end;
    return piece.replaceAll("\n", () => breaks.next().value?.[0] as string);
  };
  const lines: Line[] = [];
  for (const node of properties.parseLines(text, true)) {
    if (!(node instanceof properties.Pair)) continue;
    const [start = 0, keyEnd = 0, valueStart = 0, end = 0] = node.range ?? [];
    lines.push(takeUpTo(text.slice(0, start).lastIndexOf("\n") + 1), {
      name: node.key,
      indent: takeUpTo(start),
      key: takeUpTo(keyEnd),
      separator: takeUpTo(valueStart),
      value: takeUpTo(end),
      end: takeUpTo(end + 1),
    });
  }
  lines.push(takeUpTo(text.length));
  return lines.filter((line) => line !== "");
}

/** Whether a line is a key with its value. */
export function isEntry(line: Line | undefined): line is Entry {
  return typeof line === "object";
}

/** The text of a line. */
export function sourceOf(line: Line): string {
  return isEntry(line) ? line.indent + line.key + line.separator + line.value + line.end : line;
}
