// Imports a module of the user's, which may be TypeScript, and may do anything that a program does at its start.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { UsageError } from "../arguments.js";
import { caution } from "../output.js";

const TYPESCRIPT = /\.[cm]?tsx?$/i;

let hasImported = false;

/** Whether a module has run, and so may have left a server or a watcher behind. */
export function hasRunModule(): boolean {
  return hasImported;
}

/** A module's exports. What it prints goes to standard error, and it can neither end nor crash this process. */
export async function importModule(
  name: string,
  onUncaught: (error: unknown) => void,
): Promise<Record<string, unknown>> {
  const path = resolve(name);
  if (!existsSync(path)) throw new UsageError(`${name}: no such file`);
  hasImported = true;
  // Its `loadFlags` must not see the command's own.
  process.argv.splice(1, Infinity, path);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.exit = (status) => {
    throw new Error(`it calls process.exit(${status ?? ""})`);
  };
  process.on("uncaughtException", onUncaught);
  process.removeAllListeners("warning").on("warning", (warning) => {
    if (warning.name === "IniWarning") caution(warning.message);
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
    // JavaScript may import TypeScript. Node finds that out before any of it has run.
    if (Object(error).code !== "ERR_UNKNOWN_FILE_EXTENSION") throw error;
  }
  const { createJiti } = await import("jiti");
  return createJiti(path, { fsCache: false, interopDefault: false, tsconfigPaths: true }).import(path);
}
