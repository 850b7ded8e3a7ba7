import { quote } from "@ini/parser/internal";
import { type Command, READING } from "../arguments.js";
import { edit } from "../editing.js";
import { dialectOf } from "../files/open.js";
import { removeItems } from "../items.js";
import { follow } from "../paths/follow.js";
import { isTyped } from "../typing.js";

/** `ini del`. */
export const del: Command = {
  usage: "FILE KEY",
  summary: "remove a key or a section from a file",
  example: "ini del .gitconfig alias.co",
  operands: [2, 2],
  options: [...READING, "section", "value"],
  async run([name = "", given = ""], flags) {
    // Items are compared as they are written.
    return edit(name, { ...flags, raw: true }, (config, file) => {
      const { key, names, inside, isAdding } = follow(config, file, given, flags);
      if (names.join("") === "" || inside.length > 0 || !config.exists(key))
        return `${quote(given)} is not set`;
      if (isAdding && isTyped(file.format) && !Array.isArray(config.get(key)))
        return `${quote(given)} is no list`;
      if (flags.value !== undefined) {
        const hasItem = removeItems(config, key, flags.value, dialectOf(name, flags));
        return hasItem ? undefined : `${quote(given)} has no such item`;
      }
      return config.delete(key) ? undefined : `${quote(given)} is not set here, but inherited`;
    });
  },
};
