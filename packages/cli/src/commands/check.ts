import { maskSource } from "@ini/base";
import { IniError, ParseError } from "@ini/config";
import { type Command, type Flags, READING } from "../arguments.js";
import { configFor, loadAll, warnOfDroppedRepeats } from "../files.js";
import { complain, hasWarned, print, toJson } from "../output.js";
import { withFlags } from "../wording.js";

/** `ini check`. */
export const check: Command = {
  usage: "FILE...",
  summary: "report every fault, with its line and column",
  example: "ini check config/*.ini .env",
  operands: [1, Infinity],
  options: [...READING, "json", "strict"],
  async run(files, flags) {
    const faults: object[] = [];
    for (const file of files) {
      const error = await faultOf(file, flags);
      if (!error) continue;
      const isParse = error instanceof ParseError;
      const issues = isParse ? error.issues : [{ message: error.message }];
      for (const issue of issues)
        faults.push({ file: maskSource(file), ...issue, message: withFlags(issue.message) });
      if (!flags.json) complain(isParse ? error.describe() : error.message);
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
