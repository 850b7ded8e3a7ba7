import assert from "node:assert/strict";
import { Config } from "@ini/config";
import convict from "convict";
import { duration, race, table, times } from "./measure.js";

const LEAVES = [(n) => n, (n) => `value ${n}`, (n) => n % 8 === 2, (n) => `host-${n}.test`];

const range = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));
const nested = (wrap) =>
  range(50, (section) => [
    `section${section}`,
    range(22, (key) => [`key${key}`, wrap(LEAVES[key % LEAVES.length](section * 22 + key))]),
  ]);

export default async function run() {
  const data = nested((value) => value);
  const text = JSON.stringify(data, null, 2);
  const key = "section49.key20";
  // Making an instance is left out of convict's time. Its defaults differ from the text, so a load shows.
  const withSchema = convict(nested((value) => ({ default: value.constructor() })));
  const bare = convict({});
  const load = () => new Config().loadSources("json", text);
  assert.deepEqual(load().data(), data);
  for (const peer of [withSchema, bare]) {
    assert.deepEqual(peer.load(JSON.parse(text)).getProperties(), data);
    assert.equal(load().int(key), peer.get(key));
  }
  const { ours, ...peers } = await race(
    {
      ours: () => load().int(key),
      "with a schema": () => withSchema.load(JSON.parse(text)).get(key),
      "without a schema": () => bare.load(JSON.parse(text)).get(key),
    },
    100,
  );
  table(
    ["work", "ours", "JSON.parse and convict", "ratio"],
    Object.entries(peers).map(([name, theirs]) => [
      `load ${Math.round(text.length / 1e3)} KB of JSON, and a first read`,
      duration(ours),
      `${duration(theirs)} ${name}`,
      `${times(theirs / ours)} the speed`,
    ]),
  );
}
