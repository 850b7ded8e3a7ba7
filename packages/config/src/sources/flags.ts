import {
  convert,
  isSecret,
  looseName,
  quote,
  SourceError,
  splitList,
  splitType,
  warn,
} from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import { type ConfigValue, dataEntry } from "../store/data.js";
import type { Layer, Variable } from "../store/layer.js";
import { constantLoader, type Loader } from "../store/layer.js";
import { Paths } from "../store/paths.js";

type Flag = { key: string } & ReturnType<typeof splitType>;

// `key`, `key:type` or `key:type:description`. With ":" as the separator, only a known type is a type.
const DECLARATION = /^(.+?)(?::([^:]*)(?::.*)?)?$/s;
const WITH_COLONS =
  /^(.+?)(?::((?:string|bool|u?int\d*|float\d*|duration|date|size|port|url)(?:\[\])?)(?::.*)?)?$/s;

/** A loader for the declared flags that appear in the command-line arguments. */
export function flagsLoader(
  options: ResolvedOptions,
  declared: readonly string[],
  given: readonly string[],
): Loader<Layer> {
  const flags = new Map(declared.map((text) => parseFlag(text, options)).map((flag) => [flag.key, flag]));
  const args = normalizeFlags(given, [...flags.keys()]);
  const flagTypes = Object.fromEntries(
    Array.from(flags.values(), ({ key, item }) => [
      key,
      { type: item === "bool" ? "boolean" : "string" } as const,
    ]),
  );
  const { tokens } = process
    .getBuiltinModule("node:util")
    .parseArgs({ args, options: flagTypes, strict: false, tokens: true });
  const values = new Map<string, ConfigValue>();
  for (const token of tokens) {
    if (token.kind !== "option" || !token.rawName.startsWith("--")) continue;
    const negated = flags.get(token.name.replace(/^no-/, ""));
    const flag = flags.get(token.name) ?? (negated?.item === "bool" ? negated : undefined);
    if (!flag) continue;
    let text = token.value;
    if (flag === negated && flag.key !== token.name) text ??= "false";
    else if (flag.item === "bool") text ??= args[token.index + 1] === "false" ? "false" : "true";
    if (flag.item === "bool" && !token.inlineValue && /^(0|no|off)$/i.test(args[token.index + 1] ?? "")) {
      warn(
        options,
        `flag:--${flag.key}: the word after it is no part of it; write --${flag.key}=false to turn it off`,
      );
    }
    if (text === undefined || (!token.inlineValue && text.startsWith("--"))) {
      throw new SourceError(`flag:--${flag.key}: needs a value`);
    }
    values.set(flag.key, parseValue(flag, text, values.get(flag.key), options));
  }
  const paths = new Paths(options);
  const variables = Array.from(values, ([key, data]): Variable => {
    const origin = { kind: "flag", name: `flag:--${key}`, interpolation: "never" } as const;
    return { levels: paths.names(key), matching: "words", entry: dataEntry(data, { origin }) };
  });
  return constantLoader({ variables });
}

function parseFlag(text: string, { sectionSep }: ResolvedOptions): Flag {
  const [, key, type] = (sectionSep === ":" ? WITH_COLONS : DECLARATION).exec(text.replace(/^--?/, "")) ?? [];
  if (!key || /[=,<]/.test(key)) {
    throw new TypeError(
      `a flag is declared as "key", "key:type" or "key:type:description", not ${quote(text)}`,
    );
  }
  return { key, ...splitType(type?.trim() || "string") };
}

/** The arguments, with `--max-conns` turned into a declared `--maxConns`. */
function normalizeFlags(args: readonly string[], keys: string[]): string[] {
  const declared = new Map(keys.map((key) => [looseName(key), key]));
  const spellingOf = (name: string): string | undefined =>
    keys.includes(name) ? name : declared.get(looseName(name));
  return args.map((arg) =>
    String(arg).replace(/(?<=^--)[^=]+/, (name) => {
      const negated = name.startsWith("no-") ? spellingOf(name.slice(3)) : undefined;
      return spellingOf(name) ?? (negated ? `no-${negated}` : name);
    }),
  );
}

function parseValue(
  { key, item, isList }: Flag,
  text: string,
  earlier: ConfigValue | undefined,
  { secrets }: ResolvedOptions,
): ConfigValue {
  const convertItem = (written: string): ConfigValue => {
    // An empty value stays empty, so that getters fall back to the layer below, as they do for an empty variable.
    if (written === "") return written;
    const subject = (): string => `flag:--${key}: ${quote(key)} is ${quote(written, isSecret(key, secrets))}`;
    const value = convert(written, item, subject);
    // A duration stays text, because a bare number of milliseconds would not be read as a duration.
    return item === "duration" ? written : value;
  };
  if (!isList) return convertItem(text);
  const items = Array.isArray(earlier) ? earlier : [];
  for (const each of splitList(text)) items.push(convertItem(each));
  return items;
}
