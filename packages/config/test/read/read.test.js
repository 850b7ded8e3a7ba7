import { inspect } from "node:util";
import { ConversionError, LimitError, MissingKeyError, ReadonlyError, ResolveError } from "@ini/config";
import { describe, expect, test } from "vitest";
import { folder, fresh, from, thrown } from "../setup.js";

describe("getters", () => {
  const config = from(
    "n = 0x10\nf = 1.5\nb = on\nd = 2s\nat = 2024-03-09\nempty =\nbad = 80a\nl = 1|2\nt[] = 1\nt[] = 2\n[s]\na = 1\n[s.u]\nb = 2",
  );

  test.each([
    ["string", "n", "0x10", ""],
    ["int", "n", 16, 0],
    ["uint", "n", 16, 0],
    ["int64", "n", 16n, 0n],
    ["float", "f", 1.5, 0],
    ["bool", "b", true, false],
    ["duration", "d", 2000, 0],
    ["date", "at", new Date("2024-03-09"), undefined],
    ["get", "t", ["1", "2"], undefined],
  ])("%s reads %s, and has a default and a zero", (getter, key, value, zero) => {
    expect([
      config[getter](key),
      config[getter](key, "spare"),
      config[getter]("no", "spare"),
      config[getter]("no"),
    ]).toEqual([value, value, "spare", zero]);
  });

  test("lists and maps have getters of their own", () => {
    expect([config.ints("t"), config.ints("l", "|"), config.string("t"), config.int("t.1")]).toEqual([
      [1, 2],
      [1, 2],
      "1,2",
      2,
    ]);
    expect([config.stringMap("s"), config.intMap("s"), config.subDataMap("s")]).toEqual([
      { a: "1" },
      { a: 1 },
      { a: "1", u: { b: "2" } },
    ]);
    expect(
      ["strings", "stringMap", "subDataMap"].flatMap((getter) => [
        config[getter]("no"),
        config[getter]("empty"),
      ]),
    ).toEqual([[], [], {}, {}, {}, {}]);
    expect([config.sections(), config.keys().slice(-3), config.isEmpty(), fresh().isEmpty()]).toEqual([
      ["s", "s.u"],
      ["t", "s.a", "s.u.b"],
      false,
      true,
    ]);
  });

  test("an empty value counts as missing, except for strings", () => {
    expect([config.string("empty", "x"), config.int("empty", 7), config.mustString("empty")]).toEqual([
      "",
      7,
      "",
    ]);
    expect(() => config.mustInt("empty")).toThrow('app.ini:6: "empty" is empty');
  });

  test("a malformed value throws, default or not", () => {
    expect(() => config.int("bad", 1)).toThrow(
      new ConversionError('app.ini:7: "bad" is "80a", not an integer'),
    );
    expect(() => config.string("s")).toThrow(/is a section, not a single value/);
    expect(() => config.int("t")).toThrow(/is a list, not a single value/);
    expect(() => config.strings("s")).toThrow(/is a section, not a list/);
    expect(() => config.stringMap("n")).toThrow(/not a section/);
  });

  test("must getters name the nearest key", () => {
    expect([config.mustInt("n"), config.mustFloat("f"), config.mustBool("b")]).toEqual([16, 1.5, true]);
    expect(() => config.mustString("emtpy")).toThrow(
      new MissingKeyError('"emtpy" is not set; did you mean "empty"?'),
    );
    expect(() => config.mustString("unrelated")).toThrow(/is not set$/);
  });

  test("results and inputs are copies", () => {
    const given = { s: { list: [1], at: new Date(0) } };
    const copied = fresh().loadData(given);
    given.s.list.push(2);
    given.s.at.setTime(1);
    copied.get("s").list.push(3);
    copied.get("s.at").setTime(2);
    copied.date("s.at").setTime(3);
    expect(copied.data()).toStrictEqual({ s: { list: [1], at: new Date(0) } });
  });

  test("repeats give their last to scalar getters and all to strings", () => {
    const repeats = from("[s]\na = 1\na = 2", { dialect: "mysql" });
    expect([repeats.int("s.a"), repeats.strings("s.a"), repeats.explain("s.a").line]).toEqual([
      2,
      ["1", "2"],
      3,
    ]);
    expect(repeats.loadStrings("[s]\na = 3").get("s.a")).toBe("3");
  });
});

