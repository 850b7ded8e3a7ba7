import { Cursor } from "./cursor.js";
import { Finder } from "./finder.js";

const COLON = [": "];

/** A cursor whose fields describe the statement that was last read, so that nothing is allocated. */
export class StatementCursor extends Cursor {
  /** The statement's line, and where its leading blanks and its first character are. */
  firstLine = 0;
  start = 0;
  first = 0;
  /** A key or section name, as the dialect reads it, and where it ends in the text. */
  name = "";
  nameEnd = 0;
  /** Whether the key ended in `[]`. */
  isListItem = false;
  /** A value or an included path, and where it starts. A bare key's starts at `nameEnd`. */
  value = "";
  valueStart = 0;
  /** Whether the key holds a colon and a space, as when `name: a=b` was meant. */
  hasColon = false;
  readonly delimiters = new Finder(this.text, this.grammar.longestFirst);
  readonly colons = new Finder(this.text, COLON);
}
