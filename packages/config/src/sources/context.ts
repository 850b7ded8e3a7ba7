import { SourceError } from "@ini/base";
import type { Format, Formats } from "../formats/registry.js";
import type { Settings } from "../options.js";

/** What a source is read with. It keeps the settings of the call that loaded it, for every reload. */
export interface Context {
  settings: Settings;
  formats: Formats;
}

/** The format of this name, for reading the source of that one. */
export function formatFor({ formats }: Context, format: string, source: string): Format {
  return formats.named(format, (problem) => new SourceError(`${source}: ${problem}`));
}
