import { lineBreakOf, refusal } from "@ini/base";
import type { Change } from "../../driver.js";
import { type Escapes, escapesIn, printKey, printValue } from "./escapes.js";
import { flatten } from "./flatten.js";
import { type Entry, isEntry, type Line, readLines, sourceOf } from "./lines.js";

const FINAL_BREAK = /(\r\n?|\n)$/;
const CONTINUATION = /\\(\r\n?|\n)[ \t\f]*/g;

/** Makes changes in a properties text, and leaves the rest of it as it is. */
export function editProperties(text: string, changes: readonly Change[]): string {
  const lineBreak = lineBreakOf(text);
  const isWhole = text === "" || FINAL_BREAK.test(text);
  const editor = new Editor(readLines(isWhole ? text : text + lineBreak), lineBreak);
  for (const change of changes) editor.apply(change);
  return isWhole ? editor.text() : editor.text().replace(FINAL_BREAK, "");
}

class Editor {
  #lines: Line[];
  readonly #lineBreak: string;
  readonly #escapes: Escapes;

  constructor(lines: Line[], lineBreak: string) {
    this.#lines = lines;
    this.#lineBreak = lineBreak;
    // Java reads a file as Latin-1 or as UTF-8, as the program chooses. Escapes are right for both.
    this.#escapes = escapesIn(lines.filter(isEntry).map(sourceOf).join("")) ?? "lower";
  }

  text(): string {
    return this.#lines.map(sourceOf).join("");
  }

  apply(change: Change): void {
    const name = change.path.join(".");
    if (change.kind === "insert") throw refusal(name, "properties hold no lists");
    const values = change.kind === "set" ? flatten({ [name]: change.value }, "") : [];
    const gone = new Set<Line>(this.#entriesAt(name));
    const kept = new Set(values.map((value) => value.name));
    for (const value of values) this.#set(value.name, value.text);
    this.#lines = this.#lines.filter((line) => !gone.has(line) || kept.has((line as Entry).name));
  }

  /** A key's repeats, or all that a map holds. At or below a key with a value, longer keys are not a map. */
  #entriesAt(name: string): Entry[] {
    const entries = this.#lines.filter(isEntry);
    const isMap = !entries.some((entry) => entry.name === name || isBelow(name, entry.name));
    return entries.filter((entry) => (isMap ? isBelow(entry.name, name) : entry.name === name));
  }

  /** Of repeated keys, the last one counts. */
  #set(name: string, text: string): void {
    const entry = this.#lines.filter(isEntry).findLast((each) => each.name === name) ?? this.#add(name);
    if (entry.value === "") entry.separator = this.#separatorLike(entry);
    entry.value = printValue(text, entry.separator, escapesIn(entry.value) ?? this.#escapes);
    entry.end ||= this.#lineBreak;
  }

  /** Adds a key without a value, after its nearest relative or else at the end. */
  #add(name: string): Entry {
    const lines = this.#lines;
    const index = this.#lastRelativeOf(name) ?? lines.length - 1;
    const previous = lines[index];
    // A backslash at the end of the text would continue into the new line.
    if (isEntry(previous)) previous.end ||= this.#lineBreak;
    const model = lines.slice(0, index + 1).findLast(isEntry);
    const entry: Entry = {
      name,
      indent: model?.indent ?? "",
      key: printKey(name, this.#escapes),
      // A run of blanks lines up one particular value.
      separator: name === "" ? "=" : this.#separatorLike(model).replace(/[ \t\f]{2,}/g, " "),
      value: "",
      end: model?.end ?? this.#lineBreak,
    };
    lines.splice(index + 1, 0, entry);
    return entry;
  }

  /** The index of the last key in the innermost map round this one that the file has. */
  #lastRelativeOf(name: string): number | undefined {
    for (let dot = name.lastIndexOf("."); dot > 0; dot = name.lastIndexOf(".", dot - 1)) {
      const parent = name.slice(0, dot);
      const index = this.#lines.findLastIndex(
        (line) => isEntry(line) && (line.name === parent || isBelow(line.name, parent)),
      );
      if (index >= 0) return index;
    }
    return undefined;
  }

  /** An entry's separator, made fit to stand before a value on the same line. */
  #separatorLike(model: Entry | undefined): string {
    const shown = model?.separator ? model : this.#lines.filter(isEntry).find((entry) => entry.value);
    const separator = shown?.separator.replace(CONTINUATION, "") || " = ";
    // Without a value, `key =` has often lost its last blank.
    return shown?.value === "" && /^\s+[=:]$/.test(separator) ? `${separator} ` : separator;
  }
}

function isBelow(name: string, parent: string): boolean {
  return name[parent.length] === "." && name.startsWith(parent);
}
