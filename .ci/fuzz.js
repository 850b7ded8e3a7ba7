// Feeds mutated text to the parsers that are ours, and fails on a foreign error, a hang or a broken round trip.
// Usage: pnpm fuzz [SECONDS] [SEED]
import assert from "node:assert/strict";
import { Script } from "node:vm";
import { Config, IniError } from "@ini/config";
import hcl from "@ini/config/hcl";
import dotenv from "@ini/dotenv";
import { decodeValue, parse, parseDocument, stringify } from "@ini/parser";
import { DIALECTS } from "../packages/parser/test/arbitraries.js";

const [seconds = 10, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
const HANG_MS = 5000;

let state = seed || 1;
const below = (limit) => {
  state = (state * 48_271) % 2_147_483_647;
  return state % limit;
};
const pick = (items) => items[below(items.length)];

const PIECES = [
  ..." \t\n\n\r=:;#\"'\\[]{}<>()$%|?!*/.,-+_0a\u00a0\ufeff\u2028é😀\ud800",
  '"""',
  "'''",
  "/*",
  "*/",
  "[]",
  "${",
  "$<",
  "%(",
  ")s",
  ":-",
  "\r\n",
  "\n  ",
  "<<-E\n",
  "__proto__",
  "constructor",
  "!include ",
  "9".repeat(20),
];

function mutate(sample) {
  let text = sample;
  for (let edits = 1 + below(5); edits > 0; edits--) {
    const at = below(text.length + 1);
    const from = below(text.length + 1);
    const insert = pick([
      () => pick(PIECES),
      () => pick(PIECES),
      () => "",
      () => text.slice(from, from + below(12)),
      () => pick(PIECES).repeat(below(40)),
    ])();
    text = text.slice(0, at) + insert + text.slice(at + pick([0, 0, 1, below(30)]));
  }
  return text;
}

const INI = [
  'a = 1 ; c\n[s]\nb = "x" # c\nt[] = 1\nt[] = 2\nm = x \\\n  y\n/* c */\n[s.u]\nq = """\nz\n"""\n',
  '[a "B"] k = "x\\n" y\\\n z\n\tflag\n[DEFAULT]\nl:\n  1\n\n  2\n',
  "[s]\na=1\na=2\nb.c=3\n",
];
const quiet = { onWarning: () => {} };
const config = (options) => new Config({ ...quiet, env: { A: "a" }, ...options }).addDriver(hcl);

const TARGETS = {
  ini: [
    INI,
    (text) => {
      const options = { ...quiet, dialect: pick(DIALECTS), onError: () => {}, include: () => undefined };
      assert.equal(parseDocument(text, options).toString(), text);
      const data = parse(text, options);
      const again = parse(stringify(data, options), options);
      assert.deepEqual({ __default: {}, ...again }, { __default: {}, ...data });
    },
  ],
  edit: [
    INI,
    (text) => {
      const options = { ...quiet, dialect: pick(DIALECTS), include: () => undefined };
      const before = parse(text, options);
      const section = pick([...Object.keys(before), "new"]);
      const own = Object.hasOwn(before, section) ? before[section] : {};
      const [key, value] = [pick([...Object.keys(own), "k"]), mutate("v")];
      const document = parseDocument(text, options).set(section, key, value, { comment: mutate("c") });
      assert.deepEqual(parse(document.toString(), options), {
        ...before,
        [section]: { ...own, [key]: value },
      });
    },
  ],
  dump: [
    INI,
    (text) => {
      const options = { dialect: pick(DIALECTS), include: () => undefined, parseVar: below(2) === 0 };
      const loaded = config(options)
        .loadStrings(text, pick(INI.slice(2)))
        .set("s.k", mutate("${A}%"));
      const values = (of) => Object.fromEntries(of.keys().map((key) => [key, of.get(key)]));
      assert.deepEqual(values(config(options).loadStrings(loaded.dump())), values(loaded));
    },
  ],
  bytes: [
    INI,
    (text) => {
      const bytes = Buffer.from(text, pick(["utf8", "utf16le", "latin1"])).subarray(below(2));
      assert.deepEqual(Buffer.from(parseDocument(bytes, { ...quiet, onError: () => {} }).toBytes()), bytes);
    },
  ],
  hcl: [
    ['a = [1, "x\\n", { k = true }] # c\nb "l" {\n  c = <<-E\n  x\n  E\n}\nb "l" {}\n'],
    (text) => {
      const loaded = config({ parseEnv: false }).loadSources("hcl", text);
      assert.deepEqual(
        config({ parseEnv: false }).loadSources("hcl", loaded.dump("hcl")).keys().sort(),
        loaded.keys().sort(),
      );
    },
  ],
  placeholders: [
    ["${A|${B:-x}} $<B|y> $${A} %(a)s %(v)s %% ${B|?why}"],
    (text) => {
      const literal = config({ parseVar: true }).set("v", text);
      assert.equal(config({ parseVar: true }).loadSources("json", literal.dump("json")).get("v"), text);
      config({ parseVar: true }).loadData({ a: "1", v: text }).data();
    },
  ],
  values: [
    [
      "-1_000",
      "0x1F",
      "1.5e3",
      "1h30m",
      "on",
      "2024-03-09T15:04:05.1+01:00",
      "Sat, 09 Mar 24 15:04 GMT",
      "1, 2",
    ],
    (text) => {
      const value = decodeValue(
        text,
        pick(["int", "uint8", "int64", "float", "bool", "duration", "date", "int[]"]),
      );
      assert(Array.isArray(value) || Number.isFinite(Number(value)));
    },
  ],
  dotenv: [
    ["A=1 # c\nexport B=\"x\n${A|y}\"\nC: 'z'\n"],
    (text) => dotenv.parse(text, { ...quiet, expand: true, env: {} }),
  ],
};

const counts = { read: 0, refused: 0 };
let current;
globalThis.batch = () => {
  for (let run = 0; run < 200; run++) {
    const [name, [samples, check]] = pick(Object.entries(TARGETS));
    current = { name, text: mutate(pick(samples)) };
    try {
      check(current.text);
      counts.read++;
    } catch (error) {
      if (!(error instanceof IniError)) throw error;
      counts.refused++;
    }
  }
};

try {
  const script = new Script("batch()");
  for (const end = Date.now() + seconds * 1000; Date.now() < end; )
    script.runInThisContext({ timeout: HANG_MS });
  console.log(
    `fuzz, seed ${seed}: ${counts.read} inputs read, ${counts.refused} refused with our own errors`,
  );
} catch (error) {
  console.error(`fuzz, seed ${seed}: failed on ${JSON.stringify(current)}\n`, error.stack);
  process.exitCode = 1;
}
