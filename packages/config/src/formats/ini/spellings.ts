import type { Editor } from "@ini/parser/internal";
import type { Paths } from "../../store/paths.js";
import { normalizeName, type Rules } from "../../store/rules.js";
import { levelsOf } from "./levels.js";

/** A key as a document names it. The top level is section `""`. */
export interface Spelling {
  section: string;
  key: string;
}

/** How a document spells each path. The maps are keyed by `sectionId` and `keyId`. */
export class Spellings {
  readonly sections = new Map<string, string[]>();
  readonly keys = new Map<string, Spelling[]>();
  readonly #dialect: Rules;
  readonly #paths: Paths;

  constructor(editor: Editor, dialect: Rules, paths: Paths) {
    this.#dialect = dialect;
    this.#paths = paths;
    // Where sections mean nothing, a key has the path of its first line.
    const firstIds = new Map<string, string>();
    for (const { name, entries } of editor.sections()) {
      const { names } = levelsOf(name, dialect, paths);
      const section = names.length > 0 ? name : "";
      const isHeading = dialect.realSections?.test(section) === false;
      if (section) append(this.sections, this.sectionId(names), section);
      for (const key of new Set(entries.map((entry) => entry.key))) {
        const id = (isHeading ? firstIds.get(key) : undefined) ?? this.keyId([...names, key]);
        if (isHeading) firstIds.set(key, id);
        append(this.keys, id, { section, key });
      }
    }
  }

  /** What all spellings of a section share. git's subsections keep their case. */
  sectionId(path: readonly string[]): string {
    const { sectionNormalization, nesting } = this.#dialect;
    const names = path.map((name, index) =>
      index > 0 && nesting === "subsection" ? name : normalizeName(name, sectionNormalization),
    );
    return this.#paths.normalizeCase(this.#paths.join(names));
  }

  /** What all spellings of a key share. Keys that differ by case alone stay apart, as they do in a view. */
  keyId(path: readonly string[]): string {
    const { keyNormalization } = this.#dialect;
    const key = this.#paths.normalizeCase(
      normalizeName(path.at(-1) as string, keyNormalization === "case" ? undefined : keyNormalization),
    );
    return path.length > 1 ? this.#paths.join([this.sectionId(path.slice(0, -1)), key]) : key;
  }
}

function append<Item>(lists: Map<string, Item[]>, id: string, item: Item): void {
  const list = lists.get(id);
  if (list) list.push(item);
  else lists.set(id, [item]);
}
