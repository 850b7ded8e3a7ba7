import { chmodSync, chownSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { WriteError } from "@ini/config";
import { describe, expect, test } from "vitest";
import { folder, fresh, from, node, start } from "../setup.js";

const FILE = "; About the app\nname = 'x'  ; quoted\n\n[db]\n; where\nhost = ${HOST|h}\nport=1\n";
const posix = test.skipIf(!process.getuid);

describe("dump", () => {
  test("keeps the comments and placeholders of every INI layer", () => {
    const config = from(FILE)
      .loadStrings("[db]\nport = 2\n# who\nuser = u ; beside\n\n# logs\n[log]\nlevel = 1")
      .loadData({ empty: {} });
    expect(config.dump()).toBe(
      `${FILE.replace("=1", "=2")}; who\n; beside\nuser=u\n\n; logs\n[log]\nlevel=1\n\n[empty]\n`,
    );
    expect(config.dump("ini", { resolve: true })).toContain("host = h\n");
  });

  test("stands alone: includes are merged in, and other dialects are converted", () => {
    const path = folder({
      "a.ini": "!include b.ini\na = 1\n",
      "b.ini": "b = 2",
      "tox.ini": "[DEFAULT]\nd = ${D} ; x\n[s]\n# c\nk: 1",
    });
    expect(fresh().loadFiles(path("a.ini")).dump()).toBe("a = 1\nb = 2\n");
    const config = fresh().loadFiles(path("tox.ini"));
    expect(from(config.dump()).data()).toEqual(config.data());
  });

  test("writes a path that is a value and a parent", () => {
    const config = from("").loadSources("properties", "a.b = 1\na.b.c = 2");
    expect(from(config.dump()).data()).toEqual({ a: { b: "1", "b.c": "2" } });
  });
});

describe("writeToFile", () => {
  test("keeps a loaded file's layout, and leaves out the environment and flags", () => {
    const path = folder({ "app.ini": FILE });
    const config = fresh({ env: { HOST: "LEAK", A_DB_PORT: "LEAK", A_NEW: "LEAK", A_L_1: "LEAK" } })
      .loadFiles(path("app.ini"))
      .loadData({ l: ["a", "b"] });
    config.loadEnv("A_").loadFlags(["name"], ["--name=LEAK"]).set("db.user", "u").delete("l.0");
    config
      .writeToFile(path("app.ini"))
      .writeToFile(path("copy.ini"))
      .writeToFile(path("copy.yaml"))
      .save(path("edits.ini"));
    expect(path.read("app.ini")).toBe(`${FILE.replace("quoted\n", "quoted\nl[] = b\n")}user=u\n`);
    expect(path.read("copy.ini")).toBe(path.read("app.ini"));
    expect(path.read("copy.yaml") + path.read("edits.ini")).not.toContain("LEAK");
  });

  test("keeps includes, and the encoding and line ends of any format", () => {
    const path = folder({
      "a.ini": "!include b.ini\na = 1\n",
      "b.ini": "b = 2",
      "c.json": Buffer.from("\ufeff{\r\n}", "utf16le"),
    });
    fresh().loadFiles(path("a.ini")).set("a", 3).writeToFile(path("a.ini")).writeToFile(path("c.json"));
    expect(path.read("a.ini")).toBe("!include b.ini\na = 3\n");
    expect(readFileSync(path("c.json"), "utf16le")).toBe('\ufeff{\r\n  "b": "2",\r\n  "a": 3\r\n}\r\n');
  });

  test("does not repeat what python sections inherit", () => {
    const path = folder({ "tox.ini": "[DEFAULT]\na = 1\n[s]\n" });
    fresh().loadFiles(path("tox.ini")).set("s.b", 2).writeToFile(path("tox.ini"));
    expect(path.read("tox.ini")).toBe("[DEFAULT]\na = 1\n[s]\nb = 2\n");
  });
});

describe("save", () => {
  test("applies only the edits, to the file as it now is, and each once", () => {
    const path = folder({ "app.ini": FILE });
    const config = fresh().loadFiles(path("app.ini")).loadData({ other: 1 }).set("db.port", 2);
    config.delete("name");
    path.write("app.ini", `${FILE}theirs = 1\n`);
    config.save(path("app.ini"));
    expect(path.read("app.ini")).toBe(
      "; About the app\n\n[db]\n; where\nhost = ${HOST|h}\nport=2\ntheirs = 1\n",
    );
    path.write("app.ini", "[db]\nport = 3\n");
    config.set("x", 1, "db").save(path("app.ini"));
    expect([path.read("app.ini"), readdirSync(path())]).toEqual(["[db]\nport = 3\nx = 1\n", ["app.ini"]]);
  });

  test.each(["${HOME}", "$${HOME} $<A|b>", "%(a)s 5%%", " ; \"'\n[x]"])("%j reads back the same", (value) => {
    const path = folder();
    fresh({ parseVar: true }).set("a", 1).set("k", value).save(path("app.ini"));
    expect(fresh({ parseVar: true }).loadFiles(path("app.ini")).get("k")).toBe(value);
  });

  test.each([
    ["php.ini", "[Date]\n", "Date.date.timezone", "UTC", "[Date]\ndate.timezone = UTC\n"],
    [".npmrc", "a=1\n", "//r.example/:_auth", "x", "a=1\n//r.example/:_auth=x\n"],
    [
      ".gitconfig",
      "[init]\n\tdefaultBranch = a\n",
      "init.defaultBranch",
      "b",
      "[init]\n\tdefaultBranch = b\n",
    ],
    [".gitconfig", "", "remote.My.Fork.url", "x", '[remote "My.Fork"]\n\turl = x\n'],
    [".editorconfig", "[*]\n", "*.js.indent_size", 2, "[*]\n\n[*.js]\nindent_size = 2\n"],
    ["a.service", "[S]\nA=1\nA=2\n", "S.A", ["${X}"], "[S]\nA=${X}\n"],
    ["a.ini", "[a]\nb.c = 1\n", "a.b.d", 2, "[a]\nb.c = 1\nb.d = 2\n"],
    ["a.ini", "[a]\nb = 1\n[a.c]\nd = 1\n", "a", { e: 2 }, "[a]\ne = 2\n"],
  ])("in %s with %j, setting %s writes the expected text", (name, before, key, value, after) => {
    const path = folder({ [name]: before });
    fresh().loadFiles(path(name)).set(key, value).save(path(name));
    expect(path.read(name)).toBe(after);
  });

  test("deletes a key that was never loaded, and knows the default section in a header", () => {
    const path = folder({ "a.ini": "[top]\na = 1\n[top.s]\nb = 2\nc = 3\n" });
    const config = fresh({ defSection: "top" }).set("a", 4);
    config.delete("s.b");
    config.save(path("a.ini"));
    expect(path.read("a.ini")).toBe("[top]\na = 4\n[top.s]\nc = 3\n");
  });

  test("a deleted list item goes once, through a save and a reload", async () => {
    const path = folder({ "a.ini": "t[] = a\nt[] = ${B|b}\nt[] = c\n" });
    const config = fresh().loadFiles(path("a.ini"));
    config.delete("t.0");
    await config.save(path("a.ini")).reload();
    expect([config.get("t"), path.read("a.ini")]).toEqual([["b", "c"], "t[] = ${B|b}\nt[] = c\n"]);
  });

  test("refuses what would not take effect, and leaves the file", () => {
    const path = folder({
      "a.ini": "k = 1\n!include b.ini\n",
      "b.ini": "k = 2",
      "bad.ini": "[",
      "dir/x": "",
    });
    const config = fresh().set("k", 3);
    expect(() => config.save(path("a.ini"))).toThrow(/"k" here: a file that it includes sets it/);
    expect(() => config.save(path("bad.ini"))).toThrow(/bad.ini:1:1/);
    for (const name of ["dir", "no/a.ini"]) expect(() => config.save(path(name))).toThrow(WriteError);
    expect([path.read("a.ini"), readdirSync(path()).sort()]).toEqual([
      "k = 1\n!include b.ini\n",
      ["a.ini", "b.ini", "bad.ini", "dir"],
    ]);
  });

  posix("keeps mode, owner and symbolic links", () => {
    const path = folder({ "real.ini": "" });
    chmodSync(path("real.ini"), 0o640);
    if (process.getuid() === 0) chownSync(path("real.ini"), 1234, 1235);
    const { mode, uid, gid } = statSync(path("real.ini"));
    symlinkSync("real.ini", path("link.ini"));
    symlinkSync("new.ini", path("dangling.ini"));
    fresh().set("a", 1).save(path("link.ini")).save(path("dangling.ini"));
    expect(statSync(path("real.ini"))).toMatchObject({ mode, uid, gid });
    expect([
      lstatSync(path("link.ini")).isSymbolicLink(),
      path.read("real.ini"),
      path.read("new.ini"),
    ]).toEqual([true, "a = 1\n", "a = 1\n"]);
  });
});

describe("with real processes", () => {
  const writer = (path, body) =>
    `import ini from "@ini/config"; const file = ${JSON.stringify(path("app.ini"))}; ${body}`;

  test("20 that save at once lose no edit", async () => {
    const path = folder();
    const all = Array.from(
      { length: 20 },
      (_, id) => node(writer(path, `for (let n = 0; n < 5; n++) ini.set("p${id}.k" + n, n).save(file)`)).done,
    );
    expect((await Promise.all(all)).map(({ stderr }) => stderr).join("")).toBe("");
    expect([fresh().loadFiles(path("app.ini")).keys().length, readdirSync(path())]).toEqual([
      100,
      ["app.ini"],
    ]);
  });

  test("one that is killed leaves a whole file, and blocks nobody", async () => {
    const padding = "; padding\n".repeat(20_000);
    const path = folder({ "app.ini": `${padding}a = 0\nb = 0\n` });
    for (let round = 0; round < 8; round++) {
      const { child, output, done } = node(
        writer(
          path,
          'for (let n = 0; n < 1e4; n++) { ini.set("a", n).set("b", n).save(file); if (!n) console.log("on"); }',
        ),
      );
      await expect.poll(() => output.stdout).toBe("on\n");
      await sleep(round * 3);
      child.kill("SIGKILL");
      await done;
      expect(path.read("app.ini").replace(padding, "")).toMatch(/^a = (\d+)\nb = \1\n$/);
      fresh().set("a", 0).set("b", 0).save(path("app.ini"));
      expect(readdirSync(path())).toEqual(["app.ini"]);
    }
  });

  posix.each([
    ["no space", "ulimit -f 1", 0o666, /too large/],
    ["no permission", "true", 0o444, /permission denied/],
  ])("%s leaves the old file and no temporary files", async (_name, limit, mode, message) => {
    const path = folder({ "app.ini": "a = 1\n" });
    chmodSync(path(), 0o777);
    chmodSync(path("app.ini"), mode);
    const code = writer(
      path,
      'process.on("SIGXFSZ", () => {}); if (process.getuid() === 0) process.setuid(65534); ini.set("a", "x".repeat(1e5)).save(file)',
    );
    const { stderr } = await start("sh", [
      "-c",
      `${limit}; exec "$@"`,
      "sh",
      process.execPath,
      "--input-type=module",
      "-e",
      code,
    ]).done;
    expect(stderr).toMatch(new RegExp(`WriteError: .*${message.source}`));
    expect([path.read("app.ini"), readdirSync(path())]).toEqual(["a = 1\n", ["app.ini"]]);
  });
});
