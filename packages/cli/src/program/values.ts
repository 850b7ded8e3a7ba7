// The values of a program or of some files, each with its origin, for `list` and `explain`.

import type { Config, ConfigValue, Explanation } from "@ini/config";
import type { Described } from "@ini/config/internal";
import { isRecord, looseName, maskNames } from "@ini/parser/internal";
import { TOP } from "../files/drivers.js";
import type { Definition, Program } from "./inspect.js";

/** A key, and where its value came from. A setting that is not set has no explanation. */
export type Row = [key: string, about: Explanation | undefined];

/** Some keys of a configuration, or all. A file that is a list has those of each item. */
export function rowsOf(config: Config, redact: boolean, keys: string[] = config.keys()): Row[] {
  const below = (path: string[], value: ConfigValue | undefined): string[][] => {
    const fields = isRecord(value) || path.length === 1 ? Object.entries(value ?? {}) : [];
    return fields.length > 0
      ? fields.flatMap(([name, field]) => below([...path, name], field as ConfigValue))
      : [path];
  };
  const rows = keys.flatMap((key): Row[] => {
    const list = key === TOP ? config.explain([TOP], { redact })?.raw : undefined;
    if (!Array.isArray(list)) return [[key, config.explain(key, { redact })]];
    return below([TOP], list).map((path) => [path.slice(1).join("."), config.explain(path, { redact })]);
  });
  return redact ? maskNames(rows) : rows;
}

/** Every setting of a program, and then the other keys of a `Config` that it exports. */
export function rowsOfProgram({ definitions, configs }: Program, redact: boolean): Row[] {
  const declared = definitions.flatMap((definition) =>
    definition.fields.map((field): Row => [keyOf(field), explained(definition, field, redact)]),
  );
  const taken = definitions.flatMap(({ fields }) =>
    fields.flatMap(({ segments, variables }) => [segments.join("."), ...variables]),
  );
  const isTaken = (key: string): boolean =>
    taken.some((each) => looseName(each) === looseName(key) || key.startsWith(`${each}.`));
  return [
    ...declared,
    ...configs.flatMap((config) => rowsOf(config, redact)).filter(([key]) => !isTaken(key)),
  ];
}

/** The settings that KEY names, by their paths in any spelling or by a variable. */
export function settingsAt({ definitions }: Program, key: string, redact: boolean): [Described, Row][] {
  const wanted = key.split(".").map(looseName);
  const isAt = (field: Described): boolean =>
    field.variables.includes(key) ||
    [keyOf(field).split("."), field.segments].some((path) =>
      wanted.every((name, index) => name === looseName(path[index] ?? "")),
    );
  return definitions.flatMap((definition) =>
    definition.fields
      .filter(isAt)
      .map((field): [Described, Row] => [field, [keyOf(field), explained(definition, field, redact)]]),
  );
}

/** A setting's path from the top: the key of its definition, and then its path in `current`. */
export function keyOf({ section, names }: Described): string {
  return [...section, ...names].join(".");
}

/** Where a definition has failed, or its schema gives other paths than it takes, the value is shown as it is written. */
function explained({ settings }: Definition, field: Described, redact: boolean): Explanation | undefined {
  const about = settings?.explain(field.names.join("."), { redact }) ?? field.explainUnbound(redact);
  if (about && (settings?.get(field.names.join(".")) !== undefined || about.raw !== "")) return about;
  const value = field.default as ConfigValue | undefined;
  return value === undefined ? undefined : { value, raw: value, source: "default", overridden: [] };
}
