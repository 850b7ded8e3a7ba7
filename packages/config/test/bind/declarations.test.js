import { inspect } from "node:util";
import { setting } from "@ini/config";
import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from, thrown } from "../setup.js";

const json = (data) => fresh({ filename: "app.json" }).loadSources("json", JSON.stringify(data));
const withEnv = (env, prefix = "APP_", options = undefined) => fresh({ env }).loadEnv(prefix, options);
const pathsOf = (bind) => thrown(bind).issues.map(({ path }) => path);

describe("a bare schema binds as it does inside a whole one", () => {
  test("null reaches a nullable field", () => {
    const ttl = z.number().nullable().default(5);
    for (const target of [{ ttl }, { ttl: setting(ttl) }, z.object({ ttl })]) {
      expect(json({ ttl: null }).define(target).current).toEqual({ ttl: null });
      expect(json({}).define(target).current).toEqual({ ttl: 5 });
    }
  });

  test("tags apply inside it", () => {
    const db = z.object({ wait: z.number(), host: z.string(), ids: z.array(z.number()) });
    const inner = { wait: { type: "duration" }, host: { key: "address" }, ids: { parse: (id) => id.length } };
    for (const target of [{ db }, z.object({ db })]) {
      const config = from("[db]\nwait = 2s\naddress = h\nids = a, bb");
      expect(config.define(target, { tags: { db: { tags: inner } } }).current).toEqual({
        db: { wait: 2000, host: "h", ids: [1, 2] },
      });
    }
  });

  test("its own default applies under optional", () => {
    const target = { n: setting(z.number().default(3), { optional: true }) };
    expect(fresh().define(target).current).toEqual({ n: 3 });
  });

  test("a preprocess gets the text", () => {
    const extra = z.preprocess((text) => JSON.parse(text), z.object({ a: z.number() }));
    for (const target of [{ extra }, z.object({ extra })]) {
      expect(withEnv({ APP_EXTRA: '{"a":1}' }).define(target).current).toEqual({ extra: { a: 1 } });
      expect(from(`extra = {"a":1}`).define(target).current).toEqual({ extra: { a: 1 } });
      expect(pathsOf(() => withEnv({ APP_EXTRA: "{" }).define(target))).toEqual(["extra"]);
    }
  });

  test("a schema that fails without issues is still a failure", () => {
    const silent = { "~standard": { version: 1, vendor: "silent", validate: () => ({ issues: [] }) } };
    expect(() => from("a = 1").define({ a: silent })).toThrow(/app.ini:1: "a": its schema refused it/);
    expect(() => from("a = 1").decode(silent)).toThrow(/its schema refused it/);
  });
});

