import type { DecodeOptions } from "../common/index.js";
import { checkOptions, DECODE_RULES, getOwn, type OptionRules, warn } from "../common/index.js";
import { type Dialect, type DialectName, dialects } from "./dialects.js";

/** A file that `include` supplies. */
export interface IncludedFile {
  filename: string;
  content: string | Uint8Array;
}

/** Returns the content for an include's path, which is resolved against the including file. `undefined` skips it. */
export type Include = (
  path: string,
  directive: {
    /** The including file. */
    from: string | undefined;
    /** Whether the directive is `!includedir`, to which the answer is a list of files. */
    directory: boolean;
    /** The extensions that the dialect takes from a directory. */
    extensions: readonly string[];
  },
) => string | Uint8Array | readonly IncludedFile[] | undefined;

/** How INI text is read and written. An option overrides the dialect's setting. */
export interface ParseOptions extends DecodeOptions {
  /** The INI dialect to read and write. */
  dialect?: DialectName | undefined;
  /** The name for the keys before the first header: `"__default"`. */
  defSection?: string | undefined;
  /** Puts those keys at the top of the result instead. */
  noDefSection?: boolean | undefined;
  /** Lower-cases section and key names. */
  ignoreCase?: boolean | undefined;
  /** What separates a key from its value. The first one found on a line counts. */
  delimiter?: string | readonly string[] | undefined;
  /** Whether a comment may follow a value. */
  inlineComment?: boolean | undefined;
  /** Reads `\n` in a value as a line break. */
  replaceNl?: boolean | undefined;
  /** Reads a lone name as `"true"`. */
  bareKeys?: boolean | undefined;
  /** What a repeated key means. */
  duplicates?: "last" | "array" | "error" | undefined;
  /** Supplies included files. Without it a directive is an error. */
  include?: Include | undefined;
}

/** `ParseOptions` plus overrides of the dialect's rules, which the files of a known program may need. */
export interface GrammarOptions extends ParseOptions {
  rules?: Partial<Dialect> | undefined;
}

/** The type of each `ParseOptions` field, for `checkOptions`. `grammarOf` checks those marked `"any"`. */
export const PARSE_RULES: OptionRules<ParseOptions> = {
  dialect: "any",
  defSection: "string",
  noDefSection: "boolean",
  ignoreCase: "boolean",
  delimiter: "any",
  inlineComment: "boolean",
  replaceNl: "boolean",
  bareKeys: "boolean",
  duplicates: "any",
  include: "function",
  ...DECODE_RULES,
};

const warned = new Set<string>();

/** Warns of unknown or invalid options. Without `onWarning`, each warning is given once per process. */
export function checkParseOptions(call: string, options: ParseOptions): void {
  checkOptions(call, options, PARSE_RULES, (message) => {
    if (options.onWarning || !warned.has(message)) warn(options, message);
    warned.add(message);
  });
}

/** The default for `defSection`. */
export const DEFAULT_SECTION = "__default";

/** Kinds of first character: one that starts a comment, and one that may start something other than a plain key. */
export const IS_COMMENT = 1;
export const IS_SPECIAL = 2;

/** A dialect with the options applied, ready for the scanner. */
export interface Grammar extends Dialect {
  ignoreCase: boolean;
  replaceNl: boolean;
  /** The delimiters in the order that they are tried. */
  longestFirst: string[];
  /** Whether a line without special characters is just its trimmed key and value. */
  hasPlainLines: boolean;
  hasEscapes: boolean;
  /** The markers of inline comments, and whether any needs no space before it. */
  markers: string[];
  commentsAnywhere: boolean;
  /** `IS_COMMENT`, `IS_SPECIAL` or 0 for each ASCII character. */
  firstCharKinds: Uint8Array;
}

const ONE_LINE = /^[^\r\n]+$/;
const grammars = new WeakMap<Partial<Dialect>, Grammar>();

/** The grammar that these options describe. */
export function grammarOf(options: GrammarOptions): Grammar {
  const dialect = getOwn(dialects, options.dialect ?? "default");
  if (!dialect) {
    throw new TypeError(
      `unknown dialect "${options.dialect}"; use one of ${Object.keys(dialects).join(", ")}`,
    );
  }
  const { delimiter, inlineComment, bareKeys, duplicates, ignoreCase, replaceNl } = options;
  const hasOverride = (delimiter ?? inlineComment ?? bareKeys ?? duplicates) !== undefined;
  const { rules = dialect } = options;
  if (hasOverride || ignoreCase || replaceNl) return compile({ ...dialect, ...rules }, options);
  const grammar = grammars.get(rules) ?? compile({ ...dialect, ...rules }, options);
  grammars.set(rules, grammar);
  return grammar;
}

function compile(dialect: Dialect, options: ParseOptions): Grammar {
  const delimiters = [options.delimiter ?? dialect.delimiters].flat();
  if (delimiters.length === 0 || !delimiters.every((delimiter) => ONE_LINE.test(delimiter))) {
    throw new TypeError("a delimiter needs at least one character, and no line break");
  }
  const duplicates = options.duplicates ?? dialect.duplicates;
  if (!["last", "array", "error"].includes(duplicates)) {
    throw new TypeError(`duplicates is "last", "array" or "error", not "${duplicates}"`);
  }
  const inlineComments = inlineCommentsOf(dialect, options);
  const firstCharKinds = new Uint8Array(128);
  for (const opener of [...dialect.comments, "[", "!", '"', "'"]) {
    const isWholeMarker = opener.length === 1 && dialect.comments.includes(opener);
    firstCharKinds[opener.charCodeAt(0)] = isWholeMarker ? IS_COMMENT : IS_SPECIAL;
  }
  const { ignoreCase = false, replaceNl = false, bareKeys = dialect.bareKeys } = options;
  return {
    ...dialect,
    delimiters,
    duplicates,
    inlineComments,
    bareKeys,
    ignoreCase,
    replaceNl,
    firstCharKinds,
    hasEscapes: Object.keys(dialect.escapes).length > 0,
    markers: Object.keys(inlineComments),
    commentsAnywhere: Object.values(inlineComments).includes("anywhere"),
    longestFirst: delimiters.toSorted((one, other) => other.length - one.length),
    hasPlainLines: dialect.quotes === "wrapping" && !ignoreCase && !replaceNl,
  };
}

function inlineCommentsOf(dialect: Dialect, { inlineComment }: ParseOptions): Dialect["inlineComments"] {
  if (inlineComment === false) return {};
  const hasOwn = Object.keys(dialect.inlineComments).length > 0;
  return inlineComment && !hasOwn ? dialects.default.inlineComments : dialect.inlineComments;
}

/** Whether a header of this name means the top level. */
export function isTopLevel(section: string, options: ParseOptions): boolean {
  const name = options.defSection ?? DEFAULT_SECTION;
  if (section === "" || section === name) return true;
  return options.ignoreCase ? section.toLowerCase() === name.toLowerCase() : false;
}
