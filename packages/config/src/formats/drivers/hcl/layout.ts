import type { Pair, Run } from "../../editor/outline.js";

/** An attribute, a list item or a block, with the entry list that it belongs to. */
export type Entry = Pair & { run: Run<Entry> };

/** The source positions of the maps and lists that the reader returned. A line break counts as one character. */
export interface Layout {
  /** The entries of each body, object and list. Maps of labels and lists of repeated blocks have no brackets, so are absent. */
  runs: Map<unknown, Run<Entry>>;
  /** The attributes or items of each body, object and list, by key. */
  fields: Map<unknown, Map<string | number, Entry>>;
  /** Each block, by its body. `header` is its type and its labels. */
  blocks: Map<unknown, { entry: Entry; header: string[] }>;
}

export interface HclOptions {
  /** Whether a template such as `${attr.x}` is text instead of an error. */
  keepsTemplates: boolean;
  /** Whether new maps must be attributes, as in a `.tfvars` file. */
  hasNoBlocks: boolean;
}
