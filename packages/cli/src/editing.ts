import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { IniError } from "@ini/base";
import type { Config, ConfigOptions } from "@ini/config";
import type { Flags } from "./arguments.js";
import { configFor, prepare, readStdin } from "./files.js";
import { complain } from "./output.js";
import { Spellings } from "./spellings.js";

/** Edits a configuration, or names a problem. */
export type Edit = (config: Config, format: string, spellings: Spellings) => string | undefined;

/** Loads a file, changes it, and saves it. `-` goes from standard input to output. */
export async function edit(file: string, flags: Flags, change: Edit): Promise<number> {
  if (file !== "-") return editFile(file, flags, change);
  const folder = mkdtempSync(join(tmpdir(), "ini-"));
  const path = join(folder, "stdin");
  try {
    writeFileSync(path, await readStdin());
    const status = await editFile(file, flags, change, path);
    if (status === 0) process.stdout.write(readFileSync(path));
    return status;
  } catch (error) {
    if (error instanceof IniError) error.message = error.message.replaceAll(path, "<stdin>");
    throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function editFile(file: string, flags: Flags, change: Edit, path = file): Promise<number> {
  const spellings = new Spellings();
  const load = async (options: ConfigOptions): Promise<[Config, string]> => {
    const config = configFor(flags, { ...options, spellingOf: spellings.find } as ConfigOptions);
    const format = await prepare(config, file, flags);
    return [config.loadExistsByFormat(format, path), format];
  };
  // What the file includes need not exist on this machine, or be valid. Where it is, it can overrule an edit.
  const alone = (): Promise<[Config, string]> => load({ include: () => undefined });
  const [config, format] = await (file === "-" ? alone() : load({}).catch(alone));
  const problem = change(config, format, spellings);
  if (problem) return complain(`${file}: ${problem}`);
  config.save(path);
  return 0;
}
