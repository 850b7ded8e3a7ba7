import type { EntryList, PairSpan } from "../../editor/outline.js";

/** An attribute, a list item or a block, with the entry list that it belongs to. */
export type HclEntry = PairSpan & { entryList: EntryList<HclEntry> };

/** The source positions of the maps and lists that the reader returned. A line break counts as one character. */
export interface HclLayout {
  /** The entries of each body, object and list. Maps of labels and lists of repeated blocks have no brackets, so are absent. */
  entryLists: Map<unknown, EntryList<HclEntry>>;
  /** The attributes or items of each body, object and list, by key. */
  fields: Map<unknown, Map<string | number, HclEntry>>;
  /** Each block, by its body. `header` is its type and its labels. */
  blocks: Map<unknown, { entry: HclEntry; header: string[] }>;
}

export interface HclOptions {
  /** Whether a template such as `${attr.x}` is text instead of an error. */
  keepsTemplates: boolean;
  /** Whether new maps must be attributes, as in a `.tfvars` file. */
  hasNoBlocks: boolean;
}
