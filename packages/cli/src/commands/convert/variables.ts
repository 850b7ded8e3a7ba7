import { isDeepStrictEqual } from "node:util";
import type { Config, ConfigData, ConfigValue } from "@ini/config";
import { wordsOf } from "@ini/config/internal";
import { cannotWrite, isRecord, quote, splitList } from "@ini/parser/internal";

/** What a shell takes for the name of a variable. */
export const SHELL_NAME = /^[a-z_]\w*$/i;

/** A key's value as the text of a variable. */
export interface Variable {
  key: string;
  text: string;
}

/** The data as variables, by the names that `loadEnv` leads back to their keys. The keys in `kept` are names already. */
export function variablesOf(
  config: Config,
  data: ConfigData,
  kept: ReadonlySet<string>,
): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  // The getter knows how a number was written.
  const textAt = (path: string[], value: ConfigValue): string =>
    typeof value === "string" ? value : config.string(path);
  const visit = (path: string[], value: ConfigValue): void => {
    if (isNested(value)) {
      for (const [name, child] of Object.entries(value as ConfigData)) visit([...path, name], child);
      return;
    }
    const key = path.join(".");
    const name = kept.has(key) ? key : nameOf(key);
    const rival = variables.get(name);
    if (rival) throw cannotWrite(key, `${quote(rival.key)} becomes ${name} too; rename one of them`);
    const text = Array.isArray(value)
      ? listText(value.map((item, index) => textAt([...path, String(index)], item)))
      : textAt(path, value);
    variables.set(name, { key, text });
  };
  visit([], data);
  return variables;
}

/** Refuses a key whose name as a variable a shell would not take. */
export function checkName(key: string, name: string): void {
  if (SHELL_NAME.test(name)) return;
  throw cannotWrite(
    key,
    'a shell\'s names have only ASCII letters, digits and "_", and no digit first; rename it',
  );
}

function nameOf(key: string): string {
  const name = wordsOf(key).join("_");
  checkName(key, name);
  return name.toUpperCase();
}

/** Whether a value takes a variable for each of its parts. */
function isNested(value: ConfigValue): boolean {
  return Array.isArray(value) ? value.some((item) => isRecord(item) || Array.isArray(item)) : isRecord(value);
}

/** A list as `strings` reads it back: with commas if that will do, else as JSON that fits into single quotes. */
export function listText(items: string[]): string {
  const joined = items.join(",");
  return isDeepStrictEqual(splitList(joined), items)
    ? joined
    : JSON.stringify(items).replaceAll("'", "\\u0027");
}
