import { parse, parseDocument, stringify } from "@ini/parser";
import { expect, test } from "vitest";
import { z } from "zod";
import { folder, fresh, from } from "./setup.js";

test.each([
  [(c) => c.withOptions({ ignorecase: true }), /no option "ignorecase"; did you mean "ignoreCase"/],
  [(c) => c.withOptions({ readonly: "false" }), /readonly of Config is a boolean, not a string/],
  [(c) => c.withOptions({ noDefSection: true }), /no option "noDefSection"/],
  [(c) => c.loadEnv(), /needs a prefix/],
  [(c) => c.loadExistsByFormat("app.ini"), /takes a format first/],
  [(c) => c.loadSources("a = 1"), /takes a format first/],
  [(c) => c.loadFromDir(folder({ "a.yaml": "" })()), /no ini files.*a\.yaml/],
  [(c) => c.loadFromDir(folder()(), "ini", { dataKey: "x" }), /write loadFromDir\(dir, format\?\)/],
  [(c) => c.writeToFile(folder()("a"), "yaml"), /write writeToFile\(path\)/],
  [(c) => c.delete("k", "section"), /write delete\(key\)/],
  [(c) => c.mustInt("a", 5), /write mustInt\(key\)/],
  [(c) => c.strings("a", ["x"]), /separator/],
  [(c) => c.bool("no", "false"), /default of bool is text/],
  [(c) => c.decode({ a: Number }), /holds a class/],
  [(c) => c.decode({ a: 0 }, { tags: { a: "duration" } }), /type: "duration"/],
  [(c) => c.explain("a", true), /options as an object/],
  [(c) => c.dump("ini", { redacted: true }), /did you mean "redact"/],
  [(c) => c.dumpTo({ write() {} }, "ini", { redacted: true }), /did you mean "redact"/],
  [(c) => c.reload({ schema: z.object({}) }), /no option "schema"/],
])("%s warns once", async (call, message) => {
  const config = from("a = 1");
  await call(config);
  expect(config.warnings).toEqual([expect.stringMatching(message)]);
});

test.each([
  [(c) => c.withOptions({ maxBytes: "1kb" }), /maxBytes of Config is a number/],
  [(c) => c.loadExists(["a.ini"]), /loadExists\(\.\.\.path\), but got an array/],
  [(c) => c.loadFiles("a.ini", { dialect: "git" }), /but got an object/],
  [(c) => c.loadOSEnvs("APP_"), /loadOSEnvs\(keysByVariable\)/],
  [(c) => c.loadFlags("port"), /loadFlags\(flags, argv\?\)/],
  [(c) => c.loadFlags(["port=80"]), /key:type/],
  [(c) => c.dump({ redact: true }), /dump\(format\?, options\?\)/],
  [(c) => c.onChange(() => {}), /onChange\(key, listener\)/],
  [(c) => c.on("set.value"), /on\(event, listener\)/],
  [(c) => c.watch({ validate: true }), /function or a Standard Schema/],
])("%s is a TypeError", async (call, message) => {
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

test("what is plainly meant is obeyed, without a warning", () => {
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
