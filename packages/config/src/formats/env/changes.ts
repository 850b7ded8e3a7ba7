import { cannotWrite, escapePlaceholders, hasText, toText, unescapePlaceholders } from "@ini/parser/internal";
import type { ResolvedOptions } from "../../options.js";
import type { ConfigValue } from "../../store/data.js";
import type { Difference } from "../format.js";
import { editAssignments, type NewValue } from "./edit.js";

export function editEnv(text: string, differences: Difference[], options: ResolvedOptions): string {
  const changes = new Map<string, NewValue | undefined>();
  for (const difference of differences) {
    const name = difference.path.join(options.sectionSep);
    if (difference.kind === "addMap") throw cannotWrite(name, ".env holds no empty maps");
    if (difference.kind === "remove") changes.set(name, undefined);
    if (difference.kind === "set") changes.set(name, newValueOf(name, difference.value, options));
  }
  return editAssignments(text, changes, options);
}

/** Converts a value for a .env file. If all its placeholders are escaped, it is unescaped, to be written in single quotes. */
export function newValueOf(
  name: string,
  value: ConfigValue,
  { parseEnv = true }: Pick<ResolvedOptions, "parseEnv">,
): NewValue {
  if (!hasText(value)) throw cannotWrite(name, ".env holds only text; join a list's items with commas");
  const text = toText(value);
  const isShell = parseEnv === "shell";
  const escapeAll = (plain: string): string => escapePlaceholders(plain, { variables: true, isShell });
  if (escapeAll(text) === text) return { text, placeholders: "none" };
  const plain = unescapePlaceholders(text, isShell);
  const isAllEscaped = parseEnv && escapeAll(plain) === text;
  return isAllEscaped ? { text: plain, placeholders: "literal" } : { text, placeholders: "live" };
}
