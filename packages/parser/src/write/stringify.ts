import { cannotWrite, checkDepth, isRecord } from "../common/index.js";
import {
  checkParseOptions,
  type Grammar,
  grammarOf,
  isTopLevel,
  type ParseOptions,
} from "../grammar/options.js";
import { defaultLayout } from "./layout.js";
import { entriesFor, normalizeCase, printEntry, printHeader } from "./print.js";

type Sections = Map<string, Map<string, unknown>>;

// The writer's fast path: names and values that match these patterns have no special character in the default
// dialect, so they are written without being scanned back. Everything else takes the slow path in `print.ts`.

const PLAIN_NAME = /^\w[\w.-]*$/;
const PLAIN_VALUE = /^[\w,.:/@+=%-][\w ,.:/@+=%-]*$/;

/** Writes data as INI that `parse` reads back equal, or throws a `WriteError`. Nested objects become `[a.b]`. */
export function stringify(data: object, options: ParseOptions = {}): string {
  if (!isRecord(data)) throw new TypeError("expected an object of sections");
  checkParseOptions("stringify", options);
  const grammar = grammarOf(options);
  const sections: Sections = new Map([["", new Map()]]);
  collectSections(data, "", 0, sections, options);
  return [...sections]
    .map(([name, keys]) => printSection(grammar, name, keys))
    .filter((text) => text !== "")
    .join("\n");
}

function collectSections(
  data: Record<string, unknown>,
  section: string,
  depth: number,
  sections: Sections,
  options: ParseOptions,
): void {
  checkDepth(depth, "the data");
  if (Symbol.iterator in data) throw cannotWrite(section, "INI sections are written from plain objects");
  const keys = sections.get(section) ?? new Map<string, unknown>();
  const nested: [string, Record<string, unknown>][] = [];
  for (const name of Object.keys(data)) {
    const value = data[name];
    if (value === undefined) continue;
    if (isRecord(value)) nested.push([name, value]);
    else if (keys.has(name)) throw cannotWrite(pathOf(section, name), "the data holds it twice");
    else keys.set(name, value);
  }
  if (keys.size > 0 || nested.length === 0) sections.set(section, keys);
  for (const [name, value] of nested) {
    if (name === "" && options.defSection !== "") throw cannotWrite(section, "a section in it has no name");
    const path = pathOf(section, name);
    collectSections(value, isTopLevel(path, options) ? "" : path, depth + 1, sections, options);
  }
}

function printSection(grammar: Grammar, section: string, keys: Map<string, unknown>): string {
  const layout = defaultLayout(grammar);
  const checkCase = (name: string, path: string): void => {
    if (normalizeCase(grammar, name) !== name) {
      throw cannotWrite(path, "it would read back in lower case; write it so");
    }
  };
  checkCase(section, section);
  const isDefault = grammar === grammarOf({});
  let text = "";
  if (isDefault && isPlainName(section)) text = `[${section}]\n`;
  else if (section !== "") text = `${printHeader(grammar, section)}\n`;
  for (const [name, value] of keys) {
    const plain = isDefault && isPlainName(name) && plainText(value);
    if (plain) {
      text += `${name}${layout.delimiter}${plain}\n`;
      continue;
    }
    const path = pathOf(section, name);
    if (section === "" && grammar.needsSection) {
      throw cannotWrite(path, "in this dialect every key needs a section");
    }
    checkCase(name, path);
    for (const entry of entriesFor(grammar, name, value, path)) {
      text += printEntry(grammar, entry, layout, path);
    }
  }
  return text;
}

function pathOf(section: string, name: string): string {
  return section === "" ? name : `${section}.${name}`;
}

/** Whether the default dialect can write a key or section name without quotes or escapes. */
function isPlainName(name: string): boolean {
  return PLAIN_NAME.test(name);
}

/** The text of a value, if the default dialect can write it without quotes or escapes. */
function plainText(value: unknown): string | undefined {
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  return typeof value === "string" && PLAIN_VALUE.test(value) && !value.endsWith(" ") ? value : undefined;
}
