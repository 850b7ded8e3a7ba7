import { SourceError } from "@ini/parser/internal";
import type { Format } from "../formats/format.js";
import type { ErrorFactory, Formats } from "../formats/registry.js";
import type { ResolvedOptions } from "../options.js";

/** What a source is read with. It keeps the settings of the call that loaded it, for every reload. */
export interface SourceContext {
  options: ResolvedOptions;
  formats: Formats;
  /** Gives a warning once. */
  warn(message: string): void;
}

/** The format of this name, for reading the source of that one. */
export function formatFor({ formats }: SourceContext, format: string, source: string): Format {
  return formats.named(format, failureOf(source));
}

/** Makes the error for a source whose format is not there. */
export function failureOf(source: string): ErrorFactory {
  return (problem) => new SourceError(`${source}: ${problem}`);
}
