// What `ini set` refuses or warns of, because the result is unlikely to be what was meant.

import { hasText, isRecord, protect, quote, WriteError } from "@ini/base";
import type { Config, ConfigValue } from "@ini/config";
import { typeNamed } from "@ini/config/internal";
import type { Flags } from "./arguments.js";
import { envLine } from "./commands/convert/lines.js";
import { caution } from "./output.js";
import { isTyped } from "./typing.js";

/** One `ini set`, and what its key holds. */
export interface Setting {
  file: string;
  key: string;
  text: string;
  format: string;
  held: ConfigValue | undefined;
  isAdding: boolean;
  flags: Flags;
}

/** Why a key must not be set, if there is a reason. */
export function problemOf(config: Config, { key, format, held, flags }: Setting): string | undefined {
  // git has keys beside subsections of their names, such as `color.diff`.
  const mayBeBoth = flags.dialect === "git" && (key.includes(".") || flags.section !== undefined);
  if (isRecord(held) && !mayBeBoth && !flags.json) return `${quote(key)} is a section; name a key in it`;
  if (!isTyped(format) || held !== undefined || flags.section !== undefined) return undefined;
  const above = Array.from(key.matchAll(/\./g), ({ index }) => key.slice(0, index));
  const value = above.find((path) => config.exists(path) && hasText(config.explain(path)?.raw));
  return value && `${quote(value)} is a value, and would be lost; delete it, or set all of it with --json`;
}

/** Warns of what the edit loses, or writes otherwise than it was typed. */
export function warnOfSurprises({ file, key, text, format, held, isAdding, flags }: Setting): void {
  if (Array.isArray(held) && held.length > 1 && !isAdding && !flags.all && !flags.json) {
    caution(
      `${file}: all ${held.length} values of ${quote(key)} are replaced; pass --add to add one, or --all to confirm`,
    );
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
    protect(text, { variables: true, isShell: false }) !== text
  ) {
    caution(`${file}: \${...} is written $\${...}, to stay text; pass --raw to write a placeholder`);
  }
}

function suitsShell(key: string, text: string): boolean {
  try {
    envLine(key.replace(/\W/g, "_"), { text, placeholders: "none" });
    return true;
  } catch (error) {
    if (error instanceof WriteError) return false;
    throw error;
  }
}
