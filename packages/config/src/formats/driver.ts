import type { ResolvedOptions } from "../options.js";
import type { ConfigValue } from "../store/data.js";

/**
 * Tells the configuration on which line a field of the decoded data was written, or 0 if that is not known.
 * For a number, `written` is its text, such as `1.10`, which it then gives when it is read as a string.
 */
export type MarkLine = (holder: object, key: string | number, line: number, written?: string) => void;

/** The text that a field had in its source, which may be in another format. */
export type WrittenOf = (holder: object, key: string | number) => string | undefined;

/**
 * One change to a text's data. `path` has a name for each map on the way, and an index for each list.
 * A number or a date may come with the `text` that it was typed as, such as `3.10`, for a format that reads it the same.
 */
export type Change =
  /** Replaces a value, or adds a key and any maps that are missing above it. */
  | { kind: "set"; path: (string | number)[]; value: ConfigValue; text?: string }
  /** Puts an item into a list, at the index that ends the path. */
  | { kind: "insert"; path: (string | number)[]; value: ConfigValue; text?: string }
  /** Takes out a key or an item, with all that it holds. */
  | { kind: "remove"; path: (string | number)[] };

/** A file format. */
export interface Driver {
  /** The name that calls such as `loadSources` and `dump` take. */
  name: string;
  /** The file extensions that pick it, with or without their dot. */
  extensions: readonly string[];
  /** Turns text into a map of data. Calling `markLine` is optional: it gives errors and `explain` their lines. */
  decode(text: string, markLine?: MarkLine): unknown;
  /** Turns data into text. Without it the format is read-only. `writtenOf` gives what `markLine` was told of a field. */
  encode?(data: Record<string, unknown>, writtenOf?: WrittenOf): string;
  /** Makes the changes in order, and leaves the rest of the text as it is. Without it `save` refuses the format. */
  edit?(text: string, changes: readonly Change[]): string;
}

/** What a driver of our own may have besides. It is not public. */
export interface InternalDriver extends Driver {
  /** Finds lines for a driver whose `decode` marks none. It is called only when a line is asked for. */
  locate?(text: string): (path: readonly (string | number)[]) => number | undefined;
  /** Set if all its values are text, as INI's are. */
  isText?: boolean;
  /** Set if its keys are unrelated, so that `a` and `a.b` may both have a value. */
  isFlat?: boolean;
  /** Set if `encode` may change what a file means to its program, so that it must not stand in for a refused `edit`. */
  isLossy?: boolean;
  /** The driver for a text with these options, if they matter to it. */
  withOptions?(options: ResolvedOptions): InternalDriver;
  /** The groups of paths in a text that are one node, as an anchor and its aliases are. It is asked only about secrets. */
  aliasesIn?(text: string): (() => (string | number)[][][]) | undefined;
  /** The same driver for the command. It takes any valid text, also one whose data it cannot give a true value for. */
  lenient?(): InternalDriver;
  /** For such a driver, what its data does not show of a text. */
  remarksOn?(text: string): Remark[];
}

/** What is special about one field of a text. */
export interface Remark {
  path: (string | number)[];
  line: number;
  /** A tag whose meaning only the file's own program knows. */
  tag?: string | undefined;
  /** Whether its value repeats one that is written elsewhere, and so changes with that. */
  isRepeat?: boolean | undefined;
}