describe("key paths", () => {
  test("two spellings are one key, and a dotted key is listed whole", () => {
    const config = from("[server.logging]\nlevel = info\n[Date]\ndate.timezone = UTC").loadData({
      server: { "logging.level": "warn" },
    });
    expect(config.data()).toEqual({
      server: { logging: { level: "warn" } },
      Date: { "date.timezone": "UTC" },
    });
    expect([config.get("Date.date.timezone"), config.get(["Date", "date.timezone"])]).toEqual(["UTC", "UTC"]);
    expect(config.set("Date.date.lat", 1).stringMap("Date")).toEqual({
      "date.timezone": "UTC",
      "date.lat": "1",
    });
  });

  test("names that one file writes side by side stay apart", () => {
    const hosts = { "example.com": { port: 1 }, "example.com.au": { port: 2 }, "example.com.note": "x" };
    const config = fresh().loadData({ hosts }).set("hosts.example.com.au.port", 3);
    expect(config.get("hosts")).toEqual({ ...hosts, "example.com.au": { port: 3 } });
    const ini = from("db.port = 1\n[db]\nhost = h");
    expect([ini.data(), ini.stringMap("__default")]).toEqual([
      { db: { port: "1", host: "h" } },
      { "db.port": "1" },
    ]);
    expect(ini.mapStruct("db", { host: "", port: 0 })).toEqual({ host: "h", port: 1 });
  });

  test("a numbered key extends an earlier layer's list, but not its own file's", () => {
    expect(from("t[] = a\nt.1 = b").data()).toEqual({ t: ["a"], "t.1": "b" });
    expect(from("t[] = a").loadStrings("t.1 = b").data()).toEqual({ t: ["a", "b"] });
  });

  test("two spellings in one file warn", () => {
    const config = from("[a]\nb.c = 1\n[a.b]\nc = 2");
    expect([config.get("a.b.c"), config.warnings]).toEqual([
      "2",
      [expect.stringMatching(/^app.ini:4: "a.b.c" is spelled in two ways/)],
    ]);
  });

  test("a path can be a value and a parent", () => {
    const config = from("[server]\nlogging = on\n[server.logging]\nlevel = info");
    expect([
      config.bool("server.logging"),
      config.stringMap("server.logging"),
      config.stringMap("server"),
    ]).toEqual([true, { level: "info" }, { logging: "on" }]);
    expect(config.data()).toEqual({ server: { logging: "on", "logging.level": "info" } });
    config.delete("server.logging");
    expect(config.data()).toEqual({ server: { logging: { level: "info" } } });
  });

  test.each([
    [{ a: { b: 1 } }, { a: 2 }, { a: 2 }],
    [{ a: 2 }, { a: { b: 1 } }, { a: { b: 1 } }],
    [{ a: [1, 2] }, { a: [3] }, { a: [3] }],
    [{ a: [1] }, { a: { 0: 2 } }, { a: { 0: 2 } }],
    [{ a: { b: 1 } }, { a: {} }, { a: { b: 1 } }],
    [{ a: 1 }, { a: null, b: undefined }, { a: null }],
    [
      {},
      { __default: { a: 1 }, m: new Map([["k", new Set([new URL("http://h/")])]]) },
      { a: 1, m: { k: ["http://h/"] } },
    ],
  ])("%j under %j is %j", (first, second, merged) => {
    expect(fresh().loadData(first, second).data()).toStrictEqual(merged);
  });

  test("subsections: false keeps section names whole", () => {
    const config = from("[a]\nx = 1\n[a.b]\ny = 2\n[c.d]\nz = 3", { subsections: false });
    expect(config.data()).toEqual({ a: { x: "1" }, "a.b": { y: "2" }, "c.d": { z: "3" } });
    expect([config.get("a"), config.int("a.b.y"), config.exists("c")]).toEqual([{ x: "1" }, 2, false]);
  });

  test("ignoreCase normalizes case in look-ups and merges, also when turned on later", () => {
    const config = from("[DB]\nHost = a").loadStrings("[db]\nhost = b").withOptions({ ignoreCase: true });
    expect([config.data(), config.string("dB.HOST")]).toEqual([{ DB: { Host: "b" } }, "b"]);
    expect(() => from("a = 1\nA = 2", { ignoreCase: true, duplicates: "error" })).toThrow(/duplicate key/);
  });

  test("without ignoreCase, a key that differs only in case warns once", () => {
    const config = from("[DB]\nHost = a");
    expect([config.string("db.host"), config.exists("DB.HOST"), config.string("db.other")]).toEqual([
      "",
      false,
      "",
    ]);
    expect(config.warnings).toEqual([expect.stringMatching(/^app.ini:2: "DB.Host".*ignoreCase/)]);
  });

  test("git's keys and sections answer to any case, and its subsections do not", () => {
    const config = from('[init]\ndefaultBranch = main\n[remote "origin"]\nurl = x', { dialect: "git" });
    expect([
      config.string("INIT.defaultBranch"),
      config.string("remote.origin.URL"),
      config.exists("remote.Origin.url"),
    ]).toEqual(["main", "x", false]);
  });

  test("python sections inherit from DEFAULT, and resolve its references themselves", () => {
    const config = from("[DEFAULT]\nname = x\nlog = /%(name)s\na.b = 1\n[s]\nname = y\na.c = 2", {
      dialect: "python",
      parseVar: true,
    });
    expect(config.stringMap("s")).toEqual({ name: "y", log: "/y", "a.b": "1", "a.c": "2" });
    expect(
      config
        .set("DEFAULT.late", 1)
        .mapStruct("s", { Log: "", late: 0, name: "", a: { c: 0 } }, { strict: true }),
    ).toEqual({ Log: "/y", late: 1, name: "y", a: { c: 2 } });
  });
});

