import { grammarOf } from "@ini/parser/internal";
import type { Format } from "../format.js";
import { decodeIni } from "./decode.js";
import { editIni, iniTemplate } from "./edit.js";

/** INI, in the dialect that the options name. */
export const ini: Format = {
  name: "ini",
  extensions: [".ini", ".cfg", ".conf", ".cnf"],
  decode: decodeIni,
  edit: editIni,
  template: iniTemplate,

  traits(options) {
    const { parseEnv, inheritFrom, placeholders, lockSuffix } = grammarOf(options);
    return {
      kind: "ini",
      expansion: parseEnv ? "optOut" : "optIn",
      inherits: inheritFrom !== undefined,
      placeholders,
      lockSuffix,
    };
  },
};
