import { editJson } from "../../json/edit.js";
import { locateJson } from "../../json/tree.js";
import { printFile } from "../../json-printer.js";

/** Writing JSON5, and finding its lines. */
export default function json5Writing() {
  return { editJson, locateJson, printFile };
}