describe("placeholders", () => {
  const env = { A: "a", EMPTY: "", NESTED: "${A} %(x)s" };
  test.each([
    ["${A}$<A>", "aa"],
    ["${NO|x} ${NO | y } ${NO:-z} $<NO|w>", "x y z w"],
    ["${EMPTY|x}${EMPTY}${NO|}", "x"],
    ["${NO|${NO2|$<A>}}", "a"],
    ['${NO|{"k": 1}}', '{"k": 1}'],
    ["${A|?why}", "a"],
    ["$${A} $$<A> $$${A}", "${A} $<A> $${A}"],
    ["$A $(cmd) ${a.b} $$ ${NO|open", "$A $(cmd) ${a.b} $$ ${NO|open"],
    ["${NESTED}", "${A} %(x)s"],
    ["%(x)s %(s.y)s %(none)s 100%% 5%", "top top! %(none)s 100% 5%"],
  ])("%j gives %j", (text, value) => {
    const config = from(`x = top\n[s]\ny = %(x)s!\nv = ${text}`, { env, parseVar: true });
    expect([config.string("s.v"), config.warnings]).toEqual([value, []]);
  });

  test("they resolve when read, and an unset variable warns once", () => {
    const later = {};
    const config = from("a = ${PORT}\nb = %(a)s", { env: later, parseVar: true });
    expect([config.int("b"), config.int("a"), config.warnings.length]).toEqual([0, 0, 1]);
    later.PORT = "80";
    expect(config.int("b")).toBe(80);
    expect(config.loadStrings("a = 81").int("b")).toBe(81);
  });

  test("a required variable and a cycle throw", () => {
    const config = from("a = ${NO|?ask ops}\nb = %(c)s\nc = %(b)s", { parseVar: true });
    expect(() => config.get("a")).toThrow(new ResolveError('app.ini:1: "a" needs the variable NO: ask ops'));
    expect(() => config.get("b")).toThrow(/b -> c -> b/);
  });

  test("references can have other delimiters", () => {
    expect(from("a = 1\nb = {{a}} %{{a}}", { parseVar: true, varOpen: "{{", varClose: "}}" }).get("b")).toBe(
      "1 {{a}}",
    );
  });

  test("a dialect decides whether $ is read, unless the option does", () => {
    const config = from("[s]\na = ${A}", { dialect: "systemd", env });
    expect([config.get("s.a"), config.withOptions({ parseEnv: true }).get("s.a")]).toEqual(["${A}", "a"]);
  });

  test("text from set, the environment and flags is never expanded", () => {
    const config = fresh({ env, parseVar: true })
      .loadOSEnvs({ NESTED: "e" })
      .loadFlags(["f"], ["--f=${A}"])
      .set("x", "${A}%%");
    expect(config.data()).toEqual({ e: "${A} %(x)s", f: "${A}", x: "${A}%%" });
  });

  test("exponential expansion is a LimitError", () => {
    const doubling = Array.from({ length: 60 }, (_, n) => `k${n + 1} = %(k${n})s%(k${n})s`).join("\n");
    expect(() => from(`k0 = x\n${doubling}`, { parseVar: true }).get("k60")).toThrow(LimitError);
    expect(from(`k0 =\n${doubling}`, { parseVar: true }).get("k60")).toBe("");
    expect(() => from(`a = ${"${A|".repeat(300)}${"}".repeat(300)}`).get("a")).toThrow(LimitError);
  });
});

