import { Config, ParseError } from "@ini/config";
import yaml from "@ini/config/yaml";
import { expect, test } from "vitest";
import { folder, thrown } from "../../../../testdata/sandbox.js";

function load(name, text, options) {
  const warnings = [];
  const config = new Config({ ...options, onWarning: (message) => warnings.push(message) }).addDriver(yaml);
  return { data: config.loadFiles(folder({ [name]: text })(name)).data(), warnings };
}

test.each([
  [
    ".shoprc",
    '// shop\n{"url": "a=b"}',
    ':2:1: this looks like JSON, not INI; name its format, as in loadFilesByFormat("json", path)',
  ],
  ["shop.conf", "db:\n  host: x\n", "looks like YAML"],
  ["shop", '[[source]]\nurl = "x"\n', "looks like TOML"],
  ["config.js", "module.exports = { a: 1 };", "looks like JavaScript"],
  ["web.config", '<?xml version="1.0"?>', "looks like XML"],
])("%s is not read as INI", (name, text, message) => {
  const error = thrown(() => load(name, text));
  expect(error).toBeInstanceOf(ParseError);
  expect(error.message).toContain(message);
});

test("a text that may be INI after all is read, with a warning", () => {
  expect(load("shop", 'l = ["a"]\n')).toEqual({
    data: { l: '["a"]' },
    warnings: [expect.stringContaining("looks like TOML")],
  });
});

test.each([
  ["shop.ini", 'l = ["a"]\n', { l: '["a"]' }],
  ["shop.conf", 'name = shop\nl = ["a"]\n', { name: "shop", l: '["a"]' }],
  ["shop.conf", "a: 1\n", { a: "1" }, { delimiter: ":" }],
  ["db.yml.example", "a: 1\n", { a: 1 }],
  ["app.json.sample", '{"a": 1}', { a: 1 }],
  ["my.cnf.dist", "[s]\nflag\n", { s: { flag: "true" } }],
  ["env.example", "export A=1\n", { A: "1" }],
])("%s with %j is read by its name", (name, text, data, options) => {
  expect(load(name, text, options)).toEqual({ data, warnings: [] });
});

test("a load names each foreign YAML tag once", () => {
  const { issues } = thrown(() => load("t.yaml", "a: !Ref x\nb: !Ref y\nc: !If [x]\n"));
  expect(issues.map(({ line, message }) => [line, /!\w+/.exec(message)[0]])).toEqual([
    [1, "!Ref"],
    [3, "!If"],
  ]);
});
