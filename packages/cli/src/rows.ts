// Builds and prints the rows of `ini list` and `ini explain`: each key, with its value and its origin.

import type { Config, ConfigValue, Explanation } from "@ini/config";
import type { Described } from "@ini/config/internal";
import { isRecord, looseName, maskNames } from "@ini/parser/internal";
import { ROOT_KEY } from "./files/drivers.js";
import { colorize, print, toJson } from "./output.js";
import type { DefineCall, UserModule } from "./program/inspect.js";

/** A key, and where its value came from. A setting that is not set has no explanation. */
export type Row = [key: string, origin: Explanation | undefined];

/** The rows for some keys, or for all. If the file's root is a list, each value in its items gets a row. */
export function rowsOf(config: Config, redact: boolean, keys: string[] = config.keys()): Row[] {
  const leafPaths = (path: string[], value: ConfigValue | undefined): string[][] => {
    const fields = isRecord(value) || path.length === 1 ? Object.entries(value ?? {}) : [];
    return fields.length > 0
      ? fields.flatMap(([name, field]) => leafPaths([...path, name], field as ConfigValue))
      : [path];
  };
  const rows = keys.flatMap((key): Row[] => {
    const list = key === ROOT_KEY ? config.explain([ROOT_KEY], { redact })?.raw : undefined;
    if (!Array.isArray(list)) return [[key, config.explain(key, { redact })]];
    const paths = leafPaths([ROOT_KEY], list);
    return paths.map((path) => [path.slice(1).join("."), config.explain(path, { redact })]);
  });
  return redact ? maskNames(rows) : rows;
}

/** Every setting of a program, and then the other keys of a `Config` that it exports. */
export function rowsOfProgram({ definitions, configs }: UserModule, redact: boolean): Row[] {
  const declared = definitions.flatMap((definition) =>
    definition.fields.map((field): Row => [keyOf(field), explainField(definition, field, redact)]),
  );
  const declaredNames = definitions.flatMap(({ fields }) =>
    fields.flatMap(({ segments, variables }) => [segments.join("."), ...variables]),
  );
  const isDeclared = (key: string): boolean =>
    declaredNames.some((each) => looseName(each) === looseName(key) || key.startsWith(`${each}.`));
  return [
    ...declared,
    ...configs.flatMap((config) => rowsOf(config, redact)).filter(([key]) => !isDeclared(key)),
  ];
}

/** The settings that KEY names, by path in any spelling (`poolSize`, `pool_size`) or by variable name. */
export function settingsAt({ definitions }: UserModule, key: string, redact: boolean): [Described, Row][] {
  const keySegments = key.split(".").map(looseName);
  const isAt = (field: Described): boolean =>
    field.variables.includes(key) ||
    [keyOf(field).split("."), field.segments].some((path) =>
      keySegments.every((name, index) => name === looseName(path[index] ?? "")),
    );
  return definitions.flatMap((definition) =>
    definition.fields
      .filter(isAt)
      .map((field): [Described, Row] => [field, [keyOf(field), explainField(definition, field, redact)]]),
  );
}

/** A setting's full path: the section of its definition, and then its path in `settings.current`. */
export function keyOf({ section, names }: Described): string {
  return [...section, ...names].join(".");
}

/** Explains a setting. It falls back to the raw value if `define` failed, or if the schema renames the path. */
function explainField({ settings }: DefineCall, field: Described, redact: boolean): Explanation | undefined {
  const origin = settings?.explain(field.names.join("."), { redact }) ?? field.explainUnbound(redact);
  if (origin && (settings?.get(field.names.join(".")) !== undefined || origin.raw !== "")) return origin;
  const value = field.default as ConfigValue | undefined;
  return value === undefined ? undefined : { value, raw: value, source: "default", overridden: [] };
}

const CONTROL_CHARACTER = /\p{Cc}/u;

/** Prints `key=value`. With `hasOrigin`, it adds the file and line, and each overridden value. */
export function printRow([key, origin]: Row, { hasOrigin }: { hasOrigin: boolean }): void {
  const line = `${formatValue(key)}=${origin ? formatValue(origin.value) : ""}`;
  print(hasOrigin ? line + colorize("dim", `\t${origin ? formatOrigin(origin) : "not set"}`) : line);
  for (const older of hasOrigin ? (origin?.overridden ?? []) : []) {
    print(colorize("dim", `  overrode ${formatValue(older.raw)}\t${formatOrigin(older)}`));
  }
}

/** Formats a value on one line, with its control characters escaped. */
export function formatValue(value: ConfigValue): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "string" && !CONTROL_CHARACTER.test(value) ? value : toJson(value, 0);
}

function formatOrigin({ source, line }: { source: string; line?: number }): string {
  return line ? `${source}:${line}` : source;
}
