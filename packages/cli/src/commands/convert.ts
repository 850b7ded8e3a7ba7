import { resolve as resolvePath } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Config, ConfigOptions } from "@ini/config";
import { fileTypeOf, typeNamed } from "@ini/config/internal";
import { maskUrls, WriteError } from "@ini/parser/internal";
import { type Command, type Flags, READ_OPTIONS, UsageError } from "../arguments.js";
import { createConfig, dumpedData, withoutInterpolation } from "../files/config.js";
import { addFormat, LIST_FORMATS } from "../files/drivers.js";
import { formatOf, loadAll } from "../files/open.js";
import { warnOfDroppedRepeats } from "../files/repeats.js";
import { checkUntagged } from "../files/tags.js";
import { isThirdParty } from "../files/third-party.js";
import { write, writeOut } from "../output.js";
import { dotenvKeys, toEnv, toShell, warnOfLostReferences } from "./convert/environment.js";

export const convert: Command = {
  usage: "FILE... --to FORMAT",
  summary: "merge files into another format",
  example: "ini convert app.ini local.ini --to yaml --out app.yaml",
  operands: [1, Infinity],
  options: [...READ_OPTIONS, "to", "out", "resolve", "raw"],
  async run(files, flags) {
    const { out = "-", resolve } = flags;
    const format = targetFormat(flags);
    const config = createConfig(flags);
    if (format !== "sh") await addFormat(config, format);
    const opened = await loadAll(config, files, flags);
    for (const file of opened) checkUntagged(file);
    const list = opened.find((file) => file.isList());
    if (list && (files.length > 1 || !LIST_FORMATS.includes(format))) {
      throw new WriteError(
        `${list.name}: it is a list, which converts only by itself, and to JSON, JSON5 or YAML`,
      );
    }
    const isPlainText = opened.every((file) => file.isPlainText) || (out !== "-" && isThirdParty(out, ""));
    config.withOptions({ isPlainText } as ConfigOptions);

    const envKeys = withoutInterpolation(config, flags, () => {
      warnOfDroppedRepeats(config);
      return dotenvKeys(config, flags);
    });
    if (envKeys.size > 0 && format !== "env" && !resolve && !flags.raw) {
      const data = dumpedData(config, {});
      withoutInterpolation(config, flags, () => warnOfLostReferences(config, data, envKeys, flags));
    }
    const isMasked = (): boolean => hasMaskedValue(config, flags);
    const hasSecretValue =
      out !== "-" && (resolve ? isMasked() : withoutInterpolation(config, flags, isMasked));

    const text = format === "ini" ? toIni(config, files, flags) : serialize(config, format, envKeys, flags);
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

function serialize(config: Config, format: string, envKeys: ReadonlySet<string>, flags: Flags): string {
  if (format === "sh") return toShell(config, envKeys, flags);
  if (format === "env") return toEnv(config, envKeys, flags);
  return config.dump(format, { resolve: flags.resolve });
}

/** Serializes in the dialect that the output's name implies, or else in the one that all the inputs share. */
function toIni(config: Config, files: string[], { out = "-", dialect, resolve }: Flags): string {
  const isNamed = out !== "-" && fileTypeOf(resolvePath(out)).format !== undefined;
  const [first, ...others] = (isNamed ? [out] : files).map((name) => fileTypeOf(resolvePath(name)).options);
  if (first && !dialect && others.every(({ rules }) => rules === first.rules)) config.withOptions(first);
  return config.dump("ini", { resolve });
}

function hasMaskedValue(config: Config, { resolve }: Flags): boolean {
  return !isDeepStrictEqual(dumpedData(config, { resolve, redact: true }), dumpedData(config, { resolve }));
}
