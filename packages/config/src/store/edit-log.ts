// The edits of a stack, in order. A later edit supersedes an earlier one of the same key, so that repeats do not grow memory.

import { addTo, looseName, once } from "@ini/parser/internal";
import type { Edit } from "./edits.js";
import type { Layer, Loader } from "./layer.js";
import { isWorthRebuilding } from "./layer-index.js";
import type { Key, Paths } from "./paths.js";
import { withIndexes } from "./routes.js";
import type { View } from "./view.js";

/** An edit, with the files that it has been saved to. */
export interface EditOperation {
  edit: Edit;
  savedTo: Set<string>;
  /** For the loader of each such file: whether a new layer has another value than the one that was saved. */
  isStaleAfter?: Map<Loader, (layer: Layer) => boolean>;
}

/** An edit in a log. Its `id` also orders it among the loads of the stack. */
export type LoggedEdit = EditOperation & { readonly id: number };

/** What a revert leaves of each edit that it affects: a narrower edit, or nothing. */
export type Reversal = Map<LoggedEdit, Edit | undefined>;

export class EditLog {
  /** Whether applying the edits again can fail. Only edits of list items and of repeated sections can be refused then. */
  mayBeRefused = false;
  readonly #paths: Paths;
  readonly #edits = new Map<number, LoggedEdit>();
  /** The ids of the edits of each path, and of those below each path, by `#keysAlong`. */
  readonly #at = new Map<string, Set<number>>();
  readonly #below = new Map<string, Set<number>>();
  /** How many superseded edits the present view still has as layers. */
  #superseded = 0;

  constructor(paths: Paths, edits: readonly LoggedEdit[] = []) {
    this.#paths = paths;
    for (const logged of edits) this.#insert(logged);
  }

  get isEmpty(): boolean {
    return this.#edits.size === 0;
  }

  get edits(): LoggedEdit[] {
    return [...this.#edits.values()];
  }

  /**
   * Adds an edit in place of those that it supersedes, and says whether there were any. A load may have built on an
   * earlier edit, so only the edits after the last load, which has the id `lastLoad`, can go.
   */
  add(id: number, edit: Edit, lastLoad: number): boolean {
    const key = this.#keysAlong(edit.names).at(-1) as string;
    const candidates = this.#find([...(this.#at.get(key) ?? []), ...(this.#below.get(key) ?? [])]);
    const superseded = candidates.filter(
      (earlier) => earlier.id > lastLoad && supersedes(edit, earlier.edit),
    );
    for (const earlier of superseded) this.#remove(earlier);
    this.#superseded += superseded.length;
    this.#insert({ id, edit, savedTo: new Set() });
    return superseded.length > 0;
  }

  /**
   * Works out what `revert(key)` does, without changing anything. An edit at or below the key goes, and an edit of a map
   * around it gets the key among its `revertedPaths`. The empty key reverts all, but `setData` always stays.
   * A key that does not exist as written also matches other spellings, so that no override outlives a test.
   */
  planRevert(key: Key, currentView: () => View): Reversal {
    const paths = this.#paths;
    const written = key.length === 0 ? [] : paths.segments(key);
    const indexed =
      (written.some((each) => each.endsWith("]")) && withIndexes(currentView(), written)) || written;
    const existsAsWritten = once(() => currentView().at(written) !== undefined);
    const isSameName = (one: string, other: string): boolean =>
      paths.normalizeCase(one) === paths.normalizeCase(other) ||
      (looseName(one) === looseName(other) && !existsAsWritten());
    const startsWith = (path: string[], start: string[]): boolean =>
      start.length <= path.length &&
      start.every((segment, index) => isSameName(segment, path[index] as string));

    const reversal: Reversal = new Map();
    for (const logged of this.#find([written, indexed].flatMap((path) => this.#idsAround(path)))) {
      const { edit } = logged;
      const edited = paths.segmentsOfNames(edit.names);
      if (edit.kind === "setData") continue;
      if (startsWith(edited, written) || startsWith(edited, indexed)) reversal.set(logged, undefined);
      else if (isOfWholeMap(edit) && startsWith(written, edited)) {
        reversal.set(logged, { ...edit, revertedPaths: [...(edit.revertedPaths ?? []), written] });
      }
    }
    return reversal;
  }

  revert(reversal: Reversal): void {
    for (const [logged, edit] of reversal) {
      if (edit) this.#edits.set(logged.id, { ...logged, edit });
      else this.#remove(logged);
    }
  }

  /** Whether the view should be built again without the superseded edits. `size` is the number of its top-level entries. */
  shouldCompact(size: number): boolean {
    return isWorthRebuilding(this.#superseded, size + this.#edits.size);
  }

  markCompacted(): void {
    this.#superseded = 0;
  }

  #insert(logged: LoggedEdit): void {
    const { id, edit } = logged;
    this.#edits.set(id, logged);
    this.mayBeRefused ||=
      edit.kind === "items" || this.#paths.segmentsOfNames(edit.names).some((each) => /^\d+$/.test(each));
    const keys = this.#keysAlong(edit.names);
    addTo(this.#at, keys.pop() as string, id);
    for (const key of keys) addTo(this.#below, key, id);
  }

  #remove({ id, edit }: LoggedEdit): void {
    this.#edits.delete(id);
    for (const key of this.#keysAlong(edit.names)) {
      for (const index of [this.#at, this.#below]) {
        if (index.get(key)?.delete(id) && index.get(key)?.size === 0) index.delete(key);
      }
    }
  }

  /** The ids of the edits above, at and below a path, in any spelling. */
  #idsAround(path: string[]): number[] {
    const keys = this.#keysAlong(path);
    return [
      ...keys.flatMap((key) => [...(this.#at.get(key) ?? [])]),
      ...(this.#below.get(keys.at(-1) as string) ?? []),
    ];
  }

  #find(ids: number[]): LoggedEdit[] {
    return ids.map((id) => this.#edits.get(id) as LoggedEdit);
  }

  /** An index key for the root and for each longer start of a path. Case and word breaks do not count. */
  #keysAlong(names: readonly string[]): string[] {
    const keys = [""];
    for (const segment of this.#paths.segmentsOfNames(names))
      keys.push(`${keys.at(-1)}/${looseName(segment)}`);
    return keys;
  }
}

/**
 * An edit supersedes the earlier edits of its list's items, and an earlier edit of its path with the same effect.
 * After `set("a", 1)` has replaced a map, `set("a", 2)` does not supersede it: without it, the map might come back.
 */
function supersedes(later: Edit, earlier: Edit): boolean {
  return (
    earlier.lists.includes(later.path) ||
    (earlier.path === later.path && effectOf(earlier) === effectOf(later))
  );
}

function effectOf(edit: Edit): string {
  if (edit.kind === "set") return edit.entry.children ? "map" : `over ${edit.over}`;
  return edit.kind === "remove" ? `remove ${edit.only}` : edit.kind;
}

function isOfWholeMap(edit: Edit): boolean {
  return edit.kind === "remove" || (edit.kind === "set" && edit.entry.children !== undefined);
}
