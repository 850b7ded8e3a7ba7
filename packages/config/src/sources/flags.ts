import { checkDepth, convert, isSecret, quote, SourceError, splitList, splitType } from "@ini/base";
import type { Data } from "../layer/data.js";
import type { Layer, Part } from "../layer/layer.js";
import type { Settings } from "../settings.js";
import { fixed, type Loader } from "../store/loader.js";

type Flag = { key: string } & ReturnType<typeof splitType>;

/** A loader for those of the declared flags, each `key` or `key:type`, that the arguments give. */
export function flagsLoader(
  settings: Settings,
  declared: readonly string[],
  args: readonly string[],
): Loader<Layer> {
  const flags = new Map(declared.map((text) => declare(text, settings)).map((flag) => [flag.key, flag]));
  const options = Object.fromEntries(
    Array.from(flags.values(), ({ key, item }) => [
      key,
      { type: item === "bool" ? "boolean" : "string" } as const,
    ]),
  );
  const { tokens } = process
    .getBuiltinModule("node:util")
    .parseArgs({ args: [...args], options, strict: false, tokens: true });
  const values = new Map<string, Data>();
  for (const token of tokens) {
    if (token.kind !== "option" || !token.rawName.startsWith("--")) continue;
    const negated = flags.get(token.name.replace(/^no-/, ""));
    const flag = flags.get(token.name) ?? (negated?.item === "bool" ? negated : undefined);
    if (!flag) continue;
    const following = /^(true|false)$/.exec(args[token.index + 1] ?? "")?.[0];
    const implied = flag.key === token.name ? (following ?? "true") : "false";
    const text = token.value ?? (flag.item === "bool" ? implied : undefined);
    if (text === undefined || (!token.inlineValue && text.startsWith("--"))) {
      throw new SourceError(`flag:--${flag.key}: needs a value`);
    }
    values.set(flag.key, dataFor(flag, text, values.get(flag.key), settings));
  }
  const parts = Array.from(values, ([key, data]): Part => {
    return { kind: "data", key, data, origin: { kind: "flag", name: `flag:--${key}`, expansion: "never" } };
  });
  return fixed({ parts });
}

function declare(text: string, { sectionSep }: Settings): Flag {
  // With ":" as the separator, only a known type after the last one is a type.
  const typed =
    sectionSep === ":" ? /^(.+):((?:string|bool|u?int\d*|float|duration|date)(?:\[\])?)$/ : /^(.+):([^:]+)$/;
  const [, key = text, type = "string"] = typed.exec(text) ?? [];
  checkDepth(key.split(sectionSep).length, "a flag");
  return { key, ...splitType(type) };
}

function dataFor(
  { key, item, isList }: Flag,
  text: string,
  earlier: Data | undefined,
  { secrets }: Settings,
): Data {
  const one = (text: string): Data => {
    const value = convert(
      text,
      item,
      () => `flag:--${key}: ${quote(key)} is ${quote(text, isSecret(key, secrets))}`,
    );
    // As a bare number of milliseconds, a duration would no longer read as one.
    return item === "duration" ? text : value;
  };
  if (!isList) return one(text);
  const items = Array.isArray(earlier) ? earlier : [];
  for (const each of splitList(text)) items.push({ data: one(each), line: 0 });
  return items;
}
