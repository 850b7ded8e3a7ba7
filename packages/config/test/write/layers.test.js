import { existsSync, readFileSync } from "node:fs";
import { Config, WriteError } from "@ini/config";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folder } from "../../../../testdata/sandbox.js";

/** Creates files, and `start()`, which loads them in order as a program does when it starts. */
function site(files, { env = {}, after = (config) => config } = {}) {
  const path = folder(Object.fromEntries(Object.entries(files).filter(([, text]) => text !== undefined)));
  const warnings = [];
  const names = Object.keys(files).filter((name) => !name.startsWith("secrets/"));
  const start = () => {
    const config = new Config({ env, onWarning: (message) => warnings.push(message) })
      .addDriver(yaml)
      .addDriver(toml);
    return after(
      config
        .loadExists(...names.map((name) => path(name)))
        .loadEnv("APP_")
        .loadSecrets(path("secrets")),
    );
  };
  return { path, start, warnings, text: (name) => readFileSync(path(name), "utf8") };
}

describe("a list of a lower file", () => {
  test("is written whole, with a warning", () => {
    const { path, start, warnings } = site({
      "a.yaml": "hosts: [a, b, c]\nhooks: [{ url: u, n: 1 }]\n",
      "b.yaml": "",
    });
    start().set("hosts.1", "x").set("hooks.0.n", 2).save(path("b.yaml"));
    expect(start().data()).toEqual({ hosts: ["a", "x", "c"], hooks: [{ url: "u", n: 2 }] });
    expect(warnings).toEqual([
      expect.stringContaining('"hosts" is written whole'),
      expect.stringContaining('"hooks"'),
    ]);
  });

  test("keeps its placeholders and its own values when it is spread, and so does a map", () => {
    const files = {
      "a.yaml": 'db:\n  url: "${PW}"\nl: ["${PW}"]\ns: [{ host: a }]\nt: [{ token: t }]\n',
      "b.yaml": "",
    };
    const { path, start, text } = site(files, { env: { PW: "hunter2", APP_S_0_HOST: "other" } });
    const config = start();
    config.set("db", { ...config.get("db"), n: 1 }).set("l", [...config.get("l"), "b"]);
    config.set("s", [{ host: "b" }, ...config.get("s")]).save(path("b.yaml"));
    expect(yaml.decode(text("b.yaml"))).toEqual({
      db: { n: 1 },
      l: ["${PW}", "b"],
      s: [{ host: "b" }, { host: "a" }],
    });
    expect(() => config.set("t", [...config.get("t"), {}]).save(path("b.yaml"))).toThrow(
      "would copy a secret",
    );
  });

  test("is refused if it has a secret, and so is a list of a higher file", () => {
    const { path, start, text } = site({
      "a.yaml": "hooks: [{ token: t, n: 1 }]\nids: [1]\n",
      "b.yaml": "ids: [2, 3]\n",
    });
    expect(() => start().set("hooks.0.n", 2).save(path("b.yaml"))).toThrow("would copy a secret");
    expect(() => start().set("ids.1", 4).save(path("a.yaml"))).toThrow("not below this file");
    expect(text("b.yaml")).toBe("ids: [2, 3]\n");
  });
});

describe("what a save leaves out", () => {
  test("an edit that a later load overrode", () => {
    const path = folder({ "user.ini": "size = 18\nold = 1\n" });
    const config = new Config().setData({ size: 12 });
    config.delete("old");
    config.loadFiles(path("user.ini")).set("theme", "dark").save(path("user.ini"));
    expect(readFileSync(path("user.ini"), "utf8")).toBe("size = 18\nold = 1\ntheme = dark\n");
  });

  test("what only repeats a secret or a variable", () => {
    const files = { "a.ini": "[db]\nhost = h\nport = 1\n", "secrets/db_password": "hunter2" };
    const { path, start, text } = site(files, { env: { APP_DB_HOST: "other" } });
    const config = start();
    config.set("db", { ...config.get("db"), port: 2 }).save(path("a.ini"));
    expect(text("a.ini")).toBe("[db]\nhost = h\nport = 2\n");
  });

  test("an edit that another loaded file has, unless nothing was edited since", () => {
    const { path, start, text, warnings } = site({ "user.ini": "", "project.ini": "" });
    start().set("a", 1).save(path("user.ini")).set("b", 2).save(path("project.ini"));
    expect([text("user.ini"), text("project.ini")]).toEqual(["a = 1\n", "b = 2\n"]);
    expect(warnings).toEqual([expect.stringContaining('"a" is left out')]);
    start().set("c", 3).save(path("user.ini")).save(path("project.ini"));
    expect([text("user.ini"), text("project.ini")]).toEqual(["a = 1\nc = 3\n", "b = 2\nc = 3\n"]);
  });
});

