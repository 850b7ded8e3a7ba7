import type { IniEditor } from "@ini/parser/internal";
import type { Paths } from "../../store/paths.js";
import { normalizeName, type Rules } from "../../store/rules.js";
import { levelsOf } from "./levels.js";

/** A key as a document names it. The top level is section `""`. */
export interface KeySpelling {
  section: string;
  key: string;
}

/** Indexes the ways in which a document writes each path. The maps are keyed by `sectionId` and `keyId`. */
export class SpellingIndex {
  readonly sections = new Map<string, string[]>();
  readonly keys = new Map<string, KeySpelling[]>();
  readonly #dialect: Rules;
  readonly #paths: Paths;

  constructor(editor: IniEditor, dialect: Rules, paths: Paths) {
    this.#dialect = dialect;
    this.#paths = paths;
    // Where sections are only headings, as in php.ini, every line of a key gets the path of its first line.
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

  /** Normalizes a section's path, so that all its spellings are equal. git's subsections keep their case. */
  sectionId(path: readonly string[]): string {
    const { sectionNormalization, nesting } = this.#dialect;
    const names = path.map((name, index) =>
      index > 0 && nesting === "subsection" ? name : normalizeName(name, sectionNormalization),
    );
    return this.#paths.normalizeCase(this.#paths.join(names));
  }

  /** Normalizes a key's path, so that all its spellings are equal. Keys that differ only in case stay apart, as in a view. */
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