describe("a variable counts only if it names a field", () => {
  const redis = z.object({ url: z.string() }).optional();
  const targets = {
    "a group": { redis: setting({ url: setting("string") }, { optional: true }) },
    "a bare schema": { redis },
    "a Zod object": z.object({ redis }),
    "a Valibot object": v.object({ redis: v.optional(v.object({ url: v.string() })) }),
    "an ArkType object": type({ "redis?": { url: "string" } }),
  };
  test.each(Object.keys(targets))("stray and blank variables leave %s off", (name) => {
    const kubernetes = { REDIS_SERVICE_HOST: "10.0.0.1", REDIS_PORT: "tcp://10.0.0.1:6379" };
    for (const env of [kubernetes, { REDIS_URL: "" }, { REDIS: "x" }, { REDIS__OTHER: "x" }]) {
      expect(withEnv(env, "").define(targets[name]).current.redis).toBeUndefined();
    }
    const { current } = withEnv({ ...kubernetes, REDIS_URL: "u" }, "").define(targets[name]);
    expect(current.redis).toEqual({ url: "u" });
  });

  test("an open object gets the variables of a prefix, but not the whole environment", () => {
    const described = z.fromJSONSchema({ type: "object", properties: { port: { type: "number" } } });
    for (const schema of [z.looseObject({ port: z.number() }), described]) {
      expect(withEnv({ PORT: "1", AWS_SECRET: "s" }, "").define(schema).current).toEqual({ port: 1 });
      expect(withEnv({ APP_PORT: "1", APP_X: "x" }).define(schema).current).toEqual({ port: 1, x: "x" });
    }
  });

  test("a name is split by the shape of a record's items", () => {
    const db = z.record(z.string(), z.object({ url: z.string() }));
    const { current } = withEnv({ APP_DB_MAIN_URL: "a", APP_DB_READ_ONLY_URL: "b" }).define({ db });
    expect(current).toEqual({ db: { main: { url: "a" }, read_only: { url: "b" } } });
  });

  test("a name with two readings is an error that shows both", () => {
    const db = z.record(z.string(), z.object({ url: z.string().optional(), readUrl: z.string().optional() }));
    expect(() => withEnv({ APP_DB_MAIN_READ_URL: "a" }).define({ db })).toThrow(
      /APP_DB__MAIN__READ_URL or APP_DB__MAIN_READ__URL/,
    );
    expect(withEnv({ APP_DB__MAIN__READ_URL: "a" }).define({ db }).current.db).toEqual({
      main: { readUrl: "a" },
    });
  });

  test("an empty variable empties a record's text, and does not remove its key", () => {
    const config = from("[f]\nn = 1", { env: { APP_F_N: "" } }).loadEnv("APP_");
    expect(config.define(z.object({ f: z.record(z.string(), z.string()) })).current).toEqual({
      f: { n: "" },
    });
  });

  test("a declared field comes before a map's key", () => {
    const target = { limits: z.record(z.string(), z.number()), limitsMax: z.number() };
    const { current } = withEnv({ APP_LIMITS_MAX: "9", APP_LIMITS_FREE: "1" }).define(target);
    expect(current).toEqual({ limits: { free: 1 }, limitsMax: 9 });
  });

  test("a record's listed keys are matched as fields are", () => {
    const keys = ["freeTier", "pro"];
    for (const limits of [z.record(z.enum(keys), z.number()), v.record(v.picklist(keys), v.number())]) {
      const config = from("[limits]\nfree_tier = 1", { env: { APP_LIMITS_PRO: "2" } }).loadEnv("APP_");
      expect(config.define({ limits }).current).toEqual({ limits: { freeTier: 1, pro: 2 } });
    }
  });

  test("a declared field is a loaded key, so its _FILE variable is no secret's file", () => {
    const path = folder({ "x.pem": "text" })("x.pem");
    const certFile = setting("string", { default: "none" });
    const config = withEnv({ APP_CERT_FILE: path }, "APP_", { files: true });
    expect(config.define({ certFile }).current).toEqual({ certFile: path });
  });

  test("without a prefix, another program's _FILE variable is an error only if its key is read", () => {
    const config = withEnv({ SSL_CERT_FILE: "/no/such.pem", PORT: "1" }, "", { files: true });
    expect(config.define({ port: 0 }).current).toEqual({ port: 1 });
    expect(config.define({ sslCertFile: "" }).current).toEqual({ sslCertFile: "/no/such.pem" });
    expect(() => config.define({ sslCert: "" })).toThrow(/SSL_CERT_FILE/);
  });

  test("two spellings of one field are both set by its variable", () => {
    const config = fresh({ env: { APP_DB__MAX_CONNS: "3" } })
      .loadData({ db: { maxConns: 1 } })
      .loadStrings("[db]\nmax_conns = 2")
      .loadEnv("APP_");
    expect(config.define({ db: { maxConns: 0 } }).current).toEqual({ db: { maxConns: 3 } });
    expect(config.warnings).toEqual([expect.stringContaining("define and mapStruct take the later one")]);
  });
});

