// What `ini set` refuses or warns of, because the result is unlikely to be what was meant.

import type { ConfigValue } from "@ini/config";
import { hasOnlyQuotedTexts, typeNamed } from "@ini/config/internal";
import { escapePlaceholders, isRecord, quote } from "@ini/parser/internal";
import type { Flags } from "./arguments.js";
import { portableLine } from "./commands/convert/lines.js";
import type { Opened } from "./files/open.js";
import { subjectOf, tagsAt } from "./files/tags.js";
import { caution } from "./output.js";

/** One `ini set`, and what its key holds. */
export interface Setting {
  file: Opened;
  key: string;
  names: string[];
  text: string;
  held: ConfigValue | undefined;
  isAdding: boolean;
  flags: Flags;
}

const OF_DOTENVX =
  /^(?:export +)?(?:DOTENV_PUBLIC_KEY\w* *=|[\w.-]+ *= *["']?encrypted:[\w+/=]+["']?\s*(?:#|$))/m;

/** Why a key must not be set, if there is a reason. */
export function problemOf({ file, key, names, text, held, isAdding, flags }: Setting): string | undefined {
  if (names.join("") === "" && !(isAdding && file.isList()))
    return `${quote(key)} is the whole file; name a key in it`;
  // git has keys beside subsections of their names, such as `color.diff`.
  const mayBeBoth = flags.dialect === "git" && names.length > 1;
  if (isRecord(held) && !mayBeBoth && !flags.json) return `${quote(key)} is a section; name a key in it`;
  if (Array.isArray(held) && held.some(isRecord) && !flags.json) {
    return `${quote(key)} is a list of sections; name a key in one of them, or give a whole one with --json`;
  }
  return problemOfPlain(file, key, text);
}

/** Why a text must not go into a file, if dotenvx has encrypted that. */
export function problemOfPlain(file: Opened, key: string, text: string): string | undefined {
  const isPlain = !text.startsWith("encrypted:") && !key.startsWith("DOTENV_PUBLIC_KEY");
  const isEncrypted = file.format === "env" && OF_DOTENVX.test(file.text);
  return isEncrypted && isPlain
    ? "dotenvx has encrypted it, and the value would be plain; use dotenvx set"
    : undefined;
}

/** Warns of what the edit loses, or writes otherwise than it was typed. */
export function warnOfSurprises(setting: Setting, value: ConfigValue): void {
  const { key, names, text, held, isAdding, flags } = setting;
  const { name: file, format, isPlainText } = setting.file;
  // A list stays one, and keeps its own tag.
  const lost = Array.isArray(held) && !flags.json ? names.length + 1 : 0;
  const tag = isAdding ? undefined : tagsAt(setting.file, names).find(({ path }) => path.length >= lost);
  if (tag) caution(`${subjectOf(setting.file, tag)}, which goes with the old value`);
  if (typeof value === "number" && !flags.json && !isAdding && /^\d+\.[1-9]0$/.test(text)) {
    caution(
      `${file}: ${text} is the number ${value}; if it is a version, write it as text with --json '"${text}"'`,
    );
  }
  if (Array.isArray(held) && held.length > 1 && !isAdding && !flags.all && !flags.json) {
    caution(
      `${file}: all ${held.length} values of ${quote(key)} are replaced; pass --add to add one, or --all to confirm`,
    );
  }
  if (setting.file.isGuess && hasOnlyQuotedTexts(setting.file.text) && held === undefined) {
    caution(`${file}: it is edited as INI; if it is TOML, pass --format toml`);
  }
  const name = typeNamed(format)?.format;
  if (name === "env" && !suitsShell(key, text)) {
    caution(
      `${file}: dotenv reads the new value of ${quote(key)}, but a shell cannot; do not source this file`,
    );
  }
  if (
    name !== "env" &&
    name !== "ini" &&
    !flags.raw &&
    !isPlainText &&
    escapePlaceholders(text, { variables: true, isShell: false }) !== text
  ) {
    caution(`${file}: \${...} is written $\${...}, to stay text; pass --raw to write a placeholder`);
  }
}

function suitsShell(key: string, text: string): boolean {
  return portableLine(key.replace(/\W/g, "_"), { text, placeholders: "none" }) !== undefined;
}
