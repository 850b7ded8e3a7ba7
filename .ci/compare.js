// Checks that a refactoring has changed no result. It runs seeded random stacks of files, variables and edits on this
// checkout's build and on another's, and prints the shortest stacks that read differently.
// Usage: node .ci/compare.js OTHER_CHECKOUT [RUNS] [SEED]
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";

const [other, runs = "2000", seed = "1"] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const builds = [join(import.meta.dirname, ".."), resolve(other)].map(
  (checkout) => require(join(checkout, "packages/config/dist/index.cjs")).Config,
);

const pick = fc.constantFrom;
const name = pick("a", "a", "b", "b", "A", "c", "a.b", "a_b", "0", "1");
const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join("."));
const text = pick("1", "2", "x", "y", "", "p,q");
const scalar = fc.oneof(text, pick(1, true, null));
const { data } = fc.letrec((tie) => ({
  data: fc.dictionary(name, fc.oneof({ maxDepth: 2 }, scalar, tie("list"), tie("data")), {
    maxKeys: 2,
    noNullPrototype: true,
  }),
  list: fc.array(fc.oneof({ maxDepth: 1 }, scalar, tie("data")), { maxLength: 2 }),
}));
const value = fc.oneof(scalar, scalar, fc.array(text, { maxLength: 2 }), data);
const line = fc.oneof(
  fc.oneof(name, path, pick("DEFAULT", "Route")).map((section) => `[${section}]`),
  fc.tuple(name, pick("", "", "", "[]"), text).map(([key, list, each]) => `${key}${list} = ${each}`),
);
const variable = fc
  .array(pick("A", "B", "C", "_A", "_B", "0", "a"), { minLength: 1, maxLength: 3 })
  .map((words) => `P_${words.join("_")}`);
const call = (method, ...args) => fc.tuple(fc.constant(method), ...args);
const dialect = pick("default", "default", "python", "git", "systemd", "php");

const calls = fc.oneof(
  {
    weight: 3,
    arbitrary: call(
      "loadStrings",
      fc.array(line, { maxLength: 6 }).map((lines) => lines.join("\n")),
    ),
  },
  { weight: 2, arbitrary: call("loadData", data) },
  { weight: 4, arbitrary: call("set", path, value) },
  { weight: 2, arbitrary: call("delete", path) },
  { weight: 2, arbitrary: call("revert", fc.oneof(name, path)) },
  call(
    "set",
    fc.oneof(name, path).map((key) => `${key}[]`),
    fc.oneof(text, data),
  ),
  call("set", name, scalar, name),
  call("loadEnv", pick("P_"), fc.record({ typed: fc.boolean() })),
  call("loadOSEnvs", fc.dictionary(variable, path, { maxKeys: 2, noNullPrototype: true })),
  call("loadFlags", pick(["a.b"], ["a-b"]), pick(["--a.b=f"], ["--a-b=f"])),
  call("withOptions", fc.record({ dialect })),
  call(
    "define",
    fc.constant({ c: undefined }),
    variable.map((env) => ({ tags: { c: { env } } })),
  ),
  call("data"),
);
const stacks = fc.record({
  options: fc.record({
    ignoreCase: pick(false, false, true),
    subsections: pick(true, true, false),
    dialect,
    env: fc.dictionary(variable, pick("e", "7", "", '{"b":1}', "[3]"), { maxKeys: 4 }),
  }),
  calls: fc.array(calls, { maxLength: 10, size: "max" }),
});

const NAMES = ["a", "b", "A", "c", "0", "1", "a_b"];
const KEYS = [
  ...NAMES,
  ...NAMES.flatMap((first) => ["a", "b", "0"].map((last) => `${first}.${last}`)),
  "a.b.a",
  "a.0.b",
];
const GETTERS = ["get", "explain", "strings", "stringMap", "int"];

/** The result of every call of a stack, and then of every way to read it. */
function resultsOf(Config, { options, calls }) {
  const warnings = new Set();
  const config = new Config({ ...options, onWarning: (message) => warnings.add(message) });
  const reads = [
    ["data"],
    ["keys"],
    ["sections"],
    ["dump", "ini"],
    ["dump", "json"],
    ...KEYS.flatMap((key) => GETTERS.map((getter) => [getter, key])),
  ];
  const results = [...calls, ...reads].map(([method, ...args]) => {
    try {
      const result = config[method](...args);
      return `${method}(${JSON.stringify(args)}) = ${result === config || JSON.stringify(result)}`;
    } catch (error) {
      return `${method}(${JSON.stringify(args)}) throws ${error}`;
    }
  });
  return [...results, ...[...warnings].sort()];
}

const differs = (stack) => !isDeepStrictEqual(...builds.map((Config) => resultsOf(Config, stack)));

/** The stack without each call and variable that is not needed for a difference. */
function shortest(stack) {
  const { options, calls } = stack;
  const without = (name) => Object.fromEntries(Object.entries(options.env).filter(([each]) => each !== name));
  const shorter = [
    ...calls.map((_, index) => ({ options, calls: calls.toSpliced(index, 1) })),
    ...Object.keys(options.env).map((name) => ({ options: { ...options, env: without(name) }, calls })),
  ].find(differs);
  return shorter ? shortest(shorter) : stack;
}

const different = fc.sample(stacks, { numRuns: Number(runs), seed: Number(seed) }).filter(differs);
const examples = different
  .slice(0, 40)
  .map(shortest)
  .sort((one, other) => JSON.stringify(one).length - JSON.stringify(other).length);
for (const stack of examples.slice(0, Number(process.env.EXAMPLES ?? 5))) {
  const [ours, theirs] = builds.map((Config) => resultsOf(Config, stack));
  console.log(JSON.stringify(stack));
  console.log(
    inspect({
      ours: ours.find((each) => !theirs.includes(each)),
      theirs: theirs.find((each) => !ours.includes(each)),
    }),
  );
}
console.log(`${different.length} of ${runs} stacks read differently`);
process.exitCode = different.length > 0 ? 1 : 0;
