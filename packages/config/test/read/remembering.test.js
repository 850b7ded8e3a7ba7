import { expect, test } from "vitest";
import { folder, fresh, from } from "../setup.js";

const READS = {
  get: (config) => config.get("s.k"),
  int: (config) => config.int("s.k", -1),
  exists: (config) => config.exists("s.k"),
  strings: (config) => config.strings("s.k"),
  ints: (config) => config.ints("s.k"),
  stringMap: (config) => config.stringMap("s"),
  intMap: (config) => config.intMap("s"),
};
const readAll = (config) => Object.values(READS).map((read) => read(config));
const holding = (n) => [String(n), n, true, [String(n)], [n], { k: String(n) }, { k: n }];
const MISSING = [undefined, -1, false, [], [], {}, {}];

test("every read follows edits, loads, reloads and the environment", async () => {
  const env = { B: "4" };
  const path = folder({ "a.ini": "[s]\n" });
  const config = fresh({ env, parseVar: true }).loadFiles(path("a.ini"));
  const steps = [
    [() => {}, MISSING],
    [() => config.set("s.k", "1"), holding(1)],
    [() => config.revert(), MISSING],
    [() => [path.write("a.ini", "[s]\nk = 2"), config.reload()][1], holding(2)],
    [() => config.loadStrings("v = ${A|${B}}\n[s]\nk = %(v)s"), holding(4)],
    [() => Object.assign(env, { B: "5" }), holding(5)],
    [() => Object.assign(env, { A: "6" }), holding(6)],
    [() => delete env.A, holding(5)],
    [() => config.delete("s.k"), MISSING],
  ];
  for (const [change, expected] of steps) {
    await change();
    expect([readAll(config), readAll(config)]).toEqual([expected, expected]);
  }
});

test("results are copies, and a default or a separator is not cached", () => {
  const config = from("[s]\nk = a;b, c\n__proto__ = p\nat = 2020-01-01");
  config.strings("s.k").push("x");
  config.stringMap("s").k = "x";
  config.date("s.at").setFullYear(1999);
  config.get("s").k = "x";
  expect([config.strings("s.k", ";"), config.strings("s.k"), config.int("n", 1), config.int("n", 2)]).toEqual(
    [["a", "b, c"], ["a;b", "c"], 1, 2],
  );
  expect(Object.entries(config.stringMap("s")).slice(0, 2)).toEqual([
    ["k", "a;b, c"],
    ["__proto__", "p"],
  ]);
  expect([config.date("s.at").getUTCFullYear(), config.get("s").k]).toEqual([2020, "a;b, c"]);
});
