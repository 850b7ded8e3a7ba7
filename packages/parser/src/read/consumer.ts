import type { Scanner } from "../grammar/scanner.js";

/** Receives the statements of a text and of the files that it includes. A returned string is an error message. */
export interface Consumer {
  /** Called at each header, and wherever reading enters or leaves an included file. The top level is `""`. */
  section(name: string, scanner: Scanner, filename: string | undefined): string | undefined;
  entry(scanner: Scanner): void;
  /** Whether the consumer normalizes case itself, so that `Port` and `port` count as duplicates. */
  ignoresCase?: boolean | undefined;
  /** If present, gets each directive, which is then not followed. */
  directive?(scanner: Scanner): void;
}
