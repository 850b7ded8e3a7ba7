// Against a stand-in gateway, so that no etcd is needed. etcd-cluster.test.js runs against the real one.
import { json } from "node:stream/consumers";
import { SourceError } from "@ini/config";
import { etcd } from "@ini/config/etcd";
import { expect, test } from "vitest";
import { fresh, serve, watched } from "../setup.js";

async function gateway(keys) {
  const state = { keys, revision: 5, token: "t1", ranges: [], watches: [] };
  state.url = await serve(async (request, response) => {
    const body = await json(request);
    const answer = (status, data) => response.writeHead(status).end(JSON.stringify(data));
    const replaced = state.replace?.(request, body);
    if (replaced) return response.writeHead(replaced[0]).end(replaced[1]);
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
    return answer(200, { header: { revision: String(state.revision) }, kvs, more: rest.length > 2 });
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
  const first = await watch(0, "6");
  Object.assign(server, { keys: { "/app/a": "1" }, revision: 7 });
  first.send({ events: [{ kv: { mod_revision: "7" } }] });
  await expect.poll(() => config.int("a")).toBe(1);
  server.token = "t2";
  first.drop();
  const second = await watch(1, "8");
  Object.assign(server, { keys: { "/app/b": "2" }, revision: 20 });
  second.send({ canceled: true, compact_revision: "20" });
  await expect.poll(() => config.data()).toEqual({ b: "2" });
  await expect.poll(() => server.watches.at(-1).from).toBe("21");
});

test("a stream that stays silent loses no change", async () => {
  const server = await gateway({ "/app/a": "0" });
  const config = await fresh().load(etcd({ endpoints: server.url, ...signIn, timeout: 500 }));
  await watched(config);
  for (const value of ["1", "2"]) {
    server.keys["/app/a"] = value;
    await expect.poll(() => config.data()).toEqual({ a: value });
  }
});

test("a refused watch gives one warning, and changes still arrive", async () => {
  const server = await gateway({ "/app/a": "0" });
  server.replace = ({ url }) => url.endsWith("/watch") && [403, "<html>"];
  const source = etcd({ endpoints: server.url, ...signIn });
  const warnings = [];
  const read = (options) => source.read({ ...options, warn: (message) => warnings.push(message) });
  const config = await fresh().load({ ...source, read });
  await watched(config);
  await expect.poll(() => warnings).toHaveLength(1);
  server.keys["/app/a"] = "1";
  await expect.poll(() => config.int("a")).toBe(1);
  expect(warnings).toEqual([expect.stringContaining("cannot watch (HTTP 403)")]);
});

test("a prefix that matches nothing is empty, with one warning", async () => {
  const { url } = await gateway({ "/other/a": "0" });
  const source = etcd({ endpoints: ` ${url}, ${url},`, ...signIn });
  const warnings = [];
  const warn = (message) => warnings.push(message);
  expect([await source.read({ warn }), await source.read({ warn })]).toEqual([{}, {}]);
  expect(warnings).toEqual([expect.stringContaining("no key has this prefix")]);
});

const header = { revision: "5" };
const kvs = [{ key: btoa("/app/c") }];

test.each([
  ["0", "<html>"],
  ["0", '{"header":{"revision":"5"},"kvs":[{"ke'],
  ["0", {}],
  ["0", { kvs }],
  ["0", { header, more: true }],
  ["0", { header, kvs, count: "3" }],
  ["0", { header, token: "t1" }],
  ["5", { header }],
  ["5", { header: { revision: "4" }, kvs }],
  ["5", { header: { ...header, cluster_id: "9" }, kvs }],
  ["5", { header: { revision: "6" }, kvs: [{ ...kvs[0], mod_revision: "6" }] }],
])("the page asked for at revision %s is refused if it is %j", async (revision, reply) => {
  const server = await gateway({ "/app/a": "1", "/app/b": "1", "/app/c": "1" });
  const text = typeof reply === "string" ? reply : JSON.stringify(reply);
  server.replace = (_, body) => body.revision === revision && [200, text];
  await expect(fresh().load(etcd({ endpoints: server.url, ...signIn }))).rejects.toThrow(SourceError);
});

test("an error does not show a token that a proxy echoes", async () => {
  const server = await gateway({});
  server.replace = ({ headers: { authorization } }) =>
    authorization && [502, JSON.stringify({ message: `no route for ${authorization}` })];
  const loading = fresh().load(etcd({ endpoints: server.url, ...signIn }));
  await expect(loading).rejects.toThrow(/no route for (?!t1)/);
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
