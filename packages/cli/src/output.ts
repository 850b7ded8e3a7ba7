import { withFlags } from "./wording.js";

// The module of `--config` gets other functions under these names.
const writeResult = process.stdout.write.bind(process.stdout);
const exit = process.exit.bind(process);

// A reader such as `head` may close the pipe once it has enough.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") exit(process.exitCode);
    if (stream === process.stdout) complain(`ini: cannot write the result: ${error.message}`);
    exit(1);
  });
}

const COLOURS = { dim: 2, red: 31, yellow: 33 };

/** Text in a colour, if the stream is a terminal and NO_COLOR is not set. */
export function paint(
  colour: keyof typeof COLOURS,
  text: string,
  stream: { isTTY?: boolean } = process.stdout,
): string {
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return isWanted ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Writes a line of results. Returns the status for success. */
export function print(text: string): 0 {
  write(`${text}\n`);
  return 0;
}

/** Writes results as they are. */
export function write(text: string | Uint8Array): void {
  writeResult(text);
}

/** Ends the process once all that was written is out. */
export function exitWhenWritten(status: number): void {
  writeResult("", () => process.stderr.write("", () => exit(status)));
}

/** Writes a message. Returns the status for failure. */
export function complain(message: string): 1 {
  process.stderr.write(`${paint("red", withFlags(message), process.stderr)}\n`);
  return 1;
}

const warnings = new Set<string>();

/** Whether any warning has been written. */
export function hasWarned(): boolean {
  return warnings.size > 0;
}

/** Writes a warning, once. */
export function caution(message: string): void {
  if (warnings.has(message)) return;
  warnings.add(message);
  process.stderr.write(`${paint("yellow", `warning: ${withFlags(message)}`, process.stderr)}\n`);
}

/** Indented JSON, in which large integers keep their digits and infinities are text. */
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
