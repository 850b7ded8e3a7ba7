import { cannotWrite, startOfLine, startOfLineAfter } from "@ini/parser/internal";
import properties from "dot-properties";
import type { Change } from "../../driver.js";
import { Draft } from "../../editor/draft.js";
import { editFlat, type FlatLine, type FlatPrinter } from "../../editor/flat.js";
import type { Pair } from "../../editor/outline.js";
import { type Escapes, escapesIn, printKey, printValue } from "./escapes.js";
import { flatten, spellsNumber } from "./flatten.js";

type Line = FlatLine & Pair;

const CONTINUATION = /\\\n[ \t\f]*/g;

/** Makes changes in a properties text, and leaves the rest of it as it is. To set a key removes no other. */
export function editProperties(text: string, changes: readonly Change[]): string {
  const draft = new Draft(text);
  const lines = linesOf(draft.text);
  editFlat(draft, lines, valuesAfter(changes, lines), new Printer(draft, lines));
  return draft.toString();
}

function linesOf(text: string): Line[] {
  return properties.parseLines(text, true).flatMap((node) => {
    if (!(node instanceof properties.Pair)) return [];
    const [start = 0, keyEnd = 0, valueStart = 0, end = 0] = node.range ?? [];
    return { name: node.key, start, keyEnd, valueStart, end };
  });
}

/** The new text of each key that changes, or `undefined` for one that goes. */
function valuesAfter(changes: readonly Change[], lines: Line[]): Map<string, string | undefined> {
  const present = new Set(lines.map(({ name }) => name));
  const values = new Map<string, string | undefined>();
  for (const change of changes) {
    const name = change.path.join(".");
    if (change.kind === "insert") throw cannotWrite(name, "properties hold no lists");
    if (change.kind === "remove") {
      for (const key of keysAt(name, present)) {
        values.set(key, undefined);
        present.delete(key);
      }
      continue;
    }
    const { value, text } = change;
    for (const flat of flatten(
      { [name]: text !== undefined && spellsNumber(text, value) ? text : value },
      "",
    )) {
      values.set(flat.name, flat.text);
      present.add(flat.name);
    }
  }
  return values;
}

/** A key, or all that a map holds. At or below a key with a value, longer keys are not a map. */
function keysAt(name: string, present: Set<string>): string[] {
  const isMap = ![name, ...parentsOf(name)].some((key) => present.has(key));
  return isMap ? [...present].filter((key) => key.startsWith(`${name}.`)) : [name];
}

/** The maps that hold a key, from the innermost one outwards. */
function parentsOf(name: string): string[] {
  const dot = name.lastIndexOf(".");
  return dot > 0 ? [name.slice(0, dot), ...parentsOf(name.slice(0, dot))] : [];
}

class Printer implements FlatPrinter<Line, string> {
  readonly #draft: Draft;
  readonly #lines: Line[];
  readonly #escapes: Escapes;
  /** Whether a backslash ends the text, and would continue its last line into a new one. */
  #isContinued: boolean;

  constructor(draft: Draft, lines: Line[]) {
    this.#draft = draft;
    this.#lines = lines;
    // Java reads a file as Latin-1 or as UTF-8, as the program chooses. Escapes are right for both.
    this.#escapes =
      escapesIn(lines.map(({ start, end }) => draft.text.slice(start, end)).join("")) ?? "lower";
    this.#isContinued = lines.at(-1)?.end === draft.text.length;
  }

  replace(line: Line, value: string): void {
    const { text } = this.#draft;
    const { keyEnd, valueStart, end } = line;
    const separator = valueStart === end ? this.#separatorLike(line) : text.slice(keyEnd, valueStart);
    const printed = printValue(value, separator, escapesIn(text.slice(valueStart, end)) ?? this.#escapes);
    this.#draft.replace(keyEnd, end, separator + printed + this.#breakBefore(end));
  }

  /** Adds a key after its nearest relative, or else at the end. */
  add(name: string, value: string): void {
    const { text } = this.#draft;
    const relative = this.#lastRelativeOf(name);
    const model = relative ?? this.#lines.at(-1);
    const indent = model ? text.slice(startOfLine(text, model.start), model.start) : "";
    // A run of blanks lines up one particular value.
    const separator = name === "" ? "=" : this.#separatorLike(model).replace(/[ \t\f]{2,}/g, " ");
    const line =
      indent + printKey(name, this.#escapes) + separator + printValue(value, separator, this.#escapes);
    const at = relative ? startOfLineAfter(text, relative.end) : text.length;
    this.#draft.insert(at, `${this.#breakBefore(at)}${line}\n`);
  }

  /** The line break that ends a continued last line, for the first text that needs it. */
  #breakBefore(at: number): string {
    if (!this.#isContinued || at < this.#draft.text.length) return "";
    this.#isContinued = false;
    return "\n";
  }

  /** The last key in the innermost map round this one that the file has. */
  #lastRelativeOf(name: string): Line | undefined {
    for (const parent of parentsOf(name)) {
      const prefix = `${parent}.`;
      const relative = this.#lines.findLast((line) => line.name === parent || line.name.startsWith(prefix));
      if (relative) return relative;
    }
    return undefined;
  }

  /** A line's separator, made fit to stand before a value on the same line. */
  #separatorLike(model: Line | undefined): string {
    const hasSeparator = model && model.keyEnd < model.valueStart;
    const shown = hasSeparator ? model : this.#lines.find(({ valueStart, end }) => valueStart < end);
    if (!shown) return " = ";
    const separator =
      this.#draft.text.slice(shown.keyEnd, shown.valueStart).replace(CONTINUATION, "") || " = ";
    // Without a value, `key =` has often lost its last blank.
    return shown.valueStart === shown.end && /^\s+[=:]$/.test(separator) ? `${separator} ` : separator;
  }
}
