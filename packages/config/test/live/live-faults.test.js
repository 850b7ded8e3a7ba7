// Run with `pnpm test:etcd`. FAULTS is how many faults each source meets, and SEED chooses them.
import { etcd } from "@ini/config/etcd";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { secureCluster } from "../../../../testdata/etcd.js";
import { fresh, has, serve, watched } from "../setup.js";
import { FAULTS, faultyProxies, pass, replace } from "./faulty-proxy.js";

const COUNT = Number(process.env.FAULTS ?? 12);
const SEED = Number(process.env.SEED ?? 1);
const TIME_LIMIT = 60_000 + COUNT * 5000;

// More keys than a page of etcd holds, with the version in the first and the last.
const FILLER = Object.fromEntries(Array.from({ length: 510 }, (_, n) => [`k${n}`, "x"]));
const versioned = (version) => ({ a: `v${version}.`, z: `v${version}.` });
const contentAt = (version) => ({ ...FILLER, ...versioned(version) });

/** Injects the faults in a seeded random order, in which each occurs once before any is repeated. */
async function endure(config, proxies, faults, write) {
  const names = Object.keys(faults);
  const seeded = (arbitrary) => fc.sample(fc.noBias(arbitrary), { seed: SEED, numRuns: COUNT });
  const plan = seeded(fc.shuffledSubarray(names, { minLength: names.length })).flat();
  const shares = seeded(fc.nat(999));
  const seen = [];
  let isReported = false;
  config.on("reload.error", () => (isReported = true));
  config.on("reload.data", () => {
    isReported = false;
    seen.push(config.data());
  });
  await watched(config, { interval: 50 });

  for (let version = 1; version <= COUNT; version++) {
    const name = plan[version - 1];
    const share = shares[version - 1] / 1000;
    const message = `fault ${version} (${name}) of seed ${SEED}`;
    const isLive = () => config.data().z === versioned(version).z;
    proxies.set(faults[name].fault ?? faults[name], share);
    await faults[name].before?.(share);
    await write(version);
    await expect.poll(() => isLive() || isReported, { message: `${message} is silent` }).toBe(true);
    proxies.set();
    await expect.poll(isLive, { message: `${message} left the watcher deaf` }).toBe(true);
    for (const data of seen.splice(0)) {
      const whole = data.a === versioned(version).a ? version : version - 1;
      expect(data, message).toEqual(contentAt(whole));
    }
  }
}

test(
  "a watcher of an HTTP server sees only whole states, reports faults and recovers",
  async () => {
    let version = 0;
    const server = await serve((_, response) => {
      response.end(
        Object.entries(contentAt(version))
          .map(([key, value]) => `${key} = ${value}\n`)
          .join(""),
      );
    });
    const proxies = await faultyProxies([server]);
    const config = fresh();
    await config.loadRemote("ini", `${proxies.urls[0]}/app.ini`, { timeout: 500 });
    await endure(
      config,
      proxies,
      { ...FAULTS, accepted: replace(202, "queued = 1") },
      (next) => (version = next),
    );
  },
  TIME_LIMIT,
);

test.skipIf(!has("etcd") || !has("openssl"))(
  "a watcher of etcd sees only whole states, reports faults and recovers",
  async () => {
    const { endpoints, tls, write, restart, close } = await secureCluster(3);
    onTestFinished(close);
    const put = (values) =>
      write(Object.fromEntries(Object.entries(values).map(([key, value]) => [`/app/${key}`, value])));
    await put(contentAt(0));
    const proxies = await faultyProxies(endpoints, tls);
    const source = etcd({ endpoints: proxies.urls.join(), prefix: "/app/", tls, timeout: 1200 });
    await expect.poll(() => source.read({})).toEqual(contentAt(0));
    const isWatch = ({ request }) => request.url.endsWith("/watch");
    const faults = {
      ...FAULTS,
      cut: (exchange) => (isWatch(exchange) ? FAULTS.refuse : FAULTS.cut)(exchange),
      emptyObject: replace(200, "{}"),
      noHeader: replace(200, JSON.stringify({ kvs: [{ key: btoa("/app/a") }], count: "1" })),
      noWatch: (exchange) => (isWatch(exchange) ? replace(403) : pass)(exchange),
      silentWatch: (exchange) =>
        isWatch(exchange) ? exchange.response.write('{"result":{"created":true}}\n') : pass(exchange),
      restart: { fault: pass, before: (share) => restart(Math.floor(share * 3)) },
    };
    await endure(await fresh().load(source), proxies, faults, (version) => put(versioned(version)));
  },
  TIME_LIMIT,
);