test("a save names the layer that will undo an edit", () => {
  const { path, start, warnings } = site({ "a.ini": "x = 1\n", "b.ini": "" }, { env: { APP_Y: "1" } });
  const config = start().set("y", 2);
  config.delete("x");
  config.save(path("b.ini"));
  expect(warnings).toEqual([
    expect.stringMatching(/"y" will not hold.*env:APP_Y/),
    expect.stringMatching(/"x" will not hold.*a.ini:1/),
  ]);
});

test("a key is not saved to the .env file whose variable sets it", () => {
  const path = folder({ ".env": "APP_DB_PORT=1\n" });
  const config = new Config({ env: {} }).loadEnv("APP_", { from: path(".env") }).set("db.port", 2);
  expect(() => config.save(path(".env"))).toThrow("as the variable APP_DB_PORT");
});

test("each file of a folder gets its own edits, whichever is saved first", () => {
  const path = folder({ "db.ini": "a = 1\n", "ui.ini": "c = 1\n" });
  const start = () => new Config().loadFromDir(path(), "ini");
  start().set("ui.c", 2).save(path("db.ini")).save();
  expect(start().int("ui.c")).toBe(2);
  start().set("ui.c", 3).save(path("db.ini")).set("ui.d", 4).save(path("ui.ini"));
  expect(start().data()).toEqual({ db: { a: "1" }, ui: { c: "3", d: "4" } });
});

test("a save makes the folder of a file that was looked for, and of no other", () => {
  const { path, start, text } = site({ "new/deep/user.ini": undefined });
  start().set("a", 1).save(path("new/deep/user.ini"));
  expect(text("new/deep/user.ini")).toBe("a = 1\n");
  expect(() => start().set("a", 1).save(path("other/user.ini"))).toThrow(WriteError);
  expect(existsSync(path("other"))).toBe(false);
});

describe("a program's own lists", () => {
  const unit = {
    "a.service": "[Service]\nExecStart=/bin/true\nEnvironment=A=1\n",
    "a.service.d/b.conf": "[Service]\nNice=1\n",
  };

  test("a drop-in resets what it replaces, and only adds what is added", () => {
    const { path, start, text, warnings } = site(unit);
    start()
      .set("Service.ExecStart", "/bin/false")
      .set("Service.Environment[]", "B=2")
      .save(path("a.service.d/b.conf"));
    expect(text("a.service.d/b.conf")).toBe(
      "[Service]\nNice=1\nExecStart=\nExecStart=/bin/false\nEnvironment=B=2\n",
    );
    start().set("Service.ExecStart", "/bin/sh").save(path("a.service.d/b.conf"));
    expect([start().strings("Service.ExecStart"), start().strings("Service.Environment"), warnings]).toEqual([
      ["/bin/sh"],
      ["A=1", "B=2"],
      [],
    ]);
  });

  test("a drop-in cannot replace a dependency", () => {
    const { path, start } = site({ ...unit, "a.service": "[Unit]\nAfter=a.target\n" });
    expect(() => start().set("Unit.After", "b.target").save(path("a.service.d/b.conf"))).toThrow(
      "cannot take back",
    );
  });

  test("WireGuard's first peer has no number", () => {
    const { path, start, text } = site({ "wg0.conf": "[Interface]\nListenPort = 1\n" });
    const config = start()
      .set("Peer.0.Endpoint", "h:1")
      .set("Peer.0.PublicKey", "k")
      .set("Peer.1.Endpoint", "h:2");
    config.save(path("wg0.conf"));
    expect(text("wg0.conf")).toBe(
      "[Interface]\nListenPort = 1\n\n[Peer]\nEndpoint = h:1\nPublicKey = k\n\n[Peer]\nEndpoint = h:2\n",
    );
    expect(config.string("Peer.0.Endpoint")).toBe("h:1");
  });
});

