import { indentAt, setOwn } from "@ini/parser/internal";
import type { Change } from "../driver.js";
import { applyChanges, collectAdditions } from "../editor/apply-changes.js";
import { Draft } from "../editor/draft.js";
import { EntryEditor, hangingIndent } from "../editor/entry-editor.js";
import type { Addition, DocumentField, FormatEditor } from "../editor/types.js";
import { readsAsInList } from "../verbatim.js";
import { checkNumbers, type JsonStyle, type JsonSyntax, printKey, printValue, spaceOf } from "./printer.js";
import { styleNear, styleOfText } from "./style.js";
import { type JsonCollection, type Member, readTree } from "./tree.js";

/** Applies changes to a JSON or JSON5 text, and preserves the rest of it. */
export function editJson(text: string, changes: readonly Change[], syntax: JsonSyntax): string {
  if (changes.length === 0) return text;
  const draft = new Draft(text);
  const top = readTree(draft.text, syntax);
  if (!top?.inner) return editJson(withEmptyMap(draft, top), changes, syntax);
  for (const change of changes) {
    if (change.kind !== "remove") checkNumbers(change.value, change.path, syntax);
  }
  const editor = new JsonEditor(draft, syntax, styleOfText(draft.text, top.inner));
  applyChanges(editor.shapeOf(top.inner), changes, editor);
  return editor.finish();
}

/** Puts `{}` into a text that has only comments or `null`. */
function withEmptyMap(draft: Draft, top: Member | undefined): string {
  if (top) {
    draft.replace(top.start, top.end, "{}");
  } else {
    draft.insert(draft.text.length, "{}\n");
    draft.omitsFinalNewline = false;
  }
  return draft.toString();
}

class JsonEditor implements FormatEditor {
  readonly #draft: Draft;
  readonly #entries: EntryEditor;
  readonly #syntax: JsonSyntax;
  readonly #style: JsonStyle;
  readonly #collections = new Map<unknown, JsonCollection>();

  constructor(draft: Draft, syntax: JsonSyntax, style: JsonStyle) {
    this.#draft = draft;
    this.#entries = new EntryEditor(draft, { indent: style.indent ?? "  ", comma: `,${spaceOf(style)}` });
    this.#syntax = syntax;
    this.#style = style;
  }

  /** Builds a collection's data with `undefined` for each scalar, since replacing a scalar does not need its old value. */
  shapeOf(collection: JsonCollection): unknown {
    const shape = collection.isList ? [] : {};
    for (const { key, inner } of collection.entries) setOwn(shape, String(key), inner && this.shapeOf(inner));
    this.#collections.set(shape, collection);
    return shape;
  }

  readsAs(text: string, value: unknown): boolean {
    return readsAsInList(this.#syntax.decode, text, value);
  }

  replacesWhole(field: DocumentField): boolean {
    return !this.#collectionOf(field).hasComments;
  }

  replace(field: DocumentField, value: unknown): void {
    const parent = this.#collectionOf(field.parent);
    const index = this.#indexOf(field);
    const { start, valueStart, end } = parent.entries[index] as Member;
    const style = styleNear(this.#draft.text, parent, index, value, this.#style);
    this.#draft.replace(valueStart, end, this.#print(value, style, start));
  }

  /** Removes every duplicate of a key too, or an earlier one would take effect. */
  remove(field: DocumentField): void {
    const parent = this.#collectionOf(field.parent);
    const key = field.path.at(-1);
    const members = parent.isList ? [parent.entries[Number(key)] as Member] : parent.entries;
    for (const member of members) if (member.key === key) this.#entries.remove(parent, member);
  }

  add(field: DocumentField, additions: Addition[]): void {
    const { text } = this.#draft;
    const parent = this.#collectionOf(field);
    const { start, end, entries, isList } = parent;
    // Empty brackets show no layout to imitate, so the style of the whole text is used.
    if (additions.length > 0 && /^[ \t]*$/.test(text.slice(start, end))) {
      const printed = this.#print(collectAdditions(field, additions), this.#style, start);
      this.#draft.replace(start - 1, end + 1, printed);
      return;
    }
    for (const { key, value, after } of additions) {
      const previous = isList ? Number(after?.path.at(-1) ?? -1) : entries.length - 1;
      const style = styleNear(text, parent, Math.max(previous, 0), value, this.#style);
      const label = isList ? "" : printKey(String(key), style) + style.colon;
      this.#entries.add(parent, entries[previous], label + printValue(value, style));
    }
  }

  finish(): string {
    this.#entries.finish();
    return this.#draft.toString();
  }

  /** Prints a value, indented for the line that contains the position `at`. */
  #print(value: unknown, style: JsonStyle, at: number): string {
    const printed = printValue(value, style);
    return printed.includes("\n") ? hangingIndent(printed, indentAt(this.#draft.text, at)) : printed;
  }

  #collectionOf(field: DocumentField | undefined): JsonCollection {
    return this.#collections.get(field?.value) as JsonCollection;
  }

  /** Of repeated keys, the last one counts. */
  #indexOf({ parent, path }: DocumentField): number {
    const key = path.at(-1);
    return typeof key === "number"
      ? key
      : this.#collectionOf(parent).entries.findLastIndex((member) => member.key === key);
  }
}
