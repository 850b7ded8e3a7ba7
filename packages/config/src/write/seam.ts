import { dump } from "./dump.js";
import { save } from "./save.js";
import { writeToFile } from "./whole.js";

/** Dumps and files. */
export default function writing() {
  return { dump, save, writeToFile };
}
