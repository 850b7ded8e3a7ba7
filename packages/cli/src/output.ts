import { statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileTypeOf, rulesOf, updateFile } from "@ini/config/internal";

// Keep the originals, because `importModule` replaces both functions before it runs the user's module.
const writeResult = process.stdout.write.bind(process.stdout);
const exit = process.exit.bind(process);

// A reader such as `head` may close the pipe once it has enough.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") exit(process.exitCode);
    if (stream === process.stdout) printError(`ini: cannot write the result: ${error.message}`);
    exit(1);
  });
}

const COLORS = { dim: 2, red: 31, yellow: 33 };

/** Colors the text if the stream is a terminal and NO_COLOR is not set. */
export function colorize(
  color: keyof typeof COLORS,
  text: string,
  stream: { isTTY?: boolean } = process.stdout,
): string {
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return isWanted ? `\x1b[${COLORS[color]}m${text}\x1b[0m` : text;
}

/** Prints a line to standard output. Returns the exit status for success. */
export function print(text: string): 0 {
  write(`${text}\n`);
  return 0;
}

/** Writes to standard output, without adding a line break. */
export function write(text: string | Uint8Array): void {
  writeResult(text);
}

/** Exits once standard output and standard error are flushed. */
export function exitWhenWritten(status: number): void {
  writeResult("", () => process.stderr.write("", () => exit(status)));
}

/** Prints a message to standard error. Returns the exit status for failure. */
export function printError(message: string): 1 {
  process.stderr.write(`${colorize("red", toCliMessage(message), process.stderr)}\n`);
  return 1;
}

const warnings = new Set<string>();

export function hasWarned(): boolean {
  return warnings.size > 0;
}

/** Prints a warning to standard error, unless the same one has been printed already. */
export function warn(message: string): void {
  if (warnings.has(message)) return;
  warnings.add(message);
  process.stderr.write(`${colorize("yellow", `warning: ${toCliMessage(message)}`, process.stderr)}\n`);
}

/** Serializes to JSON. A bigint becomes a number with all its digits, and Infinity and NaN become strings. */
export function toJson(value: unknown, indent = 2): string {
  // JSON.stringify cannot write a bigint, so each passes through it as a tagged string.
  const tag = `bigint${Math.random()}:`;
  const replacer = (_key: string, item: unknown): unknown => {
    if (typeof item === "bigint") return tag + item;
    return typeof item === "number" && !Number.isFinite(item) ? String(item) : item;
  };
  const taggedInteger = new RegExp(`"${tag}(-?\\d+)"`, "g");
  return JSON.stringify(value, replacer, indent).replace(taggedInteger, "$1");
}

// The library's hints name its options, but a user of the command needs the matching flag.
const FLAG_FOR_OPTION: [option: RegExp, flag: string][] = [
  [/set \w+: "shell"/, "pass --expand-shell"],
  [/set parseEnv: false/, "pass --raw"],
  [/set bareKeys: true/, "pass --bare-keys"],
  [/set ignoreCase: true/, "pass --ignore-case"],
  [/set delimiter: (".+?")/, "pass --delimiter $1"],
  [/set duplicates: "(\w+)"/, "pass --duplicates $1"],
  [/set (encoding|mode) /, "pass --$1 "],
  [/give the format "ini"/, "pass --format ini"],
  [/name its format, as in loadFilesByFormat\("(\w+)", path\)/, "pass --format $1"],
  [/; (raise maxBytes|use writeToFile).*/, ""],
];

/** Rewrites a library message for the command line: `set bareKeys: true` becomes `pass --bare-keys`. */
export function toCliMessage(message: string): string {
  return FLAG_FOR_OPTION.reduce(
    (text, [option, flag]) => text.replace(new RegExp(option, "g"), flag),
    message,
  );
}

const OPEN_STREAM = /^\/dev\/(?:stdout$|stderr$|fd\/)/;

/** Writes the file of `--out` atomically. A device or a pipe cannot be replaced, so it is written directly. */
export function writeOut(name: string, text: string, { holdsSecret }: { holdsSecret: boolean }): void {
  const stats = statSync(name, { throwIfNoEntry: false });
  if (OPEN_STREAM.test(name) || stats?.isFIFO() || stats?.isCharacterDevice()) {
    writeFileSync(name, text);
    return;
  }
  const { lockSuffix } = rulesOf(fileTypeOf(resolve(name)).options);
  const rules = { maxBytes: undefined, lockSuffix, warn };
  updateFile(name, rules, () => ({ bytes: Buffer.from(text), holdsSecret }));
}
