import { symlinkSync } from "node:fs";
import { setting } from "@ini/config";
import { parse } from "dotenv";
import { describe, expect, test } from "vitest";
import { folder, root } from "../../../testdata/sandbox.js";
import { fresh } from "../../config/test/setup.js";
import { ini } from "./command.js";

const SETTINGS = `import ini, { setting } from "@ini/config";
import { createServer } from "node:http";
import { levels } from "./levels.js";

const prefix: string = "APP_";
export const settings = ini.loadExists("app.ini").loadEnv(prefix, { from: ".env" }).loadSecrets("secrets").define({
  port: setting("port", { default: 8080, env: "PORT", doc: "Where to listen" }),
  log: { level: setting(levels, { default: "info" }) },
  db: {
    url: setting("url", { env: "DATABASE_URL", doc: "The main database" }),
    pin: setting("string", { secret: true, default: "hunter2" }),
    poolSize: 10,
    replica: setting("string", { optional: true }),
  },
});
console.log("started");
createServer().listen(0, "127.0.0.1");
`;
const SERVICE = {
  "settings.ts": SETTINGS,
  "levels.ts": 'export const levels = ["debug", "info"] as const;',
  "app.ini": "[db]\npool_size = 20\n",
  ".env": "APP_DB_POOL_SIZE=30\n",
};
const env = { PATH: process.env.PATH, DATABASE_URL: "postgres://u:hunter2@db/app" };

function run(line, files, options = { env }) {
  const path = folder(files);
  symlinkSync(`${root}node_modules`, path("node_modules"), "junction");
  return ini(line, path, options);
}
const unset = { env: { PATH: process.env.PATH } };
const defining = (imports, declaration) => ({
  "s.mjs": `import ini, { setting } from "@ini/config";\n${imports}\nexport default ini.loadEnv("APP_").define(${declaration});`,
});

describe("--config", () => {
  test("list shows every setting with its origin, and ends although a server runs", async () => {
    expect(await run("list --config settings.ts --origin", SERVICE)).toMatchObject({
      status: 0,
      stderr: "started\n",
      stdout: `port=8080\tdefault
log.level=info\tdefault
db.url=postgres://u:***@db/app\tenv:DATABASE_URL
db.pin=***\tdefault
db.poolSize=30\t.env:1
  overrode 20\tapp.ini:2
  overrode 10\tdefault
db.replica=\tnot set
`,
    });
  });

  test.each([
    ["db.pool_size", "db.poolSize=30\t.env:1\n  overrode 20\tapp.ini:2\n  overrode 10\tdefault\n"],
    ["PORT", "port=8080\tdefault\n  Where to listen\n"],
    ["db.replica", "db.replica=\tnot set\n  set APP_DB_REPLICA\n"],
  ])("explain %s shows the setting and its origin", async (key, stdout) => {
    expect(await run(`explain ${key} --config settings.ts`, SERVICE)).toMatchObject({ status: 0, stdout });
  });

  test("explain takes files too", async () => {
    const files = { "a.ini": "[db]\nport = 1\n", "b.yaml": "db:\n  port: ${T_NO|2}\n" };
    expect((await ini("explain db a.ini b.yaml", files)).stdout).toBe(
      "db.port=2\tb.yaml:2\n  overrode 1\ta.ini:2\n  written as ${T_NO|2}\n",
    );
    expect(await ini("explain db.prot a.ini", files)).toMatchObject({
      status: 1,
      stderr: '"db.prot" is not set; did you mean "db.port"?\n',
    });
  });

  test("check says why the program would not start", async () => {
    expect(await run("check --config settings.ts", SERVICE)).toMatchObject({ status: 0, stdout: "" });
    expect(await run("check --config settings.ts", SERVICE, unset)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"db.url" is not set; set DATABASE_URL'),
    });
  });

  test("explain and list still answer while a setting is wrong, and then say so", async () => {
    const failing = { status: 1, stderr: expect.stringContaining('"db.url" is not set') };
    expect(await run("explain db.poolSize --config settings.ts", SERVICE, unset)).toMatchObject({
      ...failing,
      stdout: "db.poolSize=30\t.env:1\n  overrode 20\tapp.ini:2\n",
    });
    expect(await run("list --config settings.ts", SERVICE, unset)).toMatchObject({
      ...failing,
      stdout: expect.stringMatching(/^port=8080\nlog.level=info\ndb.url=\ndb.pin=\n/),
    });
  });

  test("check --strict fails on the program's warnings", async () => {
    const files = { ...SERVICE, "app.ini": "[db]\npoolsiez = 1\n" };
    expect(await run("check --config settings.ts --strict", files)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('did you mean "poolSize"?'),
    });
  });

  test.each([
    ["s.cjs", 'const { Config } = require("@ini/config"); module.exports = new Config().loadFiles("a.ini");'],
    [
      "s.mjs",
      'import ini from "@ini/config"; await ini.loadFiles("a.ini").watch(); setInterval(() => {}, 99); export { ini };',
    ],
    [
      "s.cts",
      'import { Config } from "@ini/config"; export default new Config().loadFiles("a.ini") as Config;',
    ],
  ])("%s may export a Config", async (name, code) => {
    const result = await run(`list --config ${name}`, { [name]: code, "a.ini": "a = 1\ntoken = x\n" });
    expect(result).toMatchObject({ status: 0, stdout: "a=1\ntoken=***\n" });
  });

  test.each([
    ["calls process.exit", "process.exit(0);", 1, "s.mjs: it calls process.exit(0)"],
    ["throws", 'throw new Error("no");', 1, "s.mjs: no"],
    [
      "has a failing define in an async function",
      `import ini, { setting } from "@ini/config"; export const a = ini.define({ a: setting("int", { default: 1 }) });
      (async () => ini.define({ x: setting(await "int") }))();`,
      1,
      '"x" is not set',
    ],
    ["exports no settings", "export const a = 1;", 2, "has neither settings nor a Config"],
  ])("check fails for a module that %s", async (_name, code, status, message) => {
    expect(await run("check --config s.mjs", { "s.mjs": code })).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });

  test("--schema takes TypeScript, and with --strict refuses an unknown key", async () => {
    const files = {
      "s.ts":
        'import { z } from "zod"; const host: string = "h"; export default z.object({ host: z.string().default(host) });',
      "a.ini": "hots = x\n",
    };
    expect(await run("check a.ini --schema s.ts", files)).toMatchObject({ status: 0 });
    expect(await run("check a.ini --schema s.ts --strict", files)).toMatchObject({
      status: 1,
      stderr: 'a.ini:1: "hots" is not a known key; did you mean "host"?\n',
    });
  });
});

