// Applies all changes to a copy of the data, and then edits the text where the copy differs. So the text is parsed once.

import { cannotWrite, getOwn, setOwn } from "@ini/parser/internal";
import type { Change } from "../driver.js";
import { isPlainMap, spelled } from "../spellings.js";
import type { Key } from "./outline.js";

type Holder = Record<string, unknown> | unknown[];

/** A value in the original data, with its path. */
export interface Field {
  path: Key[];
  value: unknown;
  parent?: Field;
}

/** A new key or item. `after` is the nearest preceding field that is kept. */
export interface Addition {
  key: Key;
  value: unknown;
  after: Field | undefined;
}

/** The text edits that each format implements. */
export interface Editor {
  /** Whether the format parses a change's `text` as its value. If so, the value is passed on as `Verbatim`. */
  spells(text: string, value: unknown): boolean;
  /** Whether a field can be given this value in place. If not, it is removed and added again. The default is true. */
  canHold?(field: Field, value: unknown): boolean;
  /** Whether setting a map or list to another replaces all of its text. By default it is edited field by field. */
  replacesWhole?(field: Field): boolean;
  replace(field: Field, value: unknown): void;
  remove(field: Field): void;
  /** Called for each changed map or list, even with no additions, after its fields were replaced or removed. */
  add(holder: Field, additions: Addition[], { isEmpty }: { isEmpty: boolean }): void;
}

/** Applies changes through a format's editor. `data` is the parsed original text. */
export function revise(data: unknown, changes: readonly Change[], editor: Editor): void {
  const revision = new Revision(data as Holder, editor);
  for (const change of changes) revision.apply(change);
  revision.updateFields({ path: [], value: data }, revision.data);
}

/** Builds a map or list, like `container`, that has only the additions in it. */
export function madeOf(holder: Field, additions: Addition[]): Holder {
  if (Array.isArray(holder.value)) return additions.map(({ value }) => value);
  return Object.fromEntries(additions.map(({ key, value }) => [key, value]));
}

class Revision {
  /** The data with the changes made. It shares all that is unchanged with the original. */
  readonly data: Holder;
  readonly #editor: Editor;
  /** Maps each copy to its source. For a list, `origins` has each item's index in the source. */
  readonly #copies = new Map<unknown, { source: Holder; origins: (number | undefined)[] }>();

  constructor(data: Holder, editor: Editor) {
    this.#editor = editor;
    this.data = this.#copyOf(data);
  }

  apply(change: Change): void {
    let holder = this.data;
    for (const key of change.path.slice(0, -1)) {
      const inner = getOwn(holder as Record<string, unknown>, String(key));
      if (!isHolder(inner) && change.kind === "remove") return;
      if (inner === undefined && Array.isArray(holder)) throw noSuchItem(change);
      const copy = this.#copyOf(isHolder(inner) ? inner : {});
      setOwn(holder as Record<string, unknown>, String(key), copy);
      holder = copy;
    }
    const key = change.path.at(-1) as Key;
    if (Array.isArray(holder)) this.#applyToList(holder, Number(key), change);
    else if (change.kind === "insert") throw noSuchItem(change);
    else if (change.kind === "remove") delete holder[key];
    else setOwn(holder, String(key), this.#valueOf(change));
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
    return text !== undefined && this.#editor.spells(text, value) ? spelled(text) : value;
  }

  #copyOf(source: Holder): Holder {
    if (this.#copies.has(source)) return source;
    const copy = Array.isArray(source) ? [...source] : { ...source };
    this.#copies.set(copy, { source, origins: Array.isArray(source) ? [...source.keys()] : [] });
    return copy;
  }

  updateFields(parent: Field, wanted: Holder): void {
    const leaving = new Map<Key | undefined, Field>();
    for (const [key, value] of entriesOf(parent.value as Holder)) {
      leaving.set(key, { path: [...parent.path, key], value, parent });
    }
    const origins = Array.isArray(wanted) ? this.#copies.get(wanted)?.origins : undefined;
    const entries = entriesOf(wanted);
    const additions: Addition[] = [];
    let after: Field | undefined;
    for (const [key, value] of entries) {
      const oldKey = origins ? origins[key as number] : key;
      const field = leaving.get(oldKey);
      const isSame = Object.is(field?.value, value);
      if (field && (isSame || (this.#editor.canHold?.(field, value) ?? true))) {
        if (!isSame) this.#update(field, value);
        leaving.delete(oldKey);
        after = field;
      } else {
        additions.push({ key, value, after });
      }
    }
    for (const field of leaving.values()) this.#editor.remove(field);
    this.#editor.add(parent, additions, { isEmpty: entries.length === 0 });
  }

  #update(field: Field, wanted: unknown): void {
    const { value } = field;
    const isSameKind = isHolder(value) && isHolder(wanted) && Array.isArray(value) === Array.isArray(wanted);
    const isEditedInside = this.#copies.get(wanted)?.source === value;
    if (isSameKind && (isEditedInside || !this.#editor.replacesWhole?.(field)))
      this.updateFields(field, wanted);
    else this.#editor.replace(field, wanted);
  }
}

function noSuchItem({ path }: Change): Error {
  return cannotWrite(path.join("."), "the file has no such list item");
}

function isHolder(value: unknown): value is Holder {
  return isPlainMap(value) || Array.isArray(value);
}

function entriesOf(holder: Holder): [Key, unknown][] {
  return Array.isArray(holder) ? [...holder.entries()] : Object.entries(holder);
}
