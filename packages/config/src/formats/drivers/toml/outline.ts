import { locator, startOfLine, startOfLineAfter, withLineFeeds } from "@ini/parser/internal";
import { type AST, parseTOML } from "toml-eslint-parser";
import type { Key, Pair, Run } from "../../editor/outline.js";

/** A key with its value, or a list item, with the entry list that it belongs to. */
type Entry = Pair & { run: Run<Entry> };

/** Where a value is written. A table without `entryList` and `value` is implicit, like `a` in `[a.b]`. */
export interface Place {
  /** The position of its first mention. */
  start: number;
  children: Map<Key, Place>;
  /** The syntax node after its `=`, or of its list item. */
  value?: AST.TOMLContentNode;
  /** Its entry. For a table made by dotted keys, this is the entry of its last key. */
  entry?: Entry;
  /** The entry list that contains its keys or items. */
  run?: Run<Entry>;
  /** For a table made by dotted keys, their common prefix: `a.b` for `a.b.c = 1`. */
  prefix?: string;
  /** The range from its header's line to the line of its last key. */
  section?: { start: number; end: number };
}

/** Builds the tree of source positions for a valid TOML text whose lines end in `\n`. */
export function outline(text: string): Place {
  return new Outliner(text).root;
}

export function placeAt(root: Place, path: readonly Key[]): Place | undefined {
  return path.reduce<Place | undefined>((place, key) => place?.children.get(key), root);
}

/** Finds the line on which a path is first named. */
export function locateInToml(input: string): (path: readonly Key[]) => number | undefined {
  const text = withLineFeeds(input);
  const root = outline(text);
  const lines = new Map<Place | undefined, number>();
  const places = [root];
  for (const place of places) for (const child of place.children.values()) places.push(child);
  // The locator is quick only while it goes forward.
  const locate = locator(text);
  for (const place of places.sort((one, other) => one.start - other.start)) {
    lines.set(place, locate(place.start).line);
  }
  return (path) => lines.get(placeAt(root, path));
}

/** Returns the start of the comment lines directly above a line, or of the line itself if there are none. */
export function aboveComments(text: string, lineStart: number): number {
  let start = lineStart;
  while (start > 0) {
    const above = startOfLine(text, start - 1);
    if (!text.slice(above, start).trimStart().startsWith("#")) break;
    start = above;
  }
  return start;
}

class Outliner {
  readonly root: Place;
  readonly #text: string;
  /** The position of each comma, keyed by the end of the token before it. */
  readonly #commas = new Map<number | undefined, number>();

  constructor(text: string) {
    this.#text = text;
    const { body, tokens } = parseTOML(text, { tomlVersion: "1.1" });
    for (const [index, { type, value, range }] of tokens.entries()) {
      if (type === "Punctuator" && value === ",") this.#commas.set(tokens[index - 1]?.range[1], range[0]);
    }
    const header = body[0].body.find(({ type }) => type === "TOMLTable");
    const end = header ? aboveComments(text, startOfLine(text, header.range[0])) : text.length;
    const run: Run<Entry> = { partedBy: "lines", start: 0, end, entries: [] };
    this.root = { start: 0, children: new Map(), run };
    for (const node of body[0].body) {
      if (node.type === "TOMLTable") this.#table(node);
      else this.#pair(this.root, run, node);
    }
  }

  #table({ resolvedKey, key, body, range }: AST.TOMLTable): void {
    const place = resolvedKey.reduce((parent, name) => childOf(parent, name, range[0]), this.root);
    const start = startOfLineAfter(this.#text, key.range[1]);
    const end = startOfLineAfter(this.#text, (body.at(-1) ?? key).range[1]);
    const run: Run<Entry> = { partedBy: "lines", start, end, entries: [] };
    place.run = run;
    place.section = { start: startOfLine(this.#text, range[0]), end };
    for (const pair of body) this.#pair(place, run, pair);
  }

  #pair(table: Place, run: Run<Entry>, { key, value }: AST.TOMLKeyValue): void {
    const [start, keyEnd] = key.range;
    const entry = this.#entry(run, start, keyEnd, value);
    let place = table;
    for (const part of key.keys) {
      place = childOf(place, part.type === "TOMLBare" ? part.name : part.value, start);
      place.entry = entry;
      if (part === key.keys.at(-1)) break;
      place.run = run;
      place.prefix = this.#text.slice(start, part.range[1]);
    }
    this.#value(place, value);
  }

  #entry(
    run: Run<Entry>,
    start: number,
    keyEnd: number,
    { range: [valueStart, end] }: AST.TOMLContentNode,
  ): Entry {
    const entry = { run, start, keyEnd, valueStart, end, comma: this.#commas.get(end) };
    run.entries.push(entry);
    return entry;
  }

  #value(place: Place, value: AST.TOMLContentNode): void {
    place.value = value;
    if (value.type === "TOMLValue") return;
    const run: Run<Entry> = {
      partedBy: "commas",
      start: value.range[0] + 1,
      end: value.range[1] - 1,
      entries: [],
    };
    place.run = run;
    if (value.type === "TOMLInlineTable") {
      for (const pair of value.body) this.#pair(place, run, pair);
      return;
    }
    for (const [index, element] of value.elements.entries()) {
      const item = childOf(place, index, element.range[0]);
      item.entry = this.#entry(run, item.start, item.start, element);
      this.#value(item, element);
    }
  }
}

function childOf(parent: Place, key: Key, start: number): Place {
  const child = parent.children.get(key) ?? { start, children: new Map() };
  parent.children.set(key, child);
  return child;
}
