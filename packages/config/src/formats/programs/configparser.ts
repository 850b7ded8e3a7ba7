// The programs that read their files with Python's configparser, each with its own arguments to it.

import type { Dialect, GrammarOptions } from "@ini/parser/internal";

type Rules = Partial<Dialect>;

const python = (rules: Rules): GrammarOptions => ({ dialect: "python", rules });

// A comment is cut off before the header's last `]` is looked for.
const HEADER_BEFORE_COMMENT = /^\[((?:(?!\s[;#]).)+)\].*/s;

const commented = (inlineComments: Dialect["inlineComments"], rules: Rules): GrammarOptions =>
  python({ inlineComments, header: HEADER_BEFORE_COMMENT, nesting: "none", ...rules });

// `%%` and `%(name)s` are the user's to write. Any other `%` makes the program raise an error.
const LONE_PERCENT = {
  value: /^(?:[^%]|%%|%\([^)]+\)s)*%(?!%|\([^)]+\)s)/,
  says: 'its program takes "%" for the start of "%(name)s"; write "%%" for a percent sign',
};

/** The rules of each of these programs. */
export const CONFIGPARSER_PROGRAMS = {
  python: { dialect: "python" },

  // Python's logging reads the formats in `[formatter_name]` as they are.
  interpolating: python({ unwritable: [{ ...LONE_PERCENT, path: /^(?!formatter_)/ }] }),

  aws: python({
    nesting: "none",
    sectionDepth: 1,
    nestedValues: true,
    unwritable: [
      {
        value: /^(?=\n).*\n[^=\n]+(?:\n|$)/s,
        says: 'AWS wants "name = value" on each line of a value that starts with a line break',
      },
      {
        value: /^\n.*[\v\f\x85\u2028\u2029]/s,
        says: "AWS ends a nested value at any kind of line separator",
      },
    ],
  }),

  supervisor: commented(
    { ";": "afterSpace", "#": "afterSpace" },
    {
      tight: true,
      includeKeys: /^include\.files$/,
      // Values go through Python's `%` operator, so `%(process_num)02d` is right too.
      unwritable: [{ ...LONE_PERCENT, value: /^(?:[^%]|%%|%\(\w+\)[-\d.]*[sd])*%(?!%|\(\w+\)[-\d.]*[sd])/ }],
    },
  ),

  ansible: commented({ ";": "afterSpace" }, {}),

  fail2ban: commented(
    { ";": "afterSpace" },
    { includeKeys: /^INCLUDES\.(?:before|after)$/, unwritable: [LONE_PERCENT] },
  ),

  tuned: commented(
    { "#": "afterSpace" },
    {
      delimiters: ["="],
      keyFolding: undefined,
      needsSection: false,
      sectionDepth: 1,
      tight: true,
      includeKeys: /^(?:main|variables)\.include$/,
    },
  ),

  platformio: commented(
    { ";": "afterSpace", "#": "afterSpace" },
    {
      comments: [";", "#"],
      sectionDepth: 1,
      includeKeys: /^platformio\.extra_configs$/,
      unwritable: [LONE_PERCENT],
    },
  ),

  klipper: commented(
    { ";": "afterSpace", "#": "anywhere" },
    {
      header: /^\[((?:(?!\s;)[^#])+)\].*/s,
      delimiters: [":", "="],
      includeKeys: /^include /,
      savedBlock: { opening: /^#\*# <-+ SAVE_CONFIG -+>\s+#\*# DO NOT EDIT.*/m, prefix: /^#\*# ?/gm },
    },
  ),
} satisfies Record<string, GrammarOptions>;
