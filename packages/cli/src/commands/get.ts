import castArray from "lodash-es/castArray.js";
import { type Command, READING } from "../arguments.js";
import { configFor, keyOf, loadAll } from "../files.js";
import { print, toJson } from "../output.js";

/** `ini get`. */
export const get: Command = {
  usage: "FILE KEY",
  summary: "print a value, or a section as JSON",
  example: "ini get app.ini db.port",
  operands: [2, 2],
  options: [...READING, "raw", "json", "section"],
  async run([file = "", given = ""], flags) {
    const key = keyOf(given, flags);
    const config = await loadAll(configFor(flags), [file], flags);
    // For a key that is missing, mustString throws with the nearest key as a hint.
    const value = config.exists(key) ? config.get(key) : config.mustString(key);
    if (flags.json || !castArray(value).every(isScalar)) return print(toJson(value));
    return print(Array.isArray(value) ? config.strings(key).join("\n") : config.string(key));
  },
};

function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null || value instanceof Date;
}
