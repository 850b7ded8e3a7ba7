import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { inspect, isDeepStrictEqual } from "node:util";
import { listOf, mapOf, setting } from "@ini/config";
import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from, thrown } from "../setup.js";

const withEnv = (env, options) => fresh({ env }).loadEnv("APP_", options);
const messagesOf = (bind) => thrown(bind).issues.map(({ message }) => message);

describe("allowMissing", () => {
  const targets = {
    settings: { key: setting("string"), db: { url: setting("url"), size: 5 }, port: setting("port") },
    Zod: z.object({
      key: z.string(),
      db: z.object({ url: z.url(), size: z.number().default(5) }),
      port: z.number(),
    }),
    Valibot: v.object({
      key: v.string(),
      db: v.object({ url: v.string(), size: v.optional(v.number(), 5) }),
      port: v.number(),
    }),
    ArkType: type({ key: "string", db: { url: "string", size: "number = 5" }, port: "number" }),
  };

  test.each(Object.keys(targets))("leaves what is missing of %s undefined until check()", (name) => {
    const config = withEnv({ APP_PORT: "80" });
    const settings = config.define(targets[name], { allowMissing: true });
    expect(settings.current).toEqual({ db: { size: 5 }, port: 80 });
    const error = thrown(() => settings.check());
    expect([error.name, error.issues.map(({ path }) => path).sort()]).toEqual([
      "BindError",
      ["db.url", "key"],
    ]);
    config.loadData({ key: "k", db: { url: "pg://h" } });
    expect([settings.check(), settings.current.db]).toEqual([undefined, { url: "pg://h", size: 5 }]);
  });

  test.each(Object.keys(targets))("still refuses a wrong value of %s, and lists only that", (name) => {
    expect(
      messagesOf(() => withEnv({ APP_PORT: "x" }).define(targets[name], { allowMissing: true })),
    ).toEqual([expect.stringMatching(/^env:APP_PORT: "port" is "x"/)]);
  });

  test("lets a test override what is missing", () => {
    const settings = fresh().define("app", targets.settings, { allowMissing: true });
    settings.override({ key: "test" });
    expect([settings.current.key, settings.explain("key").source]).toEqual(["test", "override"]);
    expect(thrown(() => settings.check()).issues.map(({ path }) => path)).toEqual(["app.db.url", "app.port"]);
  });
});

describe("a group", () => {
  const mail = setting(
    { url: setting("url", { secret: true }), timeout: setting("duration", { default: "10s" }) },
    { optional: true },
  );

  test("that is optional is undefined until one of its fields is set, and must then be complete", () => {
    expect(withEnv({}).define({ mail }).current).toEqual({ mail: undefined });
    expect(messagesOf(() => withEnv({ APP_MAIL_TIMEOUT: "1s" }).define({ mail }))).toEqual([
      '"mail.url" is not set; set APP_MAIL_URL',
    ]);
    expect(withEnv({ APP_MAIL_URL: "smtp://h" }).define({ mail }).current.mail).toEqual({
      url: "smtp://h",
      timeout: 10_000,
    });
  });

  test("is switched on and off by reloads, explained and masked", async () => {
    const path = folder({ "app.ini": "", ".env": "" });
    const config = fresh()
      .loadFiles(path("app.ini"))
      .loadEnv("APP_", { from: path(".env") });
    const settings = config.define({ mail });
    path.write(".env", "\nAPP_MAIL_URL=smtp://private");
    await config.reload();
    expect(settings.explain("mail.url")).toMatchObject({ source: path(".env"), line: 2 });
    expect(settings.explain("mail.timeout")).toMatchObject({ source: "default", value: 10_000 });
    expect(inspect(settings) + inspect(config) + JSON.stringify(settings)).not.toContain("private");
    path.write(".env", "");
    await config.reload();
    expect(settings.current.mail).toBeUndefined();
  });

  test("is switched on by a secret's file", () => {
    const config = fresh().loadSecrets(folder({ mail_url: "smtp://h\n" })("."));
    expect(config.define({ mail }).current.mail.url).toBe("smtp://h");
  });
});

