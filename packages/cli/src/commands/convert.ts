import { resolve as resolvePath } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { maskUrls } from "@ini/base";
import type { Config } from "@ini/config";
import { fileTypeOf, typeNamed } from "@ini/config/internal";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { addFormat, configFor, formatOf, loadAll, warnOfDroppedRepeats } from "../files.js";
import { dumpedData, unfilled } from "./convert/data.js";
import { dotenvKeys, toEnv, toShell, warnOfLostReferences } from "./convert/environment.js";
import { writeOut } from "./convert/out.js";

/** `ini convert`. */
export const convert: Command = {
  usage: "FILE... --to FORMAT",
  summary: "merge files into another format",
  example: "ini convert app.ini local.ini --to yaml --out app.yaml",
  operands: [1, Infinity],
  options: [...READING, "to", "out", "resolve", "raw"],
  async run(files, flags) {
    const { out = "-", resolve } = flags;
    const format = targetFormat(flags);
    const config = configFor(flags);
    if (format !== "sh") await addFormat(config, format);
    await loadAll(config, files, flags);

    const kept = unfilled(config, flags, () => {
      warnOfDroppedRepeats(config);
      return dotenvKeys(config, flags);
    });
    if (kept.size > 0 && format !== "env" && !resolve && !flags.raw) {
      const data = dumpedData(config, {});
      unfilled(config, flags, () => warnOfLostReferences(config, data, kept, flags));
    }
    const isMasked = (): boolean => hasMaskedValue(config, flags);
    const hasSecretValue = out !== "-" && (resolve ? isMasked() : unfilled(config, flags, isMasked));

    const text = textOf(config, format, kept, flags);
    if (out === "-") process.stdout.write(text);
    else writeOut(out, text, { holdsSecret: hasSecretValue || maskUrls(text) !== text });
    return 0;
  },
};

function targetFormat({ to, out = "-" }: Flags): string {
  if (to) return typeNamed(to)?.format ?? to;
  if (out === "-") throw new UsageError("convert needs --to FORMAT");
  return out.endsWith(".sh") ? "sh" : formatOf(out, {});
}

function textOf(config: Config, format: string, kept: ReadonlySet<string>, flags: Flags): string {
  const { out = "-", resolve } = flags;
  if (format === "sh") return toShell(config, kept, flags);
  if (format === "env") return toEnv(config, kept, flags);
  // INI is written in the dialect that the output's name asks for.
  if (out !== "-" && !flags.dialect) config.withOptions(fileTypeOf(resolvePath(out)).options);
  return config.dump(format, { resolve });
}

function hasMaskedValue(config: Config, { resolve }: Flags): boolean {
  return !isDeepStrictEqual(dumpedData(config, { resolve, redact: true }), dumpedData(config, { resolve }));
}
