import { inspect } from "node:util";
import { BindError, Config, setting } from "@ini/config";
import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { folder } from "../../../../testdata/sandbox.js";

function configWith(env = {}, text = "") {
  const warnings = [];
  const config = new Config({ env, filename: "app.ini", onWarning: (message) => warnings.push(message) });
  return Object.assign(config.loadStrings(text), { warnings });
}

function faultOf(call) {
  try {
    call();
  } catch (error) {
    if (error instanceof BindError) return error;
    throw error;
  }
  throw new Error("nothing was thrown");
}

const service = () => ({
  port: setting("port", { default: 8080, env: "PORT", doc: "Where to listen" }),
  log: { level: setting(["debug", "info", "warn"], { default: "info" }) },
  db: {
    url: setting("url", { env: "DATABASE_URL", secret: true, doc: "The main database" }),
    timeout: setting("duration", { default: "30s" }),
    poolSize: 10,
    replicas: setting(z.array(z.object({ host: z.string() })), { default: [] }),
  },
});

describe("setting", () => {
  test("takes each value from its last source, or its default", () => {
    const path = folder({ ".env": "PORT=1\nDATABASE_URL=pg://h/app\n", ".env.local": "PORT=2\n" });
    const env = { APP_DB_REPLICAS: '[{"host":"r"}]' };
    const config = configWith(env, "[db]\npool_size = 50").loadEnv("APP_", {
      from: [path(".env"), path(".env.local")],
    });
    expect(config.define(service()).current).toEqual({
      port: 2,
      log: { level: "info" },
      db: { url: "pg://h/app", timeout: 30_000, poolSize: 50, replicas: [{ host: "r" }] },
    });
    expect([config.int("port"), config.warnings, env.PORT]).toEqual([2, [], undefined]);
  });

  test("one error has every issue, with its variable, location and description, and shows each once", () => {
    const path = folder({ ".env": "\n\nPORT=80a\n", "production.ini": "[log]\nlevel = loud\n[db]\n" });
    const config = new Config({ env: {} })
      .loadFiles(path("production.ini"))
      .loadEnv("APP_", { from: path(".env") });
    const error = faultOf(() => config.define(service()));
    expect(error.message.split("\n")).toEqual([
      "3 settings are missing or wrong",
      `  ${path(".env")}:3: PORT is "80a", not a port`,
      "    Where to listen",
      `  ${path("production.ini")}:2: "log.level" is "loud", not one of "debug", "info", "warn"`,
      `  "db.url" is not set; set DATABASE_URL, or add it to ${path("production.ini")}`,
      "    The main database",
    ]);
    expect(inspect(error).split("80a")).toHaveLength(2);
    expect(config.exists("port")).toBe(false);
  });

  test.each([
    ["a bool", "bool", "false", false],
    ["a size", "size", "1K", 1024],
    ["a list of ints", "int[]", "1, 2", [1, 2]],
    ["JSON", "json", '{"a":[1]}', { a: [1] }],
    ["one of a list of values", [1, 2], "2", 2],
    ["a Zod number", z.number(), "5", 5],
    ["a Zod record", z.record(z.string(), z.number()), '{"a":1}', { a: 1 }],
    ["a Valibot array", v.array(v.boolean()), "on, off", [true, false]],
  ])("%s is read from a variable, and an empty variable counts as unset", (_name, type, text, value) => {
    const read = (A, options) =>
      configWith({ A }).define({ a: setting(type, { env: "A", ...options }) }).current;
    expect(read(text)).toEqual({ a: value });
    expect(read("", { optional: true })).toStrictEqual({ a: undefined });
    expect(() => read("")).toThrow('"a" is not set; set A');
  });

  test.each([
    ["a port out of range", "port", "65536"],
    ["a URL without a host", "url", "localhost:5432"],
    ["malformed JSON", "json", "{a}"],
    ["a string that is too short", z.string().min(8), "short"],
  ])("%s is refused, without showing the secret", (_name, type, A) => {
    const { message } = faultOf(() =>
      configWith({ A }).define({ a: setting(type, { env: "A", secret: true }) }),
    );
    expect(message).toContain("env:A");
    expect(message).not.toContain(A);
  });

  test("a wrong type or default is refused at once", () => {
    expect(() => setting("prot")).toThrow(TypeError);
    expect(() => setting([])).toThrow(TypeError);
    expect(() => setting("port", { default: 99_999 })).toThrow("not a port");
    expect(() => setting("duration", { default: "soon" })).toThrow('"soon"');
    expect(() => setting(["a"], { default: "b" })).toThrow('not one of "a"');
    expect(() => configWith().define({ a: [{ b: setting("int") }] })).toThrow("one schema");
  });

  test("declared variables join the layer of the last loadEnv, or else come last, and the first that is set wins", () => {
    const fields = { a: setting("int", { env: ["X", "Y", "Z"] }) };
    const env = { X: "", Y: "2", Z: "3" };
    expect(configWith(env, "a = 1").define(fields).current.a).toBe(2);
    expect(configWith(env).loadEnv("APP_").loadStrings("a = 1").define(fields).current.a).toBe(1);
  });

  test("the process's variables beat those of a .env file, under any of their names", () => {
    const from = folder({ ".env": "A=1\nAPP_B=1\n" })(".env");
    const read = (env, names) =>
      configWith(env)
        .loadEnv("APP_", { from })
        .loadEnv("OTHER_")
        .define({ a: setting("int", { env: names }) }).current.a;
    expect([read({}, "A"), read({ Z: "2" }, ["A", "Z"])]).toEqual([1, 2]);
    const fields = { a: setting("int", { env: "A" }), b: setting("int", { env: "B" }) };
    expect(
      configWith({ APP_A: "2", B: "3", APP_B: "4" }).loadEnv("APP_", { from }).define(fields).current,
    ).toEqual({ a: 2, b: 3 });
  });

  test("empty text in typed data clears a lower layer's text, and in INI it is not set", () => {
    const read = (config) => config.define({ suffix: setting("string") }).current.suffix;
    expect(read(configWith().loadData({ suffix: "_dev" }, { suffix: "" }))).toBe("");
    expect(read(configWith().loadData({ suffix: "_dev" }).loadStrings("suffix ="))).toBe("_dev");
  });

  test("a secret is masked where a placeholder or a variable's JSON has it", () => {
    const from = folder({ ".env": "APP_X=hunter2\nAPP_Y=a${APP_X}\n" })(".env");
    const env = { APP_DB: '{"x":"hunter2"}', APP_USERS: '[{"x":"hunter2"}]' };
    const config = configWith(env, "z = ${APP_X}").loadEnv("APP_", { from });
    const x = setting("string", { secret: true });
    const tags = { users: { tags: { x: { secret: true } } } };
    const settings = config.define({ x, y: "", z: "", db: { x }, users: [{ x: "" }] }, { tags });
    expect(
      inspect([settings, config], { depth: 9 }) + config.dump("json", { redact: true, resolve: true }),
    ).not.toContain("hunter2");
    expect(settings.explain("users.0.x")).toMatchObject({ value: "hunter2", source: "env:APP_USERS" });
  });

  test("a secret is masked in the configuration too", () => {
    const config = configWith({ DATABASE_URL: "pg://h/hunter2" }, "[db]\nurl = pg://h/older");
    const settings = config.define(service());
    const shown = [
      settings,
      config.dump("json", { redact: true }),
      settings.explain("db.url", { redact: true }),
    ];
    expect(inspect(shown, { depth: 9 })).not.toMatch(/hunter2|older/);
  });

  test("bare schemas stand beside settings, and a missing section takes its defaults", () => {
    const fields = {
      a: z.number().default(1),
      b: z.object({ c: z.boolean().default(true) }),
      d: setting("int", { default: 2 }),
    };
    expect(configWith().define("none", fields).current).toEqual({ a: 1, b: { c: true }, d: 2 });
  });

  test("env, secret and doc are tags too, and a schema's description is a doc", () => {
    const schema = z.object({ db: z.object({ url: z.string().describe("Where") }), n: z.number() });
    const tags = { db: { tags: { url: { env: "URL", secret: true } } }, n: { doc: "How many" } };
    const settings = configWith({ URL: "abc" }, "n = 1").define(schema, { tags });
    expect([settings.current.db.url, JSON.stringify(settings)]).toEqual([
      "abc",
      '{"db":{"url":"***"},"n":1}',
    ]);
    expect(faultOf(() => configWith({}, "n = x").decode(schema, { tags })).issues).toMatchObject([
      { path: "n", doc: "How many" },
      { path: "db.url", doc: "Where", message: expect.stringMatching(/; set URL$/) },
    ]);
  });
});

