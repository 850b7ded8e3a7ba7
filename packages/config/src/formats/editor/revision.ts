// A list of changes becomes one walk over the text's data, so that the text is parsed only once.

import { getOwn, isRecord, refusal, setOwn } from "@ini/base";
import type { ConfigData, ConfigValue } from "../../layer/data.js";
import type { Change } from "../driver.js";

type Key = string | number;
type Holder = ConfigData | ConfigValue[];

/** A value as the text has it. */
export interface Field {
  path: Key[];
  value: ConfigValue;
  parent?: Field;
}

/** A new key or item. `after` is the nearest field before it that stays. */
export interface Addition {
  key: Key;
  value: ConfigValue;
  after: Field | undefined;
}

/** What a format has to be able to do to its text. */
export interface Editor {
  /** Whether a field can take this value where it stands. If not, it is removed and added. */
  canHold(field: Field, value: ConfigValue): boolean;
  replace(field: Field, value: ConfigValue): void;
  remove(field: Field): void;
  /** Is called for each map or list that changes, after its fields were dealt with. */
  add(holder: Field, additions: Addition[], { isEmpty }: { isEmpty: boolean }): void;
}

/** Has the editor make the changes to a text that holds `data`. */
export function revise(data: ConfigData, changes: readonly Change[], editor: Editor): void {
  const revision = new Revision(data, editor);
  for (const change of changes) revision.apply(change);
  revision.update({ path: [], value: data }, revision.data);
}

class Revision {
  /** The data with the changes made. It shares all that is unchanged with the original. */
  readonly data: ConfigData;
  readonly #editor: Editor;
  /** Each copy that was made. For a list, the index that each of its items had. */
  readonly #copies = new Map<Holder, (number | undefined)[]>();

  constructor(data: ConfigData, editor: Editor) {
    this.data = { ...data };
    this.#editor = editor;
  }

  apply(change: Change): void {
    let holder: Holder = this.data;
    let [key, ...rest] = change.path as [Key, ...Key[]];
    while (rest.length > 0) {
      const inner = getOwn(holder as ConfigData, String(key));
      if (change.kind === "remove" && !isHolder(inner)) return;
      const copy = this.#copyOf(isHolder(inner) ? inner : {});
      setOwn(holder as ConfigData, String(key), copy);
      holder = copy;
      [key, ...rest] = rest as [Key, ...Key[]];
    }
    if (Array.isArray(holder)) this.#applyToList(holder, Number(key), change);
    else if (change.kind === "remove") delete holder[key];
    else setOwn(holder, String(key), change.value);
  }

  #applyToList(list: ConfigValue[], index: number, change: Change): void {
    if (!(index <= list.length)) throw refusal(change.path.join("."), "its list has no such item");
    const origins = this.#copies.get(list) ?? [];
    if (change.kind === "set") {
      list[index] = change.value;
    } else if (change.kind === "insert") {
      list.splice(index, 0, change.value);
      origins.splice(index, 0, undefined);
    } else {
      list.splice(index, 1);
      origins.splice(index, 1);
    }
  }

  #copyOf(holder: Holder): Holder {
    if (this.#copies.has(holder)) return holder;
    const copy = Array.isArray(holder) ? [...holder] : { ...holder };
    this.#copies.set(copy, Array.isArray(holder) ? [...holder.keys()] : []);
    return copy;
  }

  update(field: Field, wanted: ConfigValue): void {
    const { value } = field;
    if (isHolder(value) && isHolder(wanted) && Array.isArray(value) === Array.isArray(wanted)) {
      this.#updateFields(field, wanted);
    } else {
      this.#editor.replace(field, wanted);
    }
  }

  #updateFields(parent: Field, wanted: Holder): void {
    const leaving = new Map<Key | undefined, Field>();
    for (const [key, value] of entriesOf(parent.value as Holder)) {
      leaving.set(key, { path: [...parent.path, key], value, parent });
    }
    const origins = Array.isArray(wanted) ? this.#copies.get(wanted) : undefined;
    const entries = entriesOf(wanted);
    const additions: Addition[] = [];
    let after: Field | undefined;
    for (const [key, value] of entries) {
      const oldKey = origins ? origins[key as number] : key;
      const field = leaving.get(oldKey);
      const isSame = Object.is(field?.value, value);
      if (field && (isSame || this.#editor.canHold(field, value))) {
        if (!isSame) this.update(field, value);
        leaving.delete(oldKey);
        after = field;
      } else {
        additions.push({ key, value, after });
      }
    }
    for (const field of leaving.values()) this.#editor.remove(field);
    this.#editor.add(parent, additions, { isEmpty: entries.length === 0 });
  }
}

function isHolder(value: unknown): value is Holder {
  return isRecord(value) || Array.isArray(value);
}

function entriesOf(holder: Holder): [Key, ConfigValue][] {
  return Array.isArray(holder) ? [...holder.entries()] : Object.entries(holder);
}
