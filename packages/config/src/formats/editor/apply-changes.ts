// Applies all changes to a copy of the data, and then edits the text where the copy differs. So the text is parsed once.

import { cannotWrite, getOwn, setOwn } from "@ini/parser/internal";
import type { Change } from "../driver.js";
import { isPlainMap, verbatim } from "../verbatim.js";
import type { Addition, DocumentField, FieldKey, FormatEditor } from "./types.js";

type DataContainer = Record<string, unknown> | unknown[];

/** Applies changes through a format's editor. `data` is the parsed original text. */
export function applyChanges(data: unknown, changes: readonly Change[], editor: FormatEditor): void {
  const applier = new ChangeApplier(data as DataContainer, editor);
  for (const change of changes) applier.apply(change);
  applier.updateFields({ path: [], value: data }, applier.data);
}

/** Builds a map or list, like `container`, that has only the additions in it. */
export function collectAdditions(container: DocumentField, additions: Addition[]): DataContainer {
  if (Array.isArray(container.value)) return additions.map(({ value }) => value);
  return Object.fromEntries(additions.map(({ key, value }) => [key, value]));
}

class ChangeApplier {
  /** The data with the changes made. It shares all that is unchanged with the original. */
  readonly data: DataContainer;
  readonly #editor: FormatEditor;
  /** Maps each copy to its source. For a list, `origins` has each item's index in the source. */
  readonly #copies = new Map<unknown, { source: DataContainer; origins: (number | undefined)[] }>();

  constructor(data: DataContainer, editor: FormatEditor) {
    this.#editor = editor;
    this.data = this.#copyOf(data);
  }

  apply(change: Change): void {
    let container = this.data;
    for (const key of change.path.slice(0, -1)) {
      const inner = getOwn(container as Record<string, unknown>, String(key));
      if (!isContainer(inner) && change.kind === "remove") return;
      if (inner === undefined && Array.isArray(container)) throw noSuchItem(change);
      const copy = this.#copyOf(isContainer(inner) ? inner : {});
      setOwn(container as Record<string, unknown>, String(key), copy);
      container = copy;
    }
    const key = change.path.at(-1) as FieldKey;
    if (Array.isArray(container)) this.#applyToList(container, Number(key), change);
    else if (change.kind === "insert") throw noSuchItem(change);
    else if (change.kind === "remove") delete container[key];
    else setOwn(container, String(key), this.#valueOf(change));
  }

  #applyToList(list: unknown[], index: number, change: Change): void {
    if (!(index <= list.length)) throw noSuchItem(change);
    const origins = this.#copies.get(list)?.origins ?? [];
    if (change.kind === "set") {
      list[index] = this.#valueOf(change);
    } else if (change.kind === "insert") {
      list.splice(index, 0, this.#valueOf(change));
      origins.splice(index, 0, undefined);
    } else {
      list.splice(index, 1);
      origins.splice(index, 1);
    }
  }

  #valueOf({ value, text }: Exclude<Change, { kind: "remove" }>): unknown {
    return text !== undefined && this.#editor.readsAs(text, value) ? verbatim(text) : value;
  }

  #copyOf(source: DataContainer): DataContainer {
    if (this.#copies.has(source)) return source;
    const copy = Array.isArray(source) ? [...source] : { ...source };
    this.#copies.set(copy, { source, origins: Array.isArray(source) ? [...source.keys()] : [] });
    return copy;
  }

  updateFields(parent: DocumentField, updated: DataContainer): void {
    const unmatched = new Map<FieldKey | undefined, DocumentField>();
    for (const [key, value] of entriesOf(parent.value as DataContainer)) {
      unmatched.set(key, { path: [...parent.path, key], value, parent });
    }
    const origins = Array.isArray(updated) ? this.#copies.get(updated)?.origins : undefined;
    const entries = entriesOf(updated);
    const additions: Addition[] = [];
    let after: DocumentField | undefined;
    for (const [key, value] of entries) {
      const oldKey = origins ? origins[key as number] : key;
      const field = unmatched.get(oldKey);
      const isSame = Object.is(field?.value, value);
      if (field && (isSame || (this.#editor.canHold?.(field, value) ?? true))) {
        if (!isSame) this.#update(field, value);
        unmatched.delete(oldKey);
        after = field;
      } else {
        additions.push({ key, value, after });
      }
    }
    for (const field of unmatched.values()) this.#editor.remove(field);
    this.#editor.add(parent, additions, { isEmpty: entries.length === 0 });
  }

  #update(field: DocumentField, updated: unknown): void {
    const { value } = field;
    const isSameKind =
      isContainer(value) && isContainer(updated) && Array.isArray(value) === Array.isArray(updated);
    const isEditedInside = this.#copies.get(updated)?.source === value;
    if (isSameKind && (isEditedInside || !this.#editor.replacesWhole?.(field)))
      this.updateFields(field, updated);
    else this.#editor.replace(field, updated);
  }
}

function noSuchItem({ path }: Change): Error {
  return cannotWrite(path.join("."), "the file has no such list item");
}

function isContainer(value: unknown): value is DataContainer {
  return isPlainMap(value) || Array.isArray(value);
}

function entriesOf(container: DataContainer): [FieldKey, unknown][] {
  return Array.isArray(container) ? [...container.entries()] : Object.entries(container);
}
