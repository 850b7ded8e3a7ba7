import type { BindOptions } from "@ini/config";
import { holdsSettings } from "@ini/config/internal";
import { messageOf } from "@ini/parser/internal";
import { type Flags, UsageError } from "./arguments.js";
import { loadAll } from "./files/open.js";
import { configFor } from "./files/options.js";
import { checkUntagged } from "./files/tags.js";
import { caution } from "./output.js";
import { importModule } from "./program/import.js";

/** Merges files and binds them to a module's default export, with the `tags` that it exports. */
export async function bindToSchema(files: string[], module: string, flags: Flags): Promise<void> {
  const { default: target, tags } = await importModule(module, (error) =>
    caution(`${module}: ${messageOf(error)}`),
  ).catch((error: unknown) => {
    throw new UsageError(`cannot load the schema ${module}: ${messageOf(error)}`);
  });
  if (!target) throw new UsageError(`${module} has no default export; export the schema as its default`);
  if (typeof Object(target).explain === "function")
    throw new UsageError(`${module} loads its own files; pass it to --config, without FILE`);
  const config = configFor(flags);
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
