import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { RUNS } from "../../../parser/test/arbitraries.js";
import { fresh, from } from "../setup.js";

const withEnv = (text, env) => from(text, { env }).loadEnv("APP_");

describe("a variable for a key that no file has", () => {
  test.each(["", "[db]\nport = 1", "db.port = 1", "[DB]"])("is read every way over %j", (text) => {
    const config = withEnv(text, { APP_DB_POOL_SIZE: "7" });
    const db = text.includes("DB") ? "DB" : "db";
    expect([
      config.int("db.poolSize"),
      config.int("db.pool.size"),
      config.int("db_pool_size"),
      config.intMap(db).pool_size,
      config.mapStruct(db, { poolSize: 0 }).poolSize,
      config.decode({ db: { pool: { size: 0 } } }).db.pool.size,
      config.decode({ dbPoolSize: 0 }).dbPoolSize,
      config.decode(z.object({ db: z.object({ poolSize: z.number() }) })).db.poolSize,
    ]).toEqual(Array(8).fill(7));
    expect([config.explain("db.poolSize").source, config.exists("db.pools.ize"), config.warnings]).toEqual([
      "env:APP_DB_POOL_SIZE",
      false,
      [],
    ]);
  });

  test("is listed in its section, also in one that comes later", () => {
    const env = { APP_DB_HOST: "prod" };
    expect(withEnv("[db]\nport = 1", env).data()).toEqual({ db: { port: "1", host: "prod" } });
    expect(withEnv("", env).data()).toEqual({ db_host: "prod" });
    expect(withEnv("", env).loadStrings("[db]\nport = 1").data()).toEqual({
      db: { port: "1", host: "prod" },
    });
  });

  test("is overridden by a later layer, and is deleted with its section", () => {
    const make = () => withEnv("", { APP_DB_POOL_SIZE: "7" });
    const config = make().set("db.poolSize", 8);
    expect([config.data(), config.explain("db.poolSize").overridden]).toEqual([
      { db: { poolSize: 8 } },
      [{ raw: "7", source: "env:APP_DB_POOL_SIZE" }],
    ]);
    expect(make().set("db", { a: 1 }).data()).toEqual({ db: { a: 1 } });
    const emptied = make();
    expect([emptied.delete("db.poolSize"), emptied.data()]).toEqual([true, {}]);
  });

  test("does not turn a shorter key into a section", () => {
    const config = withEnv("", { APP_PORT_RANGE: "1-2", APP_HOSTS_FILE: "x" });
    expect([config.int("port", 80), config.get("port"), config.strings("hosts")]).toEqual([
      80,
      undefined,
      [],
    ]);
    expect(config.decode({ port: 80, hosts: ["a"] })).toEqual({ port: 80, hosts: ["a"] });
  });

  test("fills and extends lists", () => {
    const env = { APP_HOOKS_0_TOKEN: "t", APP_HOOKS_1_URL: "b", APP_IDS_0: "1", APP_IDS_1: "2" };
    const config = fresh({ env })
      .loadData({ hooks: [{ url: "a" }] })
      .loadEnv("APP_");
    expect([config.get("hooks"), config.ints("ids")]).toEqual([
      [{ url: "a", token: "t" }, { url: "b" }],
      [1, 2],
    ]);
    expect(withEnv("", env).decode({ hooks: [{ url: "", token: "" }], ids: [0] }, { strict: true })).toEqual({
      hooks: [
        { url: "", token: "t" },
        { url: "b", token: "" },
      ],
      ids: [1, 2],
    });
  });
});

test("a variable makes no section that it does not fill, and takes none away", () => {
  const env = { APP_CACHE_TTL: "5", APP_SMTP_HOST: "", APP_REDIS: "", APP_HOSTS_1: "", APP_DB_PORT: "2" };
  const config = fresh({ env }).loadSources("yaml", "redis: {tls: true}\nhosts: [a]\ndb:").loadEnv("APP_");
  const section = z.object({ host: z.string(), port: z.number() }).optional();
  const schema = z.object({
    cacheTtl: z.number(),
    cache: section,
    smtp: section,
    redis: z.object({ tls: z.boolean() }),
  });
  expect(config.decode(schema)).toEqual({ cacheTtl: 5, redis: { tls: true } });
  expect([config.get("hosts"), config.get("db"), config.warnings]).toEqual([["a"], { port: "2" }, []]);
});

test("variables may count their items from 1", () => {
  expect(withEnv("", { APP_HOSTS_1: "a", APP_HOSTS_3: "b" }).strings("hosts")).toEqual(["a", "b"]);
});

