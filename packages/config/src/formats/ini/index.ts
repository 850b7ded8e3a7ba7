import { rulesOf } from "../../programs/table.js";
import type { Format } from "../format.js";
import { decodeIni } from "./decode.js";

/** INI, in the dialect that the options name. */
export const ini: Format = {
  name: "ini",
  extensions: [".ini", ".cfg", ".conf", ".cnf"],
  keepsText: true,
  decode: decodeIni,

  traits(options) {
    const { parseEnv, inheritFrom, placeholders, lockSuffix } = rulesOf(options);
    const interpolation = parseEnv ? "optOut" : "optIn";
    return { kind: "ini", interpolation, inherits: inheritFrom !== undefined, placeholders, lockSuffix };
  },
};
