// Reads .env files as variables, which the process's own variables override.

import type { GlobOptions } from "@ini/parser/internal";
import {
  type Decrypt,
  decryptAssignments,
  type EnvAssignment,
  expandAll,
  expandEnvGlob,
  isGlob,
  readAssignments,
} from "@ini/parser/internal";
import { decodeIfRoom } from "../formats/read.js";
import { envVariable, type ResolvedOptions } from "../options.js";
import type { Entry } from "../store/entry.js";
import type { Origin } from "../store/origin.js";
import { paths } from "../system.js";
import type { Disk } from "./files.js";
import { variableEntry } from "./variables.js";

/** Reads the last value of each variable. Its earlier values are linked by `overrode`. Missing files are skipped. */
export function readEnvFiles(
  disk: Disk,
  patterns: string[],
  options: ResolvedOptions,
  {
    decrypt,
    mode,
    empty,
  }: { decrypt?: Decrypt | undefined; mode?: string | undefined; empty?: string | undefined },
): Map<string, Entry> {
  const files = findEnvFiles(disk, patterns, { ...options, mode });
  const written = files.flatMap((filename) => {
    const forFile = { ...options, filename };
    return readAssignments(decodeIfRoom(disk.bytes(filename), "variables", forFile, disk.heapUsage), forFile);
  });
  const getEnv = (name: string): string | undefined => envVariable(options, name);
  const assignments = decryptAssignments(written, { ...options, decrypt }, (name) => Boolean(getEnv(name)));
  const { parseEnv = true } = options;
  const mayExpand = parseEnv && assignments.some(({ value, isLiteral }) => !isLiteral && value.includes("$"));
  const expandOptions = { ...options, expand: parseEnv };
  const values = mayExpand
    ? expandAll(assignments, { winning: getEnv, other: getEnv }, expandOptions, "parseEnv")
    : undefined;

  const last = new Map(assignments.map((assignment) => [assignment.name, assignment]));
  const entries = new Map<string, Entry>();
  for (const assignment of assignments) {
    const { name, value } = assignment;
    const text = (last.get(name) === assignment ? values?.get(name) : undefined) ?? value;
    if (empty === "unset" && text.trim() === "") continue;
    const interpolatedVariables = text === value ? [] : [...referencesIn(value, last)];
    const isSecret = assignment.isSecret || interpolatedVariables.some((other) => last.get(other)?.isSecret);
    const origin = {
      ...originOf({ ...assignment, isSecret }, files.indexOf(assignment.filename ?? "")),
      interpolatedVariables,
    };
    const entry = variableEntry(name, text, origin, assignment.line, options);
    entries.set(name, { ...entry, overrode: entries.get(name) });
  }
  return entries;
}

/** The files that some names and globs stand for. One that is named twice is read once, at its last position. */
function findEnvFiles(disk: Disk, patterns: string[], options: GlobOptions): string[] {
  const exists = (name: string): boolean => name !== "" && !disk.isMissing(name) && !disk.isFolder(name);
  const files = patterns.flatMap((pattern) => {
    if (exists(pattern)) return pattern;
    if (!isGlob(pattern)) return [];
    // A folder that exists is taken as it is, even if its name looks like a glob, as `[id]` does.
    const { dir, base } = paths.parse(paths.resolve(disk.directory, pattern));
    const [start, rest] =
      isGlob(paths.dirname(pattern)) && disk.isFolder(dir) ? [dir, base] : [disk.directory, pattern];
    const matches = expandEnvGlob(start, rest, options, (folder) => disk.track(folder));
    return paths.isAbsolute(pattern) ? matches : matches.map((file) => paths.relative(disk.directory, file));
  });
  return [...new Set(files.reverse())].reverse();
}

/** The origin of a variable that a line of a file has set. */
export function originOf({ name, filename, isSecret }: EnvAssignment, envFileIndex: number): Origin {
  return {
    kind: "variable",
    name: filename ?? `env:${name}`,
    variable: name,
    envFileIndex,
    isSecret,
    interpolation: "never",
  };
}

/** The variables that a text's placeholders refer to, directly or through other variables. */
function referencesIn(
  text: string,
  last: Map<string, EnvAssignment>,
  names = new Set<string>(),
): Set<string> {
  for (const name of text.match(/(?<=\$[{<]? *)\w+/g) ?? []) {
    if (!names.has(name)) referencesIn(last.get(name)?.value ?? "", last, names.add(name));
  }
  return names;
}
