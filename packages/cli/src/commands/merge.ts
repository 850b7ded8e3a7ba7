import type { Config, ConfigData, ConfigValue, DialectName } from "@ini/config";
import { typeNamed } from "@ini/config/internal";
import { isRecord, WriteError } from "@ini/parser/internal";
import { type Command, type Flags, READ_OPTIONS, UsageError } from "../arguments.js";
import { edit } from "../editing.js";
import { createConfig, dumpedData, withoutInterpolation } from "../files/config.js";
import { addFormat } from "../files/drivers.js";
import { detectFile, dialectOf, type FileInfo, type InputFile, loadAll } from "../files/open.js";
import { warnOfDroppedRepeats } from "../files/repeats.js";
import { checkUntagged } from "../files/tags.js";
import { findPlaintextError } from "../set-checks.js";
import type { SpellingMap } from "../spellings.js";
import { coerceLike, isTyped } from "../value-types.js";
import { dotenvKeys } from "./convert/environment.js";
import { variablesOf } from "./convert/variables.js";

/** A key to merge. `isText` is set for an untyped source. `spellings` has its numbers and dates as written. */
type MergeEntry = { path: string[]; value: ConfigValue; isText: boolean; spellings: [ConfigValue, string][] };

export const merge: Command = {
  usage: "FILE SOURCE...",
  summary: "set the sources' keys in a file, in one write",
  example: "ini merge values.yaml production.yaml",
  operands: [2, Infinity],
  options: READ_OPTIONS,
  async run([file = "", ...sources], flags) {
    if ([file, ...sources].filter((name) => name === "-").length > 1) {
      throw new UsageError("only one file can be standard input");
    }
    const entries: MergeEntry[][] = [];
    const target = detectFile(file, flags);
    for (const source of sources) entries.push(await entriesOf(source, target, flags));
    return edit(file, { ...flags, raw: true }, (config, opened, spellings) => {
      const { format } = opened;
      const problem = entries
        .flat()
        .map(({ path, value }) => findPlaintextError(opened, path.join("."), String(value)))
        .find(Boolean);
      if (problem) return problem;
      for (const entry of entries.flat()) applyEntry(config, entry, format, spellings);
      return undefined;
    });
  },
};

/** Reads a source's keys, converted to FILE's syntax so that placeholders stay placeholders and text stays text. */
async function entriesOf(source: string, target: FileInfo, flags: Flags): Promise<MergeEntry[]> {
  // --format and --dialect describe FILE, and not the sources. --format also applies to standard input.
  const { format } = target;
  // If either file belongs to another program, `${...}` is copied as it is written.
  const raw = target.isPlainText || (source !== "-" && detectFile(source, {}).isPlainText);
  const sourceFormat = source === "-" ? flags.format : undefined;
  const sourceFlags = { ...flags, raw, dialect: undefined, format: sourceFormat };
  const config = createConfig(sourceFlags);
  const [opened] = (await loadAll(config, [source], sourceFlags)) as [InputFile];
  checkUntagged(opened);
  if (opened.isList()) throw new WriteError(`${opened.name}: it is a list, so it has no keys to merge`);
  withoutInterpolation(config, sourceFlags, () => warnOfDroppedRepeats(config));
  if (typeNamed(format)?.format === "env") {
    const names = withoutInterpolation(config, sourceFlags, () => dotenvKeys(config, sourceFlags));
    const variables = variablesOf(config, dumpedData(config, {}), names);
    return Array.from(variables, ([name, { text }]) => ({
      path: [name],
      value: text,
      isText: true,
      spellings: [],
    }));
  }
  const dialect = dialectOf(target.name, flags) as DialectName | undefined;
  const converted = createConfig({ raw: true }, { dialect, onWarning: () => {} });
  for (const each of [config, converted]) await addFormat(each, format);
  converted.loadSources(format, config.withOptions({ dialect }).dump(format));
  const isText = !isTyped(opened.format);
  return leaves(converted.data(), []).map(([path, value]) => ({
    path,
    value,
    isText,
    spellings: spellingsOf(converted, path, value),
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

function spellingsOf(config: Config, path: string[], value: ConfigValue): MergeEntry["spellings"] {
  if (Array.isArray(value))
    return value.flatMap((item, index) => spellingsOf(config, [...path, String(index)], item));
  return typeof value === "number" || value instanceof Date ? [[value, config.string(path)]] : [];
}

function applyEntry(config: Config, entry: MergeEntry, format: string, spellingMap: SpellingMap): void {
  const { path, value, isText, spellings } = entry;
  const old = config.exists(path) ? config.explain(path)?.raw : undefined;
  // An empty section must not replace an existing one.
  if (isRecord(value) && isRecord(old)) return;
  const isRetyped = isText && typeof value === "string" && old !== undefined;
  for (const [scalar, text] of spellings) spellingMap.record(path, scalar, text);
  if (isRetyped)
    config.set(path, spellingMap.record(path, coerceLike(old, value, format, path.join(".")), value));
  else config.set(path, value);
}
