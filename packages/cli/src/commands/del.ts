import { quote } from "@ini/parser/internal";
import { type Command, READ_OPTIONS } from "../arguments.js";
import { edit } from "../editing.js";
import { dialectOf } from "../files/open.js";
import { removeItems } from "../list-items.js";
import { resolveKey } from "../paths/resolve.js";
import { isTyped } from "../value-types.js";

export const del: Command = {
  usage: "FILE KEY",
  summary: "remove a key or a section from a file",
  example: "ini del .gitconfig alias.co",
  operands: [2, 2],
  options: [...READ_OPTIONS, "section", "value"],
  async run([name = "", keyText = ""], flags) {
    // Items are compared as they are written.
    return edit(name, { ...flags, raw: true }, (config, file) => {
      const { key, names, pending, isAppend } = resolveKey(config, file, keyText, flags);
      if (names.join("") === "" || pending.length > 0 || !config.exists(key))
        return `${quote(keyText)} is not set`;
      if (isAppend && isTyped(file.format) && !Array.isArray(config.get(key)))
        return `${quote(keyText)} is no list`;
      if (flags.value !== undefined) {
        const hasItem = removeItems(config, key, flags.value, dialectOf(name, flags));
        return hasItem ? undefined : `${quote(keyText)} has no such item`;
      }
      return config.delete(key) ? undefined : `${quote(keyText)} is not set here, but inherited`;
    });
  },
};
