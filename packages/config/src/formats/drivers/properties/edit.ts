import { cannotWrite, startOfLine, startOfLineAfter } from "@ini/parser/internal";
import properties from "dot-properties";
import type { Change } from "../../driver.js";
import { Draft } from "../../editor/draft.js";
import { editFlat, type FlatLine, type FlatPrinter } from "../../editor/flat.js";
import type { PairSpan } from "../../editor/types.js";
import { type Escapes, escapesIn, printKey, printValue } from "./escapes.js";
import { flatten, readsAsNumber } from "./flatten.js";

type PropertyLine = FlatLine & PairSpan;

const CONTINUATION = /\\\n[ \t\f]*/g;

/** Applies changes to a properties text, and preserves the rest. Setting `a` does not remove `a.b`. */
export function editProperties(text: string, changes: readonly Change[]): string {
  const draft = new Draft(text);
  const lines = linesOf(draft.text);
  editFlat(draft, lines, valuesAfter(changes, lines), new Printer(draft, lines));
  return draft.toString();
}

function linesOf(text: string): PropertyLine[] {
  return properties.parseLines(text, true).flatMap((node) => {
    if (!(node instanceof properties.Pair)) return [];
    const [start = 0, keyEnd = 0, valueStart = 0, end = 0] = node.range ?? [];
    return { name: node.key, start, keyEnd, valueStart, end };
  });
}

/** Returns the new text of each changed key, or `undefined` for a removed one. */
function valuesAfter(changes: readonly Change[], lines: PropertyLine[]): Map<string, string | undefined> {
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
      { [name]: text !== undefined && readsAsNumber(text, value) ? text : value },
      "",
    )) {
      values.set(flat.name, flat.text);
      present.add(flat.name);
    }
  }
  return values;
}

/** Returns the keys to remove for a name: all of `a.*` for `a`, but only `a` if it or a parent has a value itself. */
function keysAt(name: string, present: Set<string>): string[] {
  const isMap = ![name, ...parentsOf(name)].some((key) => present.has(key));
  return isMap ? [...present].filter((key) => key.startsWith(`${name}.`)) : [name];
}

/** Returns a key's parents, innermost first: `a.b` and `a` for `a.b.c`. */
function parentsOf(name: string): string[] {
  const dot = name.lastIndexOf(".");
  return dot > 0 ? [name.slice(0, dot), ...parentsOf(name.slice(0, dot))] : [];
}

class Printer implements FlatPrinter<PropertyLine, string> {
  readonly #draft: Draft;
  readonly #lines: PropertyLine[];
  readonly #escapes: Escapes;
  /** Whether a backslash ends the text, and would continue its last line into a new one. */
  #isContinued: boolean;

  constructor(draft: Draft, lines: PropertyLine[]) {
    this.#draft = draft;
    this.#lines = lines;
    // Java reads a file as Latin-1 or as UTF-8, as the program chooses. Escapes are right for both.
    this.#escapes =
      escapesIn(lines.map(({ start, end }) => draft.text.slice(start, end)).join("")) ?? "lower";
    this.#isContinued = lines.at(-1)?.end === draft.text.length;
  }

  replace(line: PropertyLine, value: string): void {
    const { text } = this.#draft;
    const { keyEnd, valueStart, end } = line;
    const separator = valueStart === end ? this.#separatorLike(line) : text.slice(keyEnd, valueStart);
    const printed = printValue(value, separator, escapesIn(text.slice(valueStart, end)) ?? this.#escapes);
    this.#draft.replace(keyEnd, end, separator + printed + this.#breakBefore(end));
  }

  /** Adds a key after the last one that shares its longest prefix, or else at the end. */
  add(name: string, value: string): void {
    const { text } = this.#draft;
    const relative = this.#lastRelativeOf(name);
    const model = relative ?? this.#lines.at(-1);
    const indent = model ? text.slice(startOfLine(text, model.start), model.start) : "";
    // Several spaces only align one particular value, so they are not copied.
    const separator = name === "" ? "=" : this.#separatorLike(model).replace(/[ \t\f]{2,}/g, " ");
    const line =
      indent + printKey(name, this.#escapes) + separator + printValue(value, separator, this.#escapes);
    const at = relative ? startOfLineAfter(text, relative.end) : text.length;
    this.#draft.insert(at, `${this.#breakBefore(at)}${line}\n`);
  }

  /** Returns the extra line break that ends a continued last line, once, for the first edit at the end of the text. */
  #breakBefore(at: number): string {
    if (!this.#isContinued || at < this.#draft.text.length) return "";
    this.#isContinued = false;
    return "\n";
  }

  /** Finds the last key with the longest common prefix: for `a.b.c`, the last `a.b.*`, or else the last `a.*`. */
  #lastRelativeOf(name: string): PropertyLine | undefined {
    for (const parent of parentsOf(name)) {
      const prefix = `${parent}.`;
      const relative = this.#lines.findLast((line) => line.name === parent || line.name.startsWith(prefix));
      if (relative) return relative;
    }
    return undefined;
  }

  /** Returns the separator of `model`, or of the first line with a value, without line continuations. */
  #separatorLike(model: PropertyLine | undefined): string {
    const hasSeparator = model && model.keyEnd < model.valueStart;
    const example = hasSeparator ? model : this.#lines.find(({ valueStart, end }) => valueStart < end);
    if (!example) return " = ";
    const separator =
      this.#draft.text.slice(example.keyEnd, example.valueStart).replace(CONTINUATION, "") || " = ";
    // Without a value, `key =` has often lost its trailing space.
    return example.valueStart === example.end && /^\s+[=:]$/.test(separator) ? `${separator} ` : separator;
  }
}
