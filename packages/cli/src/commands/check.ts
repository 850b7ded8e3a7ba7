import { maskSource } from "@ini/base";
import { IniError, ParseError } from "@ini/config";
import { type Command, type Flags, READING } from "../arguments.js";
import { configFor, loadAll, warnOfDroppedRepeats } from "../files.js";
import { complain, hasWarned, print, toJson } from "../output.js";
import { schemaFaults } from "../schema.js";
import { withFlags } from "../wording.js";

/** `ini check`. */
export const check: Command = {
  usage: "FILE...",
  summary: "report every fault, with its line and column",
  example: "ini check config/*.ini .env",
  operands: [1, Infinity],
  options: [...READING, "json", "strict", "schema"],
  async run(files, flags) {
    const faults: object[] = [];
    // Standard input can be read only once, which the schema's check then does.
    for (const file of files.filter((name) => name !== "-" || !flags.schema)) {
      const error = await faultOf(file, flags);
      if (!error) continue;
      const isParse = error instanceof ParseError;
      const issues = isParse ? error.issues : [{ message: error.message }];
      for (const issue of issues)
        faults.push({ file: maskSource(file), ...issue, message: withFlags(issue.message) });
      if (!flags.json) complain(isParse ? error.describe() : error.message);
    }
    if (flags.schema && faults.length === 0) {
      for (const fault of await schemaFaults(files, flags.schema, flags)) {
        faults.push(fault);
        if (!flags.json) complain(fault.message);
      }
    }
    if (flags.json) print(toJson(faults));
    return faults.length > 0 || (flags.strict && hasWarned()) ? 1 : 0;
  },
};

async function faultOf(file: string, flags: Flags): Promise<IniError | undefined> {
  try {
    // Reading the data finds cycles of references. The environment is not the file's to answer for.
    const config = await loadAll(configFor({ ...flags, raw: true }), [file], flags);
    config.data();
    warnOfDroppedRepeats(config);
    return undefined;
  } catch (error) {
    if (error instanceof IniError) return error;
    throw error;
  }
}
