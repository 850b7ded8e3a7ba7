import { parseArgs } from "node:util";
import { nearestOf } from "@ini/parser/internal";
import pick from "lodash-es/pick.js";

/** The command line is invalid. The process exits with status 2. */
export class UsageError extends Error {}

/** Every option, in the form that `parseArgs` takes. `value` and `help` are for the help text. */
export const OPTIONS = {
  config: {
    type: "string",
    value: "MODULE",
    help: "in place of FILE: the program's module that exports its settings or Config",
  },
  dialect: {
    type: "string",
    value: "NAME",
    help: "python, git, php, systemd, desktop, mysql, npm, editorconfig, gookit, raw, default",
  },
  format: {
    type: "string",
    value: "NAME",
    help: "ini, json, json5, yaml, toml, properties, hcl or env; else by extension",
  },
  encoding: { type: "string", value: "LABEL", help: "the files' encoding, if it is not UTF-8 or UTF-16" },
  "parse-var": { type: "boolean", help: "resolve %(name)s references" },
  duplicates: { type: "string", value: "RULE", help: "what a repeated key means: last, array or error" },
  delimiter: {
    type: "string",
    multiple: true,
    value: "TEXT",
    help: "what separates a key from its value, if not =",
  },
  "bare-keys": { type: "boolean", help: "read a lone name as true" },
  "no-subsections": { type: "boolean", help: "do not nest [a.b] in a" },
  "skip-bad-lines": { type: "boolean", help: "warn of a line that cannot be read, and go on" },
  "ignore-case": { type: "boolean", help: "match keys in any case" },
  raw: { type: "boolean", help: "treat ${NAME} as plain text: do not resolve or escape it" },
  section: { type: "string", value: "NAME", help: "make KEY one literal key of this section" },
  add: { type: "boolean", help: "add to a list, or to the repeats of a key" },
  all: { type: "boolean", help: "replace every repeat of a key, without a warning" },
  value: { type: "string", value: "V", help: "remove only this item of a list, or of repeats" },
  json: { type: "boolean", help: "print JSON; for set, take VALUE as JSON" },
  default: { type: "string", value: "V", help: "print this if the key is missing" },
  type: {
    type: "string",
    value: "TYPE",
    help: "check and convert the value: int, float, bool, duration, size, date, int[] and so on",
  },
  schema: {
    type: "string",
    value: "MODULE",
    help: "check the files, merged as one environment, against this module's default export",
  },
  strict: { type: "boolean", help: "make warnings fail, and with --schema unknown keys too" },
  origin: { type: "boolean", help: "show file:line, and what each value overrode" },
  reveal: { type: "boolean", help: "show secrets" },
  to: {
    type: "string",
    value: "FORMAT",
    help: "the format to write; env and sh give variables, such as DB_HOST",
  },
  out: { type: "string", value: "FILE", help: "write there instead of to standard output" },
  resolve: { type: "boolean", help: "fill in placeholders" },
  env: { type: "string", multiple: true, value: "GLOB", help: "the .env files to load; .env by default" },
  mode: {
    type: "string",
    value: "MODE",
    help: "narrow .env* to .env, .env.local, .env.MODE and .env.MODE.local",
  },
  override: { type: "boolean", help: "let the files win over variables that are already set" },
  expand: { type: "boolean", help: "fill in ${NAME} in the files" },
  "expand-shell": { type: "boolean", help: "fill in a shell's $NAME, ${NAME-x} and ${NAME:+x} as well" },
  "expand-args": { type: "boolean", help: "fill in $NAME in the command's arguments" },
  help: { type: "boolean", short: "h", help: "show this help" },
} as const;

/** The options that were given. */
export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

/** A subcommand, such as `ini get`. */
export interface Command {
  usage: string;
  summary: string;
  example: string;
  /** The minimum and maximum number of positional arguments. */
  operands: [least: number, most: number];
  options: (keyof typeof OPTIONS)[];
  /** Runs the command, and returns the exit status. */
  run(operands: string[], flags: Flags): Promise<number>;
}

/** The options of every command that reads config files. */
export const READ_OPTIONS: Command["options"] = [
  "dialect",
  "format",
  "encoding",
  "parse-var",
  "ignore-case",
  "duplicates",
  "delimiter",
  "bare-keys",
  "no-subsections",
  "skip-bad-lines",
  "expand-shell",
];

// `parseArgs` would take `-5` for an option, so it gets a NUL prefix, which no real argument can contain.
const NEGATIVE = /^(?=-\.?\d)/;

/** Parses a command's arguments. Throws a `UsageError` if they are invalid. */
export function readArguments(
  name: string,
  command: Command,
  args: string[],
): { operands: string[]; flags: Flags } {
  const options = pick(OPTIONS, [...command.options, "help"]);
  try {
    const { values, positionals } = parseArgs({
      args: args.map((each) => each.replace(NEGATIVE, "\0")),
      options,
      allowPositionals: true,
    });
    // `--config MODULE` replaces the FILE operands, which come last.
    const count = Math.max(command.operands[0] - 1, 0);
    const [least, most] = "config" in values ? [count, count] : command.operands;
    const isCountWrong = positionals.length < least || positionals.length > most;
    if (isCountWrong && !values.help)
      throw new Error(
        `usage: ini ${name} ${"config" in values ? command.usage.replace("FILE...", "--config MODULE") : command.usage}`,
      );
    const flags = Object.fromEntries(
      Object.entries(values).map(([option, value]) => [
        option,
        typeof value === "string" ? value.replace("\0", "") : value,
      ]),
    ) as Flags;
    if (flags.raw && flags["expand-shell"]) throw new Error("give --raw or --expand-shell, not both");
    return { operands: positionals.map((each) => each.replace("\0", "")), flags };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const given = code === "ERR_PARSE_ARGS_UNKNOWN_OPTION" && /'--([\w-]+)'/.exec(message)?.[1];
    const suggestion = given && nearestOf(given, command.options);
    if (suggestion) throw new UsageError(`unknown option --${given}; did you mean --${suggestion}?`);
    throw new UsageError(given && given in OPTIONS ? `${name} has no option --${given}` : message);
  }
}
