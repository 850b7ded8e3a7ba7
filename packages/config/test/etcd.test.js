// Against a stand-in gateway, so that no etcd is needed. etcd-cluster.test.js runs against the real one.
import { json } from "node:stream/consumers";
import { SourceError } from "@ini/config";
import { etcd } from "@ini/config/etcd";
import { expect, test } from "vitest";
import { fresh, serve, watched } from "./setup.js";

async function gateway(keys) {
  const state = { keys, revision: 5, token: "t1", ranges: [], watches: [] };
  state.url = await serve(async (request, response) => {
    const body = await json(request);
    const answer = (status, data) => response.writeHead(status).end(JSON.stringify(data));
    if (request.url.endsWith("/authenticate"))
      return body.password === "pw"
        ? answer(200, { token: state.token })
        : answer(400, { message: "authentication failed" });
    if (request.headers.authorization !== state.token)
      return answer(401, { message: "etcdserver: invalid auth token" });
    if (request.url.endsWith("/watch")) {
      const send = (result) => response.write(`${JSON.stringify({ result })}\n`);
      state.watches.push({ from: body.create_request.start_revision, send, drop: () => response.destroy() });
      return send({ created: true });
    }
    state.ranges.push(body.revision);
    const rest = Object.entries(state.keys)
      .filter(([key]) => key >= atob(body.key) && key < atob(body.range_end))
      .sort();
    const kvs = rest.slice(0, 2).map(([key, value]) => ({ key: btoa(key), value: btoa(value) || undefined }));
    return answer(200, { header: { revision: String(state.revision++) }, kvs, more: rest.length > 2 });
  });
  return state;
}

const signIn = { prefix: "/app", username: "root", password: "pw" };

test("reads every page at the first one's revision, past a dead endpoint", async () => {
  const dead = await serve((request) => request.socket.destroy());
  const server = await gateway({
    "/app/db/port": "1",
    "/app/db/": "",
    "/app/log": "",
    "/app/log/level": "${X}",
    "/apple": "no",
  });
  const config = await fresh().load(etcd({ endpoints: [dead, server.url], ...signIn }));
  expect([config.data(), server.ranges]).toEqual([
    { db: { port: "1" }, log: "", "log.level": "${X}" },
    ["0", "5"],
  ]);
});

test("watches on through a lost stream, an expired token and a compaction", async () => {
  const server = await gateway({ "/app/a": "0" });
  const config = await fresh().load(etcd({ endpoints: server.url, ...signIn }));
  await watched(config);
  const watch = async (index, from) => {
    await expect.poll(() => server.watches[index]?.from).toBe(from);
    return server.watches[index];
  };
  server.keys["/app/a"] = "1";
  (await watch(0, "6")).send({ events: [{ kv: { mod_revision: "7" } }] });
  await expect.poll(() => config.int("a")).toBe(1);
  server.token = "t2";
  server.watches[0].drop();
  server.keys["/app/a"] = "2";
  (await watch(1, "8")).send({ canceled: true, compact_revision: "20" });
  await expect.poll(() => config.int("a")).toBe(2);
  await watch(2, "20");
});

test("a wrong password is a SourceError that does not show it", async () => {
  const { url } = await gateway({});
  const error = await fresh()
    .load(etcd({ endpoints: [url], ...signIn, password: "hunter2" }))
    .catch((error) => error);
  expect([error.constructor, error.message]).toEqual([
    SourceError,
    `etcd:/app/: cannot read: ${url}: authentication failed`,
  ]);
  expect(() => etcd({ endpoints: [], prefix: "/" })).toThrow(TypeError);
});
