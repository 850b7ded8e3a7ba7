import type { Config, ConfigData, DumpOptions } from "@ini/config";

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
