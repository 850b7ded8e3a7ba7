import { cannotWrite } from "@ini/parser/internal";
import type { ConfigData } from "../../../store/data.js";
import type { Change } from "../../driver.js";
import { Draft } from "../../editor/draft.js";
import { type Addition, type Editor, type Field, madeOf, revise } from "../../editor/revision.js";
import { assignment, Runs } from "../../editor/runs.js";
import { isPlainMap } from "../../spellings.js";
import { aboveComments, outline, type Place, placeAt } from "./outline.js";
import { isTabular, printKey, printSections, spells } from "./printer.js";
import { printLike } from "./respell.js";

const STYLE = { padding: "" };
// Comment lines followed by an empty line or the end of the file. They belong to the section above them.
const CLOSING_COMMENTS = /(?:[ \t]*#[^\n]*\n)+(?=[ \t]*\n|$)/y;

/** Applies changes to a TOML text. `data` is the parsed text. */
export function editToml(text: string, data: ConfigData, changes: readonly Change[]): string {
  const editor = new TomlEditor(new Draft(text));
  revise(data, changes, editor);
  return editor.finish();
}

class TomlEditor implements Editor {
  readonly spells = spells;
  readonly #draft: Draft;
  readonly #runs: Runs;
  readonly #root: Place;
  /** New sections are inserted last, so that new keys at the same position come before their headers. */
  readonly #sections: { at: number; text: string }[] = [];

  constructor(draft: Draft) {
    this.#draft = draft;
    this.#runs = new Runs(draft);
    this.#root = outline(draft.text);
  }

  canHold(field: Field, value: unknown): boolean {
    if (this.#placeOf(field).value) return true;
    if (Array.isArray(field.value) && Array.isArray(value) && value.some(isPlainMap) && !isTabular(value)) {
      throw cannotWrite(field.path.join("."), "a list that is written with [[headers]] holds only tables");
    }
    return isTabular(value) && Array.isArray(value) === Array.isArray(field.value);
  }

  replace(field: Field, value: unknown): void {
    const old = this.#placeOf(field).value;
    if (old) this.#draft.replace(...old.range, printLike(this.#draft.text, old, value, field.path));
  }

  remove(field: Field): void {
    const cut = ({ value, entry, section, children }: Place, isInSection: boolean): void => {
      if (section) this.#draft.remove(section.start, section.end);
      if (!value) for (const child of children.values()) cut(child, isInSection || section !== undefined);
      else if (entry && !isInSection) this.#runs.remove(entry.run, entry);
    };
    cut(this.#placeOf(field), false);
  }

  add(holder: Field, additions: Addition[], { isEmpty }: { isEmpty: boolean }): void {
    const place = this.#placeOf(holder);
    const { run, prefix, entry } = place;
    if (Array.isArray(holder.value)) {
      for (const addition of additions) this.#addItem(holder, place, addition);
    } else if (run && prefix && isEmpty) {
      this.#runs.add(run, entry, `${assignment(this.#draft.text, prefix, entry)}{}`);
    } else if (run) {
      this.#addKeys(holder, place, run, additions);
    } else if (isEmpty || additions.length > 0) {
      this.#addSections(this.#endOf(place), printSections(madeOf(holder, additions), holder.path, STYLE));
    }
  }

  finish(): string {
    this.#runs.finish();
    for (const { at, text } of this.#sections) this.#draft.insert(at, text);
    const text = this.#draft.toString();
    return this.#draft.text === "" ? text.trimStart() : text;
  }

  #addItem(list: Field, place: Place, { key, value, after }: Addition): void {
    const { text } = this.#draft;
    const path = [...list.path, key];
    const previous = after && this.#placeOf(after);
    const first = place.children.get(0);
    if (place.run) {
      const model = (previous ?? first)?.value;
      this.#runs.add(place.run, previous?.entry, printLike(text, oneLine(model), value, path));
    } else if (previous) {
      this.#addSections(this.#endOf(previous), printSections(value, path, STYLE));
    } else if (first?.section) {
      const at = aboveComments(text, first.section.start);
      this.#sections.push({ at, text: `${printSections(value, path, STYLE).join("\n")}\n` });
    }
  }

  #addKeys(table: Field, place: Place, run: NonNullable<Place["run"]>, additions: Addition[]): void {
    if (additions.length === 0) return;
    const { text } = this.#draft;
    const last = place.prefix ? place.entry : run.entries.at(-1);
    const values = Array.from(place.children.values(), (child) => child.value);
    const lastString = values.findLast((value) => value?.type === "TOMLValue" && value.kind === "string");
    const hasInlineTables = values.some((value) => value?.type === "TOMLInlineTable");
    const takesHeaders = run.partedBy === "lines" && !place.prefix && !hasInlineTables;
    const end = this.#endOf(place);
    for (const { key, value } of additions) {
      const path = [...table.path, key];
      if (takesHeaders && isTabular(value)) {
        this.#addSections(end, printSections(value, path, STYLE));
        continue;
      }
      const name = (place.prefix ? `${place.prefix}.` : "") + printKey(String(key));
      const line = assignment(text, name, last) + printLike(text, oneLine(lastString), value, path);
      this.#runs.add(run, last, line);
    }
  }

  #addSections(at: number, sections: string[]): void {
    for (const section of sections) this.#sections.push({ at, text: `\n${section}` });
  }

  /** Finds the end of a table's last section. A header inserted there stays in the same item of any enclosing `[[list]]`. */
  #endOf(place: Place): number {
    const { text } = this.#draft;
    if (place === this.#root) return text.length;
    const places = [place];
    let end = 0;
    for (const { section, value, children } of places) {
      end = Math.max(end, section?.end ?? 0);
      if (!value) for (const child of children.values()) places.push(child);
    }
    CLOSING_COMMENTS.lastIndex = end;
    return CLOSING_COMMENTS.test(text) ? CLOSING_COMMENTS.lastIndex : end;
  }

  #placeOf({ path }: Field): Place {
    return placeAt(this.#root, path) as Place;
  }
}

/** Rejects a multi-line string as the model for a new entry, since indenting the entry would change the string. */
function oneLine(model: Place["value"]): Place["value"] {
  return model?.type === "TOMLValue" && model.kind === "string" && model.multiline ? undefined : model;
}
