import { cannotWrite, indentAt, ParseError } from "@ini/parser/internal";
import type { ConfigData } from "../../../store/data.js";
import type { Change } from "../../driver.js";
import { applyChanges } from "../../editor/apply-changes.js";
import { Draft } from "../../editor/draft.js";
import { EntryEditor, printAssignment } from "../../editor/entry-editor.js";
import type { Addition, DocumentField, EntryList, FormatEditor } from "../../editor/types.js";
import { isPlainMap } from "../../verbatim.js";
import { isBody, isIdentifier, printBody, printValue, readsAs } from "./printer.js";
import { type HclEntry, type HclLayout, type HclOptions, HclReader } from "./reader.js";
import { encodeString, escapeTemplates, restoreTemplates } from "./strings.js";

type Block = { entry: HclEntry; header: string[] };

/** Makes changes to an HCL text. A block stays a block, with its labels, and an attribute stays an attribute. */
export function editHcl(text: string, changes: readonly Change[], options: HclOptions): string {
  const draft = new Draft(text);
  const reader = new HclReader(draft.text, options);
  const data = reader.file();
  const editor = new HclEditor(draft, reader.layout, options);
  applyChanges(data, changes, editor);
  const result = editor.finish();
  if (tryRead(result, options)) return result;
  throw cannotWrite(
    changes[0]?.path.join(".") ?? "",
    "a heredoc or the layout beside it leaves no room; edit it by hand",
  );
}

