import type { Pair, Run } from "../../editor/outline.js";

/** An attribute, an item or a block, and the run that it is in. */
export type Entry = Pair & { run: Run<Entry> };

/** Where the reader found things, by the maps and lists that it made. Positions count a line break as one. */
export interface Layout {
  /** What is between the brackets of each body, object and list. The maps of labels and lists of repeats have none. */
  runs: Map<unknown, Run<Entry>>;
  /** The attributes and items of each. */
  fields: Map<unknown, Map<string | number, Entry>>;
  /** Each block, by its body. `header` is its type and its labels. */
  blocks: Map<unknown, { entry: Entry; header: string[] }>;
}

/** How a text is read and written. */
export interface HclOptions {
  /** Whether a template such as `${attr.x}` is text instead of an error. */
  keepsTemplates: boolean;
  /** Whether new maps must be attributes, as in a `.tfvars` file. */
  hasNoBlocks: boolean;
}
