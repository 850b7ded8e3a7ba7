import { IniError } from "@ini/parser";
import { getOwn, isTypo, nearestOf } from "@ini/parser/internal";
import { readArguments, UsageError } from "./arguments.js";
import { commands } from "./commands/index.js";
import { helpFor, version } from "./help.js";
import { exitWhenWritten, print, printError } from "./output.js";
import { hasRunModule } from "./program/import.js";

const WRONG_USAGE = 2;
// Other tools' names for our commands. They are only suggested in the error message, and never run.
const COMMAND_ALIASES = {
  delete: "del",
  remove: "del",
  rm: "del",
  unset: "del",
  ls: "list",
  show: "list",
  validate: "check",
  lint: "check",
  exec: "run",
};

async function main([name = "", ...args]: string[]): Promise<number> {
  if (name === "--version" || name === "-v") return print(version);
  if (["--help", "-h", "help"].includes(name)) return print(helpFor(args[0]));
  const command = commands.get(name);
  if (!command) throw new UsageError(name ? `unknown command "${name}"${hintFor(name)}` : "no command given");
  const { operands, flags } = readArguments(name, command, args);
  return flags.help ? print(helpFor(name)) : command.run(operands, flags);
}

function hintFor(name: string): string {
  const known = [...commands.keys()];
  const suggestion =
    getOwn(COMMAND_ALIASES, name) ?? known.find((each) => isTypo(name, each)) ?? nearestOf(name, known);
  return suggestion ? `; did you mean "${suggestion}"?` : "";
}

function formatError(error: unknown): string {
  if (error instanceof IniError) return error.message;
  if (error instanceof UsageError) return `ini: ${error.message}\nTry "ini --help".`;
  return `ini: ${error instanceof Error ? error.message : String(error)}`;
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  printError(formatError(error));
  process.exitCode = error instanceof UsageError ? WRONG_USAGE : 1;
}
if (hasRunModule()) exitWhenWritten(Number(process.exitCode));
