// The errors and warnings of `ini set`, for edits that probably do not do what the user meant.

import type { ConfigValue } from "@ini/config";
import { hasOnlyQuotedStrings, typeNamed } from "@ini/config/internal";
import { escapePlaceholders, isRecord, quote } from "@ini/parser/internal";
import type { Flags } from "./arguments.js";
import { portableLine } from "./commands/convert/lines.js";
import type { InputFile } from "./files/open.js";
import { describeTag, tagsAt } from "./files/tags.js";
import { warn } from "./output.js";

/** The arguments of one `ini set`, and the current value of its key. */
export interface SetRequest {
  file: InputFile;
  key: string;
  names: string[];
  text: string;
  current: ConfigValue | undefined;
  isAppend: boolean;
  flags: Flags;
}

const DOTENVX_LINE =
  /^(?:export +)?(?:DOTENV_PUBLIC_KEY\w* *=|[\w.-]+ *= *["']?encrypted:[\w+/=]+["']?\s*(?:#|$))/m;

/** Returns an error message if the key must not be set. */
export function findSetError(request: SetRequest): string | undefined {
  const { file, key, names, text, current, isAppend, flags } = request;
  if (names.join("") === "" && !(isAppend && file.isList()))
    return `${quote(key)} is the whole file; name a key in it`;
  // In git, one name can be both a key and a subsection, such as `color.diff`.
  const mayBeBoth = flags.dialect === "git" && names.length > 1;
  if (isRecord(current) && !mayBeBoth && !flags.json) return `${quote(key)} is a section; name a key in it`;
  if (Array.isArray(current) && current.some(isRecord) && !flags.json) {
    return `${quote(key)} is a list of sections; name a key in one of them, or give a whole one with --json`;
  }
  return findPlaintextError(file, key, text);
}

/** Returns an error message if the edit would put a plaintext value into a file that dotenvx has encrypted. */
export function findPlaintextError(file: InputFile, key: string, text: string): string | undefined {
  const isPlain = !text.startsWith("encrypted:") && !key.startsWith("DOTENV_PUBLIC_KEY");
  const isEncrypted = file.format === "env" && DOTENVX_LINE.test(file.text);
  return isEncrypted && isPlain
    ? "dotenvx has encrypted it, and the value would be plain; use dotenvx set"
    : undefined;
}

/** Warns if the edit loses something, or writes the value differently from how it was typed. */
export function warnOfSideEffects(request: SetRequest, value: ConfigValue): void {
  const { key, names, text, current, isAppend, flags } = request;
  const { name: file, format, isPlainText } = request.file;
  // A list remains a list and keeps its own YAML tag, so only the tags of its items are lost.
  const minDepth = Array.isArray(current) && !flags.json ? names.length + 1 : 0;
  const tag = isAppend ? undefined : tagsAt(request.file, names).find(({ path }) => path.length >= minDepth);
  if (tag) warn(`${describeTag(request.file, tag)}, which goes with the old value`);
  if (typeof value === "number" && !flags.json && !isAppend && /^\d+\.[1-9]0$/.test(text)) {
    warn(
      `${file}: ${text} is the number ${value}; if it is a version, write it as text with --json '"${text}"'`,
    );
  }
  if (Array.isArray(current) && current.length > 1 && !isAppend && !flags.all && !flags.json) {
    warn(
      `${file}: all ${current.length} values of ${quote(key)} are replaced; pass --add to add one, or --all to confirm`,
    );
  }
  if (request.file.isGuess && hasOnlyQuotedStrings(request.file.text) && current === undefined) {
    warn(`${file}: it is edited as INI; if it is TOML, pass --format toml`);
  }
  const name = typeNamed(format)?.format;
  if (name === "env" && !isShellReadable(key, text)) {
    warn(`${file}: dotenv reads the new value of ${quote(key)}, but a shell cannot; do not source this file`);
  }
  const escapesText = name !== "env" && name !== "ini" && !flags.raw && !isPlainText;
  if (escapesText && escapePlaceholders(text, { variables: true, isShell: false }) !== text) {
    warn(`${file}: \${...} is written $\${...}, to stay text; pass --raw to write a placeholder`);
  }
}

function isShellReadable(key: string, text: string): boolean {
  return portableLine(key.replace(/\W/g, "_"), { text, placeholders: "none" }) !== undefined;
}
