import { chmodSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { Config, LimitError, ParseError, SourceError } from "@ini/config";
import { describe, expect, test } from "vitest";
import { folder, fresh, from, node, serve, thrown } from "../setup.js";

describe("files", () => {
  test("load by path or URL, in the format of their extension", () => {
    const path = folder({ "a.conf": "a = 1", "b.JSON": '{"b": 2}', c: "c: 3" });
    const config = fresh()
      .loadFiles(pathToFileURL(path("a.conf")), pathToFileURL(path("b.JSON")).href)
      .loadExistsByFormat("yaml", path("c"), path("no"), path("c/no"));
    expect([config.data(), config.loadedFiles()]).toEqual([
      { a: "1", b: 2, c: 3 },
      ["a.conf", "b.JSON", "c"].map(path),
    ]);
  });

  test("a call that fails changes nothing, and names the file and every bad line", () => {
    const path = folder({ "good.ini": "a = 2", "bad.ini": "a = 3\nx\n[y" });
    const config = from("a = 1");
    const error = thrown(() => config.loadExists(path("good.ini"), path("bad.ini")));
    expect([error.constructor, error.filename, error.issues.map(({ line }) => line)]).toEqual([
      ParseError,
      path("bad.ini"),
      [2, 3],
    ]);
    expect([config.data(), config.loadedFiles()]).toEqual([{ a: "1" }, []]);
  });

  test.skipIf(process.platform === "win32")("what cannot be read says why", () => {
    const path = folder({ "dir/x": "", "app.ini": "\n!include gone.ini" });
    symlinkSync("loop", path("loop"));
    const missing = thrown(() => fresh().loadFiles(path("no")));
    expect([missing.constructor, missing.cause.code]).toEqual([SourceError, "ENOENT"]);
    expect(() => fresh().loadExists(path("dir"))).toThrow(/is a directory/);
    expect(() => fresh().loadExists(path("loop"))).toThrow(/symbolic links/);
    expect(() => fresh().loadExists(path("app.ini"))).toThrow(
      /app.ini:2: cannot include .*gone.ini.*no such file/,
    );
    expect(() => fresh().loadFromDir(path("no"), "ini")).toThrow(SourceError);
  });

  test.skipIf(!process.getuid)("an unreadable file is not skipped, and an endless one ends", async () => {
    const path = folder({ "app.ini": "a = 1" });
    chmodSync(path("app.ini"), 0);
    const { stderr } = await node(
      `import ini from "@ini/config"; if (process.getuid() === 0) process.setuid(65534); ini.loadExists(${JSON.stringify(path("app.ini"))})`,
    ).done;
    expect(stderr).toContain("cannot read: permission denied");
    expect(() => fresh({ maxBytes: 100_000 }).loadFiles("/dev/zero")).toThrow(LimitError);
  });

  test("a missing driver's error shows the two lines", () => {
    expect(() => new Config().loadFiles(folder({ "a.yml": "" })("a.yml"))).toThrow(
      'import yaml from "@ini/config/yaml";\n  ini.addDriver(yaml);',
    );
    expect(() => new Config().loadSources("xml", "")).toThrow(/unknown format "xml"/);
  });

  test.each([
    ["setup.cfg", "[s]\na: 1 ; c", "1 ; c"],
    [".aws/config", "[s]\na =\n b = 1", "\nb = 1"],
    ["repo/.git/config", "[S]\nA = x;c", "x"],
    ["php.ini-production", "[s]\na = 'x';c", "x"],
    ["php/8.3/fpm/pool.d/www.conf", "[s]\na = x;c", "x"],
    ["app.service", "[s]\na=${X} ; y", "${X} ; y"],
    ["app.service.d/override.conf", "[s]\na=1\na=2", ["1", "2"]],
    ["app.desktop", '[s]\na="x" ', '"x" '],
    ["my.cnf", "[s]\na", "true"],
    [".npmrc", "[s]\na=x#c", "x"],
    [".editorconfig", "[s]\na = x # y", "x # y"],
    ["openssl.cnf", "[s]\na = x#y", "x#y"],
  ])("%s picks its dialect", (name, text, value) => {
    expect(
      fresh()
        .loadFiles(folder({ [name]: text })(name))
        .get("s.a"),
    ).toEqual(value);
  });

  test("!includedir and loadFromDir take a folder's files in name order", () => {
    const path = folder({
      "app.ini": "!includedir d",
      "d/b.ini": "k = b\n[s]\nx = 1",
      "d/a.ini": "k = a",
      "d/a.ini~": "?",
      "d/.hidden.ini": "?",
      "d/sub.ini/x": "",
      "d/c.yml": "k: c",
    });
    expect(fresh().loadFiles(path("app.ini")).data()).toEqual({ k: "b", s: { x: "1" } });
    expect(fresh().loadFromDir(path("d"), "ini").loadFromDir(path("d"), "yaml").data()).toEqual({
      a: { k: "a" },
      b: { k: "b", s: { x: "1" } },
      c: { k: "c" },
    });
  });

  test("an include cycle names its chain", () => {
    const path = folder({ "a.ini": "!include d/b.ini", "d/b.ini": "!include ../a.ini" });
    expect(() => fresh().loadFiles(path("a.ini"))).toThrow(
      ["a.ini", "d/b.ini", "a.ini"].map(path).join(" -> "),
    );
  });
});

describe("environment", () => {
  test("a variable sets the key that it matches, or creates one", () => {
    const env = {
      APP_DB_MAX_CONNS: "5",
      APP_HOOKS_1_URL: "B",
      APP_DB__POOL_SIZE: "2",
      APP_NEW_KEY: "n",
      APP_X__Y: "y",
      APPLE: "no",
      APP_DATE_ZONE: "Z",
    };
    const config = fresh({ env })
      .loadData({ DB: { maxConns: 1 }, hooks: [{ url: "a" }, { url: "b", n: 1 }], "date.zone": "z" })
      .loadEnv("APP");
    expect(config.data()).toEqual({
      DB: { maxConns: "5", pool_size: "2" },
      hooks: [{ url: "a" }, { url: "B", n: 1 }],
      "date.zone": "Z",
      new_key: "n",
      x: { y: "y" },
    });
  });

  test("a variable that matches two keys is refused, until __ says which", () => {
    const text = "[a]\nb_c = 1\n[a_b]\nc = 2";
    const config = from(text, { env: { X_A: "0", X_A_B_C: "3" } });
    expect(() => config.loadEnv("X_")).toThrow(/matches both "a.b_c" and "a_b.c"/);
    expect(config.data()).toEqual({ a: { b_c: "1" }, a_b: { c: "2" } });
    expect(
      from(text, { env: { X_A_B__C: "3" } })
        .loadEnv("X_")
        .data(),
    ).toEqual({ a: { b_c: "1" }, a_b: { c: "3" } });
  });
});

describe("flags", () => {
  const FLAGS = ["db.host", "n:int", "debug:bool", "wait:duration", "tags:string[]"];
  test.each([
    [["file", "--other", "-x", "--db.host", "h", "--", "--n=1"], { db: { host: "h" } }],
    [["--debug", "false"], { debug: false }],
    [["--n", "-5", "--no-debug"], { n: -5, debug: false }],
    [
      ["--debug=off", "--wait=1s", "--tags", "a,b", "--tags=c"],
      { debug: false, wait: "1s", tags: ["a", "b", "c"] },
    ],
  ])("%j gives %j", (argv, data) => {
    expect(fresh().loadFlags(FLAGS, argv).data()).toEqual(data);
  });

  test.each([
    [["--n=x"], 'flag:--n: "n" is "x", not an integer'],
    [["--n"], "flag:--n: needs a value"],
    [["--db.host", "--debug"], "flag:--db.host: needs a value"],
  ])("%j is refused", (argv, message) => {
    expect(() => fresh().loadFlags(FLAGS, argv)).toThrow(message);
  });
});

describe("remote", () => {
  test("is sent headers and credentials, and may not read the environment or files", async () => {
    const url = await serve(({ url, headers }, response) =>
      response.end(
        url === "/include" ? "!include x" : `a = \${A}\nseen = ${headers["x-a"]} ${headers.authorization}`,
      ),
    );
    const config = fresh({ env: { A: "a" }, parseEnv: true, include: () => "" });
    await config.loadRemote("ini", url.replace("//", "//u:p%40@"), { headers: { "x-a": "1" } });
    expect([config.data(), config.explain("a").source]).toEqual([
      { a: "${A}", seen: `1 Basic ${btoa("u:p@")}` },
      `${url}/`,
    ]);
    expect((await config.loadRemote("ini", url, { parseEnv: true })).get("a")).toBe("a");
    await expect(config.loadRemote("ini", `${url}/include`)).rejects.toThrow(ParseError);
  });

  test.each([
    ["a status", (_request, response) => response.writeHead(403).end(), /HTTP 403/],
    ["a broken connection", (request) => request.socket.destroy(), /closed/],
    ["a body that stalls", (_request, response) => response.write("a = 1"), /timed out after 200 ms/],
  ])("%s is a SourceError with a cause and no credentials", async (_name, handler, message) => {
    const url = `${(await serve(handler)).replace("//", "//u:hunter2@")}/c?sig=hunter2`;
    const error = await fresh()
      .loadRemote("ini", url, { timeout: message.source.includes("timed") ? 200 : undefined })
      .catch((error) => error);
    expect([error.constructor, error.message, error.cause]).toEqual([
      SourceError,
      expect.stringMatching(message),
      expect.any(Error),
    ]);
    expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
  });

  test("an endless body, an abort, a bad URL and a bad header are refused", async () => {
    const url = await serve((_request, response) => {
      const more = () => response.write("#".repeat(65_536), (error) => error || more());
      more();
    });
    await expect(fresh({ maxBytes: 1e6 }).loadRemote("ini", url)).rejects.toThrow(LimitError);
    await expect(fresh().loadRemote("ini", url, { signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
    await expect(fresh().loadRemote("ini", "file:///x")).rejects.toThrow(/http/);
    await expect(fresh().loadRemote("ini", url, { headers: { a: "hunter2\nx" } })).rejects.toThrow(
      /^(?!.*hunter2).*a header/s,
    );
  });

  test("loads that overlap keep the order of their calls", async () => {
    const config = fresh();
    let answer;
    const slow = config.load({
      name: "slow",
      read: () =>
        new Promise((resolve) => {
          answer = resolve;
        }),
    });
    await config.load({ name: "quick", read: () => ({ a: "quick" }) });
    config.set("b", "set");
    answer({ a: "slow", b: "slow", c: "slow" });
    expect((await slow).data()).toEqual({ a: "quick", b: "set", c: "slow" });
  });

  test("any source gives data or text", async () => {
    const config = await fresh().load({ name: "one", read: async () => ({ a: { b: 1 } }) });
    await config.load({ name: "two", format: "yaml", read: () => "a: {c: 2}" });
    expect([config.data(), config.explain("a.c").source]).toEqual([{ a: { b: 1, c: 2 } }, "two"]);
    await expect(config.load({ name: "three", read: () => 5 })).rejects.toThrow(SourceError);
    await expect(config.load({})).rejects.toThrow(TypeError);
  });
});
