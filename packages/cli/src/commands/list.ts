import { maskNames } from "@ini/base";
import type { ConfigValue, Explanation } from "@ini/config";
import { type Command, READING } from "../arguments.js";
import { configFor, loadAll } from "../files.js";
import { paint, print, toJson } from "../output.js";

const CONTROL_CHARACTER = /\p{Cc}/u;

/** `ini list`. */
export const list: Command = {
  usage: "FILE... [--origin]",
  summary: "print the merged keys, with secrets masked",
  example: "ini list defaults.yaml app.ini --origin",
  operands: [1, Infinity],
  options: [...READING, "raw", "json", "origin", "reveal"],
  async run(files, flags) {
    const config = await loadAll(configFor(flags), files, flags);
    const explained = config
      .keys()
      .map((key): [string, Explanation] => [
        key,
        config.explain(key, { redact: !flags.reveal }) as Explanation,
      ]);
    const entries = flags.reveal ? explained : maskNames(explained);
    if (flags.json) {
      const shown = entries.map(([key, about]) => [key, flags.origin ? about : about.value]);
      return print(toJson(Object.fromEntries(shown)));
    }
    for (const [key, about] of entries) {
      const line = `${show(key)}=${show(about.value)}`;
      if (flags.origin) printWithOrigin(line, about);
      else print(line);
    }
    return 0;
  },
};

function printWithOrigin(line: string, about: Explanation): void {
  print(line + paint("dim", `\t${placeOf(about)}`));
  for (const older of about.overridden) {
    print(paint("dim", `  overrode ${show(older.raw)}\t${placeOf(older)}`));
  }
}

/** A value on one line, with nothing in it that a terminal would obey. */
function show(value: ConfigValue): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "string" && !CONTROL_CHARACTER.test(value) ? value : toJson(value, 0);
}

function placeOf({ source, line }: { source: string; line?: number }): string {
  return line ? `${source}:${line}` : source;
}
