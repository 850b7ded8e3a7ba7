import { type Command, type Flags, READING } from "../arguments.js";
import { loadAll } from "../files/open.js";
import { configFor } from "../files/options.js";
import { warnOfHiddenTags } from "../files/tags.js";
import { print, toJson } from "../output.js";
import { inspect } from "../program/inspect.js";
import { type Row, rowsOf, rowsOfProgram } from "../program/values.js";
import { printRow } from "../rows.js";

/** `ini list`. */
export const list: Command = {
  usage: "FILE... [--origin]",
  summary: "print the merged keys, with secrets masked",
  example: "ini list --config src/settings.ts --origin",
  operands: [1, Infinity],
  options: ["config", ...READING, "raw", "json", "origin", "reveal"],
  async run(files, flags) {
    const rows = await rowsFor(files, flags);
    if (flags.json) {
      const shown = rows.map(([key, about]) => [key, (flags.origin ? about : about?.value) ?? null]);
      return print(toJson(Object.fromEntries(shown)));
    }
    for (const row of rows) printRow(row, { hasOrigin: Boolean(flags.origin) });
    return 0;
  },
};

async function rowsFor(files: string[], flags: Flags): Promise<Row[]> {
  if (flags.config) return rowsOfProgram(await inspect(flags.config, { isTolerant: false }), !flags.reveal);
  const config = configFor(flags);
  for (const file of await loadAll(config, files, flags)) warnOfHiddenTags(config, file);
  return rowsOf(config, !flags.reveal);
}