describe("save without a path", () => {
  const files = { "a.ini": "[db]\nhost = h\nport = 1\n[log]\nlevel = info\n", "b.yaml": "db:\n  port: 2\n" };

  test("sends each edit to the file whose line wins, and a new key to its section", () => {
    const { start, text } = site(files);
    start().set("db", { host: "x", port: 3 }).set("log.file", "f").set("top", 1).save();
    expect([text("a.ini"), text("b.yaml")]).toEqual([
      "[db]\nhost = x\nport = 1\n[log]\nlevel = info\nfile = f\n",
      "db:\n  port: 3\ntop: 1\n",
    ]);
  });

  test("keeps an edit inside a section when a value of that name is set later", () => {
    const { start } = site({ "a.ini": "" });
    start().set("log.level", "info").set("log", "on").save();
    expect([start().string("log"), start().string("log.level")]).toEqual(["on", "info"]);
  });

  test("writes nothing if a variable wins for one edit, or if one file refuses", () => {
    const { start, text } = site({ ...files, "c.toml": "n = 1\n" }, { env: { APP_LOG_LEVEL: "warn" } });
    expect(() => start().set("db.host", "x").set("log.level", "debug").save()).toThrow("env:APP_LOG_LEVEL");
    expect(() => start().set("db.host", "x").set("n", null).save()).toThrow(WriteError);
    expect(text("a.ini")).toBe(files["a.ini"]);
    expect(() => new Config().set("a", 1).save()).toThrow("no file is loaded");
  });
});

test("after any edits and a save, the next start has each edit or was told why not, and no file has a value copied from another layer", () => {
  const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
  const word = fc.constantFrom("a", "b", "c", "d");
  const data = some({
    name: word,
    ids: fc.array(word, { minLength: 2, maxLength: 3 }),
    db: some({ host: word, port: word, password: word }),
  });
  const file = fc.tuple(fc.constantFrom("ini", "json", "yaml", "toml"), data);
  const key = fc.constantFrom("name", "ids.0", "ids.1", "db.host", "db.port", "db.extra");
  const edit = fc.oneof(
    fc.tuple(key, word).map(
      ([path, value]) =>
        (config) =>
          (!path.startsWith("ids") || config.exists(path)) && config.set(path, `new-${value}`),
    ),
    key.map(
      (path) => (config) =>
        (!path.startsWith("ids") || config.strings("ids").length > 2) && config.delete(path),
    ),
    word.map((port) => (config) => config.set("db", { ...config.get("db"), port })),
  );
  const env = some({ APP_NAME: fc.constant("borrowed-1"), APP_DB__HOST: fc.constant("borrowed-2") });
  const input = [
    fc.array(file, { minLength: 2, maxLength: 3 }),
    env,
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.nat(3),
  ];
  let held = 0;
  fc.assert(
    fc.property(...input, (contents, variables, edits, choice) => {
      const dump = (format, values) =>
        new Config().addDriver(yaml).addDriver(toml).loadData(values).dump(format);
      const texts = Object.fromEntries(
        contents.map(([format, values], index) => [`${index}.${format}`, dump(format, values)]),
      );
      const { path, start, text, warnings } = site(
        { ...texts, "secrets/db__password": "borrowed-3" },
        { env: variables },
      );
      const names = Object.keys(texts);
      const config = start();
      for (const apply of edits) apply(config);
      warnings.length = 0;
      try {
        if (names[choice]) config.save(path(names[choice]));
        else config.save();
      } catch (error) {
        expect(error).toBeInstanceOf(WriteError);
        expect(names.map(text)).toEqual(Object.values(texts));
        return;
      }
      expect(names.map(text).join()).not.toContain("borrowed");
      if (warnings.some((message) => message.includes("will not hold"))) return;
      expect(start().data()).toEqual(config.data());
      held++;
    }),
    { seed: 25, numRuns: 150 },
  );
  expect(held).toBeGreaterThan(50);
});
