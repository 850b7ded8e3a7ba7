import type { ResolvedOptions } from "../options.js";
import type { ConfigValue } from "../store/data.js";

/**
 * Reports the line on which a field of the decoded data was written, or 0 if that is not known.
 * For a number, `written` is its source text, such as `1.10`. Reading the number as a string then returns that text.
 */
export type MarkLine = (container: object, key: string | number, line: number, written?: string) => void;

/** Returns the source text of a field. The source may have been in another format. */
export type WrittenOf = (container: object, key: string | number) => string | undefined;

/**
 * One change to a text's data. `path` has a name for each map on the way, and an index for each list.
 * A number or a date may come with the `text` that it was typed as, such as `3.10`. Write it if it parses to `value`.
 */
export type Change =
  /** Replaces a value, or adds a key and any maps that are missing above it. */
  | { kind: "set"; path: (string | number)[]; value: ConfigValue; text?: string }
  /** Inserts an item into a list, at the index that ends the path. */
  | { kind: "insert"; path: (string | number)[]; value: ConfigValue; text?: string }
  /** Removes a key or an item, with everything in it. */
  | { kind: "remove"; path: (string | number)[] };

/** A file format. */
export interface Driver {
  /** The name that calls such as `loadSources` and `dump` take. */
  name: string;
  /** The file extensions that pick it, with or without their dot. */
  extensions: readonly string[];
  /** Turns text into a map of data. Calling `markLine` is optional: it gives errors and `explain` their lines. */
  decode(text: string, markLine?: MarkLine): unknown;
  /** Turns data into text. Without it the format is read-only. `writtenOf` returns the text that was passed to `markLine`. */
  encode?(data: Record<string, unknown>, writtenOf?: WrittenOf): string;
  /** Makes the changes in order, and leaves the rest of the text as it is. Without it `save` refuses the format. */
  edit?(text: string, changes: readonly Change[]): string;
}

/** The extra, non-public members of this package's own drivers. */
export interface InternalDriver extends Driver {
  /** Finds lines for a driver whose `decode` marks none. It is called only when a line is asked for. */
  locate?(text: string): (path: readonly (string | number)[]) => number | undefined;
  /** Set if all its values are text, as INI's are. */
  isText?: boolean;
  /** Set if its keys are unrelated, so that `a` and `a.b` may both have a value. */
  isFlat?: boolean;
  /** Set if `encode` may change what a file means to its program, so that it is no fallback for a failed `edit`. */
  isLossy?: boolean;
  /** Returns a driver that is configured for these options. */
  withOptions?(options: ResolvedOptions): InternalDriver;
  /** Finds the groups of paths that share one node, such as a YAML anchor and its aliases. It is used only for secrets. */
  aliasesIn?(text: string): (() => (string | number)[][][]) | undefined;
  /** Returns a driver for the CLI that accepts any valid text, even one with unknown tags or several documents. */
  lenient?(): InternalDriver;
  /** Lists the tags and aliases in a text, which its data does not show. Only a lenient driver has this. */
  annotationsIn?(text: string): FieldAnnotation[];
}

/** The tag or alias on one field of a text. */
export interface FieldAnnotation {
  path: (string | number)[];
  line: number;
  /** A tag whose meaning only the file's own program knows. */
  tag?: string | undefined;
  /** Whether the value comes from an alias or a merge key, and so changes when its anchor does. */
  isAliased?: boolean | undefined;
}
