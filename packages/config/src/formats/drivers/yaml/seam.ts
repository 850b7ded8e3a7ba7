import { edit } from "./write/edit.js";
import { encode } from "./write/printer.js";

/** Writing YAML. */
export default function yamlWriting() {
  return { edit, encode };
}
