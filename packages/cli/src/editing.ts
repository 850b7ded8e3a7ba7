import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Config, ConfigOptions } from "@ini/config";
import { IniError, ParseError } from "@ini/parser/internal";
import type { Flags } from "./arguments.js";
import { kindOf, type Opened, open } from "./files/open.js";
import { configFor } from "./files/options.js";
import { readStdin } from "./files/stdin.js";
import { complain, write } from "./output.js";
import { PathError } from "./paths/follow.js";
import { Spellings } from "./spellings.js";

/** Edits a configuration, or names a problem. */
export type Edit = (config: Config, file: Opened, spellings: Spellings) => string | undefined;

// SOPS signs all the values of a file, the plain ones too.
const SOPS_SIGNATURE = /(?:\b|_)mac"?\s*[:=]\s*"?ENC\[AES256_GCM,/;

/** Loads a file, changes it, and saves it. `-` goes from standard input to output. */
export async function edit(file: string, flags: Flags, change: Edit): Promise<number> {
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

async function editFile(file: string, flags: Flags, change: Edit, path = file): Promise<number> {
  const kind = kindOf(file, flags, file === "-" ? readFileSync(path, "utf8") : undefined);
  const { name, format, lookalike, text } = kind;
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
    return complain(`${name}: SOPS has encrypted and signed it; change it with sops set or sops edit`);

  const spellings = new Spellings();
  const load = async (options: ConfigOptions): Promise<[Config, Opened]> => {
    const config = configFor(flags, { ...options, spellingOf: spellings.find, replacesPlaceholders: true });
    return [config, await open(config, kind, flags, () => config.loadExistsByFormat(format, path))];
  };
  // What the file includes need not exist on this machine, or be valid. Where it is, it can overrule an edit.
  const alone = (): Promise<[Config, Opened]> => load({ include: () => undefined });
  const [config, opened] = await (file === "-" ? alone() : load({}).catch(alone));
  try {
    const problem = change(config, opened, spellings);
    if (problem) return complain(`${file}: ${problem}`);
  } catch (error) {
    if (error instanceof PathError) return complain(`${file}: ${error.message}`);
    throw error;
  }
  config.save(path);
  return 0;
}