describe("the order of variables", () => {
  test("the process beats a JSON variable of a .env file", () => {
    const from = folder({ ".env": `APP_DB='{"port":1,"host":"h"}'` })(".env");
    const config = withEnv({ APP_DB_PORT: "2" }, "APP_", { from });
    for (const db of [{ port: 0, host: "" }, z.object({ port: z.number(), host: z.string() })]) {
      expect(config.define({ db }).current).toEqual({ db: { port: 2, host: "h" } });
    }
    expect(config.int("db.port")).toBe(2);
  });

  test("among env names, the process beats a later file, which beats an earlier one", () => {
    const path = folder({ ".env": "A=early", ".env.local": "B=late" });
    const target = { x: setting("string", { env: ["A", "B", "C"] }) };
    const read = (env) =>
      withEnv(env, "APP_", { from: [path(".env"), path(".env.local")] }).define(target).current.x;
    expect([read({}), read({ C: "c" }), read({ APP_X: "x" }), read({ C: "c", B: "b", APP_X: "x" })]).toEqual([
      "late",
      "c",
      "x",
      "b",
    ]);
  });

  test("the first of two env names wins without a warning", () => {
    const config = withEnv({ A_URL: "a", B_URL: "b" }, "");
    const { current } = config.define({ db: setting("string", { env: ["A_URL", "B_URL"] }) });
    expect([current.db, config.warnings]).toEqual(["a", []]);
  });

  test("the variable that is spelled as the field is wins", () => {
    for (const env of [
      { SITE_NAME: "a", site_name: "b" },
      { site_name: "b", SITE_NAME: "a" },
    ]) {
      expect(withEnv(env, "").define({ SITE_NAME: setting("string") }).current).toEqual({ SITE_NAME: "a" });
    }
  });

  test("the shell's USER sets a field with a variable of its own only with a warning", () => {
    const target = { user: setting("string", { env: "DB_USER", default: "app" }) };
    const config = withEnv({ USER: "root" }, "");
    config.define(target);
    expect(config.warnings).toEqual([expect.stringMatching(/^env:USER sets "user".*DB_USER.*exact: true/)]);
    expect(withEnv({ USER: "root" }, "", { exact: true }).define(target).current.user).toBe("app");
  });

  test("loadOSEnvs keeps keys apart that differ in case", () => {
    const config = fresh({ env: { A: "1", B: "2" } }).loadOSEnvs({ A: "x.name", B: "x.Name" });
    expect([config.string("x.name"), config.string("x.Name")]).toEqual(["1", "2"]);
  });

  test("an empty value in another spelling, or through an env tag, leaves the number below it", () => {
    const config = from("max_conns = 2\nport = 80", { env: { PORT: "" } }).loadStrings("maxConns =");
    const tags = { port: { env: "PORT" } };
    for (const target of [{ maxConns: 0, port: 0 }, z.object({ maxConns: z.number(), port: z.number() })]) {
      expect(config.define(target, { tags }).current).toEqual({ maxConns: 2, port: 80 });
    }
  });

  test("a definition reads its variables again only at a reload", async () => {
    const env = { PORT: "1" };
    const config = fresh({ env }).loadEnv("APP_");
    const settings = config.define({ port: setting("port", { env: "PORT" }) });
    env.PORT = "no";
    config.set("other", 1);
    expect([settings.current.port, settings.explain("port").raw]).toEqual([1, "1"]);
    env.PORT = "2";
    await config.reload();
    expect(settings.current.port).toBe(2);
  });
});

describe("a section that is bound to a list", () => {
  const item = z.object({ host: z.string().default("none") });
  const targets = [{ s: [{ host: "none" }] }, { s: z.array(item) }, z.object({ s: z.array(item) })];

  test("has its subsections as items, unless its own keys are an item's fields", () => {
    const hosts = (config, target) => config.define(target).current.s.map(({ host }) => host);
    for (const target of targets) {
      expect(hosts(from("[s.1]\nhost = a\n[s.2]\nhost = b"), target)).toEqual(["a", "b"]);
      expect(hosts(fresh().loadSources("yaml", "s: {x: {host: a}, y: {host: b}}"), target)).toEqual([
        "a",
        "b",
      ]);
      expect(hosts(from("[s]\nhost = a"), target)).toEqual(["a"]);
      expect(() => hosts(from("[s]\nother = a"), target)).toThrow(/"s".*a list/);
    }
  });

  test("is one item if the item is an open object", () => {
    const s = z.array(z.looseObject({ host: z.string().optional() }));
    expect(from("[s]\nother = a").define({ s }).current).toEqual({ s: [{ other: "a" }] });
  });

  test("gives no warning where a program's rules make it a list", () => {
    const config = fresh().loadFiles(
      folder({ "wg0.conf": "[Peer]\nPublicKey = a\n[Peer]\nPublicKey = b" })("wg0.conf"),
    );
    const { current } = config.define({ peer: z.array(z.object({ publicKey: z.string() })) });
    expect([current.peer.length, config.warnings]).toEqual([2, []]);
  });

  test("never drops a subsection between its repeats", () => {
    const s = z.array(z.object({ host: z.string(), tls: z.object({ cert: z.string() }).optional() }));
    expect(() => from("[s]\nhost = a\n[s.tls]\ncert = c\n[s]\nhost = b").define({ s })).toThrow(
      /app.ini:3: "s.tls" is not part of any of the repeats of "s"/,
    );
  });
});

