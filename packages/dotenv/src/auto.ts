import { loadExists } from "@ini/dotenv";

// `dotenv/config` reads its options from `DOTENV_*` variables, or from the older `DOTENV_CONFIG_*` ones.
const option = (name: string): string | undefined =>
  process.env[`DOTENV_${name}`] ?? process.env[`DOTENV_CONFIG_${name}`];

const path = option("PATH")?.replace(/^~(?=[\\/]|$)/, () => process.getBuiltinModule("node:os").homedir());
const override = !/^(|false|0|no|off)$/i.test(option("OVERRIDE") ?? "");

loadExists(".", path || ".env", { override, encoding: option("ENCODING") || undefined });
