// The programs that have an INI reader of their own, each as its differences from the `raw` dialect.

import type { Dialect, GrammarOptions } from "@ini/parser/internal";

const raw = (rules: Partial<Dialect>): GrammarOptions => ({ dialect: "raw", rules });

// The name runs to the first `]`, and the rest of the line is ignored.
const TO_FIRST_BRACKET = /^\[([^\]]*)\].*/s;

const KEY_FILE = { comments: ["#"], tight: true };
const KEY_FILE_ESCAPES = { s: " ", n: "\n", t: "\t", r: "\r", "\\": "\\" };

/** GLib gives up on a whole file for one bracket in a name, unless it is that of a locale, as in `Name[de]`. */
export const GLIB_BRACKETS = {
  path: /^(?![^[\]]*(?:[^[\] ]\[[\w.@-]+\])?$)/,
  says: 'GLib allows brackets in a name only round a locale, as in "Name[de]"',
};

const GLIB = { ...KEY_FILE, needsSection: true, keepTrailingSpace: true, unwritable: [GLIB_BRACKETS] };

/** The rules of each of these programs. */
export const OWN_READERS = {
  samba: raw({
    header: TO_FIRST_BRACKET,
    bareKeys: "drop",
    backslash: "nothing",
    squeezeSpace: true,
    keyFolding: "caseAndBlanks",
    sectionFolding: "case",
    repeatedKeys: /^include$/i,
    includeKeys: /(?:^|\.)(?:include|config ?file)$/i,
  }),

  networkManager: raw(GLIB),

  connection: raw({ ...GLIB, escapes: KEY_FILE_ESCAPES }),

  kde: raw({
    ...KEY_FILE,
    // `[$i]` locks a file, a group or a key, and `[$e]` has KDE expand variables in a value.
    comments: ["#", "[$i]"],
    header: /^\[([^\]]*(?:\]\[(?!\$i\]\s*$)[^\]]*)*)\].*/s,
    chainedHeaders: true,
    nesting: "dots",
    sectionDepth: Infinity,
    keyMarks: /\[\$[ie]+\]/g,
    commands: /^([^=]+\[\$[ie]*d[ie]*\])/,
    removals: /\[\$[ie]*d[ie]*\]$/,
    escapes: KEY_FILE_ESCAPES,
  }),

  rclone: raw({
    needsSection: true,
    trimHeader: true,
    sectionDepth: Infinity,
    delimiters: ["=", ":"],
    quotes: "paired",
    quoteMarks: ["`", '"""'],
  }),

  dnf: raw({
    needsSection: true,
    sectionDepth: Infinity,
    tight: true,
    indentation: "always",
    quotes: "paired",
    quoteMarks: ['"', "'"],
  }),

  openstack: raw({
    needsSection: true,
    sectionDepth: Infinity,
    sectionFolding: "case",
    delimiters: ["=", ":"],
    duplicates: "array",
    indentation: "untilBlank",
    quotes: "paired",
    quoteMarks: ['"', "'"],
  }),

  mercurial: raw({
    header: /^\[([^[]+)\].*/s,
    indentation: "untilBlank",
    commands: /^(%include|%unset)\s/,
    repeatedKeys: /^%(?:include|unset)$/,
    includeKeys: /(?:^|\.)%include$/,
    removals: /^%unset$/,
  }),

  pacman: raw({
    comments: ["#"],
    bareKeys: true,
    flagKeys: /^(?:Color|UseSyslog|CheckSpace|VerbosePkgLists|NoProgressBar|ILoveCandy|Disable[A-Z]\w+)$/,
    repeatedKeys:
      /^(?:Include|(?:Cache)?Server|(?:Cache|Hook)Dir|(?:Hold|Ignore)Pkg|IgnoreGroup|No(?:Upgrade|Extract)|Architecture|CleanMethod|Usage|\w*SigLevel)$/,
    includeKeys: /(?:^|\.)Include$/,
  }),

  wireguard: raw({
    comments: ["#"],
    inlineComments: { "#": "anywhere" },
    needsSection: true,
    keyFolding: "case",
    sectionFolding: "case",
    listSections: /^Peer$/i,
    repeatedKeys: /^(?:Address|AllowedIPs|DNS|(?:Pre|Post)(?:Up|Down))$/i,
  }),

  uwsgi: raw({
    needsSection: true,
    bareKeys: true,
    duplicates: "array",
    includeKeys: /\.(?:ini|include|inherit|xml|yaml|json)$/,
  }),

  // `+Key`, `-Key` and `!Key` change lists that the engine's own files begin, so each sign stays in its key.
  unreal: raw({
    comments: [";", "//"],
    needsSection: true,
    sectionDepth: Infinity,
    tight: true,
    bareKeys: "drop",
    duplicates: "array",
    addsAcrossFiles: /^[+.-]/,
    keyFolding: "case",
    sectionFolding: "case",
    quotes: "paired",
    quoteMarks: ['"'],
    escapes: { n: "\n", r: "\r", t: "\t", '"': '"', "'": "'", "\\": "\\" },
  }),
} satisfies Record<string, GrammarOptions>;
