import { quote } from "@ini/base";
import { type Command, READING, UsageError } from "../arguments.js";
import { edit } from "../editing.js";
import { dialectOf, keyOf } from "../files.js";
import { removeItems } from "../items.js";
import { problemOf, warnOfSurprises } from "../surprises.js";
import { fromJson, isTyped, typedLike } from "../typing.js";

/** `ini set`. */
export const set: Command = {
  usage: "FILE KEY VALUE",
  summary: "edit a file in place, creating it if need be",
  example: "ini set php.ini memory_limit 512M",
  operands: [3, 3],
  options: [...READING, "raw", "section", "add", "all", "json"],
  async run([file = "", key = "", text = ""], flags) {
    if (key === "") throw new UsageError("KEY is empty");
    if (flags.add && flags.all) throw new UsageError("give --add or --all, not both");
    if (flags.json) fromJson(text);
    const dialect = dialectOf(file, flags);
    // npm's own `config set` writes a placeholder as it is typed.
    const raw = flags.raw || (dialect === "npm" && !flags["expand-shell"]);
    const duplicates = flags.all ? "array" : flags.duplicates;
    return edit(file, { ...flags, raw, duplicates }, (config, format, spellings) => {
      const path = keyOf(key, flags);
      const held = config.exists(path) ? config.explain(path)?.raw : undefined;
      const isAdding = flags.add || key.endsWith("[]");
      const setting = { file, key, text, format, held, isAdding, flags: { ...flags, dialect, raw } };
      const problem = problemOf(config, setting);
      if (problem) return problem;
      warnOfSurprises(setting);
      const old = Array.isArray(held) ? held.at(-1) : held;
      const value = flags.json ? fromJson(text) : typedLike(old, text, format, key);
      spellings.note([path].flat().map(String), value, text);
      const isItem = flags.json ? isAdding : !isAdding && Array.isArray(held) && isTyped(format);
      config.set(
        flags.add && !key.endsWith("[]") ? `${key}[]` : key,
        isItem ? [value] : value,
        flags.section,
      );
      return undefined;
    });
  },
};

/** `ini del`. */
export const del: Command = {
  usage: "FILE KEY",
  summary: "remove a key or a section from a file",
  example: "ini del .gitconfig alias.co",
  operands: [2, 2],
  options: [...READING, "section", "value"],
  async run([file = "", given = ""], flags) {
    // Items are compared as they are written.
    return edit(file, { ...flags, raw: true }, (config) => {
      const key = config.exists(keyOf(given, flags)) ? given : given.replace(/(?<=.)\[\]$/, "");
      const path = keyOf(key, flags);
      if (!config.exists(path)) return `${quote(key)} is not set`;
      if (flags.value !== undefined)
        return removeItems(config, path, flags.value, dialectOf(file, flags))
          ? undefined
          : `${quote(key)} has no such item`;
      return config.delete(path) ? undefined : `${quote(key)} is not set here, but inherited`;
    });
  },
};
