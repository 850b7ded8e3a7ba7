import { editToml } from "./editor.js";
import { locateInToml } from "./outline.js";
import { printToml } from "./printer.js";

/** Writing TOML, and finding its lines, which take a second parser. */
export default function tomlWriting() {
  return { editToml, locateInToml, printToml };
}
