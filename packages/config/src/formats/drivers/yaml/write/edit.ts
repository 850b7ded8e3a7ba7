import { cannotWrite } from "@ini/parser/internal";
import { type Document, isAlias, isCollection, isMap, LineCounter, parse, parseAllDocuments } from "yaml";
import type { Change } from "../../../driver.js";
import { applyChanges, collectAdditions } from "../../../editor/apply-changes.js";
import { Draft } from "../../../editor/draft.js";
import { EntryEditor } from "../../../editor/entry-editor.js";
import type { Addition, DocumentField, EntryList, FieldKey, FormatEditor } from "../../../editor/types.js";
import { readsAsInList } from "../../../verbatim.js";
import { hasContent, YAML_OPTIONS } from "../read.js";
import { DataBuilder } from "../values.js";
import { Anchors } from "./anchors.js";
import { type CollectionEdits, editBlock } from "./block.js";
import { editDocuments } from "./documents.js";
import { entriesOf, type YamlCollection, type YamlEntry } from "./layout.js";
import { encode, flowEntry, type YamlStyle } from "./printer.js";
import { documentStyle, styleAmong } from "./style.js";
import { replaceInBlock, replaceInFlow } from "./value.js";

/** A map or list in the text that is being edited. */
interface OpenNode extends CollectionEdits {
  byKey: Map<FieldKey | undefined, YamlEntry>;
  /** The names that its merge keys bring in. */
  merged: Set<FieldKey>;
}

const MERGED = "it comes through a merge key (<<)";
const OPTIONS = { ...YAML_OPTIONS, keepSourceTokens: true };

/** Applies changes to a valid YAML text, and preserves the rest of it. */
export function edit(text: string, changes: readonly Change[], isLenient: boolean): string {
  if (changes.length === 0) return text;
  const draft = new Draft(text);
  const documents: Document.Parsed[] = parseAllDocuments(draft.text, OPTIONS);
  const nonEmpty = documents.filter(hasContent);
  const editIn = (document: Document.Parsed | undefined, own: readonly Change[]): void => {
    const editor = new YamlEditor(draft, document, isLenient);
    const top = document?.contents;
    const data = isCollection(top) ? new DataBuilder(new LineCounter(), undefined).build(top) : {};
    applyChanges(data, own, editor);
    editor.finish();
  };
  if (nonEmpty.length > 1) editDocuments(draft, nonEmpty, changes, editIn);
  else editIn(nonEmpty[0] ?? documents.at(-1), changes);
  return draft.toString();
}

class YamlEditor implements FormatEditor {
  readonly #draft: Draft;
  readonly #entries: EntryEditor;
  readonly #document: Document.Parsed | undefined;
  readonly #anchors: Anchors;
  readonly #mayChangeAliases: boolean;
  readonly #opened = new Map<DocumentField, OpenNode>();

  constructor(draft: Draft, document: Document.Parsed | undefined, mayChangeAliases: boolean) {
    this.#draft = draft;
    this.#entries = new EntryEditor(draft, { padding: "" });
    this.#document = document;
    this.#mayChangeAliases = mayChangeAliases;
    this.#anchors = new Anchors(draft.text.includes("*") ? document : undefined, mayChangeAliases);
  }

  readsAs(text: string, value: unknown): boolean {
    const version = this.#document?.directives.yaml.version ?? "1.2";
    return readsAsInList((list) => parse(list, { version, logLevel: "error" }), text, value);
  }

  /** The old value may be an alias or contain merged keys, and those have no text of their own to edit. */
  replacesWhole(): boolean {
    return true;
  }

