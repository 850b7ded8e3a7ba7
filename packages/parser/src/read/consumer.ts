import type { Scanner } from "../grammar/scanner.js";

/** Takes the statements of a text and of the files that it includes. A returned string is a problem. */
export interface Consumer {
  /** Called at each header, and wherever reading enters or leaves an included file. The top level is `""`. */
  section(name: string, scanner: Scanner, filename: string | undefined): string | undefined;
  entry(scanner: Scanner): void;
  /** Whether it folds case by itself, so that names that differ only by case are repeats. */
  foldsCase?: boolean | undefined;
  /** If present, gets each directive, which is then not followed. */
  directive?(scanner: Scanner): void;
}