describe("explain", () => {
  test("resolves each of a key's values by itself", () => {
    const config = from("a = ${TOKEN|old}").loadStrings("a = ${B|new}");
    expect(config.explain("a", { redact: true })).toMatchObject({
      value: "new",
      overridden: [{ raw: "***" }],
    });
  });

  test("goes through includes and layers", () => {
    const path = folder({
      "app.ini": "[db]\nport = 1\n!include sub/more.ini",
      "sub/more.ini": "\nport = ${P|2}",
    });
    const config = fresh({ env: { APP_DB_PORT: "3" } }).loadFiles(path("app.ini"));
    const included = { raw: "${P|2}", source: path("sub/more.ini"), line: 2 };
    const first = { raw: "1", source: path("app.ini"), line: 2 };
    expect(config.explain("db.port")).toStrictEqual({ value: "2", ...included, overridden: [first] });
    config.loadEnv("APP_").set("db.port", 4).set("db.port", 5);
    expect(config.explain("db.port")).toStrictEqual({
      value: 5,
      raw: 5,
      source: "set",
      overridden: [{ raw: "3", source: "env:APP_DB_PORT" }, included, first],
    });
    expect([config.explain("no"), config.explain("db").line]).toEqual([undefined, 1]);
  });
});

describe("secrets", () => {
  const TEXT =
    "DB-Password = hunter2\nref = x%(DB-Password)s\nenv = ${API_KEY}\nurl = pg://u:hunter2@/x@h:1/d\n[secrets]\nk[] = hunter2";
  const config = from(TEXT, { parseVar: true, env: { API_KEY: "hunter2" } });

  test.each(["DB-Password", "ref", "env", "url", "secrets.k.0"])("%s is in no message", (key) => {
    const refuse = (text) => {
      throw new Error(text);
    };
    const errors = [
      thrown(() => config.int(key)),
      thrown(() => config.decode({ x: "" }, { tags: { x: { key, parse: refuse } } })),
    ];
    expect(inspect([errors, config.explain(key, { redact: true })])).not.toContain("hunter2");
    expect(config.string(key)).toContain("hunter2");
  });

  test("console.log and a redacted dump mask them", () => {
    expect(
      inspect(config) +
        config.dump("ini", { redact: true }) +
        config.dump("json", { redact: true, resolve: true }),
    ).not.toContain("hunter2");
    expect(inspect(from("a = ${NO|?}\nu = http://h:80/@x", { name: "app" }))).toBe(
      "Config \"app\" { a: '***', u: 'http://h:80/@x' }",
    );
  });

  test.each([[/pin/], [["P_I_N"]]])("the secrets option %s marks other keys as secret", (secrets) => {
    expect(inspect(from("pin = 1\ntoken = 2", { secrets }))).toBe("Config { pin: '***', token: '2' }");
  });
});

describe("set and delete", () => {
  test("take paths, sections, maps and list items", () => {
    const config = from("t[] = a\nt[] = b\n[m]\nold = 1\n[gone]\nx = 1\n[gone.too]\ny = 1");
    config.set("a.b", 1).set("k.l", 2, "s.u").set("m", { new: 1 }).set("t.2", "c").set("t.1", "B");
    expect([config.delete("t.0"), config.delete("gone"), config.delete("gone")]).toEqual([true, true, false]);
    const data = { t: ["B", "c"], m: { new: 1 }, a: { b: 1 }, s: { u: { "k.l": 2 } } };
    expect(config.data()).toEqual(data);
    expect(config.withOptions({ ignoreCase: true }).data()).toEqual(data);
  });

  test("leave a value alone whose name starts the key", () => {
    expect(fresh().loadData({ a: 1, "a.b": 1 }).set("a.b", 2).data()).toEqual({ a: 1, "a.b": 2 });
  });

  test("put an object into a list without harming it", () => {
    const config = fresh()
      .loadData({ l: [{ a: 1 }, { a: 2 }] })
      .set("l.0", { b: 1 })
      .set("l.2", { c: 3 });
    expect(config.data()).toEqual({ l: [{ b: 1 }, { a: 2 }, { c: 3 }] });
  });

  test("a later load wins over an edit", () => {
    expect(fresh().set("a", 1).loadStrings("a = 2").int("a")).toBe(2);
  });

  test("what is not data is refused", () => {
    for (const value of [() => {}, new Date(Number.NaN), { k: /x/ }])
      expect(() => fresh().set("a", value)).toThrow(/not configuration data/);
    expect(() => fresh().set("a", undefined)).toThrow(TypeError);
    expect(() => fresh().get(undefined)).toThrow(TypeError);
    expect(() => fresh({ sectionSep: "" })).toThrow(TypeError);
  });

  test("readonly stops edits but not loads", () => {
    const config = from("a = 1", { readonly: true });
    for (const call of ["set", "delete", "setData", "clearData"])
      expect(() => config[call]("a", 2)).toThrow(ReadonlyError);
    expect(config.loadStrings("b = 2").data()).toEqual({ a: "1", b: "2" });
    expect(config.reset().set("c", 3).data()).toEqual({ c: 3 });
  });
});
