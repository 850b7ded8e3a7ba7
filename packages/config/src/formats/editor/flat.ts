// Edits flat formats, such as .env and properties: one line for each key, and no nesting.

import type { Draft } from "./draft.js";
import type { EntrySpan } from "./types.js";

/** A key with its value, as written over one or more lines. `name` is the key without any escapes. */
export interface FlatLine extends EntrySpan {
  name: string;
  valueStart: number;
}

/** How a flat format writes its values. */
export interface FlatPrinter<Item, Value> {
  replace(line: Item, value: Value): void;
  add(name: string, value: Value): void;
}

/** Sets keys, and removes those given as `undefined`. For a duplicate key, it sets the last line but removes all. */
export function editFlat<Item extends FlatLine, Value>(
  draft: Draft,
  lines: readonly Item[],
  values: ReadonlyMap<string, Value | undefined>,
  printer: FlatPrinter<Item, Value>,
): void {
  const last = new Map(lines.map((line) => [line.name, line]));
  for (const line of lines) {
    if (!values.has(line.name)) continue;
    const value = values.get(line.name);
    if (value === undefined) draft.removeLines(line);
    else if (last.get(line.name) === line) printer.replace(line, value);
  }
  for (const [name, value] of values) {
    if (value !== undefined && !last.has(name)) printer.add(name, value);
  }
}
