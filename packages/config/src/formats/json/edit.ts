import { indentAt, setOwn } from "@ini/parser/internal";
import type { Change } from "../driver.js";
import { Draft } from "../editor/draft.js";
import { type Addition, type Editor, type Field, madeOf, revise } from "../editor/revision.js";
import { hanging, Runs } from "../editor/runs.js";
import { blankOf, checkNumbers, type JsonStyle, printKey, printValue, type Syntax } from "../json-printer.js";
import { spellsInList } from "../spellings.js";
import { styleNear, styleOfText } from "./style.js";
import { type Collection, type Member, readTree } from "./tree.js";

/** Applies changes to a JSON or JSON5 text, and preserves the rest of it. */
export function editJson(text: string, changes: readonly Change[], syntax: Syntax): string {
  if (changes.length === 0) return text;
  const draft = new Draft(text);
  const top = readTree(draft.text, syntax);
  if (!top?.inner) return editJson(withEmptyMap(draft, top), changes, syntax);
  for (const change of changes) {
    if (change.kind !== "remove") checkNumbers(change.value, change.path, syntax);
  }
  const editor = new JsonEditor(draft, syntax, styleOfText(draft.text, top.inner));
  revise(editor.shapeOf(top.inner), changes, editor);
  return editor.finish();
}

/** Puts `{}` into a text that has only comments or `null`. */
function withEmptyMap(draft: Draft, top: Member | undefined): string {
  if (top) {
    draft.replace(top.start, top.end, "{}");
  } else {
    draft.insert(draft.text.length, "{}\n");
    draft.isEndOpen = false;
  }
  return draft.toString();
}

class JsonEditor implements Editor {
  readonly #draft: Draft;
  readonly #runs: Runs;
  readonly #syntax: Syntax;
  readonly #style: JsonStyle;
  readonly #collections = new Map<unknown, Collection>();

  constructor(draft: Draft, syntax: Syntax, style: JsonStyle) {
    this.#draft = draft;
    this.#runs = new Runs(draft, { step: style.step ?? "  ", comma: `,${blankOf(style)}` });
    this.#syntax = syntax;
    this.#style = style;
  }

  /** Builds a collection's data with `undefined` for each scalar, since replacing a scalar does not need its old value. */
  shapeOf(collection: Collection): unknown {
    const shape = collection.isList ? [] : {};
    for (const { key, inner } of collection.entries) setOwn(shape, String(key), inner && this.shapeOf(inner));
    this.#collections.set(shape, collection);
    return shape;
  }

  spells(text: string, value: unknown): boolean {
    return spellsInList(this.#syntax.decode, text, value);
  }

  replacesWhole(field: Field): boolean {
    return !this.#collectionOf(field).hasComments;
  }

  replace(field: Field, value: unknown): void {
    const holder = this.#collectionOf(field.parent);
    const index = this.#indexOf(field);
    const { start, valueStart, end } = holder.entries[index] as Member;
    const style = styleNear(this.#draft.text, holder, index, value, this.#style);
    this.#draft.replace(valueStart, end, this.#print(value, style, start));
  }

  /** Removes every duplicate of a key too, or an earlier one would take effect. */
  remove(field: Field): void {
    const holder = this.#collectionOf(field.parent);
    const key = field.path.at(-1);
    const members = holder.isList ? [holder.entries[Number(key)] as Member] : holder.entries;
    for (const member of members) if (member.key === key) this.#runs.remove(holder, member);
  }

  add(field: Field, additions: Addition[]): void {
    const { text } = this.#draft;
    const holder = this.#collectionOf(field);
    const { start, end, entries, isList } = holder;
    // Empty brackets show no layout to imitate, so the style of the whole text is used.
    if (additions.length > 0 && /^[ \t]*$/.test(text.slice(start, end))) {
      this.#draft.replace(start - 1, end + 1, this.#print(madeOf(field, additions), this.#style, start));
      return;
    }
    for (const { key, value, after } of additions) {
      const previous = isList ? Number(after?.path.at(-1) ?? -1) : entries.length - 1;
      const style = styleNear(text, holder, Math.max(previous, 0), value, this.#style);
      const label = isList ? "" : printKey(String(key), style) + style.colon;
      this.#runs.add(holder, entries[previous], label + printValue(value, style));
    }
  }

  finish(): string {
    this.#runs.finish();
    return this.#draft.toString();
  }

  /** Prints a value, indented for the line that contains the position `at`. */
  #print(value: unknown, style: JsonStyle, at: number): string {
    const printed = printValue(value, style);
    return printed.includes("\n") ? hanging(printed, indentAt(this.#draft.text, at)) : printed;
  }

  #collectionOf(field: Field | undefined): Collection {
    return this.#collections.get(field?.value) as Collection;
  }

  /** Of repeated keys, the last one counts. */
  #indexOf({ parent, path }: Field): number {
    const key = path.at(-1);
    return typeof key === "number"
      ? key
      : this.#collectionOf(parent).entries.findLastIndex((member) => member.key === key);
  }
}
