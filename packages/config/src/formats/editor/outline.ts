// The source positions that a format gives to the shared editor. A line break counts as one character.

/** A name in a map, or an index in a list. */
export type FieldKey = string | number;

/** Consecutive entries: the lines of a body, or the contents of a pair of brackets. */
export interface EntryList<Item extends EntrySpan = EntrySpan> {
  /** `"either"` allows both line breaks and commas, and new entries use whichever the list already has. */
  separatedBy: "lines" | "commas" | "either";
  /** Its span, without the brackets. */
  start: number;
  end: number;
  entries: Item[];
}

/** A key with its value, an item or a block. */
export interface EntrySpan {
  start: number;
  /** The end of its value, before any comment. */
  end: number;
  /** The position of the comma after it. */
  comma?: number | undefined;
}

/** An entry with the positions of its key and value. For a list item or a block, both equal `start`. */
export interface PairSpan extends EntrySpan {
  keyEnd: number;
  valueStart: number;
}
