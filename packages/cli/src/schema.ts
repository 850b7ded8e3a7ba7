import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "@ini/base";
import { BindError, type BindOptions } from "@ini/config";
import { type Flags, UsageError } from "./arguments.js";
import { configFor, loadAll } from "./files.js";

/** A fault that a schema found, with its place where it has one. */
export interface SchemaFault {
  file?: string;
  line?: number;
  path: string;
  message: string;
}

/** Merges files and binds them to a module's default export, with the `tags` that it exports. */
export async function schemaFaults(files: string[], module: string, flags: Flags): Promise<SchemaFault[]> {
  const { target, tags } = await importSchema(module);
  const config = await loadAll(configFor(flags), files, flags);
  try {
    config.decode(target, { tags } as BindOptions<object>);
    return [];
  } catch (error) {
    if (error instanceof TypeError) throw new UsageError(`${module}: ${error.message}`);
    if (!(error instanceof BindError)) throw error;
    return error.issues.map(({ path, message }) => {
      const [, file, line] = /^(.+?):(\d+): /.exec(message) ?? [];
      return { ...(file && { file, line: Number(line) }), path, message };
    });
  }
}

async function importSchema(module: string): Promise<{ target: object; tags: unknown }> {
  const loaded = await import(pathToFileURL(resolve(module)).href).catch((error: unknown) => {
    throw new UsageError(`cannot load the schema ${module}: ${messageOf(error)}`);
  });
  // A module that was compiled to CommonJS has its exports one level down.
  const { default: target, tags } = loaded.default?.__esModule ? loaded.default : loaded;
  if (!target) throw new UsageError(`${module} has no default export; export the schema as its default`);
  return { target, tags };
}
