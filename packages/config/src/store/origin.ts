import type { Settings } from "../options.js";

/** Where a value came from, and what follows from that. */
export interface Origin {
  /** A path, a URL, `env:NAME`, `flag:--name` or `set`. */
  name: string;
  /** Whether its text is final, and so never expanded. */
  literal?: boolean;
  /** Whether its own programs read `${NAME}` from the environment. */
  parseEnv?: boolean;
  /** Whether `parseEnv` holds whatever the options say. */
  remote?: boolean;
  /** Whether it is the environment or a flag, which never reach a file. */
  transient?: boolean;
  /** Whether it is nested data, in which a path is a value or a map but not both. */
  structured?: boolean;
  /** Whether it is INI text, whose sections are listed as their headers name them. */
  isIni?: boolean;
  /** Whether its names were lower-cased, and so answer to any case. */
  caseless?: boolean;
}

/** The origin of what the application sets. */
export const SET: Origin = { name: "set", literal: true };

/** Whether `${NAME}` in this origin's text reads the environment. */
export function readsEnvironment(origin: Origin, settings: Settings): boolean {
  return !origin.literal && !!(origin.remote ? origin.parseEnv : (settings.parseEnv ?? origin.parseEnv));
}