test.each([
  [
    "a variable for an item of a comma-separated string",
    () => withEnv("hosts = a, b", { APP_HOSTS_0: "z" }),
    /"hosts" has no item 0 for env:APP_HOSTS_0/,
  ],
  [
    "a variable that names a section",
    () => withEnv("[db]\nport = 5", { APP_DB: "port=6" }),
    /env:APP_DB: "db" is a section/,
  ],
  ["a prefix in the wrong case", () => fresh({ env: { APP_A: "1" } }).loadEnv("app_"), /match its case/],
  [
    "a key that differs from an earlier one only in spelling",
    () => from("[db]\nmaxConns = 1").loadStrings("[db]\nmax_conns = 2"),
    /"db.max_conns" does not override "db.maxConns"/,
  ],
  [
    "a boolean flag followed by a separate 0",
    () => fresh().loadFlags(["debug:bool"], ["--debug", "0"]),
    /--debug=false/,
  ],
])("%s gives a warning", (_name, make, message) => {
  const config = make();
  config.strings("hosts");
  config.data();
  expect(config.warnings).toEqual([expect.stringMatching(message)]);
});

test("empty text falls back to the layer below, except for strings and lists", () => {
  const config = withEnv("port = 3000\non = yes\nname = x\nl = a, b\nbad = x", {
    APP_PORT: "",
    APP_ON: " ",
    APP_NAME: "",
    APP_L: "",
    APP_BAD: "",
  }).loadFlags(["port:int"], ["--port="]);
  expect([config.mustInt("port"), config.bool("on"), config.string("name"), config.strings("l")]).toEqual([
    3000,
    true,
    "",
    [],
  ]);
  expect(config.decode({ port: 0 })).toEqual({ port: 3000 });
  expect(config.decode(z.object({ port: z.number().default(1) }))).toEqual({ port: 3000 });
  expect(() => config.int("bad")).toThrow('app.ini:5: "bad" is "x"');
  expect(from("a = ${A|1}").loadStrings("a = ${B|}").int("a")).toBe(1);
  expect(from("a = 1\na =").int("a", 2)).toBe(2);
});

test.each([
  ['["a", "b,c", ""]', ["a", "b,c", ""]],
  ["['a']", ["a"]],
  ["[1.10, x y]", ["1.10", "x y"]],
  ["[]", []],
  ['[{"a":1,"b":2}]', ['{"a":1,"b":2}']],
  ["[::1]", ["[::1]"]],
  ["[::1], [::2]", ["[::1]", "[::2]"]],
])("%s reads as the list %j", (text, list) => {
  expect(withEnv("", { APP_L: text }).strings("l")).toEqual(list);
});

test.each([
  ["db.maxConns:int", ["--db.maxConns=5"]],
  ["--db.maxConns:int:how many: at most", ["--db.max-conns", "5"]],
  ["db-max-conns:float64", ["--db-max-conns=5"]],
])("the flag %s sets the key that it matches", (flag, argv) => {
  expect(from("[db]\nmax_conns = 10").loadFlags([flag], argv).data()).toEqual({ db: { max_conns: 5 } });
});

test("a getter or onChange that misses only by spelling warns once", () => {
  const config = from("[db]\nmax_conns = 10\nmin_conns = 1");
  config.onChange("db.minConns", () => {});
  expect([config.int("db.maxConns"), config.int("db.max-conns")]).toEqual([0, 0]);
  expect(config.warnings).toEqual([
    'app.ini:3: "db.min_conns" was asked for as "db.minConns"; match its spelling',
    'app.ini:2: "db.max_conns" was asked for as "db.maxConns"; match its spelling',
  ]);
});

test("a null that drops a map is reported, and explained", () => {
  const config = fresh({ filename: "a.yaml" }).loadSources("yaml", "db:\n  host: h", "\ndb:\n  # host: x");
  expect([config.warnings, config.explain("db").overridden]).toEqual([
    [expect.stringMatching(/^a.yaml:2: "db" is null, and so drops all that a.yaml:1 has/)],
    [{ raw: { host: "h" }, source: "a.yaml", line: 1 }],
  ]);
});

test("a number is its own text to every reader of strings", () => {
  const config = fresh({ parseVar: true }).loadSources("yaml", "s: {v: 1.10, l: [010, 1e3], r: '%(v)s'}");
  expect([config.stringMap("s"), config.strings("s.v"), config.ints("s.l")]).toEqual([
    { v: "1.10", l: "010,1e3", r: "1.10" },
    ["1.10"],
    [10, 1000],
  ]);
  expect(config.mapStruct("s", { v: "", l: [""] })).toEqual({ v: "1.10", l: ["010", "1e3"] });
  expect(config.mapStruct("s", z.object({ v: z.string() }))).toEqual({ v: "1.10" });
});

