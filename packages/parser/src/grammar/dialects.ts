/** A rule for entries that a program could not read back. It applies when all of its patterns match. */
export interface Unwritable {
  /** Matches `section.key`. */
  path?: RegExp;
  value?: RegExp;
  message: string;
}

/** The syntax rules of one INI dialect, which the scanner and the writer follow. */
export interface Dialect {
  /** What starts a comment at a line's start. The first is the one that gets written. */
  comments: readonly string[];
  /** Where each marker starts a comment after text: anywhere, after a space, or between spaces. */
  inlineComments: Readonly<Record<string, "anywhere" | "afterSpace" | "spaced">>;
  /** Matches a header from its `[`, capturing the name and perhaps a quoted subsection. */
  header: RegExp;
  /** Whether whitespace around a section's name is trimmed. */
  trimHeader: boolean;
  /** Whether `[A][B]` is the section `A.B`. */
  chainedHeaders?: boolean;
  /** Whether a repeated section replaces the earlier one instead of merging with it. */
  replaceSections: boolean;
  /** Whether the dialect's own program requires every key to be in a section. */
  needsSection: boolean;
  delimiters: readonly string[];
  /** The pattern that a key must match, and a description of it for the error message. */
  keyRule?: { pattern: RegExp; message: string };
  quotedKeys: boolean;
  /** Matches annotations that are removed from a key's name, such as KDE's `[$i]`. */
  keyMarks?: RegExp;
  /** Matches a line that is an entry without a delimiter, as `%include path` is, and captures its key. */
  commands?: RegExp;
  /** Matches keys that make the program unset an earlier value. Reading one gives a warning. */
  removals?: RegExp;
  /** The keys that the program takes only without a value. */
  flagKeys?: RegExp;
  /** Whether keys and sections, but not quoted subsections, are lower-cased. */
  lowerCase: boolean;
  /** What a name without a delimiter means: the value `"true"` (true), an error (false), or nothing (`"drop"`). */
  bareKeys: boolean | "drop";
  /** Whether `key[]` makes a list, and whether plain repeats of the key join or replace it. */
  lists: false | "join" | "replace";
  duplicates: "last" | "array" | "error";
  /** Matches the keys that become a list when repeated, whatever `duplicates` says. */
  repeatedKeys?: RegExp;
  /** How quotes work: see `quotes.ts`. */
  quotes: "none" | "paired" | "wrapping" | "toggling" | "outermost" | "matching" | "json" | "php" | "phpLine";
  /** The quote strings that may enclose a value when `quotes` is `"paired"`. */
  quoteMarks?: readonly string[];
  /** What each character means after a backslash. */
  escapes: Readonly<Record<string, string>>;
  /** Whether Unicode whitespace, such as a no-break space, is trimmed from values as spaces and tabs are. */
  wideSpace: boolean;
  keepTrailingSpace: boolean;
  /** Whether a run of whitespace inside a value is collapsed to its first character. */
  squeezeSpace?: boolean;
  /** How a final backslash continues a value: see `continuation.ts`. */
  backslash: false | "afterSpace" | "lineBreak" | "space" | "nothing";
  /** Which deeper-indented lines continue a value: see `continuation.ts`. */
  indentation: false | "always" | "untilBlank" | "unlessEntry";
  /** The extensions that `!includedir` takes, or false if there are no directives. */
  includes: false | readonly string[];
  /** A final comment block in which the program saves settings: its opening line, and the prefix of each line. */
  savedBlock?: { opening: RegExp; prefix: RegExp };
  /** A pattern that detects another format with the same file names, and the name of that format. */
  lookalike?: { pattern: RegExp; message: string };
  /** What the writer refuses although the scanner would read it back. */
  unwritable?: readonly Unwritable[];
  /** How the dialect's own programs write an entry: the indent, and whether they write `a=1` (tight) or `a = 1`. */
  indent: string;
  tight: boolean;
}

