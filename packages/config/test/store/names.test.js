import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from } from "../setup.js";

describe("a dotted key and the map that it names", () => {
  test.each([
    [["db.port=1\n[db]\nhost=h"]],
    [["[db]\nhost=h\n[__default]\ndb.port=1"]],
    [["db.port=1", "[db]\nhost=h"]],
    [["[db]\nhost=h", "db.port=1"]],
  ])("agree when the layers are %j", (texts) => {
    const config = fresh().loadStrings(...texts);
    const db = { host: "h", port: "1" };
    expect([config.get("db.port"), config.get("db"), config.stringMap("db"), config.data()]).toEqual([
      "1",
      db,
      db,
      { db },
    ]);
  });

  test("the start of dotted keys reads as a map, and is deleted as one", () => {
    const config = from("db.host = h\ndb.pool.size = 2\ndbx = 1\nhooks.0.url = a\nhooks.1.url = b");
    expect(config.get("db")).toEqual({ host: "h", "pool.size": "2" });
    expect(
      config.decode({ DB: { host: "", pool: {} }, dbx: 0, hooks: [{ url: "" }] }, { strict: true }),
    ).toEqual({
      DB: { host: "h", pool: { size: "2" } },
      dbx: 1,
      hooks: [{ url: "a" }, { url: "b" }],
    });
    expect(
      config.mapStruct("db", z.strictObject({ host: z.string(), pool: z.object({ size: z.number() }) })),
    ).toEqual({ host: "h", pool: { size: 2 } });
    expect([config.delete("db"), config.delete("hooks.0"), config.keys()]).toEqual([
      true,
      true,
      ["dbx", "hooks.1.url"],
    ]);
  });

  test("a key that is listed in a subsection still refers to the keys beside it", () => {
    expect(from("[a]\nx = 1\nb.c = %(x)s\n[a.b]", { parseVar: true }).get("a.b")).toEqual({ c: "1" });
  });
});

describe("names stay as their source wrote them", () => {
  test("deleting a git branch leaves the others", () => {
    const kept = '[branch "v1.2"]\n\tremote = b\n';
    const path = folder({ ".gitconfig": `[branch "v1"]\n\tremote = a\n${kept}` });
    const config = fresh().loadFiles(path(".gitconfig"));
    expect(config.data()).toEqual({ branch: { v1: { remote: "a" }, "v1.2": { remote: "b" } } });
    config.set("branch.v1.3.remote", "c");
    expect([config.delete("branch.v1"), config.delete("branch.v1")]).toEqual([true, false]);
    config.save(path(".gitconfig"));
    expect(path.read(".gitconfig")).toBe(`${kept}\n[branch "v1.3"]\n\tremote = c\n`);
  });

  test(".editorconfig has one glob to a section", () => {
    const config = from("[*]\na = 1\n[*.js]\na = 2\n[*.min.js]\na = 3", { dialect: "editorconfig" });
    expect(config.data()).toEqual({ "*": { a: "1" }, "*.js": { a: "2" }, "*.min.js": { a: "3" } });
    expect([config.int("*.min.js.a"), config.exists("*.min")]).toEqual([3, false]);
  });

  test("npm's escape keeps a dot in its name", () => {
    const path = folder({ ".npmrc": "[a\\.b.c]\nk=1\n" });
    const config = fresh().loadFiles(path(".npmrc"));
    expect(config.data()).toEqual({ "a.b": { c: { k: "1" } } });
    config.set("a.b.c.k", 2).set("a.b.c.l", 3).save(path(".npmrc"));
    expect(path.read(".npmrc")).toBe("[a\\.b.c]\nk=2\nl=3\n");
  });

  test.each([
    [{ "a.com.au": { p: 2 } }, { "a.com": { p: 1 }, "a.com.au": { p: 2 } }],
    [{ a: { p: 2 } }, { "a.com": { p: 1 }, a: { p: 2 } }],
    [{ a: { com: { p: 2 } } }, { "a.com": { p: 2 } }],
    [{ "a.com.q": 2 }, { "a.com": { p: 1, q: 2 } }],
  ])("a map with a dotted name merges with the later layer %j", (later, merged) => {
    expect(
      fresh()
        .loadData({ "a.com": { p: 1 } }, later)
        .data(),
    ).toEqual(merged);
  });

  test("a variable matches a dotted map whose name starts with another's", () => {
    const hosts = { a: { p: 0 }, "a.com": { p: 1 }, "a.com.au": { p: 2 } };
    const config = fresh({ env: { X_H_A_COM_AU_P: "3" } })
      .loadData({ h: hosts })
      .loadEnv("X_");
    expect(config.data()).toEqual({ h: { ...hosts, "a.com.au": { p: "3" } } });
  });

  test("a value that starts dotted names outlives a later map that meets them", () => {
    const config = fresh().loadData({ com: "warn", "com.foo": "debug" }, { com: { foo: "error" } });
    expect(config.data()).toEqual({ com: "warn", "com.foo": "error" });
  });

  test("an INI section meets a dotted map", () => {
    const config = fresh()
      .loadData({ h: { "a.com": { p: 1 } } })
      .loadStrings("[h.a.com]\np = 2");
    expect(config.data()).toEqual({ h: { "a.com": { p: "2" } } });
  });

  test("a path that one file gives two values is reported", () => {
    const config = fresh({ filename: "a.toml" }).loadSources("toml", '[a.b]\nk=1\n["a.b"]\nk=2');
    expect([config.get("a.b.k"), config.warnings]).toEqual([
      2,
      [expect.stringMatching(/^a.toml.*"a.b.k" is spelled in two ways/)],
    ]);
  });
});

test("a driver that can edit gets each change, and its result is read back", () => {
  const path = folder({ "a.mine": '{"a":1,"list":[1,2,3],"gone":{"x":1}}' });
  const driver = {
    name: "mine",
    extensions: ["mine"],
    decode: (text) => JSON.parse(text),
    edit: (text) => text,
  };
  const config = fresh().addDriver(driver).loadFiles(path("a.mine")).set("b.c", 2).set("list", [1, 3]);
  config.delete("gone");
  expect(() => config.save(path("a.mine"))).toThrow(/would not read back/);
  const heard = [];
  const edited = '{"a":1,"list":[1,3],"b":{"c":2}}';
  const edit = (_text, changes) => heard.push(...changes) && edited;
  config.addDriver({ ...driver, edit }).save(path("a.mine"));
  expect([path.read("a.mine"), heard]).toEqual([
    edited,
    [
      { kind: "remove", path: ["gone"] },
      { kind: "remove", path: ["list", 1] },
      { kind: "set", path: ["b", "c"], value: 2 },
    ],
  ]);
});
