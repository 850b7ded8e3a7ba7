import { statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folder, fresh } from "../setup.js";

describe("a saved edit", () => {
  test("is dropped once the file's own value changes", async () => {
    const path = folder({ "a.ini": "n = 1\nm = 1\n" });
    const config = fresh().loadFiles(path("a.ini")).set("n", 2).set("m", 2).save(path("a.ini"));
    path.write("a.ini", "n = 3\nm = 2\n");
    expect(await config.reload()).toEqual({ changed: ["n"] });
    expect([config.int("n"), config.int("m")]).toEqual([3, 2]);
  });

  test("of a deletion is dropped once the key is back", async () => {
    const path = folder({ "a.ini": "n = 1\n" });
    const config = fresh().loadFiles(path("a.ini"));
    config.delete("n");
    config.save(path("a.ini"));
    path.write("a.ini", "n = 5\n");
    await config.reload();
    expect(config.int("n")).toBe(5);
  });

  test("still beats a later layer while its file keeps the value", async () => {
    const path = folder({ "a.ini": "n = 1\n", "b.ini": "n = 9\n" });
    const config = fresh().loadFiles(path("a.ini"), path("b.ini")).set("n", 2).save(path("a.ini"));
    path.write("a.ini", "n = 2\nother = 1\n");
    await config.reload();
    expect(config.int("n")).toBe(2);
  });

  test("is dropped after writeToFile too, and an unsaved one never is", async () => {
    const path = folder({ "a.ini": "n = 1\nm = 1\n" });
    const config = fresh().loadFiles(path("a.ini")).set("n", 2).writeToFile(path("a.ini")).set("m", 2);
    path.write("a.ini", "n = 3\nm = 3\n");
    await config.reload();
    expect([config.int("n"), config.int("m")]).toEqual([3, 2]);
  });
});

describe("placeholders and secrets", () => {
  test.each(["save", "writeToFile"])("%s leaves a placeholder that resolves to the value", (call) => {
    const path = folder({ "a.ini": "[db]\npassword = ${PW}\nport = 1\nhosts[] = ${H}\nhosts[] = b\n" });
    const config = fresh({ env: { PW: "hunter2", H: "a" } }).loadFiles(path("a.ini"));
    config.set("db", { ...config.get("db"), port: 2 })[call](path("a.ini"));
    expect(path.read("a.ini")).toBe("[db]\npassword = ${PW}\nport = 2\nhosts[] = ${H}\nhosts[] = b\n");
  });

  test("a secret that was saved to one file is not added to another", () => {
    const path = folder({ "app.ini": "port = 1\n" });
    const config = fresh().set("db.password", "hunter2").save(path("secret.ini"));
    config.set("port", 2).save(path("app.ini"));
    expect([path.read("secret.ini"), path.read("app.ini")]).toEqual([
      "[db]\npassword = hunter2\n",
      "port = 2\n",
    ]);
  });

  test.skipIf(process.platform === "win32").each(["save", "writeToFile"])(
    "%s makes a new file with a secret private",
    (call) => {
      const path = folder({ "reference.ini": "" });
      const modeOf = (name) => statSync(path(name)).mode & 0o777;
      fresh().set("password", "hunter2")[call](path("secret.ini"));
      fresh().set("port", 1)[call](path("plain.ini"));
      expect([modeOf("secret.ini"), modeOf("plain.ini")]).toEqual([0o600, modeOf("reference.ini")]);
    },
  );
});

test("setData is an edit, so save writes it", () => {
  const path = folder({ "a.ini": "; kept\na = 1\nb = 1\n" });
  fresh()
    .setData({ a: 2, s: { k: "v" } })
    .save(path("a.ini"));
  expect(path.read("a.ini")).toBe("; kept\na = 2\nb = 1\n\n[s]\nk = v\n");
});

test.each(["save", "writeToFile"])("%s gives a file of a loaded folder only its own keys", (call) => {
  const path = folder({ "d/db.ini": "; db\nport = 1\n", "d/web.ini": "port = 80\n" });
  fresh().loadFromDir(path("d"), "ini").set("db.port", 2).set("web.port", 81)[call](path("d/db.ini"));
  expect(path.read("d/db.ini")).toBe("; db\nport = 2\n");
});

describe("another writer", () => {
  const LIST = "t[] = a\nt[] = b\n";

  test("keeps the items that it added or removed", () => {
    const path = folder({ "a.ini": LIST });
    const [one, two] = [fresh(), fresh()].map((config) => config.loadFiles(path("a.ini")));
    one.set("t[]", "c").delete("t.0");
    one.save(path("a.ini"));
    two.set("t[]", "d").save(path("a.ini"));
    one.set("t[]", "e").save(path("a.ini"));
    expect(fresh().loadFiles(path("a.ini")).get("t")).toEqual(["b", "c", "d", "e"]);
  });

  test("keeps its item when ours is changed by an index that has moved", () => {
    const path = folder({ "a.ini": LIST });
    const config = fresh().loadFiles(path("a.ini")).set("t.1", "B");
    path.write("a.ini", `t[] = new\n${LIST}`);
    config.save(path("a.ini"));
    expect(path.read("a.ini")).toBe("t[] = new\nt[] = a\nt[] = B\n");
  });

  test("that changed the same item is not overruled", () => {
    const path = folder({ "a.ini": LIST });
    const config = fresh().loadFiles(path("a.ini")).set("t.1", "B");
    path.write("a.ini", "t[] = a\nt[] = z\n");
    expect(() => config.save(path("a.ini"))).toThrow(/another writer has changed the same item/);
    expect(path.read("a.ini")).toBe("t[] = a\nt[] = z\n");
  });

  test.skipIf(process.platform === "win32")("is not undone by saving one file under a second name", () => {
    const path = folder({ "a.ini": "n = 1\n" });
    symlinkSync(path("a.ini"), path("link.ini"));
    const config = fresh().set("n", 2).save(path("a.ini"));
    path.write("a.ini", "n = 3\n");
    config.save(path("link.ini"));
    expect(path.read("a.ini")).toBe("n = 3\n");
  });

  test("of an included file is not undone by writeToFile", () => {
    const path = folder({ "a.ini": "!include b.ini\nk = 1\n", "b.ini": "old = 1\nn = 1\n" });
    const config = fresh().loadFiles(path("a.ini")).set("k", 2);
    path.write("b.ini", "n = 2\nadded = 1\n");
    config.writeToFile(path("a.ini"));
    expect(path.read("a.ini")).toBe("!include b.ini\nk = 2\n");
  });
});

test("writeToFile warns of what it loses where a format cannot be edited in place", () => {
  const path = folder({ "a.pairs": "# note\na 1\n" });
  const pairs = {
    name: "pairs",
    extensions: ["pairs"],
    decode: (text) => Object.fromEntries(text.match(/^\w+ .*/gm).map((line) => line.split(" "))),
    encode: (data) =>
      Object.entries(data)
        .map((pair) => `${pair.join(" ")}\n`)
        .join(""),
  };
  const config = fresh().addDriver(pairs).loadFiles(path("a.pairs")).set("a", "2");
  expect(() => config.save(path("a.pairs"))).toThrow(/cannot be edited in place; use writeToFile/);
  config.writeToFile(path("a.pairs"));
  expect([path.read("a.pairs"), config.warnings]).toEqual([
    "a 2\n",
    [expect.stringMatching(/loses its comments/)],
  ]);
});
