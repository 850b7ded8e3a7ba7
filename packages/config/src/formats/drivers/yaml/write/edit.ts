import { cannotWrite } from "@ini/parser/internal";
import { type Document, isAlias, isCollection, isMap, LineCounter, parse, parseAllDocuments } from "yaml";
import type { Change } from "../../../driver.js";
import { Draft } from "../../../editor/draft.js";
import type { Key, Run } from "../../../editor/outline.js";
import { type Addition, type Editor, type Field, madeOf, revise } from "../../../editor/revision.js";
import { Runs } from "../../../editor/runs.js";
import { spellsInList } from "../../../spellings.js";
import { isFilled, YAML_OPTIONS } from "../read.js";
import { Values } from "../values.js";
import { Anchors } from "./anchors.js";
import { type Block, editBlock } from "./block.js";
import { editDocuments } from "./documents.js";
import { type Collection, type Spot, spotsOf } from "./layout.js";
import { encode, flowEntry, type Style } from "./printer.js";
import { documentStyle, styleAmong } from "./style.js";
import { replaceInBlock, replaceInFlow } from "./value.js";

/** A map or list in the text that is being edited. */
interface Opened extends Block {
  spots: Map<Key | undefined, Spot>;
  /** The names that its merge keys bring in. */
  merged: Set<Key>;
}

const MERGED = "it comes through a merge key (<<)";
const OPTIONS = { ...YAML_OPTIONS, keepSourceTokens: true };

/** Applies changes to a valid YAML text, and preserves the rest of it. */
export function edit(text: string, changes: readonly Change[], isLenient: boolean): string {
  if (changes.length === 0) return text;
  const draft = new Draft(text);
  const documents: Document.Parsed[] = parseAllDocuments(draft.text, OPTIONS);
  const filled = documents.filter(isFilled);
  const editIn = (document: Document.Parsed | undefined, own: readonly Change[]): void => {
    const editor = new YamlEditor(draft, document, isLenient);
    const top = document?.contents;
    revise(isCollection(top) ? new Values(new LineCounter(), undefined).of(top) : {}, own, editor);
    editor.finish();
  };
  if (filled.length > 1) editDocuments(draft, filled, changes, editIn);
  else editIn(filled[0] ?? documents.at(-1), changes);
  return draft.toString();
}

class YamlEditor implements Editor {
  readonly #draft: Draft;
  readonly #runs: Runs;
  readonly #document: Document.Parsed | undefined;
  readonly #anchors: Anchors;
  readonly #mayChangeRepeats: boolean;
  readonly #opened = new Map<Field, Opened>();

  constructor(draft: Draft, document: Document.Parsed | undefined, mayChangeRepeats: boolean) {
    this.#draft = draft;
    this.#runs = new Runs(draft, { padding: "" });
    this.#document = document;
    this.#mayChangeRepeats = mayChangeRepeats;
    this.#anchors = new Anchors(draft.text.includes("*") ? document : undefined, mayChangeRepeats);
  }

  spells(text: string, value: unknown): boolean {
    const version = this.#document?.directives.yaml.version ?? "1.2";
    return spellsInList((list) => parse(list, { version, logLevel: "error" }), text, value);
  }

  /** The old value may be an alias or contain merged keys, and those have no text of their own to edit. */
  replacesWhole(): boolean {
    return true;
  }

  replace(field: Field, value: unknown): void {
    const { holder, key, spot } = this.#find(field);
    this.#anchors.replace(spot?.node, field.path.join("."));
    if (!spot) holder.added.push({ name: String(key), value, after: undefined });
    else if (holder.node.flow) replaceInFlow(this.#draft, spot, value, holder.style);
    else replaceInBlock(this.#draft, spot, value, holder.style);
  }

  remove(field: Field): void {
    const path = field.path.join(".");
    const { holder, key, spot } = this.#find(field);
    if (!spot || (holder.merged.has(key) && !this.#mayChangeRepeats))
      throw cannotWrite(path, `${MERGED}, so it can be set here but not removed`);
    this.#anchors.drop(spot.key, path);
    this.#anchors.drop(spot.node, path);
    holder.removed.add(spot);
  }

  add(field: Field, additions: Addition[]): void {
    if (!isCollection(this.#document?.contents)) {
      this.#addFirstKeys(encode(madeOf(field, additions)));
      return;
    }
    for (const { key, value, after } of additions) {
      const { added, spots } = this.#open(field, [...field.path, key].join("."));
      if (typeof key === "string") added.push({ name: key, value, after: undefined });
      else added.push({ name: undefined, value, after: after && spots.get(after.path.at(-1)) });
    }
    const holder = this.#opened.get(field);
    if (holder) this.#rearrange(holder);
  }

  finish(): void {
    this.#anchors.check();
    this.#runs.finish();
  }

  #rearrange(holder: Opened): void {
    const { node, entries, removed, added, style } = holder;
    // New keys follow the last one that stays.
    const last = isMap(node) ? entries.findLast((spot) => !removed.has(spot)) : undefined;
    for (const entry of added) entry.after ??= last;
    if (!node.flow) {
      editBlock(this.#draft, holder);
      return;
    }
    const run: Run = { partedBy: "commas", start: node.range[0] + 1, end: node.range[1] - 1, entries };
    for (const spot of removed) this.#runs.remove(run, spot);
    for (const { name, value, after } of added) this.#runs.add(run, after, flowEntry(name, value, style));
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
  #find(field: Field, path = field.path.join(".")): { holder: Opened; key: Key; spot: Spot | undefined } {
    const holder = this.#open(field.parent as Field, path);
    const key = field.path.at(-1) as Key;
    return { holder, key, spot: holder.spots.get(key) };
  }

  /** Returns the edit state of a field's map or list, and records a change inside it at `path`. */
  #open(field: Field, path: string): Opened {
    const opened = this.#opened.get(field) ?? (field.parent ? this.#openInner(field, path) : this.#openTop());
    this.#opened.set(field, opened);
    this.#anchors.touch(opened.node, path);
    return opened;
  }

  #openTop(): Opened {
    const document = this.#document as Document.Parsed;
    // Readers disagree on a block scalar that ends a file without a line break.
    const blocks = this.#draft.isEndOpen ? "none" : "multiline";
    const style: Style = { ...documentStyle(this.#draft.text, document), blocks };
    return this.#outline(document.contents as Collection, undefined, style);
  }

  #openInner(field: Field, path: string): Opened {
    const { holder, spot } = this.#find(field, path);
    if (!spot) throw cannotWrite(path, `${MERGED}; write out the key above it in this map first`);
    const { node, lead } = spot;
    if (isAlias(node))
      throw cannotWrite(path, `it comes through the alias *${node.source}; write that out first`);
    if (!isCollection(node) || !node.srcToken) {
      throw cannotWrite(path, "it is a pair in a [list]; put braces around the pair first");
    }
    return this.#outline(node, lead, holder.style);
  }

  #outline(node: Collection, lead: number | undefined, outer: Style): Opened {
    const { text } = this.#draft;
    const entries = spotsOf(text, node);
    const keyOf = (spot: Spot, index: number): Key | undefined =>
      isMap(node) ? this.#anchors.nameOf(spot.key) : index;
    return {
      node,
      lead,
      entries,
      spots: new Map(entries.map((spot, index) => [keyOf(spot, index), spot])),
      merged: new Set(this.#anchors.mergedInto(node)),
      style: styleAmong(text, entries, outer),
      removed: new Set(),
      added: [],
    };
  }
}
