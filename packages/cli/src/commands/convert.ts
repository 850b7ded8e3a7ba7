import { writeFileSync } from "node:fs";
import { resolve as resolvePath } from "node:path";
import { fileTypeOf } from "@ini/config/internal";
import { type Command, READING, UsageError } from "../arguments.js";
import { addFormat, configFor, formatOf, loadAll, warnOfDroppedRepeats } from "../files.js";

/** `ini convert`. */
export const convert: Command = {
  usage: "FILE... --to FORMAT",
  summary: "merge files into another format",
  example: "ini convert app.ini local.ini --to yaml --out app.yaml",
  operands: [1, Infinity],
  options: [...READING, "to", "out", "resolve"],
  async run(files, flags) {
    const { out = "-", resolve } = flags;
    const format = flags.to ?? (out === "-" ? undefined : formatOf(out, {}));
    if (!format) throw new UsageError("convert needs --to FORMAT");
    const config = configFor({ ...flags, raw: !resolve && !flags["expand-shell"] });
    await addFormat(config, format);
    await loadAll(config, files, flags);
    warnOfDroppedRepeats(config);
    // INI is written in the dialect that the output's name asks for.
    if (out !== "-" && !flags.dialect) config.withOptions(fileTypeOf(resolvePath(out)).options);
    const text = config.dump(format, { resolve });
    if (out === "-") process.stdout.write(text);
    else writeFileSync(out, text);
    return 0;
  },
};
