import {
  DEFAULT_SECTION,
  type GrammarOptions,
  grammarOf,
  type ParseOptions,
  readVariable,
} from "@ini/parser/internal";

/** The options that the inner modules read: all of `ConfigOptions` but `hook`, which names the public class. */
export interface Options extends Omit<ParseOptions, "noDefSection"> {
  /** A name for this instance, shown by `console.log`. */
  name?: string | undefined;
  /** Makes `set`, `delete`, `revert`, `setData` and `clearData` throw. Loads still work. */
  readonly?: boolean | undefined;
  /** Folds case in look-ups and merges. Names keep their first spelling. */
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
  /** The format of `loadStrings`, and of files whose extension says nothing: `"ini"`. */
  readFormat?: string | undefined;
  /** The format of `dump`, and of files written with such an extension: `"ini"`. */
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

/** The text that a value is to have in a file, if that is not the usual one. */
export type SpellingOf = (names: readonly string[], value: unknown) => string | undefined;

/** The options that only the command passes. */
export interface CommandOptions extends Pick<GrammarOptions, "rules"> {
  spellingOf?: SpellingOf;
  /** Whether a driver's file is another program's, in which `${NAME}` is plain text. */
  isPlainText?: boolean;
  /** Whether a value takes a placeholder's place even if that resolves to it. */
  replacesPlaceholders?: boolean;
}

/** Options with their defaults filled in. */
export type ResolvedOptions = Options & typeof DEFAULTS & CommandOptions;

/** Merges options into settings. An option given as `undefined` returns to its default. */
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

/** A variable of the configured environment. */
export function envVariable({ env = process.env }: Options, name: string): string | undefined {
  return readVariable(env, name);
}