function tryRead(text: string, options: HclOptions): Record<string, unknown> | undefined {
  try {
    return new HclReader(text, options).file();
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

class HclEditor implements FormatEditor {
  readonly readsAs = readsAs;
  readonly #draft: Draft;
  readonly #entries: EntryEditor;
  readonly #layout: HclLayout;
  readonly #options: HclOptions;

  constructor(draft: Draft, layout: HclLayout, options: HclOptions) {
    this.#draft = draft;
    this.#entries = new EntryEditor(draft);
    this.#layout = layout;
    this.#options = options;
  }

  canHold(field: DocumentField, value: unknown): boolean {
    if (this.#attributeOf(field)) return true;
    return Array.isArray(field.value) ? isRepeatedBlock(value) : isPlainMap(value);
  }

  replace(field: DocumentField, value: unknown): void {
    const { text } = this.#draft;
    const { start, valueStart, end } = this.#attributeOf(field) as HclEntry;
    const written = text.slice(valueStart, end);
    const printed =
      typeof value === "string"
        ? restoreTemplates(written, this.#asHeredoc(written, value) ?? encodeString(value))
        : printValue(value, indentAt(text, start), field.path.join("."));
    this.#draft.replace(valueStart, end, printed);
  }

  remove(field: DocumentField): void {
    const attribute = this.#attributeOf(field);
    if (attribute) this.#entries.remove(attribute.entryList, attribute);
    else for (const { entry } of this.#blocksIn(field.value)) this.#entries.remove(entry.entryList, entry);
  }

  add(parent: DocumentField, additions: Addition[]): void {
    const entryList = this.#layout.entryLists.get(parent.value);
    if (!entryList) {
      this.#addBlocks(parent, additions);
    } else if (entryList.separatedBy === "commas") {
      for (const { key, value, after } of additions) {
        const item = printValue(value, "", pathOf(parent, key));
        this.#entries.add(entryList, after && this.#attributeOf(after), item);
      }
    } else {
      this.#addKeys(parent, entryList, additions);
    }
  }

  finish(): string {
    this.#entries.finish();
    return this.#draft.toString();
  }

  #addKeys(parent: DocumentField, list: EntryList<HclEntry>, additions: Addition[]): void {
    const { text } = this.#draft;
    const map = parent.value as ConfigData;
    const attributes = this.#layout.fields.get(map) ?? new Map<string, HclEntry>();
    const last = [...attributes.values()].at(-1);
    const hasOnlyObjects =
      attributes.size === list.entries.length && Object.values(map).some((value) => isPlainMap(value));
    const takesBlocks = list.separatedBy === "lines" && !this.#options.hasNoBlocks && !hasOnlyObjects;
    const quotesKeys = last !== undefined && text[last.start] === '"';
    for (const { key, value } of additions) {
      const name = String(key);
      const path = pathOf(parent, key);
      if (list.separatedBy === "lines" && !isIdentifier(name)) {
        throw cannotWrite(path, "the name of an HCL attribute or block must be an identifier");
      }
      const old = Object.hasOwn(map, name) ? this.#blocksIn(map[name])[0] : undefined;
      if (old && (isPlainMap(value) || (Array.isArray(value) && value.some(isPlainMap)))) {
        this.#addBlock(old, old.entry, [name], value, path);
      } else if (takesBlocks && isBody(value)) {
        this.#entries.add(list, list.entries.at(-1), printBlock(name, value, path));
      } else {
        // In an object, a bare `for` would open a loop.
        const isBare = list.separatedBy === "lines" || (isIdentifier(name) && name !== "for" && !quotesKeys);
        const start = printAssignment(text, isBare ? name : encodeString(name), last);
        this.#entries.add(list, last ?? list.entries.at(-1), start + printValue(value, "", path));
      }
    }
  }

  /** Adds blocks to a map of labels or to a list of repeated blocks. */
  #addBlocks(parent: DocumentField, additions: Addition[]): void {
    if (additions.length === 0) return;
    const blocks = this.#blocksIn(parent.value).sort((one, other) => one.entry.start - other.entry.start);
    const [first, last] = [blocks[0], blocks.at(-1)] as [Block, Block];
    const header = this.#headerOf(parent);
    const { entries } = first.entry.entryList;
    for (const { key, value, after } of additions) {
      const path = pathOf(parent, key);
      if (typeof key === "string") {
        this.#addBlock(last, last.entry, [...header, key], value, path);
      } else {
        const previous = this.#layout.blocks.get(after?.value)?.entry;
        this.#addBlock(last, previous ?? entries[entries.indexOf(first.entry) - 1], header, value, path);
      }
    }
  }

  /** Adds a value as blocks with the same number of labels as `model`. */
  #addBlock(model: Block, after: HclEntry | undefined, header: string[], value: unknown, path: string): void {
    if (header.length < model.header.length && isPlainMap(value)) {
      for (const [label, inner] of Object.entries(value)) {
        this.#addBlock(model, after, [...header, label], inner, `${path}.${label}`);
      }
      return;
    }
    const [type, ...labels] = header;
    const bodies = isRepeatedBlock(value) ? value : [value];
    for (const body of bodies) {
      if (Array.isArray(body) && body.length === 1) {
        throw cannotWrite(
          path,
          "a block that occurs once reads as a map, so set it to the map instead of a list",
        );
      }
      if (!isBody(body))
        throw cannotWrite(path, "it is written as a block, which holds a map of identifiers");
      this.#entries.add(
        model.entry.entryList,
        after,
        printBlock([type, ...labels.map(encodeString)].join(" "), body, path),
      );
    }
  }

  /** Returns the block type and labels that lead to a field: `["service", "web"]` for `service "web" {}`. */
  #headerOf({ parent, path }: DocumentField): string[] {
    const above = parent && !this.#layout.entryLists.has(parent.value) ? this.#headerOf(parent) : [];
    return [...above, String(path.at(-1))];
  }

  #blocksIn(value: unknown): Block[] {
    const block = this.#layout.blocks.get(value);
    return block ? [block] : Object.values(value as object).flatMap((inner) => this.#blocksIn(inner));
  }

  #attributeOf({ parent, path }: DocumentField): HclEntry | undefined {
    return this.#layout.fields.get(parent?.value)?.get(path.at(-1) as string | number);
  }

  /** Prints a value with the markers and indent of the old heredoc, if the result reads back as that value. */
  #asHeredoc(written: string, value: string): string | undefined {
    if (!written.startsWith("<<")) return undefined;
    const opener = written.slice(0, written.indexOf("\n") + 1);
    const closer = written.slice(written.lastIndexOf("\n") + 1);
    const indent = written.startsWith("<<-") ? indentAt(written, opener.length) : "";
    const heredoc = opener + escapeTemplates(value).replace(/^(?=.*\S)/gm, indent) + closer;
    return tryRead(`text = ${heredoc}`, this.#options)?.text === value ? heredoc : undefined;
  }
}

function isRepeatedBlock(value: unknown): value is ConfigData[] {
  return Array.isArray(value) && value.length > 1 && value.every(isPlainMap);
}

function printBlock(header: string, body: Record<string, unknown>, path: string): string {
  return `${header} {\n${printBody(body, { hasNoBlocks: false }, "  ", `${path}.`)}}`;
}

function pathOf(parent: DocumentField, key: string | number): string {
  return [...parent.path, key].join(".");
}
