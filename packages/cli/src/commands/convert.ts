import { resolve as resolvePath } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Config, ConfigOptions } from "@ini/config";
import { fileTypeOf, typeNamed } from "@ini/config/internal";
import { maskUrls, WriteError } from "@ini/parser/internal";
import { type Command, type Flags, READING, UsageError } from "../arguments.js";
import { addFormat, MAY_BE_LISTS } from "../files/drivers.js";
import { formatOf, loadAll } from "../files/open.js";
import { configFor, unfilled } from "../files/options.js";
import { isAnothers } from "../files/owners.js";
import { warnOfDroppedRepeats } from "../files/repeats.js";
import { checkUntagged } from "../files/tags.js";
import { write } from "../output.js";
import { dumpedData } from "./convert/data.js";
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
    const opened = await loadAll(config, files, flags);
    for (const file of opened) checkUntagged(file);
    const list = opened.find((file) => file.isList());
    if (list && (files.length > 1 || !MAY_BE_LISTS.includes(format))) {
      throw new WriteError(
        `${list.name}: it is a list, which converts only by itself, and to JSON, JSON5 or YAML`,
      );
    }
    const isPlainText = opened.every((file) => file.isPlainText) || (out !== "-" && isAnothers(out, ""));
    config.withOptions({ isPlainText } as ConfigOptions);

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

    const text = format === "ini" ? toIni(config, files, flags) : textOf(config, format, kept, flags);
    if (out === "-") write(text);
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
  if (format === "sh") return toShell(config, kept, flags);
  if (format === "env") return toEnv(config, kept, flags);
  return config.dump(format, { resolve: flags.resolve });
}

/** INI is written in the dialect that the output's name asks for. If that says nothing, one program's files stay that program's. */
function toIni(config: Config, files: string[], { out = "-", dialect, resolve }: Flags): string {
  const isNamed = out !== "-" && fileTypeOf(resolvePath(out)).format !== undefined;
  const [first, ...others] = (isNamed ? [out] : files).map((name) => fileTypeOf(resolvePath(name)).options);
  if (first && !dialect && others.every(({ rules }) => rules === first.rules)) config.withOptions(first);
  return config.dump("ini", { resolve });
}

function hasMaskedValue(config: Config, { resolve }: Flags): boolean {
  return !isDeepStrictEqual(dumpedData(config, { resolve, redact: true }), dumpedData(config, { resolve }));
}
