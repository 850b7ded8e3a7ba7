import {
  DEFAULT_SECTION,
  type GrammarOptions,
  grammarOf,
  type ParseOptions,
  readVariable,
} from "@ini/parser/internal";

/** The options that internal modules read: all of `ConfigOptions` except `hook`, whose type refers to `Config`. */
export interface Options extends Omit<ParseOptions, "noDefSection"> {
  /** A name for this instance, shown by `console.log`. */
  name?: string | undefined;
  /** Makes `set`, `delete`, `revert`, `setData` and `clearData` throw. Loads still work. */
  readonly?: boolean | undefined;
  /** Ignores case in look-ups and merges. Names keep their first spelling. */
  ignoreCase?: boolean | undefined;
  /** Whether `${NAME}` reads the environment. By default each file's dialect decides. `"shell"` adds a shell's syntax. */
  parseEnv?: boolean | "shell" | undefined;
  /** Whether `%(name)s` reads another key. */
  parseVar?: boolean | undefined;
  /** What opens a reference: `"%("`. */
  varOpen?: string | undefined;
  /** What closes a reference: `")s"`. */
  varClose?: string | undefined;
  /** What separates the names in a key path: `"."`. */
  sectionSep?: string | undefined;
  /** Whether `[a.b]` nests inside `a`: true. */
  subsections?: boolean | undefined;
  /** The static property that holds a class's tags: `"ini"`. */
  tagName?: string | undefined;
  /** The format of `loadStrings`, and of files with an unknown extension: `"ini"`. */
  readFormat?: string | undefined;
  /** The format of `dump`, and of files written with an unknown extension: `"ini"`. */
  dumpFormat?: string | undefined;
  /** The environment: `process.env`. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
}

const DEFAULTS = {
  defSection: DEFAULT_SECTION,
  varOpen: "%(",
  varClose: ")s",
  sectionSep: ".",
  tagName: "ini",
  readFormat: "ini",
  dumpFormat: "ini",
};

/** Returns the text to write for a value, or `undefined` to serialize it as usual. */
export type SpellingOf = (names: readonly string[], value: unknown) => string | undefined;

/** The options that only the `ini` command passes. */
export interface CommandOptions extends Pick<GrammarOptions, "rules"> {
  spellingOf?: SpellingOf;
  /** Whether a file that a driver reads belongs to another program, so that `${NAME}` in it is plain text. */
  isPlainText?: boolean;
  /** Whether a new value replaces a placeholder even if the placeholder resolves to that value. */
  replacesPlaceholders?: boolean;
}

/** Options with their defaults filled in. */
export type ResolvedOptions = Options & typeof DEFAULTS & CommandOptions;

/** Applies changes to the current options, and validates them. An option given as `undefined` returns to its default. */
export function resolveOptions(current: Options, changes: Options): ResolvedOptions {
  const given = Object.entries({ ...current, ...changes }).filter(
    ([, value]) => value !== undefined && value !== null,
  );
  const options: ResolvedOptions = { ...DEFAULTS, ...Object.fromEntries(given) };
  for (const name of ["sectionSep", "varOpen", "varClose"] as const) {
    if (options[name] === "") throw new TypeError(`${name} cannot be empty`);
  }
  if (given.length > 0) grammarOf(options);
  return options;
}

/** Reads a variable from the `env` option, or from `process.env` by default. */
export function envVariable({ env = process.env }: Options, name: string): string | undefined {
  return readVariable(env, name);
}
