import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Config, ConfigOptions } from "@ini/config";
import { IniError, ParseError } from "@ini/parser/internal";
import type { Flags } from "./arguments.js";
import { createConfig } from "./files/config.js";
import { detectFile, type InputFile, open, readStdin } from "./files/open.js";
import { printError, write } from "./output.js";
import { PathError } from "./paths/resolve.js";
import { SpellingMap } from "./spellings.js";

/** Edits the loaded configuration. To cancel the edit, it returns an error message. */
export type EditCallback = (config: Config, file: InputFile, spellings: SpellingMap) => string | undefined;

// SOPS signs all the values of a file, the plain ones too.
const SOPS_SIGNATURE = /(?:\b|_)mac"?\s*[:=]\s*"?ENC\[AES256_GCM,/;

/** Loads a file, changes it, and saves it. `-` goes from standard input to output. */
export async function edit(file: string, flags: Flags, change: EditCallback): Promise<number> {
  if (file !== "-") return editFile(file, flags, change);
  const folder = mkdtempSync(join(tmpdir(), "ini-"));
  const path = join(folder, "stdin");
  try {
    writeFileSync(path, await readStdin());
    const status = await editFile(file, flags, change, path);
    if (status === 0) write(readFileSync(path));
    return status;
  } catch (error) {
    if (error instanceof IniError) error.message = error.message.replaceAll(path, "<stdin>");
    throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function editFile(file: string, flags: Flags, change: EditCallback, path = file): Promise<number> {
  const detected = detectFile(file, flags, file === "-" ? readFileSync(path, "utf8") : undefined);
  const { name, format, lookalike, text } = detected;
  if (lookalike) {
    const hint = lookalike.format
      ? `--format ${lookalike.format}, or else --format ini`
      : "--format ini if it is INI after all";
    throw new ParseError(
      [{ line: lookalike.line, column: 1, message: `${lookalike.message}; pass ${hint}` }],
      name,
    );
  }
  if (SOPS_SIGNATURE.test(text))
    return printError(`${name}: SOPS has encrypted and signed it; change it with sops set or sops edit`);

  const spellings = new SpellingMap();
  const load = async (options: ConfigOptions): Promise<[Config, InputFile]> => {
    const editOptions = { spellingOf: spellings.find, replacesPlaceholders: true };
    const config = createConfig(flags, { ...options, ...editOptions });
    return [config, await open(config, detected, flags, () => config.loadExistsByFormat(format, path))];
  };
  // Included files can override an edit, so they are loaded if possible. They may be missing or invalid here.
  const loadWithoutIncludes = (): Promise<[Config, InputFile]> => load({ include: () => undefined });
  const [config, opened] = await (file === "-" ? loadWithoutIncludes() : load({}).catch(loadWithoutIncludes));
  try {
    const problem = change(config, opened, spellings);
    if (problem) return printError(`${file}: ${problem}`);
  } catch (error) {
    if (error instanceof PathError) return printError(`${file}: ${error.message}`);
    throw error;
  }
  config.save(path);
  return 0;
}
