// How each known program reads its files. `file-types.ts` says which files those are.

import type { GrammarOptions } from "@ini/parser/internal";
import { CONFIGPARSER_PROGRAMS } from "./configparser.js";
import { fpmRules, phpRules } from "./php.js";
import { GLIB_BRACKETS, OWN_READERS } from "./readers.js";

const INVENTORY = "an Ansible inventory";

const foreign = (what: string): GrammarOptions => ({ rules: { foreign: what } });

const PROGRAMS = {
  ...CONFIGPARSER_PROGRAMS,
  ...OWN_READERS,

  editorconfig: { dialect: "editorconfig" },
  git: { dialect: "git" },
  mysql: { dialect: "mysql" },
  php: { dialect: "php", rules: phpRules() },
  fpm: { dialect: "php", rules: fpmRules() },

  npm: {
    dialect: "npm",
    rules: {
      unwritable: [
        { value: /^\s|\s$/, says: "npm drops the blanks at a value's ends, even inside quotes" },
        { value: /[\u2028\u2029]/, says: "npm drops a line with a Unicode line separator" },
      ],
    },
  },

  systemd: { dialect: "systemd", rules: { sectionDepth: 1 } },

  systemdUnit: {
    dialect: "systemd",
    rules: {
      sectionDepth: 1,
      // A specifier such as `%i` is the user's to write. For one that it does not know, systemd drops the line.
      unwritable: [
        {
          value: /(?<!%)(?:%%)*%[\deFkKOQxXzZ]/,
          says: 'systemd takes "%" for the start of a specifier; write "%%" for a percent sign',
        },
        {
          path: /\.Environment$/,
          value: /^[^"'\\]*\s[^\s="'\\]+(?:\s[^"']*)?$/,
          says: 'systemd splits it at blanks; put each assignment in quotes, as in "NAME=a b"',
        },
      ],
    },
  },

  desktop: {
    dialect: "desktop",
    rules: {
      sectionDepth: 1,
      // Values are read and written with their escapes in them.
      unwritable: [
        GLIB_BRACKETS,
        {
          value: /(?<!\\)(?:\\\\)*\\(?![sntr;,\\])/,
          says: 'GLib takes "\\" for the start of an escape; write "\\\\" for a backslash',
        },
      ],
    },
  },

  registry: foreign("a Windows registry file"),
  setupInformation: foreign("a Windows setup information file"),
  kerberos: foreign("a Kerberos profile"),
  godot: foreign("a Godot file"),
  inventory: foreign(INVENTORY),
  // Ordinary apps use these names too, so it takes a lone host or one with Ansible's variables to tell.
  perhapsInventory: {
    rules: {
      lookalike: { pattern: /^[^\s#;=]+[ \t]+ansible_\w+=|^\w[\w.:[\]-]*$/m, says: INVENTORY },
    },
  },
} satisfies Record<string, GrammarOptions>;

/** A program, or a family of them, whose rules are known. */
export type Program = keyof typeof PROGRAMS;

/** The options that read a program's files. They are the same object each time, because grammars are cached by it. */
export function optionsOf(program: Program): GrammarOptions {
  return PROGRAMS[program];
}
