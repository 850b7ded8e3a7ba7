// A file with an unknown name is read as INI, which accepts nearly any text. So it is first checked for other formats.

import { extensionOf } from "./file-types.js";

/** Another format that a text seems to be in. */
export interface Lookalike {
  /** For example, `this looks like JSON, not INI`. */
  message: string;
  /** The format to suggest, if this package supports it. */
  format: string | undefined;
  line: number;
  /** Set if it may be INI after all. */
  mayBeIni: boolean;
}

// Each pattern is matched from the first line that is not a comment.
const STARTS: [start: RegExp, what: string, format?: string][] = [
  [/^(?:\{\s*["}/]|\[\s*\{|\[\s*"[^"\n]*"\s*,)/, "JSON", "json"],
  [/^\{\s*[\w$']+\s*:/, "JSON5", "json5"],
  [/^(?:---|%YAML|- +[\w"'][^=\n]*: )/, "YAML", "yaml"],
  [/^<[?!]?[a-z]/i, "XML or PHP"],
  [
    /^(?:module\.exports\b|export +(?:default|const)\b|(?:const|let|var) +[\w$]+ *=|import .*["']|["']use strict)/,
    "JavaScript",
  ],
];
const SCRIPTS = ["js", "mjs", "cjs", "ts", "mts", "cts"];
const FIRST_STATEMENT = /^[ \t]*(?![#;]|\/\/)\S/m;
const YAML_KEY = /^["']?[\w.:/-]+["']?:(?:[ \t]+[^\s=]|[ \t]*(?:[\r\n]|$))/;
const OF_INI = /^(?:\[|[\w.-]+[ \t]*=)/m;
const TOML_TABLES = /^\[\[[\w."-]+\]\][ \t]*$/m;
const TOML_COLLECTION = /^[\w."-]+ *= *(?:\[\s*"|\{ *[\w-]+ *= )/m;
const UNQUOTED_TEXT = /^[\w."-]+ *= *(?!true\b|false\b)[a-z/]/im;

/** Whether an INI text has string values and quotes all of them, as TOML requires. */
export function hasOnlyQuotedStrings(text: string): boolean {
  return /^[\w."-]+ *= *"/m.test(text) && !UNQUOTED_TEXT.test(text);
}

/** Detects whether a text that was assumed to be INI is more likely in another format. */
export function lookalikeOf(text: string, path: string): Lookalike | undefined {
  const first = FIRST_STATEMENT.exec(text);
  if (!first) return undefined;
  const rest = text.slice(first.index).trimStart();
  const found = (what: string, format: string | undefined, at: number, mayBeIni = false): Lookalike => {
    const line = text.slice(0, at).split("\n").length;
    return { message: `this looks like ${what}, not INI`, format, line, mayBeIni };
  };
  if (SCRIPTS.includes(extensionOf(path))) return found("JavaScript", undefined, first.index);
  const [, what, format] = STARTS.find(([start]) => start.test(rest)) ?? [];
  if (what) return found(what, format, first.index);
  if (/^export +\w+=/.test(rest)) return found("a shell's variables", "env", first.index, true);
  if (YAML_KEY.test(rest)) return found("YAML", "yaml", first.index, OF_INI.test(text));
  const tables = TOML_TABLES.exec(text);
  const toml = tables ?? TOML_COLLECTION.exec(text);
  return toml && !UNQUOTED_TEXT.test(text) ? found("TOML", "toml", toml.index, !tables) : undefined;
}
