import manifest from "../package.json" with { type: "json" };
import { OPTIONS } from "./arguments.js";
import { commands } from "./commands/index.js";

/** The version of this package. */
export const { version }: { version: string } = manifest;

/** The help for one command, or else for all. */
export function helpFor(name = ""): string {
  const command = commands.get(name);
  const shown = command ? [[name, command] as const] : [...commands];
  const options = [...new Set(shown.flatMap(([, each]) => each.options)), "help" as const].map((option) => {
    const about = OPTIONS[option];
    return [`--${option}${"value" in about ? ` ${about.value}` : ""}`, about.help];
  });
  return [
    table(
      "Usage",
      shown.map(([each, { usage, summary }]) => [`ini ${each} ${usage}`, summary]),
    ),
    table("Options", command ? options : [...options, ["--version", "show the version"]]),
    table(
      "Examples",
      shown.map(([, { example }]) => [example]),
    ),
    "A FILE of - is standard input. Exit status: 0 for success, 1 for a missing key or a bad file, 2 for wrong usage.",
  ].join("\n\n");
}

function table(title: string, rows: string[][]): string {
  const width = Math.max(...rows.map(([first = ""]) => first.length));
  return [
    `${title}:`,
    ...rows.map(([first = "", second = ""]) => `  ${first.padEnd(width)}  ${second}`.trimEnd()),
  ].join("\n");
}
