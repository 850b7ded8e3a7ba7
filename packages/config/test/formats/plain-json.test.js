import { Config } from "@ini/config";
import fc from "fast-check";
import { expect, test } from "vitest";

const NAMES = [
  "a",
  "A",
  "b",
  "a.b",
  "b.0",
  "c",
  "d",
  "",
  "7",
  "2fa",
  "__proto__",
  "DEFAULT",
  'q\\":',
  "\\u0061",
];
const NUMBERS = ["0", "-0", "12", "1.10", "1e3", "-2.5E-3", "1e999", "9007199254740993"];
const WORDS = ["true", "false", "null", '""', '"\\\\"', '"\\": 1.0, [{"', '"é\u2028"', '"%(a)s"'];

const OPTIONS = fc.constantFrom({}, {}, { ignoreCase: true }, { sectionSep: "/" });

const blank = fc.constantFrom("", "", " ", "\t", "\n", "\r\n", "\r");
const padded = (inner) => fc.tuple(blank, inner, blank).map((parts) => parts.join(""));
const several = (item) => fc.array(item, { maxLength: 4 });
// Most texts must avoid whatever sends them to the slow path.
const scalar = fc.oneof(
  { arbitrary: fc.constantFrom("1", "0.5", '"x"', "null"), weight: 5 },
  { arbitrary: fc.constantFrom(...NUMBERS, ...WORDS), weight: 1 },
);
const { map } = fc.letrec((tie) => ({
  value: padded(fc.oneof({ maxDepth: 4 }, scalar, tie("map"), tie("list"))),
  list: several(tie("value")).map((items) => `[${items}]`),
  map: several(fc.tuple(padded(fc.constantFrom(...NAMES).map((name) => `"${name}"`)), tie("value"))).map(
    (pairs) => `{${pairs.map((pair) => pair.join(":"))}}`,
  ),
}));

function attempt(read) {
  try {
    return read();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

function pathsIn(data, path = []) {
  if (typeof data !== "object" || data === null) return [path];
  return [path, ...Object.entries(data).flatMap(([name, item]) => pathsIn(item, [...path, name]))];
}

/** Everything observable about some loaded texts, in key order. */
function seen(texts, options) {
  return attempt(() => {
    const warnings = [];
    const config = new Config({
      ...options,
      onWarning: (warning) => warnings.push(warning),
    });
    for (const text of texts) config.loadSources("json", text);
    const early = [...warnings];
    const reads = pathsIn(config.data()).map((path) => [
      path,
      ...["get", "string", "strings", "explain"].map((call) => attempt(() => config[call](path))),
    ]);
    return { early, warnings, reads, dump: attempt(() => config.dump("ini")) };
  });
}

// A comment at the end moves no line, and forces the slow path, since `JSON.parse` rejects it.
const commented = (text) => `${text}// end`;

test("strict JSON reads as it does with a comment", () => {
  fc.assert(
    fc.property(fc.array(padded(map), { minLength: 1, maxLength: 3 }), OPTIONS, (texts, options) => {
      expect(seen(texts, options)).toEqual(seen(texts.map(commented), options));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("a value has its line and its digits", () => {
  const config = new Config().loadSources("json", '{\r\n"a": [\n1,\r1.10]}');
  expect(config.string("a.1")).toBe("1.10");
  expect(config.explain("a.1").line).toBe(4);
});

test.each([
  ["maps", (depth) => `${'{"a":\n'.repeat(depth)}1${"}".repeat(depth)}`],
  ["lists", (depth) => `{"a":${"[\n".repeat(depth)}${"]".repeat(depth)}}`],
  ["dotted names", (depth) => `{\n"${"a.".repeat(depth - 1)}a":1}`],
])("%s have one limit of depth, with or without a comment", (_, nest) => {
  const load = (text) => attempt(() => new Config().loadSources("json", text).exists("b"));
  expect(load(nest(256))).toBe(false);
  expect(load(nest(257))).toMatch(/^LimitError/);
  for (const depth of [256, 257, 20_000]) expect(load(nest(depth))).toBe(load(commented(nest(depth))));
});
