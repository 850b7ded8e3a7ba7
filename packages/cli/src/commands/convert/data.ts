import type { Config, ConfigData, DumpOptions } from "@ini/config";
import type { Flags } from "../../arguments.js";

/** The data that `dump` would write: unless it is resolved, with its placeholders, and with text like them escaped. */
export function dumpedData(config: Config, options: DumpOptions): ConfigData {
  let dumped: ConfigData = {};
  const encode = (data: ConfigData): string => {
    dumped = data;
    return "";
  };
  config.addDriver({ name: "data", extensions: [], decode: () => ({}), encode }).dump("data", options);
  return dumped;
}

/** Looks at a configuration while it fills no placeholders, so that none of them can warn or fail. */
export function unfilled<Result>(config: Config, flags: Flags, look: () => Result): Result {
  config.withOptions({ parseEnv: false, parseVar: false });
  const result = look();
  const parseEnv = flags["expand-shell"] ? "shell" : undefined;
  config.withOptions({ parseEnv: flags.raw ? false : parseEnv, parseVar: flags["parse-var"] });
  return result;
}
