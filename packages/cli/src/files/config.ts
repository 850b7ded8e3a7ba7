import { Config, type ConfigData, type ConfigOptions, type DialectName, type DumpOptions } from "@ini/config";
import type { CommandOptions } from "@ini/config/internal";
import { type Flags, UsageError } from "../arguments.js";
import { warn } from "../output.js";

/** Creates an empty configuration with the options that the flags ask for. */
export function createConfig(flags: Flags, overrides: ConfigOptions & CommandOptions = {}): Config {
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
      onWarning: warn,
      ...overrides,
    });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function parseEnvOf(flags: Flags): ConfigOptions["parseEnv"] {
  if (flags.raw) return false;
  return flags["expand-shell"] ? "shell" : undefined;
}

/** Calls `read` with interpolation turned off, so that no placeholder can cause a warning or an error. */
export function withoutInterpolation<Result>(config: Config, flags: Flags, read: () => Result): Result {
  config.withOptions({ parseEnv: false, parseVar: false });
  try {
    return read();
  } finally {
    config.withOptions({ parseEnv: parseEnvOf(flags), parseVar: flags["parse-var"] });
  }
}

/** Returns the data that `dump` would serialize. Without `resolve`, placeholders stay and a literal `${` is escaped. */
export function dumpedData(config: Config, options: DumpOptions): ConfigData {
  let dumped: ConfigData = {};
  const encode = (data: ConfigData): string => {
    dumped = data;
    return "";
  };
  config.addDriver({ name: "data", extensions: [], decode: () => ({}), encode }).dump("data", options);
  return dumped;
}
