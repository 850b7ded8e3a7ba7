import { expect, test } from "vitest";
import { folder, fresh } from "../setup.js";

test.each([
  ["yaml", "a:\n\tb: 1\n", /tab/i],
  ["yaml", "a:\n  b: 1\n\tc: 2\n", /tab/i],
  ["yaml", "a:\n\t- 1\n", /tab/i],
  ["json", '{"a": NaN}', /JSON has no NaN/],
  ["json", '{"a": [1,\n  -Infinity]}', /JSON has no NaN or Infinity/],
])("the error for %s %j names its cause", (format, text, message) => {
  expect(() => fresh().loadSources(format, text)).toThrow(message);
});

test("the underscores of a TOML number are not in its text", () => {
  const config = fresh().loadSources("toml", "a = 10_000\n");
  expect([config.string("a"), config.dump("ini"), config.dump("toml")]).toEqual([
    "10000",
    "a = 10000\n",
    "a = 10_000\n",
  ]);
});

test("loadFromDir warns if no file has the format's extension", () => {
  const warnings = [];
  fresh({ onWarning: (message) => warnings.push(message) }).loadFromDir(folder({ "db.txt": "a = 1" })());
  expect(warnings).toEqual([expect.stringContaining("end its name in .ini")]);
});

test("a percent-encoded $ref is followed", () => {
  const json = {
    type: "object",
    properties: { db: { $ref: "#/$defs/My%20Db" } },
    $defs: { "My Db": { type: "object", properties: { port: { type: "number" } } } },
  };
  const schema = {
    "~standard": { vendor: "other", validate: (value) => ({ value }), jsonSchema: { input: () => json } },
  };
  expect(fresh().loadStrings("[db]\nport = 1").decode(schema)).toEqual({ db: { port: 1 } });
});
