import { locator, startOfLine, startOfLineAfter, withLineFeeds } from "@ini/parser/internal";
import { type AST, parseTOML } from "toml-eslint-parser";
import type { EntryList, FieldKey, PairSpan } from "../../editor/types.js";

/** A key with its value, or a list item, with the entry list that it belongs to. */
type TomlEntry = PairSpan & { entryList: EntryList<TomlEntry> };

/** Where a value is written. A table without `entryList` and `value` is implicit, like `a` in `[a.b]`. */
export interface TomlNode {
  /** The position of its first mention. */
  start: number;
  children: Map<FieldKey, TomlNode>;
  /** The syntax node after its `=`, or of its list item. */
  value?: AST.TOMLContentNode;
  /** Its entry. For a table made by dotted keys, this is the entry of its last key. */
  entry?: TomlEntry;
  /** The entry list that contains its keys or items. */
  entryList?: EntryList<TomlEntry>;
  /** For a table made by dotted keys, their common prefix: `a.b` for `a.b.c = 1`. */
  prefix?: string;
  /** The range from its header's line to the line of its last key. */
  section?: { start: number; end: number };
}

/** Builds the tree of source positions for a valid TOML text whose lines end in `\n`. */
export function outline(text: string): TomlNode {
  return new Outliner(text).root;
}

export function nodeAt(root: TomlNode, path: readonly FieldKey[]): TomlNode | undefined {
  return path.reduce<TomlNode | undefined>((node, key) => node?.children.get(key), root);
}

/** Finds the line on which a path is first named. */
export function locateInToml(input: string): (path: readonly FieldKey[]) => number | undefined {
  const text = withLineFeeds(input);
  const root = outline(text);
  const lines = new Map<TomlNode | undefined, number>();
  const nodes = [root];
  for (const node of nodes) for (const child of node.children.values()) nodes.push(child);
  // The locator is quick only while it goes forward.
  const locate = locator(text);
  for (const node of nodes.sort((one, other) => one.start - other.start)) {
    lines.set(node, locate(node.start).line);
  }
  return (path) => lines.get(nodeAt(root, path));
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
  readonly root: TomlNode;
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
    const entryList: EntryList<TomlEntry> = { separatedBy: "lines", start: 0, end, entries: [] };
    this.root = { start: 0, children: new Map(), entryList };
    for (const statement of body[0].body) {
      if (statement.type === "TOMLTable") this.#table(statement);
      else this.#pair(this.root, entryList, statement);
    }
  }

  #table({ resolvedKey, key, body, range }: AST.TOMLTable): void {
    const node = resolvedKey.reduce((parent, name) => childOf(parent, name, range[0]), this.root);
    const start = startOfLineAfter(this.#text, key.range[1]);
    const end = startOfLineAfter(this.#text, (body.at(-1) ?? key).range[1]);
    const entryList: EntryList<TomlEntry> = { separatedBy: "lines", start, end, entries: [] };
    node.entryList = entryList;
    node.section = { start: startOfLine(this.#text, range[0]), end };
    for (const pair of body) this.#pair(node, entryList, pair);
  }

  #pair(table: TomlNode, entryList: EntryList<TomlEntry>, { key, value }: AST.TOMLKeyValue): void {
    const [start, keyEnd] = key.range;
    const entry = this.#entry(entryList, start, keyEnd, value);
    let node = table;
    for (const part of key.keys) {
      node = childOf(node, part.type === "TOMLBare" ? part.name : part.value, start);
      node.entry = entry;
      if (part === key.keys.at(-1)) break;
      node.entryList = entryList;
      node.prefix = this.#text.slice(start, part.range[1]);
    }
    this.#value(node, value);
  }

  #entry(
    entryList: EntryList<TomlEntry>,
    start: number,
    keyEnd: number,
    { range: [valueStart, end] }: AST.TOMLContentNode,
  ): TomlEntry {
    const entry = { entryList, start, keyEnd, valueStart, end, comma: this.#commas.get(end) };
    entryList.entries.push(entry);
    return entry;
  }

  #value(node: TomlNode, value: AST.TOMLContentNode): void {
    node.value = value;
    if (value.type === "TOMLValue") return;
    const entryList: EntryList<TomlEntry> = {
      separatedBy: "commas",
      start: value.range[0] + 1,
      end: value.range[1] - 1,
      entries: [],
    };
    node.entryList = entryList;
    if (value.type === "TOMLInlineTable") {
      for (const pair of value.body) this.#pair(node, entryList, pair);
      return;
    }
    for (const [index, element] of value.elements.entries()) {
      const item = childOf(node, index, element.range[0]);
      item.entry = this.#entry(entryList, item.start, item.start, element);
      this.#value(item, element);
    }
  }
}

function childOf(parent: TomlNode, key: FieldKey, start: number): TomlNode {
  const child = parent.children.get(key) ?? { start, children: new Map() };
  parent.children.set(key, child);
  return child;
}
