import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { IniError, isRecord, quote } from "@ini/base";
import type { Config } from "@ini/config";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { configFor, dialectOf, formatOf, keyOf, readStdin } from "../files.js";
import { removeItems } from "../items.js";
import { caution, complain } from "../output.js";

/** `ini set`. */
export const set: Command = {
  usage: "FILE KEY VALUE",
  summary: "edit a file in place, creating it if need be",
  example: "ini set php.ini memory_limit 512M",
  operands: [3, 3],
  options: [...READING, "raw", "section", "add", "all"],
  async run([file = "", key = "", value], flags) {
    if (key === "") throw new UsageError("KEY is empty");
    if (flags.add && flags.all) throw new UsageError("give --add or --all, not both");
    const dialect = dialectOf(file, flags);
    // npm's own `config set` writes a placeholder as it is typed.
    const raw = flags.raw || (dialect === "npm" && !flags["expand-shell"]);
    const duplicates = flags.all ? "array" : flags.duplicates;
    return edit(file, { ...flags, raw, duplicates }, (config) => {
      const path = keyOf(key, flags);
      const held = config.exists(path) ? config.explain(path)?.raw : undefined;
      // git has keys beside subsections of their names, such as `color.diff`.
      const mayBeBoth = dialect === "git" && (key.includes(".") || flags.section !== undefined);
      if (isRecord(held) && !mayBeBoth) return `${quote(key)} is a section; name a key in it`;
      if (Array.isArray(held) && held.length > 1 && !flags.add && !flags.all) {
        caution(
          `${file}: all ${held.length} values of ${quote(key)} are replaced; pass --add to add one, or --all to confirm`,
        );
      }
      config.set(flags.add && !key.endsWith("[]") ? `${key}[]` : key, value, flags.section);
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

/** Loads a file, lets `change` edit it or name a problem, and saves it. `-` goes from standard input to output. */
async function edit(
  file: string,
  flags: Flags,
  change: (config: Config) => string | undefined,
): Promise<number> {
  const format = formatOf(file, flags);
  if (format !== "ini" && format !== "env") {
    throw new UsageError(`only INI and .env files can be edited, and ${file} is ${format}`);
  }
  const piped = file === "-" ? await readStdin() : undefined;
  // What the file includes need not exist on this machine, or be valid. Where it is, it can overrule an edit.
  const alone = (): Config => configFor(flags, { include: () => undefined });
  let config: Config;
  try {
    config = piped ? alone().loadSources(format, piped) : configFor(flags).loadExistsByFormat(format, file);
  } catch (error) {
    if (piped || !(error instanceof IniError)) throw error;
    config = alone().loadExistsByFormat(format, file);
  }
  const problem = change(config);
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
