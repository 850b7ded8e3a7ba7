// What a format gives to the shared editor: source positions, and text edits. A line break counts as one character.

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

/** A value in the original data, with its path. */
export interface DocumentField {
  path: FieldKey[];
  value: unknown;
  parent?: DocumentField;
}

/** A new key or item. `after` is the nearest preceding field that is kept. */
export interface Addition {
  key: FieldKey;
  value: unknown;
  after: DocumentField | undefined;
}

/** The text edits that each format implements. */
export interface FormatEditor {
  /** Whether the format parses a change's `text` as its value. If so, the value is passed on as `Verbatim`. */
  readsAs(text: string, value: unknown): boolean;
  /** Whether a field can be given this value in place. If not, it is removed and added again. The default is true. */
  canHold?(field: DocumentField, value: unknown): boolean;
  /** Whether setting a map or list to another replaces all of its text. By default it is edited field by field. */
  replacesWhole?(field: DocumentField): boolean;
  replace(field: DocumentField, value: unknown): void;
  remove(field: DocumentField): void;
  /** Called for each changed map or list, even with no additions, after its fields were replaced or removed. */
  add(container: DocumentField, additions: Addition[], { isEmpty }: { isEmpty: boolean }): void;
}
