// How long a change in etcd takes to reach the last of many watchers. Needs etcd and openssl.
import { setTimeout as sleep } from "node:timers/promises";
import { Config } from "@ini/config";
import { etcd } from "@ini/config/etcd";
import { secureCluster } from "../../testdata/etcd.js";
import { duration, median, table } from "./measure.js";

const WATCHERS = 200;
const CHANGES = 5;
const PATIENCE_MS = 30_000;

const { endpoints, tls, write, close } = await secureCluster(3);
const configs = Array.from({ length: WATCHERS }, () => new Config());
const watchers = [];

async function timeChange(version) {
  const start = performance.now();
  await write({ "/app/version": version });
  while (configs.some((config) => config.int("version") !== version)) {
    if (performance.now() - start > PATIENCE_MS) throw new Error(`a watcher missed change ${version}`);
    await sleep(5);
  }
  return (performance.now() - start) * 1e6;
}

try {
  await write({ "/app/version": 0 });
  for (const config of configs) {
    await config.load(etcd({ endpoints, prefix: "/app/", tls }));
    watchers.push(await config.watch());
  }
  const samples = [];
  for (let version = 1; version <= CHANGES; version++) {
    await sleep(500);
    samples.push(await timeChange(version));
  }
  table(
    ["watchers", "until the last has a change, median", "worst"],
    [[WATCHERS, duration(median(samples)), duration(Math.max(...samples))]],
  );
} finally {
  await Promise.all(watchers.map((watcher) => watcher.close()));
  await close();
}
