import { Config, mapOf, setting } from "@ini/config";
import hcl from "@ini/config/hcl";
import json5 from "@ini/config/json5";
import properties from "@ini/config/properties";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";
import dotenv from "@ini/dotenv";
import { decodeValue, parse, parseDocument, stringify } from "@ini/parser";
import { iniText, repeat } from "./inputs.js";
import { duration, heapHeld, table, times } from "./measure.js";

const SMALL = 5000;
const quiet = { onError: () => {}, onWarning: () => {} };
const fresh = (options) =>
  [hcl, json5, properties, toml, yaml].reduce(
    (config, driver) => config.addDriver(driver),
    new Config({ ...quiet, env: {}, ...options }),
  );
const keys = (n) => repeat(n, (index) => `k${index} = ${index}\n`);
const sections = (n) => repeat(n, (index) => `[s${index}]\n; c\nk = ${index}\n`);
const each = (n, step) => {
  for (let index = 0; index < n; index++) step(index);
};
const parsing = (make, options) => [make, (text) => parse(text, { ...quiet, ...options })];
const reading = (make, options) => [make, (text) => fresh(options).loadStrings(text).data()];
const looping = (make, step, options) => [
  make,
  (text, n) => {
    const config = fresh(options).loadStrings(text);
    each(n, (index) => step(config, index));
  },
];
const editing = (step) => [
  (n) => repeat(n, (index) => `; c\nk${index} = 1\n`),
  (text, n) => {
    const document = parseDocument(text);
    each(n, (index) => step(document, index));
    return document.toString();
  },
];

