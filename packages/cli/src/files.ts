import { resolve } from "node:path";
import { quote } from "@ini/base";
import { Config, type ConfigOptions, type DialectName, type Driver, type Key, LimitError } from "@ini/config";
import { FILE_TYPES, fileTypeOf, typeNamed } from "@ini/config/internal";
import { type Flags, UsageError } from "./arguments.js";
import { caution } from "./output.js";

const STDIN_LIMIT = 64 * 2 ** 20;

/** An empty configuration with the options that the flags ask for. */
export function configFor(flags: Flags, more: ConfigOptions = {}): Config {
  try {
    if (flags.encoding) new TextDecoder(flags.encoding);
    return new Config({
      dialect: flags.dialect as DialectName | undefined,
      encoding: flags.encoding,
      parseVar: flags["parse-var"],
      duplicates: flags.duplicates as ConfigOptions["duplicates"],
      delimiter: flags.delimiter,
      bareKeys: flags["bare-keys"],
      subsections: flags["no-subsections"] ? false : undefined,
      ignoreCase: flags["ignore-case"],
      parseEnv: parseEnvOf(flags),
      filename: "<stdin>",
      onWarning: caution,
      ...more,
    });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** Warns of each bad line of a file. */
function skipping(file: string): ConfigOptions["onError"] {
  const name = file === "-" ? "<stdin>" : file;
  return (issue) => caution(`${issue.file ?? name}:${issue.line}:${issue.column}: skipped: ${issue.message}`);
}

function parseEnvOf(flags: Flags): ConfigOptions["parseEnv"] {
  if (flags.raw) return false;
  return flags["expand-shell"] ? "shell" : undefined;
}

/** The format that a file is read in: `--format`, or else what its name says. */
export function formatOf(file: string, flags: Flags): string {
  return flags.format ?? fileTypeOf(resolve(file)).format ?? "ini";
}

/** The dialect that an INI file is read in, if it is not the default. */
export function dialectOf(file: string, flags: Flags): string | undefined {
  return flags.dialect ?? fileTypeOf(resolve(file)).options.dialect;
}

/** KEY as a path or, with `--section`, as one literal key of that section. */
export function keyOf(key: string, { section }: Flags): Key {
  if (section === undefined) return key;
  return section === "" ? [key] : [section, key];
}

/** Warns of each key that a file repeats, where only the last repeat counts. */
export function warnOfDroppedRepeats(config: Config): void {
  for (const key of config.keys()) {
    const about = config.explain(key, { redact: true });
    const dropped = about?.overridden.find(({ source, raw }) => source === about.source && raw !== "");
    if (!about?.line || !dropped) continue;
    const cure = "remove one, or pass --duplicates array to keep all";
    caution(`${about.source}:${about.line}: ${quote(key)} drops its repeat on line ${dropped.line}; ${cure}`);
  }
}

/** Loads the driver of a format, if it needs one. */
export async function addFormat(config: Config, format: string): Promise<void> {
  const type = typeNamed(format);
  if (!type) {
    const known = FILE_TYPES.flatMap(({ extensions }) => extensions ?? []);
    throw new UsageError(`unknown format "${format}"; use one of ${known.join(", ")}`);
  }
  if (!type.driver) return;
  const driver: { default: Driver } = await import(`@ini/config/${type.format}`);
  config.addDriver(driver.default);
}

/** Readies a configuration for a file, and gives the file's format. */
export async function prepare(config: Config, file: string, flags: Flags): Promise<string> {
  const format = formatOf(file, flags);
  await addFormat(config, format);
  if (flags["skip-bad-lines"]) config.withOptions({ onError: skipping(file) });
  return format;
}

/** Loads files, later ones winning. `-` is standard input. */
export async function loadAll(config: Config, files: string[], flags: Flags): Promise<Config> {
  for (const file of files) {
    const format = await prepare(config, file, flags);
    if (file === "-") config.loadSources(format, await readStdin());
    else config.loadFilesByFormat(format, file);
  }
  return config;
}

/** All of standard input. */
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
