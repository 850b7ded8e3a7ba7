import { cannotWrite } from "@ini/parser/internal";
import type { ConfigData } from "../../../store/data.js";
import type { Change } from "../../driver.js";
import { applyChanges, collectAdditions } from "../../editor/apply-changes.js";
import { Draft } from "../../editor/draft.js";
import { EntryEditor, printAssignment } from "../../editor/entry-editor.js";
import type { Addition, DocumentField, EntryList, FormatEditor, PairSpan } from "../../editor/types.js";
import { isPlainMap } from "../../verbatim.js";
import { aboveComments, nodeAt, outline, type TomlNode } from "./outline.js";
import { isTabular, printKey, printSections, readsAs } from "./printer.js";
import { printLike } from "./style.js";

const STYLE = { padding: "" };
// Comment lines followed by an empty line or the end of the file. They belong to the section above them.
const CLOSING_COMMENTS = /(?:[ \t]*#[^\n]*\n)+(?=[ \t]*\n|$)/y;

/** Applies changes to a TOML text. `data` is the parsed text. */
export function editToml(text: string, data: ConfigData, changes: readonly Change[]): string {
  const editor = new TomlEditor(new Draft(text));
  applyChanges(data, changes, editor);
  return editor.finish();
}

class TomlEditor implements FormatEditor {
  readonly readsAs = readsAs;
  readonly #draft: Draft;
  readonly #entries: EntryEditor;
  readonly #root: TomlNode;
  /** New sections are inserted last, so that new keys at the same position come before their headers. */
  readonly #sections: { at: number; text: string }[] = [];

  constructor(draft: Draft) {
    this.#draft = draft;
    this.#entries = new EntryEditor(draft);
    this.#root = outline(draft.text);
  }

  canHold(field: DocumentField, value: unknown): boolean {
    if (this.#nodeOf(field).value) return true;
    if (Array.isArray(field.value) && Array.isArray(value) && value.some(isPlainMap) && !isTabular(value)) {
      throw cannotWrite(field.path.join("."), "a list that is written with [[headers]] holds only tables");
    }
    return isTabular(value) && Array.isArray(value) === Array.isArray(field.value);
  }

  replace(field: DocumentField, value: unknown): void {
    const old = this.#nodeOf(field).value;
    if (old) this.#draft.replace(...old.range, printLike(this.#draft.text, old, value, field.path));
  }

  remove(field: DocumentField): void {
    const cut = ({ value, entry, section, children }: TomlNode, isInSection: boolean): void => {
      if (section) this.#draft.remove(section.start, section.end);
      if (!value) for (const child of children.values()) cut(child, isInSection || section !== undefined);
      else if (entry && !isInSection) this.#entries.remove(entry.entryList, entry);
    };
    cut(this.#nodeOf(field), false);
  }

  add(parent: DocumentField, additions: Addition[], { isEmpty }: { isEmpty: boolean }): void {
    const node = this.#nodeOf(parent);
    const { entryList, prefix, entry } = node;
    if (Array.isArray(parent.value)) {
      for (const addition of additions) this.#addItem(parent, node, addition);
    } else if (entryList && prefix && isEmpty) {
      this.#entries.add(entryList, entry, `${printAssignment(this.#draft.text, prefix, entry)}{}`);
    } else if (entryList) {
      this.#addKeys(parent, node, entryList, additions);
    } else if (isEmpty || additions.length > 0) {
      const table = collectAdditions(parent, additions);
      this.#addSections(this.#endOf(node), printSections(table, parent.path, STYLE));
    }
  }

  finish(): string {
    this.#entries.finish();
    for (const { at, text } of this.#sections) this.#draft.insert(at, text);
    const text = this.#draft.toString();
    return this.#draft.text === "" ? text.trimStart() : text;
  }

  #addItem(list: DocumentField, node: TomlNode, { key, value, after }: Addition): void {
    const { text } = this.#draft;
    const path = [...list.path, key];
    const previous = after && this.#nodeOf(after);
    const first = node.children.get(0);
    if (node.entryList) {
      const model = (previous ?? first)?.value;
      this.#entries.add(node.entryList, previous?.entry, printLike(text, oneLine(model), value, path));
    } else if (previous) {
      this.#addSections(this.#endOf(previous), printSections(value, path, STYLE));
    } else if (first?.section) {
      const at = aboveComments(text, first.section.start);
      this.#sections.push({ at, text: `${printSections(value, path, STYLE).join("\n")}\n` });
    }
  }

  #addKeys(table: DocumentField, node: TomlNode, list: EntryList<PairSpan>, additions: Addition[]): void {
    if (additions.length === 0) return;
    const { text } = this.#draft;
    const last = node.prefix ? node.entry : list.entries.at(-1);
    const values = Array.from(node.children.values(), (child) => child.value);
    const lastString = values.findLast((value) => value?.type === "TOMLValue" && value.kind === "string");
    const hasInlineTables = values.some((value) => value?.type === "TOMLInlineTable");
    const takesHeaders = list.separatedBy === "lines" && !node.prefix && !hasInlineTables;
    const end = this.#endOf(node);
    for (const { key, value } of additions) {
      const path = [...table.path, key];
      if (takesHeaders && isTabular(value)) {
        this.#addSections(end, printSections(value, path, STYLE));
        continue;
      }
      const name = (node.prefix ? `${node.prefix}.` : "") + printKey(String(key));
      const line = printAssignment(text, name, last) + printLike(text, oneLine(lastString), value, path);
      this.#entries.add(list, last, line);
    }
  }

  #addSections(at: number, sections: string[]): void {
    for (const section of sections) this.#sections.push({ at, text: `\n${section}` });
  }

  /** Finds the end of a table's last section. A header inserted there stays in the same item of any enclosing `[[list]]`. */
  #endOf(node: TomlNode): number {
    const { text } = this.#draft;
    if (node === this.#root) return text.length;
    const nodes = [node];
    let end = 0;
    for (const { section, value, children } of nodes) {
      end = Math.max(end, section?.end ?? 0);
      if (!value) for (const child of children.values()) nodes.push(child);
    }
    CLOSING_COMMENTS.lastIndex = end;
    return CLOSING_COMMENTS.test(text) ? CLOSING_COMMENTS.lastIndex : end;
  }

  #nodeOf({ path }: DocumentField): TomlNode {
    return nodeAt(this.#root, path) as TomlNode;
  }
}

/** Rejects a multi-line string as the model for a new entry, since indenting the entry would change the string. */
function oneLine(model: TomlNode["value"]): TomlNode["value"] {
  return model?.type === "TOMLValue" && model.kind === "string" && model.multiline ? undefined : model;
}
