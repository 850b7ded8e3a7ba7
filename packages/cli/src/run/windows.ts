import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { createRequire } from "node:module";

/** How cross-spawn would start a command. `file` is what it found for the command's name. */
interface Plan {
  command: string;
  args: string[];
  options: SpawnOptions;
  file: string | undefined;
}

/** Starts a program or a batch file. Throws if there is none, or if an argument cannot get through cmd.exe. */
export function spawnOnWindows(command: string, args: string[], options: SpawnOptions): ChildProcess {
  // Left to itself, cross-spawn hands a missing command to cmd.exe, and guesses from the status what happened.
  const plan: Plan = createRequire(import.meta.url)("cross-spawn")._parse(command, args, options);
  if (!plan.file) throw Object.assign(new Error("command not found"), { code: "ENOENT" });
  return spawn(plan.command, plan.args, plan.options);
}
