import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { type Config, type ConfigOptions, LimitError } from "@ini/config";
import { fileTypeOf, type Lookalike, lookalikeOf } from "@ini/config/internal";
import { formatLocation, MAX_BYTES } from "@ini/parser/internal";
import type { Flags } from "../arguments.js";
import { warn } from "../output.js";
import { addFormat, type DriverReport } from "./drivers.js";
import { isThirdParty } from "./third-party.js";

/** What is known about a file before it is loaded, from the flags, its name and its text. */
export interface FileInfo {
  /** The name to show in messages: the path, or `<stdin>`. */
  name: string;
  format: string;
  /** Whether INI is only assumed, because neither the flags nor the name give a format. */
  isGuess: boolean;
  /** The other format that the text resembles, if the file is still read as INI. */
  lookalike: Lookalike | undefined;
  /** Whether `${...}` is plain text, because the file belongs to another program. */
  isPlainText: boolean;
  /** The content, decoded as UTF-8. It is empty for a pipe, which can be read only once. */
  text: string;
}

/** A file that has been loaded. */
export interface InputFile extends FileInfo, DriverReport {}

/** The format of a file: `--format`, or else the one that its name implies. */
export function formatOf(file: string, flags: Flags): string {
  return flags.format ?? fileTypeOf(resolve(file)).format ?? "ini";
}

/** The dialect that an INI file is read in, if it is not the default. */
export function dialectOf(file: string, flags: Flags): string | undefined {
  return flags.dialect ?? fileTypeOf(resolve(file)).options.dialect;
}

/** Detects a file's format. For standard input, the caller must pass the text. */
export function detectFile(file: string, flags: Flags, text = peekText(file)): FileInfo {
  const name = file === "-" ? "<stdin>" : file;
  const iniOption = flags.dialect ?? flags.delimiter ?? flags["bare-keys"];
  const isUnknown = (flags.format ?? fileTypeOf(resolve(file)).format ?? iniOption) === undefined;
  const lookalike = isUnknown ? lookalikeOf(text, file) : undefined;
  const isPlainText = !flags.resolve && !flags["expand-shell"] && isThirdParty(file, text);
  if (!lookalike?.format || lookalike.mayBeIni) {
    return { name, format: formatOf(file, flags), isGuess: isUnknown, lookalike, isPlainText, text };
  }
  const { format, line, message } = lookalike;
  warn(`${formatLocation(name, line)}: ${message}, and is read so; pass --format ${format} to confirm`);
  return { name, format, isGuess: false, lookalike: undefined, isPlainText, text };
}

/** Sets up the driver and the options that a file needs, and then calls `load`. */
export async function open(
  config: Config,
  info: FileInfo,
  flags: Flags,
  load: () => void,
): Promise<InputFile> {
  const report = await addFormat(config, info.format);
  const onError = flags["skip-bad-lines"] ? warnOfSkippedLine(info.name) : undefined;
  config.withOptions({ onError, isPlainText: info.isPlainText } as ConfigOptions);
  load();
  return { ...info, ...report };
}

/** Loads files, later ones overriding earlier ones. `-` is standard input. */
export async function loadAll(config: Config, files: string[], flags: Flags): Promise<InputFile[]> {
  const opened: InputFile[] = [];
  for (const file of files) {
    const input = file === "-" ? await readStdin() : undefined;
    const info = detectFile(file, flags, input && new TextDecoder().decode(input));
    const load = (): unknown => {
      if (input) return config.loadSources(info.format, input);
      return info.isGuess ? config.loadFiles(file) : config.loadFilesByFormat(info.format, file);
    };
    opened.push(await open(config, info, flags, load));
  }
  return opened;
}

/** Reads a regular file for format detection. Errors are ignored, because the real load reports them. */
function peekText(file: string): string {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size <= MAX_BYTES ? new TextDecoder().decode(readFileSync(file)) : "";
  } catch {
    return "";
  }
}

function warnOfSkippedLine(name: string): ConfigOptions["onError"] {
  return (issue) => warn(`${issue.file ?? name}:${issue.line}:${issue.column}: skipped: ${issue.message}`);
}

const STDIN_LIMIT = 64 * 2 ** 20;

export async function readStdin(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > STDIN_LIMIT) throw new LimitError(`<stdin>: larger than ${STDIN_LIMIT} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
