import manifest from "../package.json" with { type: "json" };
import { OPTIONS } from "./arguments.js";
import { commands } from "./commands/index.js";

/** The version of this package. */
export const { version }: { version: string } = manifest;

/** The help for one command, or else for all. */
export function helpFor(name = ""): string {
  const command = commands.get(name);
  const shown = command ? [[name, command] as const] : [...commands];
  const usages = shown.map(([each, { usage, summary }]) => [`ini ${each} ${usage}`, summary]);
  const examples = shown.map(([, { example }]) => [example]);
  const options = [...new Set(shown.flatMap(([, each]) => each.options))].map(optionRow);
  options.push(optionRow("help"));
  if (!command) options.push(["--version", "show the version"]);
  return [
    formatTable("Usage", usages),
    formatTable("Options", options),
    formatTable("Examples", examples),
    "A FILE of - is standard input. Exit status: 0 for success, 1 for a missing key or a bad file, 2 for wrong usage.",
  ].join("\n\n");
}

function optionRow(name: keyof typeof OPTIONS): string[] {
  const option = OPTIONS[name];
  const syntax = "value" in option ? `--${name} ${option.value}` : `--${name}`;
  return [syntax, option.help];
}

function formatTable(title: string, rows: string[][]): string {
  const width = Math.max(...rows.map(([first = ""]) => first.length));
  const lines = rows.map(([first = "", second = ""]) => `  ${first.padEnd(width)}  ${second}`.trimEnd());
  return [`${title}:`, ...lines].join("\n");
}
