import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BindError, ParseError, ResolveError, SourceError } from "@ini/config";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from, node, serve, watched } from "../setup.js";

// How long a test waits before it asserts that a watcher has done nothing.
const QUIET_MS = 300;
// Polls so rare that only file events can explain a reload.
const NO_POLLS = { interval: 1e9 };

describe("events", () => {
  test("a listener that throws harms nothing", async () => {
    const config = fresh();
    const heard = [];
    config.on("set.value", () => JSON.parse("{"));
    config.on("set.value", async () => JSON.parse("{"));
    const stop = config.on("set.value", ({ key }) => heard.push(key));
    config.set("a", 1);
    stop();
    config.set("b", 2);
    await sleep(0);
    expect([heard, config.data(), config.warnings.length]).toEqual([["a"], { a: 1, b: 2 }, 4]);
    expect(() => config.on("nope", () => {})).toThrow(TypeError);
  });

  test("onChange is called for real changes to a key or a section", () => {
    const config = from("[s]\na = 1\nb = %(a)s", { parseVar: true });
    const heard = [];
    config.onChange("s.b", (...values) => heard.push(values));
    config.onChange("t", (...values) => heard.push(values));
    config
      .set("s.a", "1")
      .set("s.a", "2")
      .loadData({ t: { x: 1 } })
      .set("other", 1)
      .clearData();
    expect(heard).toEqual([
      ["2", "1"],
      [{ x: 1 }, undefined],
      [undefined, "2"],
      [undefined, { x: 1 }],
    ]);
  });
});

describe("reload", () => {
  test("drops removed keys, and keeps other layers and edits in their order", async () => {
    const path = folder({ "a.ini": "gone = 1\nedited = 1\ndeleted = 1\nlater = 1\nnew = 1" });
    const env = { A_E: "1" };
    const config = fresh({ env })
      .loadFiles(path("a.ini"))
      .set("edited", 2)
      .set("later", 2)
      .loadStrings("later = 3")
      .loadEnv("A_");
    config.delete("deleted");
    path.write("a.ini", "edited = 9\ndeleted = 9\nlater = 9\nnew = 9");
    env.A_E = "2";
    expect(await config.reload()).toEqual({ changed: ["new", "e", "gone"] });
    expect(config.data()).toEqual({ edited: 2, later: "3", new: "9", e: "2" });
  });

  test.each([
    ["a bad line", "port = 2\n[", undefined, ParseError],
    ["a required variable", "port = ${NO|?}", undefined, ResolveError],
    ["a schema", "port = 70000", z.object({ port: z.number().max(65535) }), BindError],
    [
      "a function",
      "port = 2",
      async (candidate) => candidate.int("port") === 2 && JSON.parse("{"),
      SyntaxError,
    ],
  ])("%s cancels the whole reload", async (_name, text, validate, kind) => {
    const path = folder({ "a.ini": "a = 1", "b.ini": "port = 1" });
    const config = fresh().loadFiles(path("a.ini"), path("b.ini"));
    const errors = [];
    config.on("reload.error", (error) => errors.push(error.constructor));
    path.write("a.ini", "a = 2");
    path.write("b.ini", text);
    await expect(config.reload({ validate })).rejects.toThrow(kind);
    expect([config.data(), errors]).toEqual([{ a: "1", port: "1" }, [kind]]);
  });

  test("overlapping reloads end on the newest, with edits made meanwhile", async () => {
    const answers = [];
    const config = await fresh().load({
      name: "slow",
      read: () =>
        answers.push(undefined) === 1 ? { n: 0 } : new Promise((resolve) => answers.push(resolve)),
    });
    const [older, newer] = [config.reload(), config.reload()];
    const [answerOlder, answerNewer] = answers.filter(Boolean);
    config.set("edit", 1);
    answerNewer({ n: 2 });
    await newer;
    answerOlder({ n: 1 });
    await older;
    expect(config.data()).toEqual({ n: 2, edit: 1 });
  });

  test("10,000 reloads, sets and misses do not grow the heap", async () => {
    const path = folder({ "a.ini": "[s]\na = 1" });
    const code = `import ini from "@ini/config";
      ini.loadFiles(${JSON.stringify(path("a.ini"))}).onChange("s", () => {});
      const heap = async (from) => {
        for (let n = from; n < from + 1e4; n++) { await ini.set("s.b", n).reload(); ini.int("s.b"); ini.string("miss" + n); }
        gc();
        return process.memoryUsage().heapUsed;
      };
      const warm = await heap(0);
      console.log(await heap(1e4) - warm);`;
    const { stdout } = await node(code, { flags: ["--expose-gc"] }).done;
    expect(Number.parseInt(stdout, 10)).toBeLessThan(300_000);
  });
});

