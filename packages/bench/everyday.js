// The reads that a service makes on every request, each against the faster of convict and nconf.
import assert from "node:assert/strict";
import { Config } from "@ini/config";
import convict from "convict";
import nconf from "nconf";
import { duration, race, table, times } from "./measure.js";

const SECTIONS = Array.from({ length: 50 }, (_, index) => `section${index}`);
const PAIRS = Array.from({ length: 22 }, (_, index) => [`key${index}`, `value ${index}`]);
const bySection = (value) => Object.fromEntries(SECTIONS.map((name) => [name, value]));

// Each row has our call, convict's and nconf's, with `key` in them, and the last name of the key.
const ROWS = [
  ["`get` of a scalar", "name", "get(key)", "get(key)", "get(key)"],
  ["`exists`", "name", "exists(key)", "has(key)", "get(key) !== undefined"],
  ["a missing key with a default", "flag", "bool(key, false)", undefined, "get(key) ?? false"],
  ["`strings` of three items", "hosts", "strings(key)", "get(key)", undefined],
  ["`stringMap` of 22 keys", "labels", "stringMap(key)", "get(key)", undefined],
  ["a value with `${NAME}`, against plain text", "url", "string(key)", "get(key)", undefined],
];

// Each contender gets a loop of its own, as it has in an application.
const loop = (reader, call, keys) =>
  new Function(
    "reader",
    "keys",
    `return () => { let last; for (const key of keys) last = reader.${call}; return last; }`,
  )(reader, keys);

export default async function run() {
  process.env.BENCH_HOST = "db.internal";
  const values = { name: "app", hosts: ["a", "b", "c"], url: "pg://db.internal/app" };
  const labels = PAIRS.map((pair) => pair.join(" = ")).join("\n");
  const text = SECTIONS.map(
    (name) =>
      `[${name}]\nname = app\nhosts = a, b, c\nurl = pg://\${BENCH_HOST}/app\n[${name}.labels]\n${labels}\n`,
  );
  const schemaOf = (entries) =>
    Object.fromEntries(entries.map(([name, value]) => [name, { default: value }]));
  const readers = {
    ours: new Config().loadStrings(text.join("")),
    convict: convict(
      structuredClone(bySection({ ...schemaOf(Object.entries(values)), labels: schemaOf(PAIRS) })),
    ),
    nconf: new nconf.Provider().defaults(bySection({ ...values, labels: Object.fromEntries(PAIRS) })),
  };
  const rows = [];
  for (const [work, name, ...calls] of ROWS) {
    const contenders = Object.entries(readers).flatMap(([who, reader], index) => {
      const keys = SECTIONS.map((section) => [section, name].join(who === "nconf" ? ":" : "."));
      return calls[index] ? [[who, loop(reader, calls[index], keys)]] : [];
    });
    for (const [, read] of contenders) assert.deepEqual(read(), contenders[0][1]());
    const { ours, ...peers } = await race(Object.fromEntries(contenders), 100);
    const [[peer, time]] = Object.entries(peers).sort(([, one], [, other]) => one - other);
    rows.push([work, duration(ours / SECTIONS.length), peer, times(time / ours)]);
  }
  table(["work", "ours", "peer", "speed against it"], rows);
}