describe("settings", () => {
  const started = () =>
    configWith({ PORT: "9", DATABASE_URL: "pg://h" }, "port = 1\n[db]\npool_size = 5").define(service());

  test("explain goes by the declared path, down to the default", () => {
    const settings = started();
    expect(settings.explain("port")).toEqual({
      value: 9,
      raw: "9",
      source: "env:PORT",
      overridden: [
        { raw: "1", source: "app.ini", line: 1 },
        { raw: 8080, source: "default" },
      ],
    });
    expect(settings.explain("db.poolSize")).toMatchObject({ value: 5, line: 3 });
    expect(settings.explain("db.timeout")).toEqual({
      value: 30_000,
      raw: "30s",
      source: "default",
      overridden: [],
    });
  });

  test("override changes a part, tells listeners, and is undone in any order", () => {
    const settings = started();
    const before = settings.current;
    const listener = vi.fn();
    settings.onChange("db.timeout", listener);
    const undos = [settings.override({ db: { timeout: 50 } }), settings.override({ port: 2 })];
    expect(settings.current).toEqual({ ...before, port: 2, db: { ...before.db, timeout: 50 } });
    expect([Object.isFrozen(settings.current.db), settings.explain("port").source]).toEqual([
      true,
      "override",
    ]);
    for (const undo of undos) undo();
    expect(settings.current).toEqual(before);
    expect(listener.mock.calls).toEqual([
      [50, 30_000],
      [30_000, 50],
    ]);
  });
});

