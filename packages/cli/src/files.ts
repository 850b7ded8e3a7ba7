import { basename, extname } from "node:path";
import { Config, type ConfigOptions, type DialectName, type Driver, LimitError } from "@ini/config";
import dotenv from "@ini/dotenv";
import { type Flags, UsageError } from "./arguments.js";
import { caution } from "./output.js";

const STDIN_LIMIT = 64 * 2 ** 20;

const yaml = (): Promise<{ default: Driver }> => import("@ini/config/yaml");
const hcl = (): Promise<{ default: Driver }> => import("@ini/config/hcl");
const env: Driver = {
  name: "env",
  extensions: [],
  decode: (text) => dotenv.parse(text, { onWarning: caution }),
};

/** How to get each format's driver, by name and extension. INI and JSON need none. */
const DRIVERS = new Map<string, (() => Promise<{ default: Driver }>) | undefined>([
  ["ini", undefined],
  ["json", undefined],
  ["jsonc", undefined],
  ["json5", () => import("@ini/config/json5")],
  ["yaml", yaml],
  ["yml", yaml],
  ["toml", () => import("@ini/config/toml")],
  ["properties", () => import("@ini/config/properties")],
  ["hcl", hcl],
  ["tfvars", hcl],
  ["env", async () => ({ default: env })],
]);

/** An empty configuration with the options that the flags ask for. */
export function configFor(flags: Flags, more: ConfigOptions = {}): Config {
  try {
    if (flags.encoding) new TextDecoder(flags.encoding);
    return new Config({
      dialect: flags.dialect as DialectName | undefined,
      encoding: flags.encoding,
      parseVar: flags["parse-var"],
      ignoreCase: flags["ignore-case"],
      parseEnv: flags.raw ? false : undefined,
      filename: "<stdin>",
      onWarning: caution,
      ...more,
    });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** The format that a file is read in: `--format`, or else what its name says. */
export function formatOf(file: string, flags: Flags): string {
  const extension = extname(file).slice(1).toLowerCase();
  return (
    flags.format ?? (DRIVERS.has(extension) ? extension : /^\.env(\.|$)/.test(basename(file)) ? "env" : "ini")
  );
}

/** Loads the driver of a format, if it needs one. */
export async function addFormat(config: Config, format: string): Promise<void> {
  if (!DRIVERS.has(format))
    throw new UsageError(`unknown format "${format}"; use one of ${[...DRIVERS.keys()].join(", ")}`);
  const driver = await DRIVERS.get(format)?.();
  if (driver) config.addDriver(driver.default);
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
