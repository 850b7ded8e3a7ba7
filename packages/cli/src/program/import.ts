// Imports a user's module, which may be TypeScript, and may have any side effect of a starting program.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { UsageError } from "../arguments.js";
import { warn } from "../output.js";

const TYPESCRIPT = /\.[cm]?tsx?$/i;

let hasImported = false;

/** Whether a module has run, and so may have left a server or a watcher behind. */
export function hasRunModule(): boolean {
  return hasImported;
}

/** Returns a module's exports. Its output goes to standard error, and it cannot exit or crash this process. */
export async function importModule(
  name: string,
  onUncaught: (error: unknown) => void,
): Promise<Record<string, unknown>> {
  const path = resolve(name);
  if (!existsSync(path)) throw new UsageError(`${name}: no such file`);
  hasImported = true;
  // A `loadFlags` call in the module must not see this command's arguments.
  process.argv.splice(1, Infinity, path);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.exit = (status) => {
    throw new Error(`it calls process.exit(${status ?? ""})`);
  };
  process.on("uncaughtException", onUncaught);
  process.removeAllListeners("warning").on("warning", (warning) => {
    if (warning.name === "IniWarning") warn(warning.message);
  });

  const loaded = await load(path);
  // A module that was compiled to CommonJS has its exports one level down.
  const inner = loaded.default as Record<string, unknown> | undefined;
  return inner?.__esModule ? inner : loaded;
}

async function load(path: string): Promise<Record<string, unknown>> {
  try {
    if (!TYPESCRIPT.test(path)) return await import(pathToFileURL(path).href);
  } catch (error) {
    // A JavaScript module may import TypeScript. Node rejects that before any code runs, so retrying is safe.
    if (Object(error).code !== "ERR_UNKNOWN_FILE_EXTENSION") throw error;
  }
  const { createJiti } = await import("jiti");
  return createJiti(path, { fsCache: false, interopDefault: false, tsconfigPaths: true }).import(path);
}