  replace(field: DocumentField, value: unknown): void {
    const { parent, key, entry } = this.#find(field);
    this.#anchors.replace(entry?.node, field.path.join("."));
    if (!entry) parent.added.push({ name: String(key), value, after: undefined });
    else if (parent.node.flow) replaceInFlow(this.#draft, entry, value, parent.style);
    else replaceInBlock(this.#draft, entry, value, parent.style);
  }

  remove(field: DocumentField): void {
    const path = field.path.join(".");
    const { parent, key, entry } = this.#find(field);
    if (!entry || (parent.merged.has(key) && !this.#mayChangeAliases))
      throw cannotWrite(path, `${MERGED}, so it can be set here but not removed`);
    this.#anchors.drop(entry.key, path);
    this.#anchors.drop(entry.node, path);
    parent.removed.add(entry);
  }

  add(field: DocumentField, additions: Addition[]): void {
    if (!isCollection(this.#document?.contents)) {
      this.#addFirstKeys(encode(collectAdditions(field, additions)));
      return;
    }
    for (const { key, value, after } of additions) {
      const { added, byKey } = this.#open(field, [...field.path, key].join("."));
      if (typeof key === "string") added.push({ name: key, value, after: undefined });
      else added.push({ name: undefined, value, after: after && byKey.get(after.path.at(-1)) });
    }
    const parent = this.#opened.get(field);
    if (parent) this.#rearrange(parent);
  }

  finish(): void {
    this.#anchors.check();
    this.#entries.finish();
  }

  #rearrange(parent: OpenNode): void {
    const { node, entries, removed, added, style } = parent;
    // New keys follow the last one that stays.
    const last = isMap(node) ? entries.findLast((entry) => !removed.has(entry)) : undefined;
    for (const entry of added) entry.after ??= last;
    if (!node.flow) {
      editBlock(this.#draft, parent);
      return;
    }
    const [start, end] = node.range;
    const list: EntryList = { separatedBy: "commas", start: start + 1, end: end - 1, entries };
    for (const entry of removed) this.#entries.remove(list, entry);
    for (const { name, value, after } of added) this.#entries.add(list, after, flowEntry(name, value, style));
  }

  /** Adds keys to a text that has only comments, markers or a null. They go at the end of its last document. */
  #addFirstKeys(keys: string): void {
    const { text } = this.#draft;
    const [start, end] = this.#document?.contents?.range ?? [text.length, text.length];
    const endMarker = text.slice(end).search(/^\.\.\./m);
    this.#draft.remove(start, end);
    this.#draft.insert(endMarker < 0 ? text.length : end + endMarker, keys);
  }

  /** Finds a field's entry, for a change at `path`. A key that comes only from a merge key has no entry. */
  #find(
    field: DocumentField,
    path = field.path.join("."),
  ): { parent: OpenNode; key: FieldKey; entry: YamlEntry | undefined } {
    const parent = this.#open(field.parent as DocumentField, path);
    const key = field.path.at(-1) as FieldKey;
    return { parent, key, entry: parent.byKey.get(key) };
  }

  /** Returns the edit state of a field's map or list, and records a change inside it at `path`. */
  #open(field: DocumentField, path: string): OpenNode {
    const opened = this.#opened.get(field) ?? (field.parent ? this.#openInner(field, path) : this.#openTop());
    this.#opened.set(field, opened);
    this.#anchors.touch(opened.node, path);
    return opened;
  }

  #openTop(): OpenNode {
    const document = this.#document as Document.Parsed;
    // Readers disagree on a block scalar that ends a file without a line break.
    const blocks = this.#draft.omitsFinalNewline ? "none" : "multiline";
    const style: YamlStyle = { ...documentStyle(this.#draft.text, document), blocks };
    return this.#outline(document.contents as YamlCollection, undefined, style);
  }

  #openInner(field: DocumentField, path: string): OpenNode {
    const { parent, entry } = this.#find(field, path);
    if (!entry) throw cannotWrite(path, `${MERGED}; write out the key above it in this map first`);
    const { node, prefixEnd } = entry;
    if (isAlias(node))
      throw cannotWrite(path, `it comes through the alias *${node.source}; write that out first`);
    if (!isCollection(node) || !node.srcToken) {
      throw cannotWrite(path, "it is a pair in a [list]; put braces around the pair first");
    }
    return this.#outline(node, prefixEnd, parent.style);
  }

  #outline(node: YamlCollection, prefixEnd: number | undefined, outer: YamlStyle): OpenNode {
    const { text } = this.#draft;
    const entries = entriesOf(text, node);
    const keyOf = (entry: YamlEntry, index: number): FieldKey | undefined =>
      isMap(node) ? this.#anchors.nameOf(entry.key) : index;
    return {
      node,
      prefixEnd,
      entries,
      byKey: new Map(entries.map((entry, index) => [keyOf(entry, index), entry])),
      merged: new Set(this.#anchors.mergedInto(node)),
      style: styleAmong(text, entries, outer),
      removed: new Set(),
      added: [],
    };
  }
}
