// Needs the etcd program. Run with `pnpm test:etcd`.
import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { SourceError } from "@ini/config";
import { etcd } from "@ini/config/etcd";
import { expect, onTestFinished, test } from "vitest";
import { freeUrls, secureCluster } from "../../../../testdata/etcd.js";
import { folder, fresh, node, start, watched } from "../setup.js";

const SLOW = { timeout: 30_000 };

/** Sends a request to a member, and retries until the cluster accepts it. */
async function call(url, path, body, token) {
  let answer;
  const attempt = async () => {
    const response = await fetch(`${url}/v3/${path}`, {
      method: "POST",
      body: JSON.stringify(body),
      headers: token ? { authorization: token } : {},
      signal: AbortSignal.timeout(2000),
    });
    answer = await response.json();
    return response.status;
  };
  await expect.poll(attempt, { ...SLOW, interval: 100 }).toBe(200);
  return answer;
}

const put = (url, key, value, token) => call(url, "kv/put", { key: btoa(key), value: btoa(value) }, token);

async function cluster(size, ...flags) {
  const path = folder();
  const urls = await freeUrls(size * 2);
  const [endpoints, peers] = [urls.slice(0, size), urls.slice(size)];
  const launch = (index) =>
    start("etcd", [
      `--name=m${index}`,
      `--data-dir=${path(`m${index}`)}`,
      `--listen-client-urls=${endpoints[index]}`,
      `--advertise-client-urls=${endpoints[index]}`,
      `--listen-peer-urls=${peers[index]}`,
      `--initial-advertise-peer-urls=${peers[index]}`,
      `--initial-cluster=${peers.map((peer, each) => `m${each}=${peer}`)}`,
      ...flags,
    ]);
  const members = endpoints.map((_, index) => launch(index));
  await put(endpoints[0], "/app/db/port", "1");
  return { endpoints, members, launch, path };
}

test("follows changes with one of three members killed, and keeps the last good state with all down", async () => {
  const { endpoints, members, launch } = await cluster(3);
  const config = await fresh().load(etcd({ endpoints, prefix: "/app/" }));
  const events = await watched(config);
  await put(endpoints[1], "/app/db/port", "2");
  await expect.poll(() => config.int("db.port")).toBe(2);

  members[0].child.kill("SIGKILL");
  await put(endpoints[1], "/app/db/port", "3");
  await expect.poll(() => config.int("db.port"), SLOW).toBe(3);

  events.length = 0;
  for (const { child } of members) child.kill("SIGKILL");
  await expect.poll(() => events[0], SLOW).toBeInstanceOf(SourceError);
  expect(config.data()).toEqual({ db: { port: "3" } });

  for (const index of [0, 1, 2]) launch(index);
  await call(endpoints[2], "kv/deleterange", { key: btoa("/app/db/port") });
  await expect.poll(() => config.exists("db.port"), SLOW).toBe(false);
}, 180_000);

test("moves on from a member that hangs", async () => {
  const { endpoints, members } = await cluster(3);
  const config = await fresh().load(etcd({ endpoints, prefix: "/app/", timeout: 1500 }));
  await watched(config, { interval: 500 });
  members[0].child.kill("SIGSTOP");
  await put(endpoints[1], "/app/db/port", "2");
  await expect.poll(() => config.int("db.port"), SLOW).toBe(2);
});

test("reads many pages, and catches up after a compaction", async () => {
  const { endpoints } = await cluster(1, "--max-txn-ops=2000");
  const success = Array.from({ length: 1200 }, (_, n) => ({
    request_put: { key: btoa(`/app/many/k${n}`), value: btoa(n) },
  }));
  await call(endpoints[0], "kv/txn", { success });
  const config = await fresh().load(etcd({ endpoints, prefix: "/app/" }));
  expect(config.keys()).toHaveLength(1201);

  await put(endpoints[0], "/app/db/port", "2");
  const { header } = await put(endpoints[0], "/other", "x");
  await call(endpoints[0], "kv/compaction", { revision: header.revision, physical: true });
  await watched(config);
  await expect.poll(() => config.int("db.port")).toBe(2);
  await put(endpoints[0], "/app/db/port", "3");
  await expect.poll(() => config.int("db.port")).toBe(3);
});

