import {
  decodeText,
  decryptAssignments,
  type EnvAssignment,
  expandAll,
  expandEnvGlob,
  glob,
  isFile,
  isGlob,
  ownVariable,
  readAssignments,
  readBytes,
  readVariable,
  setOwn,
  writeVariable,
} from "@ini/parser/internal";
import type { LoadOptions, LoadRequest } from "./arguments.js";
import { fs, paths } from "./system.js";

/** The files that were read, in order, and their merged values. */
export interface LoadResult {
  files: string[];
  values: Record<string, string>;
}

/** Reads all the files, and only then sets their variables. */
export function loadFiles({ dir: start, names, options, optional }: LoadRequest): LoadResult {
  const dir = options.up ? findUp(start, names, options) : start;
  const matches = names.flatMap((name) => {
    const path = paths.isAbsolute(name) ? name : paths.join(dir, name);
    if (isGlob(name) && !isFile(path)) return expandEnvGlob(dir, name, options);
    return optional && !isFile(path) ? [] : [path];
  });
  // A file that is named twice is loaded once, at its last position.
  const files = [...new Set(matches.reverse())].reverse();
  const written = files.flatMap((filename) => {
    const reading = { ...options, filename };
    const bytes = readBytes(fs, filename, filename, options.maxBytes);
    return readAssignments(decodeText(bytes, reading), reading);
  });
  const { env = process.env, override, upperKeys } = options;
  const nameOf = (name: string): string => (upperKeys ? name.toUpperCase() : name);
  const isKept = (name: string): boolean => !override && ownVariable(env, nameOf(name)) !== undefined;
  const assignments = decryptAssignments(written, options, isKept);
  const values = mergeAssignments(assignments, options);
  const lines = new Map(assignments.map((assignment) => [nameOf(assignment.name), assignment]));
  for (const [name, value] of Object.entries(values)) {
    if (!isKept(name)) writeVariable(env, name, value, lines.get(name));
  }
  return { files, values };
}

/** Searches `start` and then its parents for a folder in which a name matches a file. Falls back to `start`. */
function findUp(start: string, names: string[], { mode }: LoadOptions): string {
  for (let dir = start; ; dir = paths.join(dir, "..")) {
    const matches = (name: string): boolean =>
      isFile(paths.resolve(dir, name)) || (isGlob(name) && glob(dir, name, mode).length > 0);
    if (names.some(matches)) return dir;
    if (paths.resolve(dir) === paths.resolve(dir, "..")) return start;
  }
}

/** The final value of each variable. A later assignment overrides an earlier one. */
export function mergeAssignments(written: EnvAssignment[], options: LoadOptions): Record<string, string> {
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
