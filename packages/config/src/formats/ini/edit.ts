import { cannotWrite, IniEditor, repeatsMakeList, withoutReporting } from "@ini/parser/internal";
import type { ResolvedOptions } from "../../options.js";
import { rulesOf } from "../../programs/table.js";
import { isSame } from "../../store/comparing.js";
import type { ConfigData, ConfigValue } from "../../store/data.js";
import type { LoadedText } from "../../store/layer.js";
import { Paths } from "../../store/paths.js";
import { matchesKey, type Rules } from "../../store/rules.js";
import type { Depths, Difference } from "../format.js";
import { editOccurrences, isSectionList } from "./occurrences.js";
import { type KeySpelling, SpellingIndex } from "./spellings.js";

const GRAMMAR = ["delimiter", "inlineComment", "replaceNl", "bareKeys", "duplicates", "defSection"] as const;

/** Creates an editor for text that was already loaded. It repeats no warnings, and keeps the case of names. */
function editorOf(text: string, options: ResolvedOptions): IniEditor {
  return new IniEditor(text, { ...withoutReporting(options), ignoreCase: false });
}

/** Applies differences to INI text. New keys and sections copy their comments from the `others`. */
export function editIni(
  text: string,
  differences: Difference[],
  options: ResolvedOptions,
  others: LoadedText[],
): string {
  const iniEditor = new IniFileEditor(text, options, others);
  for (const difference of differences) iniEditor.apply(difference);
  return iniEditor.editor.toString();
}

/** Returns a loaded text without its directives, as the base for a dump, if its grammar matches these options. */
export function iniTemplate(loaded: LoadedText, options: ResolvedOptions): string | undefined {
  const isSameDialect = (loaded.options.dialect ?? "default") === (options.dialect ?? "default");
  const isSameGrammar = GRAMMAR.every((name) => String(loaded.options[name]) === String(options[name]));
  if (!isSameDialect || !isSameGrammar) return undefined;
  // A dump stands alone, so what was included is written out.
  const editor = editorOf(loaded.text, options);
  editor.dropDirectives();
  return editor.toString();
}

/** Applies differences to a document, choosing the section and key name under which each path is written. */
class IniFileEditor {
  readonly editor: IniEditor;
  readonly #dialect: Rules;
  readonly #paths: Paths;
  readonly #spellings: SpellingIndex;
  readonly #others: LoadedText[];
  #commented: { editor: IniEditor; spellings: SpellingIndex }[] | undefined;

  constructor(text: string, options: ResolvedOptions, others: LoadedText[]) {
    this.editor = editorOf(text, options);
    this.#dialect = rulesOf(options);
    this.#paths = new Paths(options);
    this.#spellings = new SpellingIndex(this.editor, this.#dialect, this.#paths);
    this.#others = others;
  }

  apply(difference: Difference): void {
    const spellings = this.#spellings;
    const { path } = difference;
    if (difference.kind === "set") {
      this.#set(difference);
    } else if (difference.kind === "remove") {
      for (const { section, key } of spellings.keys.get(spellings.keyId(path)) ?? [])
        this.editor.delete(section, key);
    } else if (difference.kind === "addMap") {
      this.#ensureSection(path);
    } else {
      for (const section of spellings.sections.get(spellings.sectionId(path)) ?? [])
        this.editor.delete(section);
      spellings.sections.delete(spellings.sectionId(path));
    }
  }

  #set({ path, value, previous, depths }: Difference & { kind: "set" }): void {
    const spellings = this.#spellings;
    const repeated = spellings.sections.get(spellings.sectionId(path));
    const isList = isSectionList(value) || (isSectionList(previous) && Array.isArray(value));
    if (isList && (repeated || this.#dialect.listSections?.test(this.#paths.join(path)))) {
      const before = isSectionList(previous) ? previous : [];
      const names = repeated ?? [this.#paths.join(path)];
      editOccurrences(this.editor, names, before, value as ConfigData[], (...args) => this.#setKey(...args));
      return;
    }
    const all = spellings.keys.get(spellings.keyId(path)) ?? [];
    const { section, key } = all.at(-1) ?? this.#chooseLocation(path, depths);
    const others = all.filter((other) => other.section !== section || other.key !== key);
    const isAnyList = Array.isArray(value) || Array.isArray(previous);
    const rest = isAnyList ? this.#keepLeadingItems(value, others) : value;
    this.#setKey(section, key, rest, all.length > 0 ? undefined : this.#commentOf(path, "key"));
  }

  /** A list may span several sections or spellings of its key. Keeps those with its first items, and returns the rest. */
  #keepLeadingItems(value: ConfigValue, others: KeySpelling[]): ConfigValue {
    let rest = value;
    for (const { section, key } of new Map(
      others.map((other) => [`${other.section}\n${other.key}`, other]),
    ).values()) {
      const lines = [this.editor.get(section, key) ?? []].flat();
      if (Array.isArray(rest) && rest.length > lines.length && isSame(rest.slice(0, lines.length), lines)) {
        rest = rest.slice(lines.length);
      } else {
        this.editor.delete(section, key);
      }
    }
    return rest;
  }

  #setKey(section: string, key: string, value: ConfigValue, comment?: string): void {
    const dialect = this.#dialect;
    let written = value;
    // A one-item list cannot be written as repeated keys, but `strings` reads a single value as one.
    if (Array.isArray(value) && value.length === 1 && !dialect.lists) {
      const [item = ""] = value;
      if (repeatsMakeList(dialect, key) || !/[,\n]|^$/.test(String(item))) written = item;
    }
    // An empty value that resets the key is kept, with the lines before it, since it also resets earlier files.
    const lines = [this.editor.get(section, key) ?? []].flat();
    const mayReset = dialect.emptyResets && !matchesKey(dialect.neverResets, { section, key });
    const reset = mayReset && value !== "" ? lines.lastIndexOf("") : -1;
    if (reset >= 0) written = [...lines.slice(0, reset + 1), ...[written].flat()];
    this.editor.set(section, key, written, { comment });
  }

