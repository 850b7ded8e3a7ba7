import type { Dialect, Editor } from "@ini/parser/internal";
import type { Paths } from "../../layer/paths.js";
import { levelsOf } from "./levels.js";

/** A key as a document names it. The top level is section `""`. */
export interface Spelling {
  section: string;
  key: string;
}

/** How a document spells each path. Both maps are keyed by `idOf`. */
export class Spellings {
  readonly sections = new Map<string, string[]>();
  readonly keys = new Map<string, Spelling[]>();
  readonly #paths: Paths;

  constructor(editor: Editor, dialect: Dialect, paths: Paths) {
    this.#paths = paths;
    for (const { name, entries } of editor.sections()) {
      const { names } = levelsOf(name, dialect, paths);
      const section = names.length > 0 ? name : "";
      if (section) append(this.sections, this.idOf(names), section);
      for (const key of new Set(entries.map((entry) => entry.key))) {
        append(this.keys, this.idOf([...names, key]), { section, key });
      }
    }
  }

  /** What all spellings of a path share. */
  idOf(path: readonly string[]): string {
    return this.#paths.fold(this.#paths.join(path));
  }
}

function append<Item>(lists: Map<string, Item[]>, id: string, item: Item): void {
  const list = lists.get(id);
  if (list) list.push(item);
  else lists.set(id, [item]);
}