// Each case makes an input of size n, and does the work that is timed. Slow work is done a fixed share of n times.
const CASES = {
  parse: parsing((n) => iniText(n * 35)),
  "parse, CR line ends": parsing((n) => keys(n).replaceAll("\n", "\r")),
  "parse, one long line": parsing((n) => `a = ${repeat(n * 5, () => `x "y ; z" \\" '`)}`),
  "parse, one line of escaped quotes": parsing((n) => `a = "${repeat(n * 5, () => '\\";')}`),
  "parse, one line of headers": parsing((n) => repeat(n, () => "[a] "), { dialect: "git" }),
  "parse, one line of comments": parsing((n) => repeat(n * 5, () => "/* c */ ")),
  "parse, indented continuations": parsing((n) => `a =\n${repeat(n * 5, () => "  x\n")}`),
  "parse, backslash continuations": parsing((n) => `a = ${repeat(n * 5, () => "x \\\n")}`),
  "parse, bad lines": parsing((n) => repeat(n, () => "bad\n[x\n/*\n")),
  "parse, blank lines in python": parsing((n) => `a = 1${repeat(n * 5, () => "\n\n# c")}`, {
    dialect: "python",
  }),
  stringify: [(n) => parse(keys(n)), (data) => stringify(data)],
  "decodeValue, a long list": [(n) => repeat(n, () => "1h30m,"), (text) => decodeValue(text, "duration[]")],
  "document, many sets": editing((document, index) =>
    document.set("", `k${index}`, 2).set("new", `k${index}`, 2).set(`s${index}`, "k", 2),
  ),
  "document, many deletes": editing((document, index) => document.delete("", `k${index}`)),
  "unclosed placeholders": reading((n) => `a = ${repeat(n * 5, () => "${A|$<B|%(c")}`, { parseVar: true }),
  references: reading((n) => `a = x\n${repeat(n, (index) => `k${index} = %(a)s\${B|}\n`)}`, {
    parseVar: true,
  }),
  "set then get": looping(keys, (config, index) => config.set(`k${index}`, 1).int(`k${index}`)),
  "set of new keys, and misses": looping(keys, (config, index) =>
    config.set(`n${index}`, 1).string(`miss${index}`),
  ),
  delete: looping(sections, (config, index) => config.delete(`s${index}`)),
  "stringMap per section": looping(sections, (config, index) => config.stringMap(`s${index}`)),
  "mapStruct per section": looping(sections, (config, index) =>
    config.mapStruct(`s${index}`, { K: 0 }, { strict: true }),
  ),
  "explain per key": looping(keys, (config, index) => config.explain(`k${index}`)),
  "many loads": looping(
    () => "",
    (config, index) => config.loadStrings(`k${index} = 1`),
  ),
  appends: [
    () => undefined,
    (_, n) => {
      const config = fresh().loadData({ list: [] });
      each(n / 5, (index) => config.set("list[]", index));
      return config.get("list");
    },
  ],
  "loads after a define": [
    () => undefined,
    (_, n) => {
      const config = fresh({ env: { PORT: "1" } });
      config.define({ port: setting("port", { env: "PORT" }) });
      each(n / 10, (index) => config.loadStrings(`k${index} = 1`));
    },
  ],
  "sets, then a revert of each": [
    keys,
    (text, n) => {
      const config = fresh().loadStrings(text);
      each(n, (index) => config.set(index % 2 ? `k${index}` : `new.k${index}`, 1));
      each(n, (index) => config.revert(index % 2 ? `k${index}` : `new.k${index}`));
      return config.get("k1");
    },
  ],
  "set and revert in turn": looping(keys, (config, index) =>
    config.set(`k${index}`, 1).revert(`k${index}`).int("k0"),
  ),
  "a redacted explain of each setting": [
    () => undefined,
    (_, n) => {
      const names = Array.from({ length: n / 20 }, (_, index) => `s${index}`);
      const fields = names.map((name, index) => [
        name,
        setting("string", { env: name, secret: index % 2 === 0 }),
      ]);
      const settings = fresh({
        env: Object.fromEntries(names.map((name) => [name, `value of ${name}`])),
      }).define(Object.fromEntries(fields));
      for (const name of names) settings.explain(name, { redact: true });
    },
  ],
  "a define of many fields, beside as many unknown keys": [
    keys,
    (text, n) => {
      const fields = Array.from({ length: n / 2 }, (_, index) => [
        `field${index}`,
        setting("int", { default: 1 }),
      ]);
      return fresh().loadStrings(text).define(Object.fromEntries(fields));
    },
  ],
  "a define of many groups and a map's items, from variables": [
    () => undefined,
    (_, n) => {
      const names = Array.from({ length: n / 10 }, (_, index) => `g${index}`);
      const env = Object.fromEntries(
        names.flatMap((name) => [
          [`A_${name}_URL`, "u"],
          [`A_ITEMS_${name}_URL`, "u"],
        ]),
      );
      const groups = Object.fromEntries(
        names.map((name) => [name, setting({ url: "" }, { optional: true })]),
      );
      return fresh({ env })
        .loadEnv("A_")
        .define({ ...groups, items: setting(mapOf({ url: "" })) });
    },
  ],
  "a BindError for every key": [
    keys,
    (text, n) => {
      const target = Object.fromEntries(Array.from({ length: n }, (_, index) => [`x${index}`, 0]));
      const tags = Object.fromEntries(Object.keys(target).map((name) => [name, { required: true }]));
      try {
        return fresh().loadStrings(text).decode(target, { tags, strict: true });
      } catch (error) {
        return error.issues.length;
      }
    },
  ],
  loadEnv: [
    keys,
    (text, n) =>
      fresh({ env: Object.fromEntries(Array.from({ length: n }, (_, index) => [`A_K${index}`, "1"])) })
        .loadStrings(text)
        .loadEnv("A_"),
  ],
  reload: [keys, (text) => fresh().loadStrings(text).reload()],
  "dotenv.parse": [
    (n) => repeat(n, (index) => `K${index}="\${A|x}"\n\n\nbad\n`),
    (text) => dotenv.parse(text, { ...quiet, expand: true }),
  ],
  ...Object.fromEntries(
    ["ini", "json", "json5", "yaml", "toml", "properties", "hcl"].map((format) => [
      `${format}, dump and load`,
      [
        (n) => fresh().loadData(parse(keys(n) + sections(n / 5))),
        (config) => fresh().loadSources(format, config.dump(format)).data(),
      ],
    ]),
  ),
};

async function fastest([make, work], n) {
  const input = make(n);
  let best = Infinity;
  for (let run = 0; run < 3; run++) {
    gc();
    const start = performance.now();
    await work(input, n);
    best = Math.min(best, performance.now() - start);
  }
  return best * 1e6;
}

export default async function run({ only = "" }) {
  const rows = [];
  for (const [name, test] of Object.entries(CASES)) {
    if (!new RegExp(only).test(name)) continue;
    await fastest(test, SMALL);
    const [small, large] = [await fastest(test, SMALL), await fastest(test, SMALL * 10)];
    rows.push([name, duration(small), duration(large), times(large / small)]);
  }
  table(["work", "n = 5,000", "n = 50,000", "ratio"], rows);
  const config = fresh().loadStrings(keys(10));
  const growth = (step) => `${Math.round(heapHeld(() => each(1e6, step)) / 1e3)} KB`;
  table(
    ["a million times", "heap growth"],
    [
      ["set of one key", growth((index) => config.set("k1", index))],
      ["look-up of a new missing key", growth((index) => config.string(`miss${index}`))],
    ],
  );
}
