import { appendFileSync, renameSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BindError } from "@ini/config";
import { expect, test } from "vitest";
import { folder, fresh, from, node, serve, watched } from "../setup.js";

const NEVER = new Promise(() => {});

/** A source that returns `state.n`, unless `state.read` overrides that. */
const sourceOf = (state) => ({ name: "s", read: () => state.read?.() ?? { n: state.n } });

test("a file that is written slowly goes live only when it is whole", async () => {
  const path = folder({ "a.ini": "old = 1\n" });
  const config = fresh().loadFiles(path("a.ini"));
  const events = await watched(config, { settle: 1000 });
  path.write("a.ini", "");
  for (let line = 0; line < 150; line++) {
    appendFileSync(path("a.ini"), `k${line} = 1\n`);
    await sleep(10);
  }
  await expect.poll(() => events.map((changed) => changed.length)).toEqual([151]);
});

test.each([
  ["is replaced all the time goes live", (path) => renameSync(path("new"), path("a.ini")), /^n$/],
  [
    "never stops changing is reported",
    (path) => appendFileSync(path("a.ini"), "; more\n"),
    /a.ini: is not read while it keeps changing/,
  ],
])("a file that %s", async (_name, write, event) => {
  const path = folder({ "a.ini": "n = 0\n" });
  const events = await watched(fresh().loadFiles(path("a.ini")), { settle: 500 });
  for (let count = 1; events.length === 0; count++) {
    path.write("new", `n = ${count}\n`);
    write(path);
    await sleep(15);
  }
  expect(String(events[0])).toMatch(event);
});

test("validate refuses by returning false", async () => {
  const state = { n: 1 };
  const config = await fresh().load(sourceOf(state));
  state.n = 0;
  await expect(config.reload({ validate: async (next) => next.int("n") > 0 })).rejects.toThrow(BindError);
  expect(config.int("n")).toBe(1);
});

test.each(["read", "validate"])(
  "a %s that never answers is reported, and the watcher goes on",
  async (hanging) => {
    const state = { n: 1 };
    const config = await fresh().load(sourceOf(state));
    state[hanging] = () => NEVER;
    const events = await watched(config, { interval: 20, timeout: 50, validate: () => state.validate?.() });
    await expect.poll(() => String(events[0])).toMatch(/no answer within 50 ms/);
    Object.assign(state, { n: 2, [hanging]: undefined });
    await expect.poll(() => config.int("n")).toBe(2);
  },
);

test("a source that is only slow still goes live", async () => {
  const state = { n: 1 };
  const config = await fresh().load(sourceOf(state));
  state.read = () => sleep(600, { n: 2 });
  await watched(config, { interval: 20, timeout: 10 });
  await expect.poll(() => config.int("n")).toBe(2);
});

test("with a hook and no listener, a failure is a warning", async () => {
  const state = { n: 1 };
  const config = await fresh({ hook() {} }).load(sourceOf(state));
  const watcher = await config.watch({ interval: 20 });
  state.read = () => Promise.reject(new Error("down"));
  await expect.poll(() => config.warnings).toEqual([expect.stringMatching(/not reloaded: .*down/)]);
  await watcher.close();
});

test("a source whose subscription fails is asked again", async () => {
  const state = { n: 1, tries: 0 };
  const config = fresh();
  await watched(config, { interval: 20 });
  const watch = () => {
    if (++state.tries < 3) throw new Error("not yet");
  };
  await config.load({ ...sourceOf(state), watch });
  state.n = 2;
  await expect.poll(() => [config.int("n"), state.tries]).toEqual([2, 3]);
});

test("a change through the environment, or of an empty section, is a change", async () => {
  const env = { X: "1" };
  const path = folder({ "a.ini": "k = ${X}\n[gone]\n[kept]\n" });
  const config = fresh({ env }).loadFiles(path("a.ini"));
  env.X = "2";
  path.write("a.ini", "k = ${X}\n[kept]\n[new]\n");
  expect([await config.reload(), await config.reload()]).toEqual([
    { changed: ["k", "new", "gone"] },
    { changed: [] },
  ]);
});

test("a file's warning is not repeated at each reload", async () => {
  const config = from("k = 1").loadSources("env", "A=b#c");
  const first = [...config.warnings];
  await config.reload();
  expect([first.length > 0, config.warnings]).toEqual([true, first]);
});

test("reset while a watcher starts leaves nothing subscribed", async () => {
  const calls = [];
  const watch = async () => {
    await sleep(20);
    return () => calls.push("stopped");
  };
  const config = await fresh().load({ ...sourceOf({ n: 1 }), watch });
  const starting = config.watch();
  config.reset();
  await starting;
  await expect.poll(() => calls).toEqual(["stopped"]);
});

test("a validate that fails for a while is asked again, and reload obeys it meanwhile", async () => {
  const path = folder({ "a.ini": "n = 1\n" });
  const config = fresh().loadFiles(path("a.ini"));
  let isDown = true;
  const validate = () => (isDown ? Promise.reject(new Error("down")) : true);
  const events = await watched(config, { interval: 20, validate });
  path.write("a.ini", "n = 2\n");
  await expect.poll(() => String(events[0])).toMatch(/down/);
  await expect(config.reload()).rejects.toThrow(/down/);
  isDown = false;
  await expect.poll(() => config.int("n")).toBe(2);
});

test("a poll that hangs does not keep the process alive", async () => {
  let requests = 0;
  const url = await serve((_request, response) => requests++ === 0 && response.end("n = 1"));
  const program = `import ini from "@ini/config";
    await ini.loadRemote("ini", "${url}", { timeout: 600_000 });
    await ini.watch({ interval: 20, timeout: 600_000 });
    await new Promise((resolve) => setTimeout(resolve, 1000));`;
  expect([(await node(program).done).status, requests]).toEqual([0, 2]);
});
