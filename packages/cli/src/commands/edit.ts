import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { quote } from "@ini/base";
import type { Config } from "@ini/config";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { configFor, formatOf, readStdin } from "../files.js";
import { complain } from "../output.js";

/** `ini set`. */
export const set: Command = {
  usage: "FILE KEY VALUE",
  summary: "edit a file in place, creating it if need be",
  example: "ini set php.ini PHP.memory_limit 512M",
  operands: [3, 3],
  options: [...READING, "raw"],
  async run([file = "", key = "", value], flags) {
    if (key === "") throw new UsageError("KEY is empty");
    return edit(file, flags, (config) => {
      const isSection = config.sections().includes(key) && !config.keys().includes(key);
      if (isSection) return `${quote(key)} is a section; name a key in it`;
      config.set(key, value);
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
  options: READING,
  async run([file = "", key = ""], flags) {
    return edit(file, flags, (config) => (config.delete(key) ? undefined : `${quote(key)} is not set`));
  },
};

/** Loads a file, lets `change` edit it or name a problem, and saves it. `-` goes from standard input to output. */
async function edit(
  file: string,
  flags: Flags,
  change: (config: Config) => string | undefined,
): Promise<number> {
  const format = formatOf(file, flags);
  if (format !== "ini" && format !== "env")
    throw new UsageError(`only INI and .env files can be edited, and ${file} is ${format}`);
  // Only the named file is edited, so what it includes need not exist on this machine.
  const config = configFor(flags, { include: () => undefined });
  const piped = file === "-" ? await readStdin() : undefined;
  const problem = change(piped ? config.loadSources(format, piped) : config.loadExistsByFormat(format, file));
  if (problem) return complain(`${file}: ${problem}`);
  if (piped) process.stdout.write(savedCopy(config, piped, format));
  else config.save(file);
  return 0;
}

function savedCopy(config: Config, bytes: Uint8Array, format: string): Uint8Array {
  const folder = mkdtempSync(join(tmpdir(), "ini-"));
  const path = join(folder, `stdin.${format}`);
  try {
    writeFileSync(path, bytes);
    config.save(path);
    return readFileSync(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