test("a secret's name in the result masks a value, whatever its key is called", () => {
  const login = z.string().transform((text) => ({ user: text.split(":")[0], password: text.split(":")[1] }));
  const settings = from('gcp = {"private_key":"hunter2"}\nlogin = u:hunter2\nsk = hunter2').define(
    { gcp: setting("json"), login, apiKey: "" },
    { tags: { apiKey: "sk" } },
  );
  const paths = ["gcp.private_key", "login.password", "apiKey"];
  expect(paths.map((path) => settings.get(path))).toEqual(Array(3).fill("hunter2"));
  const explained = paths.map((path) => settings.explain(path, { redact: true }));
  expect(inspect([settings, settings.current, explained], { depth: 9 })).not.toContain("hunter2");
});

describe("messages", () => {
  test("spell a field as it was declared", () => {
    const config = withEnv({ DATABASE_URL: "x" }, "");
    for (const target of [{ DATABASE_URL: setting("url") }, z.object({ DATABASE_URL: z.url() })]) {
      const { issues } = thrown(() => config.define(target));
      expect(issues).toMatchObject([
        { path: "DATABASE_URL", message: expect.stringMatching(/^env:DATABASE_URL: "DATABASE_URL"/) },
      ]);
    }
  });

  test("list everything that is wrong, with file, line and variable, and no secret", () => {
    const config = from("port = x\n[db]\npin = hunter2", { env: { APP_DB_SIZE: "big" } }).loadEnv("APP_");
    const error = thrown(() =>
      config.define({
        port: 1,
        name: setting("string"),
        db: { pin: setting(z.number(), { secret: true }), size: z.number() },
      }),
    );
    expect(error.issues.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^app.ini:1: "port" is "x"/),
      '"name" is not set; set APP_NAME',
      expect.stringMatching(/^app.ini:3: "db.pin" is /),
      expect.stringMatching(/^env:APP_DB_SIZE: "db.size" is "big"/),
    ]);
    expect(inspect(error) + inspect(config)).not.toContain("hunter2");
  });

  test("do not quote a secret that a schema has changed", () => {
    const a = setting(v.pipe(v.string(), v.toLowerCase(), v.email()), { secret: true });
    expect(thrown(() => from("a = Private").define({ a })).message).toMatch(/Received "\*\*\*"/);
  });

  test("refuse a default that is not of its type", () => {
    const define = (type, value) => () => fresh().define({ db: { x: setting(type, { default: value }) } });
    for (const [type, value] of [
      ["string", false],
      ["string", () => "a"],
      ["int", true],
      ["bool[]", [1]],
      [z.string(), () => "a"],
    ]) {
      expect(define(type, value)).toThrow(TypeError);
      expect(define(type, value)).toThrow(/the setting "db.x": its default is/);
    }
  });

  test("say to percent-encode a URL's password, and do not show it", () => {
    for (const password of ["123#abc", "123/abc", "123?abc", "pw#abc"]) {
      const config = withEnv({ APP_DB: `postgres://user:${password}@host/db` });
      const { message } = thrown(() => config.define({ db: setting("url") }));
      expect([message.includes("percent-encode"), message.includes("abc")]).toEqual([true, false]);
    }
  });

  test("are not given for a URL that names a socket", () => {
    const db = "postgres://u:pw@/db?host=/var/run/postgresql";
    expect(withEnv({ APP_DB: db }).define({ db: setting("url") }).current).toEqual({ db });
  });

  test("say what to write for loadEnv without a prefix", () => {
    expect(fresh().loadEnv(".env").warnings).toEqual([
      expect.stringContaining('loadEnv("", { from: ".env" })'),
    ]);
    const config = fresh().loadEnv();
    expect(config.warnings).toEqual([expect.stringContaining('loadEnv("APP_")')]);
    expect(thrown(() => config.define({ port: setting("port") })).message).not.toContain("undefined");
  });

  test.each([{ a: 1 }, { a: { env: 1 } }, { a: { parse: "x" } }, { a: { tags: "x" } }, { a: { key: 1 } }])(
    "name the field of the malformed tag %j",
    (tags) => {
      const config = from("a = 1");
      let problem;
      try {
        config.decode({ a: 0 }, { tags });
        [problem] = config.warnings;
      } catch (error) {
        problem = error.message;
      }
      expect(problem).toMatch(/"a"/);
    },
  );
});
