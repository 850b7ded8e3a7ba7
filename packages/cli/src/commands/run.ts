import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import dotenv from "@ini/dotenv";
import { readVariable } from "@ini/parser/internal";
import type { Command } from "../arguments.js";
import { readStdin } from "../files/open.js";
import { printError, warn } from "../output.js";
import { relaySignals } from "../run/signals.js";
import { spawnOnWindows } from "../run/windows.js";

const isWindows = process.platform === "win32";
// The exit statuses that shells use.
const CANNOT_RUN = 126;
const NOT_FOUND = 127;
const KILLED = 128;
const VARIABLE = /\\\$|\$([a-z_]\w*)|\$\{([a-z_]\w*)(?::-([^}]*))?\}/gi;

export const run: Command = {
  usage: "[--env GLOB]... -- CMD",
  summary: "run a command with .env files loaded",
  example: 'ini run --env ".env*" --mode production -- node server.js',
  operands: [1, Infinity],
  options: ["env", "mode", "override", "expand", "expand-shell", "expand-args", "encoding"],
  async run([command = "", ...args], flags) {
    const { env: names, mode, override = false, encoding } = flags;
    const expand = flags["expand-shell"] ? ("shell" as const) : flags.expand;
    const inherited = { ...process.env };
    // On Windows, a copy would not know that `Path` and `PATH` are one variable.
    const env = isWindows ? process.env : { ...inherited };
    const options = { env, override, expand, encoding, onWarning: warn };
    const files = names?.filter((name) => name !== "-");
    if (!files) dotenv.loadExists(".", { ...options, mode });
    else if (files.length > 0) dotenv.load(".", ...files, { ...options, mode });
    let piped = {};
    if (names?.includes("-")) piped = dotenv.parse(await readStdin(), { ...options, filename: "<stdin>" });
    Object.assign(env, piped, override ? {} : inherited);
    const finalArgs = flags["expand-args"] ? args.map((each) => interpolateArgument(each, env)) : args;
    return execute(command, finalArgs, env);
  },
};

/** Interpolates `$NAME` and `${NAME}` in an argument, without splitting it. `\$` is a literal dollar sign. */
function interpolateArgument(argument: string, env: NodeJS.ProcessEnv): string {
  return argument.replace(VARIABLE, (_, bare?: string, braced?: string, fallback?: string) => {
    const name = bare ?? braced;
    if (name === undefined) return "$";
    const value = readVariable(env, name);
    if (value === undefined && fallback === undefined) warn(`--expand-args: ${name} is not set`);
    return value || (fallback ?? "");
  });
}

function execute(command: string, args: string[], env: NodeJS.ProcessEnv): Promise<number> {
  return new Promise((resolve) => {
    const fail = (error: NodeJS.ErrnoException): void => {
      const isMissing = error.code === "ENOENT";
      printError(`ini: cannot run ${command}: ${isMissing ? "command not found" : error.message}`);
      resolve(isMissing ? NOT_FOUND : CANNOT_RUN);
    };
    let child: ChildProcess;
    const stopRelaying = relaySignals((signal) => child.kill(signal));
    try {
      child = (isWindows ? spawnOnWindows : spawn)(command, args, { env, stdio: "inherit" });
    } catch (error) {
      stopRelaying();
      return fail(error as Error);
    }
    child.on("error", fail);
    child.on("close", stopRelaying);
    child.on("exit", (status, signal) => {
      stopRelaying();
      // Dying of the same signal tells the caller what happened. SIGUSR1 would start Node's debugger instead.
      if (signal && signal !== "SIGUSR1") process.kill(process.pid, signal);
      const signalNumber = signal ? constants.signals[signal] : 0;
      resolve(status ?? KILLED + signalNumber);
    });
  });
}