test("check reports what allowMissing has let pass", async () => {
  const files = defining("", '{ key: setting("string") }, { allowMissing: true }');
  const { status, stderr } = await run("check --config s.mjs", files);
  expect([status, stderr]).toEqual([1, expect.stringContaining('"key" is not set; set APP_KEY')]);
});

describe("describe", () => {
  test("writes a .env.example while required values are missing", async () => {
    expect(
      (await run("describe --config settings.ts --to env", SERVICE, unset)).stdout,
    ).toBe(`# Where to listen
# port: port
PORT=8080

# log.level: debug or info
APP_LOG_LEVEL=info

# The main database
# db.url: url; required
DATABASE_URL=

# db.pin: string; secret
# APP_DB_PIN=

# db.poolSize: number; a file sets it
# APP_DB_POOL_SIZE=10

# db.replica: string
# APP_DB_REPLICA=
`);
  });

  test.each([
    [
      "Zod",
      'import { z } from "zod";',
      'z.object({ db: z.object({ host: z.string().describe("Its name"), port: z.number().default(1), tls: z.boolean().optional(), password: z.string().default("hunter2") }) })',
    ],
    [
      "Zod 3",
      'import { z } from "zod3";',
      'z.object({ db: z.object({ host: z.string().describe("Its name"), port: z.number().default(1), tls: z.boolean().optional(), password: z.string().default("hunter2") }) })',
    ],
    [
      "Valibot",
      'import * as v from "valibot";',
      'v.object({ db: v.object({ host: v.pipe(v.string(), v.description("Its name")), port: v.optional(v.number(), 1), tls: v.optional(v.boolean()), password: v.optional(v.string(), "hunter2") }) })',
    ],
    [
      "ArkType",
      'import { type } from "arktype";',
      `type({ db: { host: type("string").describe("Its name"), port: "number = 1", "tls?": "boolean", password: "string = 'hunter2'" } })`,
    ],
  ])("reads a schema of %s", async (_, imports, schema) => {
    const { stdout } = await run("describe --config s.mjs --to markdown", defining(imports, schema));
    expect(stdout.split("\n").slice(2, -1).sort()).toEqual([
      "| `db.host` | `APP_DB_HOST` | string | required | Its name |",
      "| `db.password` | `APP_DB_PASSWORD` | string, secret |  |  |",
      "| `db.port` | `APP_DB_PORT` | number | `1` |  |",
      "| `db.tls` | `APP_DB_TLS` | bool |  |  |",
    ]);
  });

  test("writes a JSON Schema", async () => {
    const fields = `{ wait: setting("duration", { default: "3s", doc: "d" }), url: setting("url", { default: "redis://:hunter2@h" }),
      l: setting(z.array(z.object({ n: z.int().min(1).max(3) }))), s: { mode: setting(["a", "b"]) } }`;
    const { stdout } = await run(
      "describe --config s.mjs --to json-schema",
      defining('import { z } from "zod";', fields),
    );
    expect(JSON.parse(stdout).properties).toEqual({
      wait: { anyOf: [{ type: "string" }, { type: "number" }], description: "d", default: "3s" },
      url: { type: "string" },
      l: {
        type: "array",
        items: { type: "object", properties: { n: { type: "integer", minimum: 1, maximum: 3 } } },
      },
      s: { type: "object", properties: { mode: { enum: ["a", "b"] } } },
    });
  });

  test("a description and a default stay text", async () => {
    const text = "a|b\nEVIL=1\u2028X=2 <b>*c*</b> `d` #e ${HOME}";
    const files = defining("", `{ a: setting("string", ${JSON.stringify({ default: text, doc: text })}) }`);
    const [example, table, schema] = await Promise.all(
      ["env", "markdown", "json-schema"].map(
        async (to) => (await run(`describe --config s.mjs --to ${to}`, files)).stdout,
      ),
    );
    expect(parse(example)).toEqual({ APP_A: text });
    const cell = "a\\|b<br>EVIL=1<br>X=2 &lt;b&gt;\\*c\\*&lt;/b&gt; \\`d\\` #e \\${HOME}";
    expect(table.split("\n")[2]).toBe(`| \`a\` | \`APP_A\` | string | ${cell} | ${cell} |`);
    expect(JSON.parse(schema).properties.a).toEqual({ type: "string", description: text, default: text });
  });

  test.each(["ini", "yaml", "toml"])(
    "a sample %s file changes nothing, nor do its defaults",
    async (format) => {
      const fields = {
        workers: setting("int", { default: 2, min: 1, doc: "How many\nworkers = 9" }),
        greeting: "a ${B} #c",
        db: {
          wait: setting("duration", { default: 500 }),
          hosts: setting("string[]", { default: ["a", "b"] }),
        },
        mail: setting({ from: setting("string") }, { optional: true }),
      };
      const files = defining(
        "",
        `{ workers: setting("int", ${JSON.stringify(fields.workers.options)}), greeting: ${JSON.stringify(fields.greeting)},
         db: { wait: setting("duration", { default: 500 }), hosts: setting("string[]", { default: ["a", "b"] }) },
         mail: setting({ from: setting("string") }, { optional: true }) }`,
      );
      const { stdout } = await run(`describe --config s.mjs --to ${format}`, files);
      expect(stdout).toMatch(
        /^# How many\n# workers = 9\n# int from 1; variable APP_WORKERS\n# workers(:| =) 2\n/,
      );
      const uncommented = stdout.replace(/# ((?:greeting|wait|hosts|workers(?=.* 2)| {2}-)\W)/g, "$1");
      const { current } = fresh().define(fields);
      for (const text of [stdout, uncommented]) {
        expect(fresh().loadSources(format, text).define(fields, { strict: true }).current).toEqual(current);
      }
      expect(fresh().loadSources(format, uncommented).get("db.wait")).toBe("500ms");
    },
  );

  test("leaves an optional group off in a .env.example", async () => {
    const files = defining(
      "",
      '{ mail: setting({ url: setting("url"), port: 25 }, { optional: true }), n: 1 }',
    );
    expect(parse((await run("describe --config s.mjs --to env", files)).stdout)).toEqual({ APP_N: "1" });
  });

  test("does not replace a file that the program reads", async () => {
    const { status, path } = await run("describe --config settings.ts --to env --out .env", SERVICE);
    expect([status, path.read(".env")]).toEqual([2, SERVICE[".env"]]);
  });

  test("goes on past a definition that fails", async () => {
    const code = `import ini, { setting } from "@ini/config";
      export const a = ini.define("a", { x: setting("int") });
      export const b = ini.define("b", { y: setting("int", { env: "Y" }) });`;
    const { stdout } = await run("describe --config s.mjs --to env", { "s.mjs": code });
    expect(stdout).toBe("# a.x: int; required; no variable sets it\n\n# b.y: int; required\nY=\n");
  });
});
