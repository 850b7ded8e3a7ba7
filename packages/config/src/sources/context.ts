import { SourceError } from "@ini/parser/internal";
import type { Format } from "../formats/format.js";
import type { Fail, Formats } from "../formats/registry.js";
import type { Settings } from "../settings.js";

/** What a source is read with. It keeps the settings of the call that loaded it, for every reload. */
export interface Context {
  settings: Settings;
  formats: Formats;
  /** Gives a warning once. */
  warn(message: string): void;
}

/** The format of this name, for reading the source of that one. */
export function formatFor({ formats }: Context, format: string, source: string): Format {
  return formats.named(format, failureOf(source));
}

/** Makes the error for a source whose format is not there. */
export function failureOf(source: string): Fail {
  return (problem) => new SourceError(`${source}: ${problem}`);
}
