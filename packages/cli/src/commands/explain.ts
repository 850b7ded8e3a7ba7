import type { Config } from "@ini/config";
import { didYouMean, isRecord, MissingKeyError, quote } from "@ini/parser/internal";
import { type Command, type Flags, READ_OPTIONS } from "../arguments.js";
import { createConfig, withoutInterpolation } from "../files/config.js";
import { type InputFile, loadAll } from "../files/open.js";
import { checkUntagged } from "../files/tags.js";
import { colorize, print, printError, toJson } from "../output.js";
import { resolveKey } from "../paths/resolve.js";
import { inspect, type UserModule } from "../program/inspect.js";
import { formatValue, keyOf, printRow, type Row, rowsOf, settingsAt } from "../rows.js";

/** A row, and extra lines to print below it, such as the setting's description. */
type AnnotatedRow = { row: Row; notes: string[] };

export const explain: Command = {
  usage: "KEY FILE...",
  summary: "print a value, its place, and all that it overrode",
  example: "ini explain db.url --config src/settings.ts",
  operands: [2, Infinity],
  options: ["config", ...READ_OPTIONS, "raw", "json", "reveal"],
  async run([key = "", ...files], flags) {
    const program = flags.config ? await inspect(flags.config, { isTolerant: false }) : undefined;
    const all = program ? explainInProgram(key, program, flags) : await explainInFiles(key, files, flags);
    const rows = all.map(({ row }) => row);
    if (flags.json) print(toJson(rows.length === 1 ? (rows[0]?.[1] ?? null) : Object.fromEntries(rows)));
    else all.forEach(printAnnotatedRow);
    return program?.failure ? printError(program.failure.message) : 0;
  },
};

function printAnnotatedRow({ row, notes }: AnnotatedRow): void {
  const [, origin] = row;
  printRow(row, { hasOrigin: true });
  const isInterpolated =
    typeof origin?.raw === "string" && /[$%]/.test(origin.raw) && origin.raw !== origin.value;
  for (const note of [...(isInterpolated ? [`written as ${formatValue(origin.raw)}`] : []), ...notes])
    print(colorize("dim", `  ${note}`));
}

function explainInProgram(key: string, program: UserModule, { reveal }: Flags): AnnotatedRow[] {
  const declared = settingsAt(program, key.replace(/^\./, ""), !reveal).map(([{ doc, variables }, row]) => {
    const hint = !row[1] && variables[0] ? [`set ${variables[0]}`] : [];
    return { row, notes: [...(doc?.split("\n").map(formatValue) ?? []), ...hint] };
  });
  if (declared.length > 0 || program.failure) return declared;
  const configs = [...program.configs, ...program.definitions.flatMap(({ config }) => config ?? [])];
  const config = configs.find((each) => each.exists(key));
  if (config) return explainInConfig(config, key, key.split("."), !reveal);
  const known = [
    ...program.definitions.flatMap(({ fields }) => fields.map(keyOf)),
    ...configs.flatMap((each) => each.keys()),
  ];
  throw new MissingKeyError(`${quote(key)} is not set${didYouMean(key, known)}`);
}

async function explainInFiles(key: string, files: string[], flags: Flags): Promise<AnnotatedRow[]> {
  const config = createConfig(flags);
  const opened = await loadAll(config, files, flags);
  const lastFile = opened.at(-1) as InputFile;
  const { names } = withoutInterpolation(config, flags, () => resolveKey(config, lastFile, key, flags));
  for (const file of opened) checkUntagged(file, names);
  // For a key that is missing, mustString throws with the nearest key as a hint.
  if (!config.exists(names)) config.mustString(names);
  return explainInConfig(config, key, names, !flags.reveal);
}

/** A section is explained key by key, since each may have its own source. */
function explainInConfig(config: Config, key: string, names: string[], redact: boolean): AnnotatedRow[] {
  const origin = config.explain(names, { redact });
  const start = `${names.join(".")}.`;
  const inside = isRecord(origin?.raw) ? config.keys().filter((path) => path.startsWith(start)) : [];
  const rows: Row[] = inside.length > 0 ? rowsOf(config, redact, inside) : [[key, origin]];
  return rows.map((row) => ({ row, notes: [] }));
}