test("signs in, and again when a restart has voided its token", async () => {
  const { endpoints, members, launch } = await cluster(1, "--bcrypt-cost=4");
  const [url] = endpoints;
  const user = { name: "root", password: "pw" };
  await call(url, "auth/user/add", user);
  await call(url, "auth/role/add", { name: "root" });
  await call(url, "auth/user/grant", { user: "root", role: "root" });
  await call(url, "auth/enable", {});
  const source = (password) => etcd({ endpoints, prefix: "/app/", username: "root", password });
  await expect(fresh().load(source("wrong"))).rejects.toThrow(/authentication failed/);
  const [config, unwatched] = [await fresh().load(source("pw")), await fresh().load(source("pw"))];
  await watched(config);

  // Changing a password voids the user's tokens, as their expiry does.
  const { token } = await call(url, "auth/authenticate", user);
  await call(url, "auth/user/changepw", user, token);
  await put(url, "/app/db/port", "2", (await call(url, "auth/authenticate", user)).token);
  await expect.poll(() => config.int("db.port")).toBe(2);
  expect(await unwatched.reload()).toEqual({ changed: ["db.port"] });

  members[0].child.kill("SIGKILL");
  await sleep(300);
  launch(0);
  await put(url, "/app/db/port", "3", (await call(url, "auth/authenticate", user)).token);
  await expect.poll(() => config.int("db.port"), SLOW).toBe(3);
});

test("follows a cluster whose revision has gone back, as after a restore", async () => {
  const { endpoints, members, launch, path } = await cluster(1);
  const [url] = endpoints;
  for (let count = 0; count < 20; count++) await put(url, "/app/db/port", "2");
  const config = await fresh().load(etcd({ endpoints, prefix: "/app/", timeout: 600_000 }));
  await watched(config);
  members[0].child.kill("SIGKILL");
  await members[0].done;
  rmSync(path("m0"), { recursive: true });
  launch(0);
  for (const port of [3, 4, 5]) {
    await put(url, "/app/db/port", port);
    await expect.poll(() => config.int("db.port")).toBe(port);
  }
});

test("takes client certificates, and explains why one with a name fails once authentication is on", async () => {
  const { endpoints, tls, namedTls, call, write, close } = await secureCluster(1);
  onTestFinished(close);
  await write({ "/app/a": "1" });
  const user = { name: "root", password: "pw" };
  const options = {
    endpoints: new URL(endpoints[0]).host,
    prefix: "/app/",
    username: "root",
    password: "pw",
  };
  const load = async (tls) => (await fresh().load(etcd({ ...options, tls }))).data();
  expect(await load(namedTls)).toEqual({ a: "1" });
  await expect(load({ ...tls, ca: undefined })).rejects.toThrow(/certificate/);
  await expect(load({ ca: tls.ca })).rejects.toThrow(SourceError);

  await call("auth/user/add", user);
  await call("auth/role/add", { name: "root" });
  await call("auth/user/grant", { user: "root", role: "root" });
  await call("auth/enable", {});
  expect(await load(tls)).toEqual({ a: "1" });
  await expect(load(namedTls)).rejects.toThrow(/common name \(CN\); use one without/);
});

test("a watch does not keep the process alive", async () => {
  const { endpoints } = await cluster(1);
  const code = `import ini from "@ini/config"; import { etcd } from "@ini/config/etcd";
    await ini.load(etcd({ endpoints: ${JSON.stringify(endpoints)}, prefix: "/app/" }));
    await ini.watch();
    setTimeout(() => console.log(ini.int("db.port")), 300);`;
  expect(await node(code).done).toMatchObject({ status: 0, stdout: "1\n" });
});
