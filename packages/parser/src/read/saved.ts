import type { Dialect } from "../grammar/dialects.js";
import type { Consumer } from "./consumer.js";

const NOT_A_BREAK = /[^\r\n]+/g;

/** Reads a text, and then the settings that its program saved in a final comment block (`Dialect.savedBlock`). */
export function readWithSaved(
  text: string,
  dialect: Dialect,
  consumer: Consumer,
  read: (text: string, consumer: Consumer) => void,
): void {
  const filter = new SavedFilter(consumer);
  read(text, filter);
  filter.isInBlock = true;
  read(savedText(text, dialect), filter);
}

/** The saved lines without their prefix, each with the line number that it has in the text. */
function savedText(text: string, { savedBlock }: Dialect): string {
  const opening = savedBlock?.opening.exec(text);
  if (!savedBlock || !opening) return "";
  const start = opening.index + opening[0].length;
  return text.slice(0, start).replace(NOT_A_BREAK, "") + text.slice(start).replace(savedBlock.prefix, "");
}

/** Forwards statements to a consumer, except for saved entries whose key is already set in the main text. */
class SavedFilter implements Consumer {
  /** Whether the saved block is being read. */
  isInBlock = false;
  readonly ignoresCase: boolean | undefined;
  readonly #consumer: Consumer;
  readonly #seen = new Set<string>();
  #section = "";

  constructor(consumer: Consumer) {
    this.#consumer = consumer;
    this.ignoresCase = consumer.ignoresCase;
  }

  section: Consumer["section"] = (name, scanner, filename) => {
    this.#section = name;
    return this.#consumer.section(name, scanner, filename);
  };

  entry: Consumer["entry"] = (scanner) => {
    const id = `${this.#section}\n${scanner.name.toLowerCase()}`;
    if (!this.isInBlock) this.#seen.add(id);
    else if (this.#seen.has(id)) return;
    this.#consumer.entry(scanner);
  };
}
