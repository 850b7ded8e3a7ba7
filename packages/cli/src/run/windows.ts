import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { createRequire } from "node:module";

/** How cross-spawn would start a command. `file` is the executable that it found, if any. */
interface SpawnPlan {
  command: string;
  args: string[];
  options: SpawnOptions;
  file: string | undefined;
}

/** Starts a program or a batch file. Throws if there is none, or if an argument cannot get through cmd.exe. */
export function spawnOnWindows(command: string, args: string[], options: SpawnOptions): ChildProcess {
  // Use only cross-spawn's parser. Its `spawn` hands a missing command to cmd.exe, and guesses from the status.
  const plan: SpawnPlan = createRequire(import.meta.url)("cross-spawn")._parse(command, args, options);
  if (!plan.file) throw Object.assign(new Error("command not found"), { code: "ENOENT" });
  return spawn(plan.command, plan.args, plan.options);
}