describe("all binding", () => {
  test("the latest layer wins under any spelling, for values and for sections", () => {
    const config = configWith()
      .loadData({ myDb: { poolSize: 10, host: "h" } })
      .loadStrings("[my_db]\npool_size = 50");
    const settings = config.define({ myDb: { poolSize: 0, host: "" } }, { strict: true });
    expect(settings.current).toEqual({ myDb: { poolSize: 50, host: "h" } });
    config.set("myDb.poolSize", 1);
    expect(settings.current.myDb.poolSize).toBe(1);
  });

  test("two fields that differ by spelling keep their own keys", () => {
    expect(configWith({}, "a_b = 1").loadStrings("aB = 2").decode({ a_b: 0, aB: 0 })).toEqual({
      a_b: 1,
      aB: 2,
    });
  });

  test('strict: "files" lets unknown variables pass, and not unknown keys', () => {
    const bind = (text, strict) =>
      configWith({ APP_OTHER: "1" }, text).loadEnv("APP_").decode({ a: 0 }, { strict });
    expect(bind("a = 1", "files")).toEqual({ a: 1 });
    expect(() => bind("a = 1", true)).toThrow("APP_OTHER");
    expect(() => bind("other = 1", "files")).toThrow("not a known key");
  });

  test("a missing value names its variable, or the likely typo", () => {
    const schema = z.object({ db: z.object({ adminPassword: z.string() }) });
    const messageFor = (text) =>
      faultOf(() => configWith({ APP_DB_HOST: "h" }, text).loadEnv("APP_").decode(schema)).message;
    expect(messageFor("[db]")).toMatch(/^"db.adminPassword": .*; set APP_DB_ADMIN_PASSWORD$/);
    expect(messageFor("[db]\nadmin_pasword = x")).toMatch(
      /; app.ini:2: "db.admin_pasword" may be a slip for it$/,
    );
  });

  test("define warns of a typo, with its location", () => {
    const config = configWith({ PORTS: "1" }, "prot = 1\nother = 2").loadEnv("");
    config.define({ port: 0 });
    expect(config.warnings).toEqual(['app.ini:1: "prot" is not a known key; did you mean "port"?']);
  });

  test("a schema's missing section takes its fields' defaults, unless it is optional", () => {
    const inner = z.object({ b: z.object({ c: z.number().default(1) }) });
    expect(configWith().decode(z.object({ a: inner, d: inner.optional() }))).toEqual({ a: { b: { c: 1 } } });
  });

  test("JSON in a variable fills a record, a section and a list of objects", () => {
    const config = configWith({ APP_A: '{"x":"b"}', APP_B: '[{"id":"a"}]' }).loadEnv("APP_");
    const schema = z.object({
      a: z.record(z.string(), z.string()),
      b: z.array(z.object({ id: z.string() })),
    });
    const data = { a: { x: "b" }, b: [{ id: "a" }] };
    expect(config.decode(schema, { strict: true })).toEqual(data);
    expect(config.decode({ a: { x: "" }, b: [{ id: "" }] }, { strict: true })).toEqual(data);
  });

  test("a typed list keeps its type in a union of lists", () => {
    const schema = z.object({ a: z.union([z.array(z.string()), z.array(z.number())]) });
    expect(
      configWith()
        .loadData({ a: [1, 2] })
        .decode(schema),
    ).toEqual({ a: [1, 2] });
  });

  test("the malformed parts of a tag are warned of and passed over", () => {
    const config = configWith({}, "a = 1");
    expect(config.decode({ a: 0 }, { tags: { a: { key: 5, parse: "x", type: true } } })).toEqual({ a: 1 });
    expect(config.warnings).toHaveLength(3);
  });
});

describe("a setting's variable with _FILE after it", () => {
  const fields = () => ({ db: { url: setting("url", { env: "DATABASE_URL" }) } });
  const configOf = (env) => {
    const dir = folder({ url: "postgres://db/app\n" });
    return new Config({ env: { DATABASE_URL_FILE: dir("url"), ...env } });
  };

  test("names the file of its value, which is a secret", () => {
    const settings = configOf().loadEnv("APP_", { files: true }).define(fields());
    expect(settings.current.db.url).toBe("postgres://db/app");
    expect(inspect(settings)).not.toContain("db/app");
  });

  test("is an error beside the variable itself", () => {
    const config = configOf({ DATABASE_URL: "postgres://other" }).loadEnv("APP_", { files: true });
    expect(() => config.define(fields())).toThrow("env:DATABASE_URL_FILE: DATABASE_URL is set too");
  });

  test("is pointed out if the option is missing", () => {
    expect(faultOf(() => configOf().loadEnv("APP_").define(fields())).message).toContain(
      "to read the file that DATABASE_URL_FILE names, give loadEnv the option files: true",
    );
  });
});
