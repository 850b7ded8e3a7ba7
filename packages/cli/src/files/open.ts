import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Config, ConfigOptions } from "@ini/config";
import { fileTypeOf, type Lookalike, lookalikeOf } from "@ini/config/internal";
import { formatLocation, MAX_BYTES } from "@ini/parser/internal";
import type { Flags } from "../arguments.js";
import { caution } from "../output.js";
import { addFormat, type Findings } from "./drivers.js";
import { isAnothers } from "./owners.js";
import { readStdin } from "./stdin.js";

/** What a file is, by the flags, its name and a glance at its text. */
export interface Kind {
  /** As messages name it. */
  name: string;
  format: string;
  /** Whether it is INI only because nothing says otherwise. */
  isGuess: boolean;
  /** What it looks like instead, if it is still taken for INI. */
  lookalike: Lookalike | undefined;
  /** Whether it is another program's, in which `${...}` is plain text. */
  isPlainText: boolean;
  /** Its text as UTF-8. That of a pipe is empty, since it can be read only once. */
  text: string;
}

/** A file that has been loaded. */
export interface Opened extends Kind, Findings {}

/** The format of a file: `--format`, or else what its name says. */
export function formatOf(file: string, flags: Flags): string {
  return flags.format ?? fileTypeOf(resolve(file)).format ?? "ini";
}

/** The dialect that an INI file is read in, if it is not the default. */
export function dialectOf(file: string, flags: Flags): string | undefined {
  return flags.dialect ?? fileTypeOf(resolve(file)).options.dialect;
}

/** What a file is. The text of standard input has to be given. */
export function kindOf(file: string, flags: Flags, text = glanceAt(file)): Kind {
  const name = file === "-" ? "<stdin>" : file;
  const isUnknown =
    (flags.format ??
      fileTypeOf(resolve(file)).format ??
      flags.dialect ??
      flags.delimiter ??
      flags["bare-keys"]) === undefined;
  const lookalike = isUnknown ? lookalikeOf(text, file) : undefined;
  const isPlainText = !flags.resolve && !flags["expand-shell"] && isAnothers(file, text);
  if (!lookalike?.format || lookalike.isDoubtful) {
    return { name, format: formatOf(file, flags), isGuess: isUnknown, lookalike, isPlainText, text };
  }
  const { format, line, message } = lookalike;
  caution(`${formatLocation(name, line)}: ${message}, and is read so; pass --format ${format} to confirm`);
  return { name, format, isGuess: false, lookalike: undefined, isPlainText, text };
}

/** Has `load` load a file of some kind, with the driver and the options that it needs. */
export async function open(config: Config, kind: Kind, flags: Flags, load: () => void): Promise<Opened> {
  const findings = await addFormat(config, kind.format);
  const onError = flags["skip-bad-lines"] ? skipping(kind.name) : undefined;
  config.withOptions({ onError, isPlainText: kind.isPlainText } as ConfigOptions);
  load();
  return { ...kind, ...findings };
}

/** Loads files, later ones winning. `-` is standard input. */
export async function loadAll(config: Config, files: string[], flags: Flags): Promise<Opened[]> {
  const opened: Opened[] = [];
  for (const file of files) {
    const input = file === "-" ? await readStdin() : undefined;
    const kind = kindOf(file, flags, input && new TextDecoder().decode(input));
    const load = (): unknown => {
      if (input) return config.loadSources(kind.format, input);
      return kind.isGuess ? config.loadFiles(file) : config.loadFilesByFormat(kind.format, file);
    };
    opened.push(await open(config, kind, flags, load));
  }
  return opened;
}

/** A regular file's text. Whatever is wrong with the file is for its load to say. */
function glanceAt(file: string): string {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size <= MAX_BYTES ? new TextDecoder().decode(readFileSync(file)) : "";
  } catch {
    return "";
  }
}

/** Warns of each bad line of a file. */
function skipping(name: string): ConfigOptions["onError"] {
  return (issue) => caution(`${issue.file ?? name}:${issue.line}:${issue.column}: skipped: ${issue.message}`);
}
