import { Editor, grammarOf } from "@ini/parser/internal";
import type { Format } from "../format.js";
import { decodeIni } from "./decode.js";
import { editIni, quietly } from "./edit.js";

const GRAMMAR = ["delimiter", "inlineComment", "replaceNl", "bareKeys", "duplicates", "defSection"] as const;

/** INI, in the dialect that the options name. */
export const ini: Format = {
  name: "ini",
  extensions: [".ini", ".cfg", ".conf", ".cnf"],
  decode: decodeIni,
  edit: editIni,

  traits(options) {
    const { parseEnv, inheritFrom } = grammarOf(options);
    return { kind: "ini", expansion: parseEnv ? "optOut" : "optIn", inherits: inheritFrom !== undefined };
  },

  template(loaded, options) {
    const isSameDialect = (loaded.options.dialect ?? "default") === (options.dialect ?? "default");
    const isSameGrammar = GRAMMAR.every((name) => String(loaded.options[name]) === String(options[name]));
    if (!isSameDialect || !isSameGrammar) return undefined;
    // A dump stands alone, so what was included is written out.
    const editor = new Editor(loaded.text, quietly(options));
    editor.dropDirectives();
    return editor.toString();
  },
};
