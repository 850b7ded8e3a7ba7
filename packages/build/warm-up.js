// Boots a small service on the built packages, and saves the bytecode of what it has run, for `loader.cjs`.
// It is a process of its own, so that V8 has its default flags.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGES, require } from "./files.js";

const FILES = {
  ".env": '# A comment\nAPP_DB__POOL=20\nHOST="db"\n',
  ".env.local": "APP_PORT=80\n",
  "default.json": '{ "port": 1, "on": true, "db": { "url": "", "pool": 1, "hosts": ["a"] } }',
  "app.ini": 'name = "app"\n; A comment\n[db]\nurl = pg://${HOST}/app\ntimeout = 5s\n',
};

const { bytecodeOf, run, wrapped } = require("./loader.cjs");
const names = ["parser/dist/internal.cjs", "config/dist/index.cjs", "dotenv/dist/index.cjs"];
const mains = names.map((name) => join(PACKAGES, name));
// Bytecode keeps the name of its script for stack traces, so that must hold wherever the package is installed.
const scripts = mains.map((main, index) =>
  run(wrapped(main, Buffer.alloc(2 ** 22)), main, createRequire(main), {
    filename: `node_modules/@ini/${names[index]}`,
  }),
);
const [, { default: ini, setting }, dotenv] = mains.map((main) => require(main));

const folder = mkdtempSync(join(tmpdir(), "ini-warm-up-"));
try {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  dotenv.load(folder, ".env*");
  ini.loadFiles(join(folder, "default.json")).loadExists(join(folder, "app.ini"), join(folder, "none.ini"));
  ini.loadEnv("APP_", { from: join(folder, ".env") }).define({
    port: setting("port", { env: "APP_PORT" }),
    host: setting("string", { env: "HOST" }),
    on: false,
    db: { url: "", pool: 0, hosts: [""] },
  });
  ini.mapStruct("db", { url: "", retries: 3 });
  ini.duration("db.timeout");
  ini.int("retries", 3);
  ini.string("name");
  ini.get("db");
} finally {
  rmSync(folder, { recursive: true });
}
for (const [index, main] of mains.entries())
  writeFileSync(bytecodeOf(main), scripts[index].createCachedData());
