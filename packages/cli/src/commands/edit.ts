import type { Config } from "@ini/config";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { configFor, formatOf, loadAll } from "../files.js";
import { complain } from "../output.js";

/** `ini set`. */
export const set: Command = {
  usage: "FILE KEY VALUE",
  summary: "edit an INI file in place, creating it if need be",
  example: "ini set php.ini PHP.memory_limit 512M",
  operands: [3, 3],
  options: [...READING, "raw"],
  async run([file = "", key = "", value], flags) {
    if (key === "") throw new UsageError("KEY is empty");
    const config = await open(file, flags);
    if (config.sections().includes(key) && !config.keys().includes(key)) {
      return complain(`${file}: "${key}" is a section; name a key in it`);
    }
    return finish(config.set(key, value), file);
  },
};

/** `ini del`. */
export const del: Command = {
  usage: "FILE KEY",
  summary: "remove a key or a section from an INI file",
  example: "ini del .gitconfig alias.co",
  operands: [2, 2],
  options: READING,
  async run([file = "", key = ""], flags) {
    const config = await open(file, flags);
    return config.delete(key) ? finish(config, file) : complain(`${file}: "${key}" is not set`);
  },
};

async function open(file: string, flags: Flags): Promise<Config> {
  const format = formatOf(file, flags);
  if (format !== "ini") throw new UsageError(`only INI files can be edited, and ${file} is ${format}`);
  // Only the named file is edited, so what it includes need not exist on this machine.
  const config = configFor(flags, { include: () => undefined });
  return file === "-" ? loadAll(config, [file], flags) : config.loadExistsByFormat("ini", file);
}

function finish(config: Config, file: string): number {
  if (file === "-") config.dumpTo(process.stdout);
  else config.save(file);
  return 0;
}
