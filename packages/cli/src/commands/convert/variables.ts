import { isDeepStrictEqual } from "node:util";
import type { Config, ConfigData, ConfigValue } from "@ini/config";
import { wordsOf } from "@ini/config/internal";
import { cannotWrite, isRecord, quote, splitList } from "@ini/parser/internal";

/** Matches a valid name of a shell variable. */
export const SHELL_NAME = /^[a-z_]\w*$/i;

/** A key's value as the text of a variable. */
export interface OutputVariable {
  key: string;
  text: string;
}

/** Flattens data into variables that `loadEnv` maps back: `db.host` is DB_HOST. `envKeys` stay unchanged. */
export function variablesOf(
  config: Config,
  data: ConfigData,
  envKeys: ReadonlySet<string>,
): Map<string, OutputVariable> {
  const variables = new Map<string, OutputVariable>();
  // `config.string` keeps a number as it was written, such as `1.10`.
  const textAt = (path: string[], value: ConfigValue): string =>
    typeof value === "string" ? value : config.string(path);
  const visit = (path: string[], value: ConfigValue): void => {
    if (isNested(value)) {
      for (const [name, child] of Object.entries(value as ConfigData)) visit([...path, name], child);
      return;
    }
    const key = path.join(".");
    const name = envKeys.has(key) ? key : variableName(key);
    const other = variables.get(name);
    if (other) throw cannotWrite(key, `${quote(other.key)} becomes ${name} too; rename one of them`);
    const text = Array.isArray(value)
      ? listText(value.map((item, index) => textAt([...path, String(index)], item)))
      : textAt(path, value);
    variables.set(name, { key, text });
  };
  visit([], data);
  return variables;
}

/** Throws if a key's variable name is not valid in a shell. */
export function checkName(key: string, name: string): void {
  if (SHELL_NAME.test(name)) return;
  throw cannotWrite(
    key,
    'a shell\'s names have only ASCII letters, digits and "_", and no digit first; rename it',
  );
}

function variableName(key: string): string {
  const name = wordsOf(key).join("_");
  checkName(key, name);
  return name.toUpperCase();
}

/** Whether a value needs a separate variable for each of its children. */
function isNested(value: ConfigValue): boolean {
  return Array.isArray(value) ? value.some((item) => isRecord(item) || Array.isArray(item)) : isRecord(value);
}

/** Serializes a list for `config.strings`: comma-separated if that reads back, or else as JSON without `'`. */
export function listText(items: string[]): string {
  const joined = items.join(",");
  return isDeepStrictEqual(splitList(joined), items)
    ? joined
    : JSON.stringify(items).replaceAll("'", "\\u0027");
}
