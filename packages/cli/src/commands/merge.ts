import type { Config, ConfigData, ConfigValue, DialectName } from "@ini/config";
import { typeNamed } from "@ini/config/internal";
import { isRecord, WriteError } from "@ini/parser/internal";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { edit } from "../editing.js";
import { addFormat } from "../files/drivers.js";
import { dialectOf, type Kind, kindOf, loadAll, type Opened } from "../files/open.js";
import { configFor, unfilled } from "../files/options.js";
import { warnOfDroppedRepeats } from "../files/repeats.js";
import { checkUntagged } from "../files/tags.js";
import type { Spellings } from "../spellings.js";
import { problemOfPlain } from "../surprises.js";
import { isTyped, typedLike } from "../typing.js";
import { dumpedData } from "./convert/data.js";
import { dotenvKeys } from "./convert/environment.js";
import { variablesOf } from "./convert/variables.js";

/** A key's levels, and its value. `isText` is set if its source knows no types. `texts` are its scalars as written. */
type Entry = { path: string[]; value: ConfigValue; isText: boolean; texts: [ConfigValue, string][] };

/** `ini merge`. */
export const merge: Command = {
  usage: "FILE SOURCE...",
  summary: "set the sources' keys in a file, in one write",
  example: "ini merge values.yaml production.yaml",
  operands: [2, Infinity],
  options: READING,
  async run([file = "", ...sources], flags) {
    if ([file, ...sources].filter((name) => name === "-").length > 1) {
      throw new UsageError("only one file can be standard input");
    }
    const entries: Entry[][] = [];
    const target = kindOf(file, flags);
    for (const source of sources) entries.push(await entriesOf(source, target, flags));
    return edit(file, { ...flags, raw: true }, (config, opened, spellings) => {
      const { format } = opened;
      const problem = entries
        .flat()
        .map(({ path, value }) => problemOfPlain(opened, path.join("."), String(value)))
        .find(Boolean);
      if (problem) return problem;
      for (const entry of entries.flat()) take(config, entry, format, spellings);
      return undefined;
    });
  },
};

/** A source's keys as FILE would spell them, so that a placeholder stays one, and other text stays text. */
async function entriesOf(source: string, target: Kind, flags: Flags): Promise<Entry[]> {
  // --format and --dialect say what FILE is. --format also says what standard input is.
  const { format } = target;
  // Between another program's file and any other, a `${...}` is carried over as it is written.
  const raw = target.isPlainText || (source !== "-" && kindOf(source, {}).isPlainText);
  const own = { ...flags, raw, dialect: undefined, format: source === "-" ? flags.format : undefined };
  const config = configFor(own);
  const [opened] = (await loadAll(config, [source], own)) as [Opened];
  checkUntagged(opened);
  if (opened.isList()) throw new WriteError(`${opened.name}: it is a list, so it has no keys to merge`);
  unfilled(config, own, () => warnOfDroppedRepeats(config));
  if (typeNamed(format)?.format === "env") {
    const names = unfilled(config, own, () => dotenvKeys(config, own));
    const variables = variablesOf(config, dumpedData(config, {}), names);
    return Array.from(variables, ([name, { text }]) => ({
      path: [name],
      value: text,
      isText: true,
      texts: [],
    }));
  }
  const dialect = dialectOf(target.name, flags) as DialectName | undefined;
  const respelled = configFor({ raw: true }, { dialect, onWarning: () => {} });
  for (const each of [config, respelled]) await addFormat(each, format);
  respelled.loadSources(format, config.withOptions({ dialect }).dump(format));
  const isText = !isTyped(opened.format);
  return leaves(respelled.data(), []).map(([path, value]) => ({
    path,
    value,
    isText,
    texts: textsOf(respelled, path, value),
  }));
}

function leaves(data: ConfigData, parents: string[]): [string[], ConfigValue][] {
  return Object.entries(data).flatMap(([name, value]): [string[], ConfigValue][] => {
    const path = [...parents, name];
    return isRecord(value) && Object.keys(value).length > 0
      ? leaves(value as ConfigData, path)
      : [[path, value]];
  });
}

function textsOf(config: Config, path: string[], value: ConfigValue): Entry["texts"] {
  if (Array.isArray(value))
    return value.flatMap((item, index) => textsOf(config, [...path, String(index)], item));
  return typeof value === "number" || value instanceof Date ? [[value, config.string(path)]] : [];
}

function take(
  config: Config,
  { path, value, isText, texts }: Entry,
  format: string,
  spellings: Spellings,
): void {
  const old = config.exists(path) ? config.explain(path)?.raw : undefined;
  // An empty section adds nothing to one that is there.
  if (isRecord(value) && isRecord(old)) return;
  const isRetyped = isText && typeof value === "string" && old !== undefined;
  for (const [scalar, text] of texts) spellings.note(path, scalar, text);
  config.set(
    path,
    isRetyped ? spellings.note(path, typedLike(old, value, format, path.join(".")), value) : value,
  );
}
