// What a format tells the editor of its text. Positions count each line break as one character.

/** A name in a map, or an index in a list. */
export type Key = string | number;

/** Entries that follow each other: a body's lines, or what is between a pair of brackets. */
export interface Run<Item extends Entry = Entry> {
  /** What parts the entries: line breaks, commas, or whichever of the two the run has. */
  partedBy: "lines" | "commas" | "either";
  /** Its span, without the brackets. */
  start: number;
  end: number;
  entries: Item[];
}

/** A key with its value, an item or a block. */
export interface Entry {
  start: number;
  /** The end of its value, before any comment. */
  end: number;
  /** Where the comma after it is. */
  comma?: number | undefined;
}

/** An entry with the spans of its key and its value. For an item or a block, both positions are `start`. */
export interface Pair extends Entry {
  keyEnd: number;
  valueStart: number;
}
