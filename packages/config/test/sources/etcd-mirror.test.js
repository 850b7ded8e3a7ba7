// Needs the etcd program. Run with `pnpm test:etcd`.
import { etcd } from "@ini/config/etcd";
import { expect, test } from "vitest";
import { freeUrls } from "../../../../testdata/etcd.js";
import { faultyProxies, pass } from "../live/faulty-proxy.js";
import { folder, fresh, start, watched } from "../setup.js";

async function member(...flags) {
  const [url, peer] = await freeUrls(2);
  start("etcd", [
    `--data-dir=${folder()("data")}`,
    `--listen-client-urls=${url}`,
    `--advertise-client-urls=${url}`,
    `--listen-peer-urls=${peer}`,
    "--bcrypt-cost=4",
    ...flags,
  ]);
  await expect.poll(() => fetch(`${url}/version`).then(Boolean, () => false), { timeout: 30_000 }).toBe(true);
  let token = "";
  const call = async (path, body) => {
    const response = await fetch(`${url}/v3/${path}`, {
      method: "POST",
      body: JSON.stringify(body),
      headers: token ? { authorization: token } : {},
    });
    expect(response.status).toBe(200);
    const answer = await response.json();
    token = answer.token ?? token;
  };
  return { url, call, put: (key, value) => call("kv/put", { key: btoa(key), value: btoa(value) }) };
}

const user = { name: "root", password: "pw" };

test("a watcher neither signs in again nor reads again, idle or not", async () => {
  const { url, call, put } = await member();
  await put("/app/b", "1");
  await call("auth/user/add", user);
  await call("auth/role/add", { name: "root" });
  await call("auth/user/grant", { user: "root", role: "root" });
  await call("auth/enable", {});
  await call("auth/authenticate", user);
  const proxies = await faultyProxies([url]);
  const asked = [];
  proxies.set((exchange) => asked.push(exchange.request.url) && pass(exchange));
  const watching = async (timeout) => {
    const source = etcd({
      endpoints: proxies.urls,
      prefix: "/app/",
      username: "root",
      password: "pw",
      timeout,
    });
    const config = await fresh().load(source);
    asked.length = 0;
    return { config, events: await watched(config) };
  };

  const idle = await watching(1000);
  await expect.poll(() => asked.length).toBeGreaterThan(2);
  await idle.events.close();
  expect(new Set(asked)).toEqual(new Set(["/v3/watch"]));

  const { config } = await watching(60_000);
  await put("/app/a", "2");
  await expect.poll(() => config.int("a")).toBe(2);
  // The first change may have come before the watch was open, and so may have been read.
  asked.length = 0;
  await call("kv/deleterange", { key: btoa("/app/b") });
  await expect.poll(() => config.data()).toEqual({ a: "2" });
  expect(asked).toEqual([]);
});

test("no change is lost behind a proxy that passes only a watch's first answer", async () => {
  const { url, call, put } = await member();
  await put("/app/a", "1");
  await put("/app/b", "1");
  const proxies = await faultyProxies([url]);
  proxies.set(async (exchange) => {
    if (!exchange.request.url.endsWith("/watch")) return pass(exchange);
    (await exchange.forward())
      .on("error", () => {})
      .once("data", (text) => exchange.response.write(`${String(text).split("\n")[0]}\n`));
  });
  const config = await fresh().load(etcd({ endpoints: proxies.urls, prefix: "/app/", timeout: 500 }));
  await watched(config);
  await put("/app/a", "2");
  await expect.poll(() => config.data()).toEqual({ a: "2", b: "1" });
  await call("kv/deleterange", { key: btoa("/app/b") });
  await expect.poll(() => config.data()).toEqual({ a: "2" });
});

test.each([
  ["--enable-grpc-gateway=false", "its JSON gateway is off"],
  ["--host-whitelist=elsewhere", "add it to --host-whitelist"],
])("with %s the error names the cause", async (flag, message) => {
  const { url } = await member(flag);
  await expect(fresh().load(etcd({ endpoints: url, prefix: "/" }))).rejects.toThrow(message);
});
