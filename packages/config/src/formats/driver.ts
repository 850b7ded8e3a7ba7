/** Tells the configuration on which line a field of the decoded data was written. */
export type MarkLine = (holder: object, key: string | number, line: number) => void;

/** A file format. */
export interface Driver {
  /** The name that calls such as `loadSources` and `dump` take. */
  name: string;
  /** The file extensions that pick it, with or without their dot. */
  extensions: readonly string[];
  /** Turns text into a map of data. Calling `markLine` is optional: it gives errors and `explain` their lines. */
  decode(text: string, markLine?: MarkLine): unknown;
  /** Turns data into text. Without it the format is read-only. */
  encode?(data: Record<string, unknown>): string;
}
