import { parse, parseDocument, stringify } from "@ini/parser";
import { expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from } from "./setup.js";

test.each([
  [
    "a misspelled option",
    (c) => c.withOptions({ ignorecase: true }),
    /no option "ignorecase"; did you mean "ignoreCase"/,
  ],
  [
    "a string for a boolean option",
    (c) => c.withOptions({ readonly: "false" }),
    /readonly of Config is a boolean, not a string/,
  ],
  ["an unknown option", (c) => c.withOptions({ noDefSection: true }), /no option "noDefSection"/],
  ["loadEnv without a prefix", (c) => c.loadEnv(), /needs a prefix/],
  ["loadExistsByFormat without a format", (c) => c.loadExistsByFormat("app.ini"), /takes a format first/],
  ["loadSources without a format", (c) => c.loadSources("a = 1"), /takes a format first/],
  [
    "loadFromDir on a folder without INI files",
    (c) => c.loadFromDir(folder({ "a.yaml": "" })()),
    /no ini files.*a\.yaml/,
  ],
  [
    "an extra argument to loadFromDir",
    (c) => c.loadFromDir(folder()(), "ini", { dataKey: "x" }),
    /write loadFromDir\(dir, format\?\)/,
  ],
  [
    "an extra argument to writeToFile",
    (c) => c.writeToFile(folder()("a"), "yaml"),
    /write writeToFile\(path\)/,
  ],
  ["an extra argument to delete", (c) => c.delete("k", "section"), /write delete\(key\)/],
  ["a default passed to mustInt", (c) => c.mustInt("a", 5), /write mustInt\(key\)/],
  ["a list as the separator of strings", (c) => c.strings("a", ["x"]), /separator/],
  ["a string as the default of bool", (c) => c.bool("no", "false"), /default of bool is text/],
  ["a class as a field's default", (c) => c.decode({ a: Number }), /holds a class/],
  ["a type name as a whole tag", (c) => c.decode({ a: 0 }, { tags: { a: "duration" } }), /type: "duration"/],
  ["a boolean as the options of explain", (c) => c.explain("a", true), /options as an object/],
  ["a misspelled option of dump", (c) => c.dump("ini", { redacted: true }), /did you mean "redact"/],
  [
    "a misspelled option of dumpTo",
    (c) => c.dumpTo({ write() {} }, "ini", { redacted: true }),
    /did you mean "redact"/,
  ],
  ["an unknown option of reload", (c) => c.reload({ schema: z.object({}) }), /no option "schema"/],
])("%s warns once", async (_name, call, message) => {
  const config = from("a = 1");
  await call(config);
  expect(config.warnings).toEqual([expect.stringMatching(message)]);
});

test.each([
  ["a string for maxBytes", (c) => c.withOptions({ maxBytes: "1kb" }), /maxBytes of Config is a number/],
  [
    "an array passed to loadExists",
    (c) => c.loadExists(["a.ini"]),
    /loadExists\(\.\.\.path\), but got an array/,
  ],
  [
    "an options object passed to loadFiles",
    (c) => c.loadFiles("a.ini", { dialect: "git" }),
    /but got an object/,
  ],
  ["a prefix passed to loadOSEnvs", (c) => c.loadOSEnvs("APP_"), /loadOSEnvs\(keysByVariable\)/],
  ["a string passed to loadFlags", (c) => c.loadFlags("port"), /loadFlags\(flags, argv\?\)/],
  ["a flag declared with a value", (c) => c.loadFlags(["port=80"]), /key:type/],
  [
    "dump with options in place of the format",
    (c) => c.dump({ redact: true }),
    /dump\(format\?, options\?\)/,
  ],
  ["onChange without a key", (c) => c.onChange(() => {}), /onChange\(key, listener\)/],
  ["on without a listener", (c) => c.on("set.value"), /on\(event, listener\)/],
  ["a boolean for validate", (c) => c.watch({ validate: true }), /function or a Standard Schema/],
])("%s is a TypeError", async (_name, call, message) => {
  const error = await (async () => call(fresh()))().catch((error) => error);
  expect([error.constructor, error.message]).toEqual([TypeError, expect.stringMatching(message)]);
});

test("the parser's calls warn too", () => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  parse("", { dialekt: "git", onWarning });
  stringify({}, { whitespace: true, onWarning });
  parseDocument("", { onWarning }).set("s", "k", 1, "a comment");
  expect(warnings).toEqual(
    [/did you mean "dialect"/, /no option "whitespace"/, /write \{ comment/].map((each) =>
      expect.stringMatching(each),
    ),
  );
});

test("an unusual call with a clear meaning works, without a warning", () => {
  const config = fresh({ env: { PORT: "1" } })
    .loadExists("")
    .loadOSEnvs(["PORT"])
    .loadData({ p: { c: ["a", "b"] } });
  config.set("p.c[0]", "A").set("p.c[2]", "C").set("fresh[0]", "x").loadStrings("k[1] = 1").set("k[1]", 2);
  expect([
    config.get("p.c[1]"),
    config.delete("p.c[1]"),
    ["port", "no"].filter(config.exists, config),
  ]).toEqual(["b", true, ["port"]]);
  expect([config.data(), config.warnings]).toEqual([
    { port: "1", p: { c: ["A", "C"] }, fresh: ["x"], "k[1]": 2 },
    [],
  ]);
});
