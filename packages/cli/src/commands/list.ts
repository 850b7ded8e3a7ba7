import { type Command, type Flags, READ_OPTIONS } from "../arguments.js";
import { createConfig } from "../files/config.js";
import { loadAll } from "../files/open.js";
import { warnOfHiddenTags } from "../files/tags.js";
import { print, printError, toJson } from "../output.js";
import { inspect } from "../program/inspect.js";
import { printRow, type Row, rowsOf, rowsOfProgram } from "../rows.js";

export const list: Command = {
  usage: "FILE... [--origin]",
  summary: "print the merged keys, with secrets masked",
  example: "ini list --config src/settings.ts --origin",
  operands: [1, Infinity],
  options: ["config", ...READ_OPTIONS, "raw", "json", "origin", "reveal"],
  async run(files, flags) {
    const program = flags.config ? await inspect(flags.config, { isTolerant: false }) : undefined;
    const rows = program ? rowsOfProgram(program, !flags.reveal) : await rowsFor(files, flags);
    if (flags.json) {
      const shown = rows.map(([key, origin]) => [key, (flags.origin ? origin : origin?.value) ?? null]);
      print(toJson(Object.fromEntries(shown)));
    } else {
      for (const row of rows) printRow(row, { hasOrigin: Boolean(flags.origin) });
    }
    return program?.failure ? printError(program.failure.message) : 0;
  },
};

async function rowsFor(files: string[], flags: Flags): Promise<Row[]> {
  const config = createConfig(flags);
  for (const file of await loadAll(config, files, flags)) warnOfHiddenTags(config, file);
  return rowsOf(config, !flags.reveal);
}
