import { SourceError } from "@ini/parser/internal";
import type { Format } from "../formats/format.js";
import type { ErrorFactory, Formats } from "../formats/registry.js";
import type { ResolvedOptions } from "../options.js";

/** What reading a source needs. Every reload uses the options of the call that first loaded it. */
export interface SourceContext {
  options: ResolvedOptions;
  formats: Formats;
  /** Gives a warning once. */
  warn(message: string): void;
}

/** Looks up a format by name. If it is unknown, the error names the source. */
export function formatFor({ formats }: SourceContext, format: string, source: string): Format {
  return formats.named(format, sourceErrorFactory(source));
}

/** Returns a factory for errors that start with the source's name. */
export function sourceErrorFactory(source: string): ErrorFactory {
  return (problem) => new SourceError(`${source}: ${problem}`);
}
