import { Config, type ConfigOptions, type DialectName } from "@ini/config";
import type { CommandOptions } from "@ini/config/internal";
import { type Flags, UsageError } from "../arguments.js";
import { caution } from "../output.js";

/** An empty configuration with the options that the flags ask for. */
export function configFor(flags: Flags, more: ConfigOptions & CommandOptions = {}): Config {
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

function parseEnvOf(flags: Flags): ConfigOptions["parseEnv"] {
  if (flags.raw) return false;
  return flags["expand-shell"] ? "shell" : undefined;
}

/** Looks at a configuration while it fills no placeholders, so that none of them can warn or fail. */
export function unfilled<Result>(config: Config, flags: Flags, look: () => Result): Result {
  config.withOptions({ parseEnv: false, parseVar: false });
  try {
    return look();
  } finally {
    config.withOptions({ parseEnv: parseEnvOf(flags), parseVar: flags["parse-var"] });
  }
}
