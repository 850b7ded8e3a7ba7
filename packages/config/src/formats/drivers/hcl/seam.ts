import { editHcl } from "./editor.js";
import { printHcl } from "./printer.js";

/** Writing HCL. */
export default function hclWriting() {
  return { editHcl, printHcl };
}
