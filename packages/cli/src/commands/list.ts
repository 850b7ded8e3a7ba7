import { type Command, type Flags, READING } from "../arguments.js";
import { loadAll } from "../files/open.js";
import { configFor } from "../files/options.js";
import { warnOfHiddenTags } from "../files/tags.js";
import { complain, print, toJson } from "../output.js";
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
    const program = flags.config ? await inspect(flags.config, { isTolerant: false }) : undefined;
    const rows = program ? rowsOfProgram(program, !flags.reveal) : await rowsFor(files, flags);
    if (flags.json) {
      const shown = rows.map(([key, about]) => [key, (flags.origin ? about : about?.value) ?? null]);
      print(toJson(Object.fromEntries(shown)));
    } else {
      for (const row of rows) printRow(row, { hasOrigin: Boolean(flags.origin) });
    }
    return program?.failure ? complain(program.failure.message) : 0;
  },
};

async function rowsFor(files: string[], flags: Flags): Promise<Row[]> {
  const config = configFor(flags);
  for (const file of await loadAll(config, files, flags)) warnOfHiddenTags(config, file);
  return rowsOf(config, !flags.reveal);
}
