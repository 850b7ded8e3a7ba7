import { processWide, readVariable, setOwn } from "../common/index.js";
import type { EnvAssignment } from "./assignments.js";

/** Variables by name. */
export type ProcessEnv = Record<string, string | undefined>;

const loads = processWide(
  "dotenv-loads",
  () =>
    new WeakMap<
      ProcessEnv,
      Map<string, { original: string | undefined; written: string; assignment?: EnvAssignment | undefined }>
    >(),
);

// To Windows, `port` and `PORT` are one variable.
function keyOf(env: ProcessEnv, name: string): string {
  return process.platform === "win32" && env === process.env ? name.toUpperCase() : name;
}

/** Reads a variable, unless its current value was set by an earlier load. */
export function ownVariable(env: ProcessEnv, name: string): string | undefined {
  const value = readVariable(env, name);
  const written = loads.get(env)?.get(keyOf(env, name))?.written;
  return value === written ? undefined : value;
}

/** The assignment that a variable's current value comes from, if a load set it. */
export function assignmentOf(env: ProcessEnv, name: string): EnvAssignment | undefined {
  const change = loads.get(env)?.get(keyOf(env, name));
  return change?.written === readVariable(env, name) ? change?.assignment : undefined;
}

/** Sets a variable, and remembers what it replaced. */
export function writeVariable(
  env: ProcessEnv,
  name: string,
  written: string,
  assignment?: EnvAssignment,
): void {
  const changes = loads.get(env) ?? new Map();
  const original = ownVariable(env, name) ?? changes.get(keyOf(env, name))?.original;
  changes.set(keyOf(env, name), { original, written, assignment });
  loads.set(env, changes);
  setOwn(env, name, written);
}

/** Puts back every variable that loads set. */
export function restore(env: ProcessEnv): void {
  for (const [name, { original }] of loads.get(env) ?? []) {
    if (original === undefined) delete env[name];
    else setOwn(env, name, original);
  }
  loads.delete(env);
}