describe("mapOf and listOf", () => {
  const tenants = setting(
    mapOf({ dbUrl: setting("url", { secret: true }), wait: setting("duration", { default: "1s" }) }),
  );
  const upstreams = setting(listOf({ host: setting("string"), weight: 1 }));

  test("merge a map's items from files and variables", () => {
    const env = {
      APP_TENANTS_GLOBEX_DB_URL: "pg://g",
      APP_TENANTS_ACME_WAIT: "2s",
      APP_TENANTS_SERVICE_HOST: "stray",
    };
    const settings = from("[tenants.acme]\ndb_url = pg://a", { env }).loadEnv("APP_").define({ tenants });
    expect(settings.current.tenants).toEqual({
      acme: { dbUrl: "pg://a", wait: 2000 },
      globex: { dbUrl: "pg://g", wait: 1000 },
    });
    expect(settings.explain("tenants.globex.dbUrl").source).toBe("env:APP_TENANTS_GLOBEX_DB_URL");
    expect(settings.explain("tenants.acme.dbUrl", { redact: true })).toMatchObject({ value: "***", line: 2 });
  });

  test("mask an item's secret in the Config too", () => {
    const config = from("[tenants.acme]\ndb_url = pg://private1", {
      env: { APP_TENANTS_B_DB_URL: "pg://private2" },
    });
    const settings = config.loadEnv("APP_").define({ tenants });
    expect(inspect([config, settings, settings.current.tenants], { depth: 9 })).not.toContain("private");
  });

  test("read a list from repeated sections, nested data, numbered variables or JSON", () => {
    const expected = [
      { host: "a", weight: 1 },
      { host: "b", weight: 2 },
    ];
    for (const config of [
      from("[upstreams]\nhost = a\n[upstreams]\nhost = b\nweight = 2"),
      fresh().loadSources("yaml", "upstreams: [{host: a}, {host: b, weight: 2}]"),
      withEnv({ APP_UPSTREAMS_0_HOST: "a", APP_UPSTREAMS_1_HOST: "b", APP_UPSTREAMS_1_WEIGHT: "2" }),
      withEnv({ APP_UPSTREAMS: '[{"host":"a"},{"host":"b","weight":2}]' }),
    ]) {
      expect(config.define({ upstreams }).current.upstreams).toEqual(expected);
    }
  });

  test("read a map of single values from pairs or JSON", () => {
    const limits = setting(mapOf("size"));
    for (const text of ["a=1K, b = 2", '{"a":"1K","b":2}']) {
      expect(withEnv({ APP_LIMITS: text }).define({ limits }).current.limits).toEqual({ a: 1024, b: 2 });
    }
    expect(messagesOf(() => withEnv({ APP_LIMITS: "a" }).define({ limits }))).toEqual([
      expect.stringMatching(/^env:APP_LIMITS: .* pairs such as a=1,b=2/),
    ]);
  });

  test("mask the secrets of items that are named sections, or pairs in one text", () => {
    const pin = setting("string", { secret: true });
    const config = from("[a.x]\npin = private", { env: { APP_B: "k=private" } }).loadEnv("APP_");
    const settings = config.define({ a: setting(listOf({ pin })), b: setting(mapOf(pin)) });
    expect(settings.current).toEqual({ a: [{ pin: "private" }], b: { k: "private" } });
    const shown = [config, config.dump("ini", { redact: true }), settings.explain("a", { redact: true })];
    expect(inspect(shown, { depth: 9 })).not.toContain("private");
  });

  test("let variables and edits change the items of sections by number, and add to them", () => {
    const read = (text, env) => from(text, { env }).loadEnv("APP_").define({ upstreams }).current.upstreams;
    const one = "[upstreams]\nhost = a\nweight = 2\n";
    expect(read(one, { APP_UPSTREAMS_0_HOST: "b" })).toEqual([{ host: "b", weight: 2 }]);
    expect(read(one, { APP_UPSTREAMS_0_HOST: "" })).toEqual([{ host: "a", weight: 2 }]);
    expect(read(one, { APP_UPSTREAMS_1_HOST: "b" }).map(({ host }) => host)).toEqual(["a", "b"]);
    expect(read(one + one, { APP_UPSTREAMS_2_HOST: "c" }).map(({ host }) => host)).toEqual(["a", "a", "c"]);
    expect(from(one).set("upstreams.0.weight", 3).define({ upstreams }).current.upstreams).toEqual([
      { host: "a", weight: 3 },
    ]);
  });

  test("warn of a later key that names no item", () => {
    const repeats = "[upstreams]\nhost = a\n[upstreams]\nhost = b";
    const later = "[upstreams]\nhost = c";
    for (const config of [
      from(repeats).loadStrings(later),
      fresh().loadSources("yaml", "upstreams: [{host: a}]").loadStrings(later),
      from(repeats, { env: { APP_UPSTREAMS_HOST: "c" } }).loadEnv("APP_"),
    ]) {
      config.define({ upstreams });
      expect(config.warnings).toEqual([
        expect.stringMatching(/does not replace the list .* upstreams.0.host$/),
      ]);
    }
    const numbered = from(repeats, { env: { APP_UPSTREAMS_1_HOST: "c" } }).loadEnv("APP_");
    const replaced = from(repeats).loadStrings(repeats);
    for (const config of [numbered, replaced]) config.define({ upstreams });
    expect([numbered.warnings, replaced.warnings]).toEqual([[], []]);
  });

  test("keep an empty item, and do not drop a JSON object", () => {
    const strings = setting(listOf("string"));
    expect(withEnv({ APP_A: '["","x"]' }).define({ a: strings }).current.a).toEqual(["", "x"]);
    const config = withEnv({ APP_A: '{"n":1}' });
    expect(() => config.define({ a: setting("int[]", { default: [1] }) })).toThrow(
      /env:APP_A: .*not an integer/,
    );
    expect(() => config.define({ a: upstreams })).toThrow(/env:APP_A: .*not a list/);
  });

  test("name the item that is wrong", () => {
    expect(
      messagesOf(() => from("[upstreams]\nhost = a\n[upstreams]\nweight = x").define({ upstreams })),
    ).toEqual([
      expect.stringMatching(/^"upstreams.1.host" is not set; add it to app.ini:3/),
      expect.stringMatching(/^app.ini:4: "upstreams.1.weight" is "x"/),
    ]);
  });
});