describe("watch", () => {
  const renameOver = (path, name, make) => {
    make(`${name}.new`);
    renameSync(path(`${name}.new`), path(name));
  };
  const link = (path, name, target) =>
    renameOver(path, name, (temporary) => symlinkSync(target, path(temporary)));

  test.for([
    ["a write in place", (path, text) => path.write("etc/app.ini", text)],
    ["a rename-save", (path, text) => renameOver(path, "etc/app.ini", (name) => path.write(name, text))],
    [
      "delete and recreate",
      async (path, text, isFirst) => {
        rmSync(path("etc"), { recursive: true, force: true });
        if (!isFirst) await sleep(150);
        path.write("etc/app.ini", text);
      },
    ],
    [
      "a write to a link's target",
      (path, text, isFirst) => {
        path.write("else/real.ini", text);
        if (isFirst) symlinkSync(path("else/real.ini"), path("etc/app.ini"));
      },
    ],
    [
      "a ConfigMap swap",
      (path, text, isFirst) => {
        const version = Number(text.at(-1));
        path.write(`etc/..${version}/app.ini`, text);
        link(path, "etc/..data", `..${version}`);
        if (isFirst) symlinkSync("..data/app.ini", path("etc/app.ini"));
        else rmSync(path(`etc/..${version - 1}`), { recursive: true });
      },
    ],
    [
      "a save that leaves the file empty for a while",
      async (path, text, isFirst) => {
        path.write("etc/app.ini", "");
        if (!isFirst) await sleep(QUIET_MS);
        path.write("etc/app.ini", text);
      },
    ],
  ])("%s gives one event", async ([name, save], { skip }) => {
    skip(process.platform === "win32" && /link|ConfigMap/.test(name), "needs symbolic links");
    const path = folder();
    mkdirSync(path("etc"));
    await save(path, "a = 0", true);
    const config = fresh().loadExists(path("etc/app.ini"));
    const events = await watched(config, NO_POLLS);
    for (const version of [1, 2, 3]) {
      await save(path, `a = ${version}`, false);
      await expect.poll(() => config.int("a")).toBe(version);
    }
    await sleep(QUIET_MS);
    expect(events).toEqual([["a"], ["a"], ["a"]]);
  });

  test("follows includes, folders, files that appear, and later loads", async () => {
    const path = folder({
      "app.ini": "!include inc.ini",
      "inc.ini": "a = 0",
      "d/x.ini": "",
      "late.ini": "z = 0",
    });
    const config = fresh()
      .loadExists(path("app.ini"), path("not/yet/local.ini"))
      .loadFromDir(path("d"), "ini");
    await watched(config, NO_POLLS);
    config.loadFiles(path("late.ini"));
    for (const [name, text, key] of [
      ["inc.ini", "a = 1", "a"],
      ["d/y.ini", "b = 1", "y.b"],
      ["not/yet/local.ini", "c = 1", "c"],
      ["late.ini", "z = 1", "z"],
    ]) {
      path.write(name, text);
      await expect.poll(() => config.int(key)).toBe(1);
    }
    rmSync(path("not"), { recursive: true });
    await expect.poll(() => config.exists("c")).toBe(false);
  });

  test("keeps the last good state, reports the error once, and recovers when a missing include appears", async () => {
    const path = folder({ "app.ini": "a = 1" });
    const config = fresh().loadFiles(path("app.ini"));
    const events = await watched(config, { interval: 50 });
    path.write("app.ini", "; only a comment is new\na = 1");
    await sleep(QUIET_MS);
    path.write("app.ini", "!include more.ini");
    await expect.poll(() => events.length).toBe(1);
    await sleep(QUIET_MS);
    expect([config.int("a"), events]).toEqual([1, [expect.any(SourceError)]]);
    path.write("more.ini", "a = 2");
    await expect.poll(() => config.int("a")).toBe(2);
  });

  test("warns of a failure that nobody listens for, and stops at reset", async () => {
    const path = folder({ "app.ini": "a = 1" });
    const config = fresh().loadFiles(path("app.ini"));
    await config.watch();
    path.write("app.ini", "[");
    await expect.poll(() => config.warnings).toEqual([expect.stringContaining("not reloaded")]);
    config.reset().loadFiles(path.write("app.ini", "a = 2") ?? path("app.ini"));
    path.write("app.ini", "a = 3");
    await sleep(QUIET_MS);
    expect(config.int("a")).toBe(2);
  });

  test("polls a URL with its ETag, through an outage", async () => {
    let version = 1;
    const statuses = [];
    const url = await serve((request, response) => {
      const status = version === 0 ? 503 : request.headers["if-none-match"] === `"${version}"` ? 304 : 200;
      statuses.push(status);
      response.writeHead(status, { etag: `"${version}"` }).end(`a = ${version}`);
    });
    const config = await fresh().loadRemote("ini", url);
    const events = await watched(config, { interval: 20 });
    await expect.poll(() => statuses.slice(0, 3)).toEqual([200, 304, 304]);
    version = 0;
    await expect.poll(() => statuses.slice(-2)).toEqual([503, 503]);
    version = 2;
    await expect.poll(() => events).toEqual([expect.any(SourceError), ["a"]]);
  });

  test("subscribes to a source, and after close neither it nor a running reload emits events", async () => {
    const source = { name: "s", n: 0, stops: 0, read: () => source.held ?? { n: source.n } };
    source.watch = (notify) => {
      source.notify = notify;
      return () => source.stops++;
    };
    const config = await fresh().load(source);
    const events = await watched(config);
    source.n = 1;
    source.notify();
    await expect.poll(() => events).toEqual([["n"]]);
    source.held = sleep(QUIET_MS, { n: 2 });
    source.notify();
    await sleep(QUIET_MS / 2);
    await events.close();
    await sleep(QUIET_MS);
    expect([events.length, source.stops]).toEqual([1, 1]);
  });

  test("does not keep the process alive, and leaves no handle", async () => {
    const path = folder({ "a.ini": "a = 1" });
    const code = `import ini from "@ini/config";
      const watcher = await ini.loadFiles(${JSON.stringify(path("a.ini"))}).watch();
      const handles = () => process.report.getReport().libuv.filter((each) => each.type === "fs_event" && each.is_active).length;
      const open = handles();
      await watcher.close();
      console.log(open > 0, handles());
      await ini.watch();`;
    expect(await node(code).done).toMatchObject({ status: 0, stdout: "true 0\n" });
  });
});
