import { resolve } from "node:path";
import type { Described } from "@ini/config/internal";
import { type Command, UsageError } from "../arguments.js";
import { write, writeOut } from "../output.js";
import { inspect } from "../program/inspect.js";
import { toEnvExample } from "./describe/env.js";
import { toJsonSchema } from "./describe/json-schema.js";
import { toMarkdown } from "./describe/markdown.js";
import { toSample } from "./describe/sample.js";

const PRINTERS = new Map<string, (fields: Described[]) => string | Promise<string>>([
  ["env", toEnvExample],
  ["markdown", toMarkdown],
  ["json-schema", toJsonSchema],
  ["ini", (fields) => toSample(fields, "ini")],
  ["yaml", (fields) => toSample(fields, "yaml")],
  ["toml", (fields) => toSample(fields, "toml")],
]);

export const describe: Command = {
  usage: "--config MODULE --to FORMAT",
  summary: "print the settings as env, markdown, json-schema, ini, yaml or toml",
  example: "ini describe --config src/settings.ts --to env --out .env.example",
  operands: [0, 0],
  options: ["config", "to", "out"],
  async run(_, { config, to = "markdown", out = "-" }) {
    const printer = PRINTERS.get(to);
    if (!config) throw new UsageError("describe needs --config MODULE");
    if (!printer) throw new UsageError(`describe writes ${[...PRINTERS.keys()].join(", ")}, and not "${to}"`);
    const { definitions } = await inspect(config, { isTolerant: true });
    if (definitions.length === 0)
      throw new UsageError(`${config} declares no settings; declare them with define`);
    const sources = definitions.flatMap((each) => each.config?.loadedFiles() ?? []);
    if ([config, ...sources].some((source) => resolve(source) === resolve(out))) {
      throw new UsageError(`the program reads ${out}, so it is not replaced; write to another file`);
    }
    const text = await printer(definitions.flatMap(({ fields }) => fields));
    if (out === "-") write(text);
    else writeOut(out, text, { holdsSecret: false });
    return 0;
  },
};
