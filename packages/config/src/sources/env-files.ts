// Reads .env files as variables, which the process's own variables override.

import {
  type Decrypt,
  decryptAssignments,
  type EnvAssignment,
  expandAll,
  readAssignments,
} from "@ini/parser/internal";
import { decodeIfRoom } from "../formats/read.js";
import { envVariable, type ResolvedOptions } from "../options.js";
import type { Entry } from "../store/entry.js";
import type { Origin } from "../store/origin.js";
import type { Disk } from "./files.js";
import { variableEntry } from "./variables.js";

/** Reads the last value of each variable. Its earlier values are linked by `overrode`. Missing files are skipped. */
export function readEnvFiles(
  disk: Disk,
  files: string[],
  options: ResolvedOptions,
  decrypt: Decrypt | undefined,
): Map<string, Entry> {
  const written = files.flatMap((filename) => {
    if (filename === "" || disk.isMissing(filename) || disk.isFolder(filename)) return [];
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
    const interpolatedVariables = text === value ? [] : [...referencesIn(value, last)];
    const isSecret = assignment.isSecret || interpolatedVariables.some((other) => last.get(other)?.isSecret);
    const origin = { ...originOf({ ...assignment, isSecret }), interpolatedVariables };
    const entry = variableEntry(name, text, origin, assignment.line, options);
    entries.set(name, { ...entry, overrode: entries.get(name) });
  }
  return entries;
}

/** The origin of a variable that a line of a file has set. */
export function originOf({ name, filename, isSecret }: EnvAssignment): Origin {
  return {
    kind: "variable",
    name: filename ?? `env:${name}`,
    variable: name,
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
