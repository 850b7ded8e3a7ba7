import { IniError } from "@ini/parser";
import { readArguments, UsageError } from "./arguments.js";
import { commands } from "./commands/index.js";
import { helpFor, version } from "./help.js";
import { complain, print } from "./output.js";

const WRONG_USAGE = 2;

async function main([name = "", ...args]: string[]): Promise<number> {
  if (name === "--version" || name === "-v") return print(version);
  if (["--help", "-h", "help"].includes(name)) return print(helpFor(args[0]));
  const command = commands.get(name);
  if (!command) throw new UsageError(name ? `unknown command "${name}"` : "no command given");
  const { operands, flags } = readArguments(name, command, args);
  return flags.help ? print(helpFor(name)) : command.run(operands, flags);
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  const isUsage = error instanceof UsageError;
  const message = error instanceof Error ? error.message : String(error);
  complain(error instanceof IniError ? message : `ini: ${message}${isUsage ? '\nTry "ini --help".' : ""}`);
  process.exitCode = isUsage ? WRONG_USAGE : 1;
}
