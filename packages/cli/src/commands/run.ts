import { spawn } from "node:child_process";
import { constants } from "node:os";
import dotenv from "@ini/dotenv";
import type { Command } from "../arguments.js";
import { readStdin } from "../files.js";
import { caution, complain } from "../output.js";

const PASSED_ON = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2"] as const;
// The statuses that shells give.
const CANNOT_RUN = 126;
const NOT_FOUND = 127;
const KILLED = 128;

/** `ini run`. */
export const run: Command = {
  usage: "[--env GLOB]... -- CMD",
  summary: "run a command with .env files loaded",
  example: 'ini run --env ".env*" --mode production -- node server.js',
  operands: [1, Infinity],
  options: ["env", "mode", "override", "expand", "expand-shell", "encoding"],
  async run([command = "", ...args], flags) {
    const { env: names, mode, override = false, encoding } = flags;
    const expand = flags["expand-shell"] ? ("shell" as const) : flags.expand;
    const env = { ...process.env };
    const options = { env, override, expand, encoding, onWarning: caution };
    const files = names?.filter((name) => name !== "-");
    if (!files) dotenv.loadExists(".", { ...options, mode });
    else if (files.length > 0) dotenv.load(".", ...files, { ...options, mode });
    let piped = {};
    if (names?.includes("-")) piped = dotenv.parse(await readStdin(), { ...options, filename: "<stdin>" });
    const loaded = { ...env, ...piped };
    return execute(command, args, override ? loaded : { ...loaded, ...process.env });
  },
};

function execute(command: string, args: string[], env: NodeJS.ProcessEnv): Promise<number> {
  const passOn = (signal: NodeJS.Signals): boolean => child.kill(signal);
  const signals = PASSED_ON.filter((signal) => signal in constants.signals);
  for (const signal of signals) process.on(signal, passOn);
  const child = spawn(command, args, { env, stdio: "inherit" });
  return new Promise((resolve) => {
    child.on("error", (error: NodeJS.ErrnoException) => {
      const isMissing = error.code === "ENOENT";
      complain(`ini: cannot run ${command}: ${isMissing ? "command not found" : error.message}`);
      resolve(isMissing ? NOT_FOUND : CANNOT_RUN);
    });
    child.on("exit", (status, signal) => {
      for (const each of signals) process.off(each, passOn);
      // Dying of the same signal tells the caller what happened. SIGUSR1 would start Node's debugger instead.
      if (signal && signal !== "SIGUSR1") process.kill(process.pid, signal);
      const signalNumber = signal ? constants.signals[signal] : 0;
      resolve(status ?? KILLED + signalNumber);
    });
  });
}
