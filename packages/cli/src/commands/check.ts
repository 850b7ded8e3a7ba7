import { BindError, type BindOptions, IniError, ParseError } from "@ini/config";
import { holdsSettings } from "@ini/config/internal";
import { maskSource, messageOf } from "@ini/parser/internal";
import { type Command, type Flags, READ_OPTIONS, UsageError } from "../arguments.js";
import { createConfig } from "../files/config.js";
import { loadAll } from "../files/open.js";
import { warnOfDroppedRepeats } from "../files/repeats.js";
import { checkUntagged } from "../files/tags.js";
import { hasWarned, print, printError, toCliMessage, toJson, warn } from "../output.js";
import { importModule } from "../program/import.js";
import { inspect } from "../program/inspect.js";

export const check: Command = {
  usage: "FILE...",
  summary: "report every fault, with its line and column",
  example: "ini check default.ini production.ini --schema schema.ts   # one environment at a time",
  operands: [1, Infinity],
  options: ["config", ...READ_OPTIONS, "json", "strict", "schema"],
  async run(files, flags) {
    const { config, schema } = flags;
    if (config && schema) throw new UsageError("give --config or --schema, not both");
    const issues: object[] = [];
    const attempt = async (file: string | undefined, work: () => Promise<void>): Promise<void> => {
      try {
        await work();
      } catch (error) {
        if (!(error instanceof IniError)) throw error;
        issues.push(...issuesOf(error, file));
        if (!flags.json) printError(error instanceof ParseError ? error.describe() : error.message);
      }
    };
    if (config) await attempt(undefined, () => checkProgram(config));
    // Standard input can be read only once, so with a schema it is left for `bindToSchema`.
    for (const file of files.filter((name) => name !== "-" || !schema))
      await attempt(file, () => checkFile(file, flags));
    if (schema && issues.length === 0) await attempt(undefined, () => bindToSchema(files, schema, flags));
    if (flags.json) print(toJson(issues));
    return issues.length > 0 || (flags.strict && hasWarned()) ? 1 : 0;
  },
};

async function checkFile(file: string, flags: Flags): Promise<void> {
  // Reading the data finds reference cycles. `raw` keeps an unset variable from counting as the file's error.
  const config = createConfig({ ...flags, raw: true });
  await loadAll(config, [file], flags);
  config.data();
  warnOfDroppedRepeats(config);
}

async function checkProgram(module: string): Promise<void> {
  const { definitions, configs, failure } = await inspect(module, { isTolerant: false });
  if (failure) throw failure;
  for (const { settings } of definitions) settings?.check();
  // A placeholder is interpolated only when its key is read. `define` has read its keys already.
  if (definitions.length === 0) for (const config of configs) config.data();
}

/** The issues of an error, as `--json` prints them. */
function issuesOf(error: IniError, checkedFile: string | undefined): object[] {
  if (error instanceof BindError) {
    return error.issues.map(({ path, message, doc }) => {
      const [, file, line] = /^(.+?):(\d+): /.exec(message) ?? [];
      return { ...(file && { file, line: Number(line) }), path, message, doc };
    });
  }
  const isParse = error instanceof ParseError;
  const file = checkedFile ?? (isParse ? error.filename : undefined);
  const details = isParse ? error.issues : [{ message: error.message }];
  return details.map((issue) => ({
    file: file && maskSource(file),
    ...issue,
    message: toCliMessage(issue.message),
  }));
}

/** Merges files and binds them to a module's default export, with the `tags` that it exports. */
async function bindToSchema(files: string[], module: string, flags: Flags): Promise<void> {
  const { default: target, tags } = await importModule(module, (error) =>
    warn(`${module}: ${messageOf(error)}`),
  ).catch((error: unknown) => {
    throw new UsageError(`cannot load the schema ${module}: ${messageOf(error)}`);
  });
  if (!target) throw new UsageError(`${module} has no default export; export the schema as its default`);
  if (typeof Object(target).explain === "function")
    throw new UsageError(`${module} loads its own files; pass it to --config, without FILE`);
  const config = createConfig(flags);
  for (const file of await loadAll(config, files, flags)) checkUntagged(file);
  const options = { tags, strict: flags.strict ? "files" : false } as BindOptions<object>;
  try {
    if (holdsSettings(target)) config.define(target as object, options);
    else config.decode(target as object, options);
  } catch (error) {
    if (error instanceof TypeError) throw new UsageError(`${module}: ${error.message}`);
    throw error;
  }
}
