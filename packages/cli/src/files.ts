import { resolve } from "node:path";
import { Config, type ConfigOptions, type DialectName, type Driver, LimitError } from "@ini/config";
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
      ignoreCase: flags["ignore-case"],
      parseEnv: parseEnvOf(flags),
      filename: "<stdin>",
      onWarning: cautionWithFlags,
      ...more,
    });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function parseEnvOf(flags: Flags): ConfigOptions["parseEnv"] {
  if (flags.raw) return false;
  return flags["expand-shell"] ? "shell" : undefined;
}

/** Writes a library's warning, with the command's flag in place of the option that it names. */
export function cautionWithFlags(message: string): void {
  caution(message.replace(/set \w+: "shell"/, "pass --expand-shell").replace("set mode ", "pass --mode "));
}

/** The format that a file is read in: `--format`, or else what its name says. */
export function formatOf(file: string, flags: Flags): string {
  return flags.format ?? fileTypeOf(resolve(file)).format ?? "ini";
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

/** Loads files, later ones winning. `-` is standard input. */
export async function loadAll(config: Config, files: string[], flags: Flags): Promise<Config> {
  for (const file of files) {
    const format = formatOf(file, flags);
    await addFormat(config, format);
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