describe("a single value", () => {
  test("has to be in its range, also after an edit", () => {
    const wait = setting("duration", { min: "1s", max: "1m" });
    const config = from("wait = 1m");
    expect(config.define({ wait }).current.wait).toBe(60_000);
    expect(() => config.set("wait", "61s")).toThrow(/"wait" is "61s", above the maximum of 1m/);
    expect(() => from("wait = 5ms").define({ wait })).toThrow(/app.ini:1: .* below the minimum of 1s/);
  });

  test("is split at its separator", () => {
    const target = {
      dirs: setting("string[]", { separator: ":" }),
      ids: setting("int[]", { separator: ";", default: "1;2" }),
    };
    expect(withEnv({ APP_DIRS: "a,b:c" }).define(target).current).toEqual({
      dirs: ["a,b", "c"],
      ids: [1, 2],
    });
  });

  test("that is a path starts at the file that holds it, or else at the working directory", () => {
    const path = folder({ "conf/app.ini": "a = x\nd = ~/x", "env/.env": "APP_B=../x" });
    const config = fresh({ env: { APP_C: "x" } })
      .loadFiles(path("conf/app.ini"))
      .loadEnv("APP_", { from: path("env/.env") });
    const at = setting("path", { default: "y" });
    expect(config.define({ a: at, b: at, c: at, d: at, e: at }).current).toEqual({
      a: path("conf/x"),
      b: path("x"),
      c: resolve("x"),
      d: join(homedir(), "x"),
      e: resolve("y"),
    });
  });

  test("may be a number, a boolean, or an allowed value in another case", () => {
    const target = { n: setting("number"), b: setting("boolean"), level: setting(["info", "Warn"]) };
    expect(from("n = 1.5\nb = on\nlevel = WARN").define(target).current).toEqual({
      n: 1.5,
      b: true,
      level: "Warn",
    });
    expect(() => from("unit = MB").define({ unit: setting(["mb", "Mb"]) })).toThrow(/not one of "mb", "Mb"/);
  });

  test.each([
    ["min on a string", () => setting("string", { min: 1 })],
    ["min over max", () => setting("int", { min: 2, max: 1 })],
    ["a limit that is not of its type", () => setting("size", { max: "1h" })],
    ["a default out of range", () => setting("int", { min: 2, default: 1 })],
    ["a default whose item is of another type", () => setting(mapOf("duration"), { default: { a: "1s" } })],
    ["a separator for a number", () => setting("int", { separator: ";" })],
    ["a former path that is no text", () => setting("int", { formerly: 1 })],
    ["env inside an item", () => setting(listOf({ y: setting("int", { env: "Y" }) }))],
  ])("with %s is a TypeError that names the setting", (_, make) => {
    const error = thrown(() => fresh().define({ db: { x: make() } }));
    expect([error.name, error.message]).toEqual(["TypeError", expect.stringMatching(/^the setting "db.x/)]);
  });
});

describe("formerly", () => {
  const target = {
    db: { poolSize: setting("int", { default: 10, formerly: ["db.maxConns", "connections"] }) },
  };
  const read = (config) => [config.define(target, { strict: true }).current.db.poolSize, config.warnings];

  test("lets an old key or its variable work, with a warning", () => {
    expect(read(from("[db]\nmax_conns = 2"))).toEqual([
      2,
      [expect.stringMatching(/^app.ini:2: .* now called "db.poolSize"/)],
    ]);
    expect(read(withEnv({ APP_CONNECTIONS: "3" }))).toEqual([
      3,
      [expect.stringMatching(/^env:APP_CONNECTIONS/)],
    ]);
  });

  test("loses to the new name in one layer, and wins in a later one", () => {
    expect(read(from("[db]\npool_size = 1\nmax_conns = 2"))[0]).toBe(1);
    expect(read(withEnv({ APP_DB_MAX_CONNS: "2", APP_DB_POOL_SIZE: "1" }))[0]).toBe(1);
    expect(read(from("[db]\npool_size = 1").loadStrings("connections = 2"))[0]).toBe(2);
  });

  test("in the process beats the new name in a .env file", () => {
    const from = folder({ ".env": "APP_DB_POOL_SIZE=1" })(".env");
    expect(read(withEnv({ APP_CONNECTIONS: "2" }, { from }))[0]).toBe(2);
  });

  test("keeps a secret secret under its old name", () => {
    const config = from("old = private");
    config.define({ next: setting("string", { secret: true, formerly: "old" }) });
    expect(inspect(config) + config.warnings).not.toContain("private");
  });
});

describe("empty", () => {
  const config = () => from("a = file\nb = file", { env: { APP_A: "", APP_B: "" } });
  const target = { a: setting("string"), b: "default" };

  test("of define holds for all fields, but for a setting that has its own", () => {
    const read = (fields, empty) => config().loadEnv("APP_").define(fields, { empty }).current;
    expect([read(target), read(target, "keep"), read(target, "unset")]).toEqual([
      { a: "file", b: "" },
      { a: "", b: "" },
      { a: "file", b: "file" },
    ]);
    expect(read({ ...target, a: setting("string", { empty: "keep" }) }, "unset")).toEqual({
      a: "",
      b: "file",
    });
  });

  test("of loadEnv and loadOSEnvs skips empty variables", () => {
    expect(config().loadEnv("APP_", { empty: "unset" }).string("a")).toBe("file");
    expect(config().loadOSEnvs({ APP_A: "a" }, { empty: "unset" }).string("a")).toBe("file");
    expect(config().loadOSEnvs({ APP_A: "a" }).string("a")).toBe("");
  });
});

describe("loadEnv", () => {
  test("takes the files of one mode from a glob, and finds a new one at a reload", async () => {
    const path = folder({
      ".env": "APP_A=1\nAPP_B=1",
      ".env.test": "APP_B=2",
      ".env.production": "APP_A=3",
      ".env.example": "APP_A=4",
    });
    const config = withEnv({}, { from: path(".env*"), mode: "test" });
    expect(config.data()).toEqual({ a: "1", b: "2" });
    path.write(".env.test.local", "APP_A=5");
    await config.reload();
    expect(config.explain("a")).toMatchObject({ value: "5", source: path(".env.test.local") });
  });

  test("takes a folder as it is named, even with brackets", () => {
    const from = folder({ "[id]/.env": "APP_A=1" })("[id]/.env*");
    expect(withEnv({}, { from }).data()).toEqual({ a: "1" });
  });

  test("with exact keeps a name's case, and separates levels only at __", () => {
    const env = { APP_db__maxConns: "2", APP_DB_HOST: "stray", APP_PORT: "stray" };
    const config = fresh({ env })
      .loadData({ db: { maxConns: 1, host: "h" }, port: 80 })
      .loadEnv("APP_", { exact: true });
    expect(config.data()).toEqual({
      db: { maxConns: "2", host: "h" },
      port: 80,
      DB_HOST: "stray",
      PORT: "stray",
    });
    expect(config.define({ db: { maxConns: 0, host: "" }, port: 0 }).current).toEqual({
      db: { maxConns: 2, host: "h" },
      port: 80,
    });
  });
});

test("current and its parts print with secrets masked, and are otherwise plain data", () => {
  const { current } = from("[db]\npin = 1234\nurl = pg://u:private@h\nkeys = private").define({
    db: {
      pin: setting("int", { secret: true }),
      url: setting("url"),
      keys: setting("string[]", { secret: true }),
    },
  });
  const plain = { db: { pin: 1234, url: "pg://u:private@h", keys: ["private"] } };
  for (const part of [current, current.db, current.db.keys])
    expect(inspect(part)).not.toMatch(/1234|private/);
  expect(inspect(current.db, { breakLength: 99 })).toBe(
    "{ pin: '***', url: 'pg://u:***@h', keys: [ '***' ] }",
  );
  expect([isDeepStrictEqual(current, plain), JSON.stringify(current)]).toEqual([true, JSON.stringify(plain)]);
  expect(structuredClone(current)).toStrictEqual(plain);
});