const base: Dialect = {
  comments: ["#", ";"],
  inlineComments: {},
  // Only a comment may follow the `]`.
  header: /^\[(.*?)\]\s*(?:[;#].*)?$/s,
  trimHeader: false,
  replaceSections: false,
  needsSection: true,
  delimiters: ["="],
  quotedKeys: false,
  lowerCase: false,
  bareKeys: false,
  lists: false,
  duplicates: "last",
  quotes: "none",
  escapes: {},
  wideSpace: false,
  keepTrailingSpace: false,
  backslash: false,
  indentation: false,
  includes: false,
  indent: "",
  tight: false,
};

const standard: Dialect = {
  ...base,
  comments: [";", "#", "//", "/*"],
  inlineComments: { ";": "afterSpace", "#": "spaced" },
  // Only a comment may follow the `]`, and here it may also start with `//`.
  header: /^\[(.*?)\]\s*(?:(?:[;#]|\/\/).*)?$/s,
  trimHeader: true,
  needsSection: false,
  quotedKeys: true,
  lists: "join",
  quotes: "wrapping",
  escapes: { '"': '"' },
  wideSpace: true,
  backslash: "afterSpace",
  indentation: "unlessEntry",
  includes: [".ini", ".cnf", ".conf", ".cfg"],
};

const gookit: Dialect = {
  ...standard,
  inlineComments: {},
  escapes: {},
  backslash: "lineBreak",
  indentation: false,
};

const python: Dialect = {
  ...base,
  // The name runs to the last `]`, and the rest of the line is ignored.
  header: /^\[(.+)\].*/s,
  delimiters: ["=", ":"],
  wideSpace: true,
  indentation: "always",
};

const git: Dialect = {
  ...base,
  inlineComments: { "#": "anywhere", ";": "anywhere" },
  // `[name]` or `[name "subsection"]`. An entry may follow on the same line.
  header: /^\[([a-z\d.-]+)(?:[ \t]+"([^"\\]*(?:\\.[^"\\]*)*)")?\]/is,
  keyRule: {
    pattern: /^[a-z][a-z\d-]*$/i,
    message: 'starts with a letter and has only letters, digits and "-"',
  },
  lowerCase: true,
  bareKeys: true,
  duplicates: "array",
  quotes: "toggling",
  indent: "\t",
  escapes: { n: "\n", t: "\t", b: "\b", '"': '"', "\\": "\\" },
};

const php: Dialect = {
  ...base,
  comments: [";"],
  inlineComments: { ";": "anywhere" },
  // The name runs to the first `]`. An entry may follow on the same line.
  header: /^\[([^\]]*)\]/,
  replaceSections: true,
  needsSection: false,
  // A key may end in an index, as `hosts[main]` does.
  keyRule: { pattern: /^[^"$&|^~!(){}[]+(?:\[.*\])?$/s, message: 'has none of "$&|^~!(){}' },
  bareKeys: "drop",
  lists: "replace",
  quotes: "outermost",
};

const systemd: Dialect = {
  ...base,
  duplicates: "array",
  backslash: "space",
  tight: true,
};

const desktop: Dialect = { ...base, comments: ["#"], keepTrailingSpace: true, tight: true };

const mysql: Dialect = {
  ...base,
  inlineComments: { "#": "anywhere" },
  // The name runs to the first `]`, and the rest of the line is ignored.
  header: /^\[([^\]]*)\].*/s,
  trimHeader: true,
  bareKeys: true,
  duplicates: "array",
  quotes: "matching",
  escapes: { n: "\n", r: "\r", t: "\t", b: "\b", s: " ", '"': '"', "'": "'", "\\": "\\" },
  includes: [".cnf"],
};

const npm: Dialect = {
  ...base,
  comments: [";", "#"],
  inlineComments: { ";": "anywhere", "#": "anywhere" },
  trimHeader: true,
  needsSection: false,
  quotedKeys: true,
  bareKeys: true,
  lists: "join",
  quotes: "json",
  tight: true,
  escapes: { ";": ";", "#": "#", "\\": "\\" },
  wideSpace: true,
};

const editorconfig: Dialect = { ...base, needsSection: false, wideSpace: true };

const raw: Dialect = { ...base, needsSection: false };

/** Every dialect, by the name that the `dialect` option takes. */
export const dialects = {
  default: standard,
  gookit,
  python,
  git,
  php,
  systemd,
  desktop,
  mysql,
  npm,
  editorconfig,
  raw,
};

/** The name of a dialect. */
export type DialectName = keyof typeof dialects;
