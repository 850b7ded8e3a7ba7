import { BindError, IniError, ParseError } from "@ini/config";
import { maskSource } from "@ini/parser/internal";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { loadAll } from "../files/open.js";
import { configFor } from "../files/options.js";
import { warnOfDroppedRepeats } from "../files/repeats.js";
import { complain, hasWarned, print, toJson } from "../output.js";
import { inspect } from "../program/inspect.js";
import { bindToSchema } from "../schema.js";
import { withFlags } from "../wording.js";

/** `ini check`. */
export const check: Command = {
  usage: "FILE...",
  summary: "report every fault, with its line and column",
  example: "ini check default.ini production.ini --schema schema.ts   # one environment at a time",
  operands: [1, Infinity],
  options: ["config", ...READING, "json", "strict", "schema"],
  async run(files, flags) {
    const { config, schema } = flags;
    if (config && schema) throw new UsageError("give --config or --schema, not both");
    const faults: object[] = [];
    const attempt = async (file: string | undefined, work: () => Promise<void>): Promise<void> => {
      try {
        await work();
      } catch (error) {
        if (!(error instanceof IniError)) throw error;
        faults.push(...faultsOf(error, file));
        if (!flags.json) complain(error instanceof ParseError ? error.describe() : error.message);
      }
    };
    if (config) await attempt(undefined, () => checkProgram(config));
    // Standard input can be read only once, which the schema's check then does.
    for (const file of files.filter((name) => name !== "-" || !schema))
      await attempt(file, () => checkFile(file, flags));
    if (schema && faults.length === 0) await attempt(undefined, () => bindToSchema(files, schema, flags));
    if (flags.json) print(toJson(faults));
    return faults.length > 0 || (flags.strict && hasWarned()) ? 1 : 0;
  },
};

async function checkFile(file: string, flags: Flags): Promise<void> {
  // Reading the data finds cycles of references. The environment is not the file's to answer for.
  const config = configFor({ ...flags, raw: true });
  await loadAll(config, [file], flags);
  config.data();
  warnOfDroppedRepeats(config);
}

async function checkProgram(module: string): Promise<void> {
  const { definitions, configs, failure } = await inspect(module, { isTolerant: false });
  if (failure) throw failure;
  // A placeholder is filled only when its key is read, which a definition has done already.
  if (definitions.length === 0) for (const config of configs) config.data();
}

/** The faults of an error as `--json` prints them. */
function faultsOf(error: IniError, given: string | undefined): object[] {
  if (error instanceof BindError) {
    return error.issues.map(({ path, message, doc }) => {
      const [, file, line] = /^(.+?):(\d+): /.exec(message) ?? [];
      return { ...(file && { file, line: Number(line) }), path, message, doc };
    });
  }
  const isParse = error instanceof ParseError;
  const file = given ?? (isParse ? error.filename : undefined);
  const issues = isParse ? error.issues : [{ message: error.message }];
  return issues.map((issue) => ({
    file: file && maskSource(file),
    ...issue,
    message: withFlags(issue.message),
  }));
}
