// The store's rarer rules, each with the smallest stack that needs it.
import { describe, expect, test } from "vitest";
import { folder, fresh, from, node } from "../setup.js";

describe("a removal", () => {
  test("hides a dotted map that an earlier layer had written inside the removed one", () => {
    const config = fresh().loadData({ example: { com: { ttl: 1 } } }, { "example.com": { port: 2 } });
    config.delete("example");
    expect(config.data()).toEqual({});
  });

  test("hides a variable that would have been inside the removed section", () => {
    const config = from("[db]\nhost = h", { env: { APP_DB_PORT: "1" } }).loadEnv("APP_");
    config.delete("db");
    expect(config.data()).toEqual({});
  });

  test("does not reveal a variable that the removed section had kept out", () => {
    const config = from("[db]\nhost = h", { env: { APP_DB: "x" } }).loadEnv("APP_");
    config.delete("db");
    expect(config.data()).toEqual({});
  });

  test("of a section that only variables have says that it was there", () => {
    const config = fresh({ env: { APP_DB_PORT: "1" } }).loadEnv("APP_");
    expect([config.delete("db"), config.exists("db.port"), config.delete("db")]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe("in Python's dialect, two keys that differ only in case", () => {
  test("stay apart within one file", () => {
    expect(from("[s]\nKey = 1\nkey = 2", { dialect: "python" }).get("s")).toEqual({ Key: "1", key: "2" });
  });

  test("do not both inherit one default", () => {
    const config = from("[DEFAULT]\nkey = default\n[s]\nKey = upper\nkey = lower", { dialect: "python" });
    config.delete("s.Key");
    expect(config.get("s")).toEqual({ key: "lower" });
  });
});

describe("a map", () => {
  test("that a variable has created keeps an edit when the variable finds another key", () => {
    const config = fresh({ env: { APP_DB__PORT: "1" } })
      .loadEnv("APP_")
      .set("db.host", "h");
    expect(config.loadStrings("db_port = 2").data()).toEqual({ db: { host: "h" }, db_port: "2" });
  });

  test("that is also an INI section stays beside a later value", () => {
    const config = fresh()
      .loadData({ log: { level: "info" } })
      .loadStrings("[log]\nfile = a.log", "log = on");
    expect(config.data()).toEqual({ log: "on", "log.level": "info", "log.file": "a.log" });
  });

  test.each([
    ["an object", (config) => config.loadData({ "example.com": { c: 3 } })],
    ["an edit", (config) => config.set(["example.com", "c"], 3)],
  ])("with a dotted name gets no empty parent from a section followed by %s", (_, addThird) => {
    const config = addThird(
      fresh()
        .loadData({ "example.com": { a: 1 } })
        .loadStrings("[example.com]\nb = 2"),
    );
    expect(config.data()).toEqual({ "example.com": { a: 1, b: "2", c: 3 } });
  });

  test("that one file spells in two ways gives a warning", () => {
    const config = fresh({ filename: "a.toml" }).loadSources("toml", '[a.b.c]\nx = 1\n[a."b.c"]\ny = 2');
    expect([config.get("a.b.c"), config.warnings]).toEqual([
      { x: 1, y: 2 },
      ['a.toml:3: "a.b.c" is spelled in two ways; the two maps are merged'],
    ]);
  });
});

describe("views that share an index", () => {
  test("a reverted or refused edit leaves no trace in later ones", () => {
    const config = from("[db]\nport = 1");
    const settings = config.define({ db: { port: 0 } });
    for (let round = 0; round < 200; round++) {
      config.set("new.key", round).revert("new.key");
      expect(() => config.set("db.port", "x")).toThrow("not a number");
    }
    config.set("db.host", "h");
    expect([config.data(), settings.current]).toEqual([
      { db: { port: "1", host: "h" } },
      { db: { port: 1 } },
    ]);
  });

  test("a run of reverts in any order leaves the other edits", () => {
    const config = from("a = 1").set("s.x", 1).set("a", 2).set("s.y", 2).set("b", 3);
    expect(config.revert("s.x").revert("a").revert("b").data()).toEqual({ a: "1", s: { y: 2 } });
  });

  test("a load after a define keeps the variables as they were read, and warns of its own typos", () => {
    const env = {};
    const config = fresh({ env, filename: "app.ini" }).loadEnv("APP_");
    const settings = config.define({ port: 1, level: "" }, { tags: { port: { env: "PORT" } } });
    config.loadStrings("levle = a");
    env.PORT = "2";
    config.loadStrings("other = b");
    expect([settings.current.port, config.warnings]).toEqual([
      1,
      ['app.ini:1: "levle" is not a known key; did you mean "level"?'],
    ]);
  });
});

test("a .env file in from that the heap cannot hold is refused", async () => {
  const path = folder({ ".env": Array.from({ length: 170_000 }, (_, index) => `K${index}=1\n`).join("") });
  const code = `import { Config } from "@ini/config";
    try { new Config().loadEnv("", { from: ${JSON.stringify(path(".env"))} }); } catch (error) { console.log(error.name); }`;
  expect((await node(code, { flags: ["--max-old-space-size=256"] }).done).stdout).toBe("LimitError\n");
});
