import type { Config } from "@ini/config";
import { isRecord, MissingKeyError, nearest, quote } from "@ini/parser/internal";
import { type Command, type Flags, READING } from "../arguments.js";
import { loadAll, type Opened } from "../files/open.js";
import { configFor, unfilled } from "../files/options.js";
import { checkUntagged } from "../files/tags.js";
import { complain, paint, print, toJson } from "../output.js";
import { follow } from "../paths/follow.js";
import { inspect, type Program } from "../program/inspect.js";
import { keyOf, type Row, rowsOf, settingsAt } from "../program/values.js";
import { printRow, show } from "../rows.js";

/** A row, and what its declaration says of it. */
type Noted = { row: Row; notes: string[] };

/** `ini explain`. */
export const explain: Command = {
  usage: "KEY FILE...",
  summary: "print a value, its place, and all that it overrode",
  example: "ini explain db.url --config src/settings.ts",
  operands: [2, Infinity],
  options: ["config", ...READING, "raw", "json", "reveal"],
  async run([key = "", ...files], flags) {
    const program = flags.config ? await inspect(flags.config, { isTolerant: false }) : undefined;
    const all = program ? inProgram(key, program, flags) : await inFiles(key, files, flags);
    const rows = all.map(({ row }) => row);
    if (flags.json) print(toJson(rows.length === 1 ? (rows[0]?.[1] ?? null) : Object.fromEntries(rows)));
    else all.forEach(printNoted);
    return program?.failure ? complain(program.failure.message) : 0;
  },
};

function printNoted({ row, notes }: Noted): void {
  const [, about] = row;
  printRow(row, { hasOrigin: true });
  const isFilled = typeof about?.raw === "string" && /[$%]/.test(about.raw) && about.raw !== about.value;
  for (const note of [...(isFilled ? [`written as ${show(about.raw)}`] : []), ...notes])
    print(paint("dim", `  ${note}`));
}

function inProgram(key: string, program: Program, { reveal }: Flags): Noted[] {
  const declared = settingsAt(program, key.replace(/^\./, ""), !reveal).map(([{ doc, variables }, row]) => {
    const hint = !row[1] && variables[0] ? [`set ${variables[0]}`] : [];
    return { row, notes: [...(doc?.split("\n").map(show) ?? []), ...hint] };
  });
  if (declared.length > 0 || program.failure) return declared;
  const configs = [...program.configs, ...program.definitions.flatMap(({ config }) => config ?? [])];
  const config = configs.find((each) => each.exists(key));
  if (config) return inConfig(config, key, key.split("."), !reveal);
  const known = [
    ...program.definitions.flatMap(({ fields }) => fields.map(keyOf)),
    ...configs.flatMap((each) => each.keys()),
  ];
  throw new MissingKeyError(`${quote(key)} is not set${nearest(key, known)}`);
}

async function inFiles(key: string, files: string[], flags: Flags): Promise<Noted[]> {
  const config = configFor(flags);
  const opened = await loadAll(config, files, flags);
  const { names } = unfilled(config, flags, () => follow(config, opened.at(-1) as Opened, key, flags));
  for (const file of opened) checkUntagged(file, names);
  // For a key that is missing, mustString throws with the nearest key as a hint.
  if (!config.exists(names)) config.mustString(names);
  return inConfig(config, key, names, !flags.reveal);
}

/** A section is explained key by key, since each may have its own source. */
function inConfig(config: Config, key: string, names: string[], redact: boolean): Noted[] {
  const about = config.explain(names, { redact });
  const start = `${names.join(".")}.`;
  const inside = isRecord(about?.raw) ? config.keys().filter((path) => path.startsWith(start)) : [];
  const rows: Row[] = inside.length > 0 ? rowsOf(config, redact, inside) : [[key, about]];
  return rows.map((row) => ({ row, notes: [] }));
}
