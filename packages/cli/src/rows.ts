// How `list` and `explain` show a value.

import type { ConfigValue } from "@ini/config";
import { paint, print, toJson } from "./output.js";
import type { Row } from "./program/values.js";

const CONTROL_CHARACTER = /\p{Cc}/u;

/** Prints `key=value`, and with `hasOrigin` its place and all that it overrode. */
export function printRow([key, about]: Row, { hasOrigin }: { hasOrigin: boolean }): void {
  const line = `${show(key)}=${about ? show(about.value) : ""}`;
  print(hasOrigin ? line + paint("dim", `\t${about ? placeOf(about) : "not set"}`) : line);
  for (const older of hasOrigin ? (about?.overridden ?? []) : []) {
    print(paint("dim", `  overrode ${show(older.raw)}\t${placeOf(older)}`));
  }
}

/** A value on one line, with nothing in it that a terminal would obey. */
export function show(value: ConfigValue): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "string" && !CONTROL_CHARACTER.test(value) ? value : toJson(value, 0);
}

function placeOf({ source, line }: { source: string; line?: number }): string {
  return line ? `${source}:${line}` : source;
}
