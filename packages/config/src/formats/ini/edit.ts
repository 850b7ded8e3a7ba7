import { refusal, silenced } from "@ini/base";
import { type Dialect, Editor, grammarOf } from "@ini/parser/internal";
import type { ConfigValue } from "../../layer/data.js";
import type { LoadedText } from "../../layer/layer.js";
import { Paths } from "../../layer/paths.js";
import type { Settings } from "../../settings.js";
import type { Difference } from "../format.js";
import { type Spelling, Spellings } from "./spellings.js";

const GRAMMAR = ["delimiter", "inlineComment", "replaceNl", "bareKeys", "duplicates", "defSection"] as const;

/** Options for editing text that was loaded: silent, and with names as they are written. */
function quietly(options: Settings): Settings {
  return { ...silenced(options), ignoreCase: false };
}

/** Makes the differences in INI text. */
export function editIni(
  text: string,
  differences: Difference[],
  options: Settings,
  others: LoadedText[],
): string {
  const editing = new Editing(text, options, others);
  for (const difference of differences) editing.apply(difference);
  return editing.editor.toString();
}

/** A loaded text without its directives, if it has the grammar that these options ask for. */
export function iniTemplate(loaded: LoadedText, options: Settings): string | undefined {
  const isSameDialect = (loaded.options.dialect ?? "default") === (options.dialect ?? "default");
  const isSameGrammar = GRAMMAR.every((name) => String(loaded.options[name]) === String(options[name]));
  if (!isSameDialect || !isSameGrammar) return undefined;
  // A dump stands alone, so what was included is written out.
  const editor = new Editor(loaded.text, quietly(options));
  editor.dropDirectives();
  return editor.toString();
}

/** Says in which section, and under which name, each path of a document is written. */
class Editing {
  readonly editor: Editor;
  readonly #dialect: Dialect;
  readonly #paths: Paths;
  readonly #spellings: Spellings;
  readonly #others: LoadedText[];
  #commented: { editor: Editor; spellings: Spellings }[] | undefined;

  constructor(text: string, options: Settings, others: LoadedText[]) {
    this.editor = new Editor(text, quietly(options));
    this.#dialect = grammarOf(options);
    this.#paths = new Paths(options);
    this.#spellings = new Spellings(this.editor, this.#dialect, this.#paths);
    this.#others = others;
  }

  apply(difference: Difference): void {
    const { sections, keys } = this.#spellings;
    const id = this.#spellings.idOf(difference.path);
    if (difference.kind === "set") {
      this.#set(difference.path, difference.value);
    } else if (difference.kind === "remove") {
      for (const { section, key } of keys.get(id) ?? []) this.editor.delete(section, key);
    } else if (difference.kind === "addMap") {
      this.#open(difference.path);
    } else {
      for (const section of sections.get(id) ?? []) this.editor.delete(section);
      sections.delete(id);
    }
  }

  #set(path: string[], value: ConfigValue): void {
    const spelled = this.#spellings.keys.get(this.#spellings.idOf(path))?.at(-1);
    const { section, key } = spelled ?? this.#place(path);
    // Repeats cannot spell a list of one, but `strings` reads a lone item as that.
    const isLone =
      Array.isArray(value) &&
      value.length === 1 &&
      !this.#dialect.lists &&
      !/[,\n]|^$/.test(String(value[0]));
    const comment = spelled ? undefined : this.#commentOf(path, "key");
    this.editor.set(section, key, isLone ? value[0] : value, { comment });
  }

  /** A new key goes into the nearest section that the document has, or that the dialect may open. */
  #place(path: string[]): Spelling {
    const paths = this.#paths;
    for (let depth = path.length - 1; depth > 0; depth--) {
      const levels = path.slice(0, depth);
      const isThere = this.#spellings.sections.has(this.#spellings.idOf(levels));
      if (isThere || paths.stepsIn(levels).length <= this.#dialect.sectionDepth) {
        return { section: this.#open(levels), key: paths.join(path.slice(depth)) };
      }
    }
    return { section: "", key: paths.join(path) };
  }

  /** The name of the section at these levels, which is added if need be. */
  #open(levels: string[]): string {
    const spelled = this.#spellings.sections.get(this.#spellings.idOf(levels))?.at(-1);
    if (spelled) return spelled;
    const name = this.#paths.join(levels);
    if (name === "") throw refusal(name, "an INI section needs a name");
    this.editor.addSection(name, this.#commentOf(levels, "section"));
    return name;
  }

  /** The comment that a key or section has in the first of the other texts that gives it one. */
  #commentOf(path: string[], what: "key" | "section"): string | undefined {
    // Only what is new to the document asks, so most writes need not read the texts again.
    this.#commented ??= this.#others.map(({ text, options }) => {
      const editor = new Editor(text, quietly(options));
      return { editor, spellings: new Spellings(editor, grammarOf(options), this.#paths) };
    });
    const id = this.#spellings.idOf(path);
    const comments = this.#commented.flatMap(({ editor, spellings }) => {
      if (what === "section") return (spellings.sections.get(id) ?? []).map((name) => editor.commentOf(name));
      return (spellings.keys.get(id) ?? []).map(({ section, key }) => editor.commentOf(section, key));
    });
    return comments.find((comment) => comment !== undefined);
  }
}