test("every way of reading agrees with a model of the stack", () => {
  // A key is a list of words. Each source joins them in its own style, but files and edits agree on the segments.
  const KEYS = [
    [["port"]],
    [["db"], ["max", "conns"]],
    [["db"], ["pool"], ["idle", "time"]],
    [["log", "level"]],
  ];
  const camel = (words) =>
    words.map((word, at) => (at ? word[0].toUpperCase() + word.slice(1) : word)).join("");
  const snake = (words) => words.join("_");
  const nested = (names, value) => names.reduceRight((inner, name) => ({ [name]: inner }), value);
  const SOURCES = {
    section: (config, names, text) => {
      const header = names.length > 1 ? `[${names.slice(0, -1).join(".")}]\n` : "";
      config.loadStrings(`${header}${names.at(-1)} = ${text}`);
    },
    dotted: (config, names, text) => config.loadStrings(`${names.join(".")} = ${text}`),
    yaml: (config, names, text) => config.loadSources("yaml", JSON.stringify(nested(names, text))),
    data: (config, names, text) => config.loadData({ [names.join(".")]: text }),
    set: (config, names, text) => config.set(names.join("."), text),
    variable: (config, _names, text, levels, { env, id }) => {
      env[`V${id}_${levels.flat().join("_").toUpperCase()}`] = text;
      config.loadEnv(`V${id}_`);
    },
    flag: (config, _names, text, levels) => {
      const flag = levels.map((words) => words.join("-")).join(".");
      config.loadFlags([flag], [`--${flag}=${text}`]);
    },
    delete: (config, names) => config.delete(names.join(".")),
  };
  const step = fc.record({
    source: fc.constantFrom(...Object.keys(SOURCES)),
    levels: fc.constantFrom(...KEYS),
    text: fc.constantFrom("1", "2", "3", ""),
  });
  const list = fc.option(fc.constantFrom("a, b", '["c"]', ""), { nil: undefined });
  fc.assert(
    fc.property(
      fc.array(step, { maxLength: 8 }),
      fc.constantFrom(camel, snake),
      list,
      (steps, spell, hosts) => {
        const env = hosts === undefined ? {} : { L_DB_HOSTS: hosts };
        const config = fresh({ env })
          .loadData(hosts === undefined ? {} : { db: { hosts: ["x"] } })
          .loadEnv("L_");
        const history = new Map(KEYS.map((levels) => [levels, []]));
        for (const [id, { source, levels, text }] of steps.entries()) {
          SOURCES[source](config, levels.map(spell), text, levels, { env, id });
          const texts = history.get(levels);
          // A set replaces the set before it.
          if (source === "set" && texts.at(-1)?.source === "set") texts.pop();
          history.set(levels, source === "delete" ? [] : [...texts, { source, text }]);
        }
        for (const [levels, texts] of history) {
          const names = levels.map(spell);
          const key = names.join(".");
          const fields = levels.map(camel);
          const text = texts.at(-1)?.text;
          const number = Number(texts.findLast((each) => each.text !== "")?.text ?? -1);
          const leaf = (data) => fields.reduce((map, name) => map?.[name], data);
          const schemaOf = (type) =>
            fields.reduceRight((inner, name) => z.object({ [name]: inner }), type.optional());
          expect([
            config.get(key),
            config.explain(key)?.value,
            leaf(config.decode(nested(fields, undefined))),
            leaf(config.decode(schemaOf(z.string()))),
          ]).toEqual(Array(4).fill(text));
          expect([
            config.int(key, -1),
            leaf(config.decode(nested(fields, -1))),
            leaf(config.decode(schemaOf(z.number()))) ?? -1,
          ]).toEqual(Array(3).fill(number));
          const loose = (name) => name.toLowerCase().replace(/[_.-]/g, "");
          const flat = (map, prefix = "") =>
            Object.entries(map).flatMap(([name, value]) =>
              typeof value === "object" ? flat(value, prefix + name) : [[loose(prefix + name), value]],
            );
          const listed = (map, wanted) =>
            flat(map)
              .filter(([name]) => name === loose(wanted))
              .map(([, value]) => value);
          const once = text === undefined ? [] : [text];
          expect([
            listed(config.data(), key),
            listed(config.subDataMap(names.slice(0, -1)), names.at(-1)),
          ]).toEqual([once, once]);
        }
        const items = { "a, b": ["a", "b"], '["c"]': ["c"] }[hosts] ?? [];
        expect([config.strings("db.hosts"), config.decode({ db: { hosts: [] } }).db.hosts]).toEqual([
          items,
          items,
        ]);
      },
    ),
    RUNS,
  );
});