  /** Chooses a new key's section: the deepest existing one, unless `depths` or the dialect calls for a deeper one. */
  #chooseLocation(path: string[], depths: Depths): KeySpelling {
    const paths = this.#paths;
    const { sectionDepth, nesting, realSections } = this.#dialect;
    const { sections } = this.#spellings;
    let found = path.length - 1;
    while (found > 0 && !sections.has(this.#spellings.sectionId(path.slice(0, found)))) found--;
    // PHP treats all that follows `[PATH=...]` as part of that section, so no ordinary heading can be appended.
    const isHeading = realSections?.test(path[0] as string) === false && found === 0;
    if (isHeading && [...sections.keys()].some((name) => realSections.test(name)))
      return { section: "", key: path.at(-1) as string };

    const longest = found === 0 || this.#nestsBelow(path.slice(0, found)) ? path.length - 1 : depths.loaded;
    const isOneName = found === 0 && nesting === "none" && !this.#dialect.quotes.startsWith("php");
    let depth = found;
    for (let deeper = found + 1; deeper < path.length; deeper++) {
      const isNamed = deeper === depths.section && sectionDepth > 0;
      // A numeric segment stays part of a new section's name, as in `[mariadb-10.11]`.
      const isVersion = depth > found && depth === deeper - 1 && /^\d+$/.test(path[depth] as string);
      const fits =
        isOneName || isVersion || paths.segmentsOfNames(path.slice(0, deeper)).length <= sectionDepth;
      if (isNamed || (deeper <= longest && fits)) depth = deeper;
    }
    const section = depth > 0 ? this.#ensureSection(path.slice(0, depth)) : "";
    return { section, key: paths.join(path.slice(depth)) };
  }

  /** Whether the document, or its dialect, has sections inside sections such as this one. */
  #nestsBelow(levels: string[]): boolean {
    const { separator } = this.#paths;
    if (this.#dialect.nesting === "subsection" || levels.length > 1) return true;
    // A file such as setup.cfg is shared by many tools, so only this tool's sections count.
    const start = this.#dialect.needsSection ? this.#spellings.sectionId(levels) + separator : "";
    return [...this.#spellings.sections.keys()].some((id) => id.startsWith(start) && id.includes(separator));
  }

  /** Returns the name of the section at these levels, and adds the section if it is missing. */
  #ensureSection(levels: string[]): string {
    const existing = this.#spellings.sections.get(this.#spellings.sectionId(levels))?.at(-1);
    if (existing) return existing;
    const name = this.#paths.join(levels);
    if (name === "") throw cannotWrite(name, "an INI section needs a name");
    this.editor.addSection(name, this.#commentOf(levels, "section"));
    return name;
  }

  /** Finds the first comment on a key or section in the other loaded texts. */
  #commentOf(path: string[], what: "key" | "section"): string | undefined {
    // Parsed lazily: only new keys and sections need comments, so most writes skip this.
    this.#commented ??= this.#others.map(({ text, options }) => {
      const editor = editorOf(text, options);
      return { editor, spellings: new SpellingIndex(editor, rulesOf(options), this.#paths) };
    });
    const comments = this.#commented.flatMap(({ editor, spellings }) => {
      if (what === "section")
        return (spellings.sections.get(spellings.sectionId(path)) ?? []).map((name) =>
          editor.commentOf(name),
        );
      return (spellings.keys.get(spellings.keyId(path)) ?? []).map(({ section, key }) =>
        editor.commentOf(section, key),
      );
    });
    return comments.find((comment) => comment !== undefined);
  }
}
