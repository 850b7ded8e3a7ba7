import { decodeText, isGlob, readBytes, readVariable, setOwn } from "@ini/base";
import type { LoadOptions, Request } from "./arguments.js";
import { ownVariable, writeVariable } from "./environment.js";
import { expandAll } from "./expansion.js";
import { type Assignment, readAssignments } from "./format/index.js";
import { glob, isFile } from "./glob.js";
import { settleRivals } from "./rivals.js";
import { fs, paths } from "./system.js";

/** The files that were read, in order, and their merged values. */
export interface LoadResult {
  files: string[];
  values: Record<string, string>;
}

/** Reads all the files, and only then sets their variables. */
export function loadFiles({ dir, names, options, optional }: Request): LoadResult {
  const matches = names.flatMap((name) => {
    const path = paths.isAbsolute(name) ? name : paths.join(dir, name);
    if (isGlob(name) && !isFile(path)) return globbed(dir, name, options);
    return optional && !isFile(path) ? [] : [path];
  });
  // A file that is named twice counts where it comes last.
  const files = [...new Set(matches.reverse())].reverse();
  const assignments = files.flatMap((filename) => {
    const reading = { ...options, filename };
    const bytes = readBytes(fs, filename, filename, options.maxBytes);
    return readAssignments(decodeText(bytes, reading), reading);
  });
  const values = valuesOf(assignments, options);
  const { env = process.env, override } = options;
  for (const [name, value] of Object.entries(values)) {
    if (override || ownVariable(env, name) === undefined) writeVariable(env, name, value);
  }
  return { files, values };
}

function globbed(dir: string, pattern: string, options: LoadOptions): string[] {
  const files = glob(dir, pattern, options.mode);
  const mayHaveRivals = options.mode === undefined && files.some((file) => /\.env[._-](?!local$)/.test(file));
  return mayHaveRivals ? settleRivals(files, options) : files;
}

/** The values that assignments leave, later ones winning. */
export function valuesOf(written: Assignment[], options: LoadOptions): Record<string, string> {
  const { env = process.env, upperKeys, expand, override } = options;
  const assignments = upperKeys
    ? written.map((each) => ({ ...each, name: each.name.toUpperCase() }))
    : written;
  if (!expand) {
    const values: Record<string, string> = {};
    for (const { name, value } of assignments) setOwn(values, name, value);
    return values;
  }
  const outside = {
    winning: (name: string) => (override ? undefined : ownVariable(env, name)),
    other: (name: string) => readVariable(env, name) ?? readVariable(process.env, name),
  };
  return Object.fromEntries(expandAll(assignments, outside, options));
}
