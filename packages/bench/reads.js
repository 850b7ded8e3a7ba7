import assert from "node:assert/strict";
import { Config } from "@ini/config";
import { stringify } from "@ini/parser";
import convict from "convict";
import nconf from "nconf";
import { duration, race, table, times } from "./measure.js";

const nested = (leaf) => {
  const range = (count, entry) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));
  return range(50, (section) => [
    `section${section}`,
    range(20, (key) => [`key${key}`, leaf(section * 20 + key)]),
  ]);
};
// Each reader gets a loop of its own, as it has in an application, so that none is called through a shared site.
const loop = (reader, call, keys) =>
  new Function(
    "reader",
    "keys",
    `return () => { let last; for (const key of keys) last = reader.${call}(key) ?? last; return last; }`,
  )(reader, keys);

export default async function run() {
  const LEAVES = { string: (n) => `value ${n}`, int: (n) => n };
  process.env.SUPPRESS_NO_CONFIG_WARNING = "1";
  process.env.NODE_CONFIG = JSON.stringify({
    ...nested(LEAVES.string),
    ...Object.fromEntries(Object.entries(nested(LEAVES.int)).map(([name, keys]) => [`n${name}`, keys])),
  });
  const { default: config } = await import("config");
  delete process.env.NODE_CONFIG;
  const rows = [];
  for (const [getter, leaf] of Object.entries(LEAVES)) {
    const rename = (data) =>
      Object.fromEntries(
        Object.entries(data).map(([name, keys]) => [getter === "int" ? `n${name}` : name, keys]),
      );
    const data = rename(nested(leaf));
    const map = new Map(
      Object.entries(data).flatMap(([section, keys]) =>
        Object.entries(keys).map(([key, value]) => [`${section}.${key}`, value]),
      ),
    );
    const keys = [...map.keys()];
    // The peers get their values already typed; ours start as INI text.
    const readers = {
      ours: [new Config().loadStrings(stringify(data)), getter, keys],
      map: [map, "get", keys],
      convict: [convict(rename(nested((n) => ({ default: leaf(n) })))), "get", keys],
      nconf: [new nconf.Provider().defaults(data), "get", keys.map((key) => key.replace(".", ":"))],
      config: [config, "get", keys],
    };
    for (const [reader, call, paths] of Object.values(readers))
      assert.deepEqual(
        paths.map((key) => reader[call](key)),
        [...map.values()],
      );
    const time = await race(
      Object.fromEntries(Object.entries(readers).map(([name, args]) => [name, loop(...args)])),
    );
    const [best] = ["convict", "nconf", "config"].sort((one, other) => time[one] - time[other]);
    rows.push([
      getter,
      duration(time.ours / keys.length),
      `${times(time[best] / time.ours)} (${best})`,
      times(time.ours / time.map),
    ]);
  }
  table(["getter", "per read", "speed against the fastest peer", "time against Map.get"], rows);
}
