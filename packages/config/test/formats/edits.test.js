import hcl from "@ini/config/hcl";
import json5 from "@ini/config/json5";
import properties from "@ini/config/properties";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";
import { describe, expect, test } from "vitest";
import { del, folder, fresh, saved, set } from "../setup.js";

const DRIVERS = { hcl, json5, properties, toml, yaml };
const NESTED = ["json", "json5", "yaml", "toml", "hcl"];

/** Each format's text for these lines, of which each is a key with its value, and perhaps a comment above it. */
function fileOf(format, lines) {
  const isJson = format.startsWith("json");
  const sign = { yaml: ": ", toml: " = ", hcl: " = " }[format] ?? "=";
  const texts = lines.map(([key, value], index) => {
    if (key === "#") return `# ${value}\n`;
    if (!isJson) return `${key}${sign}${value}\n`;
    const isLast = lines.slice(index + 1).every(([next]) => next === "#");
    return `"${key}": ${value}${isLast ? "" : ","}\n`;
  });
  return isJson ? `{\n${texts.join("").replaceAll("#", "//")}}\n` : texts.join("");
}

describe.each([...NESTED, "properties", "env"])("keys in %s", (format) => {
  const [a, b, c, note] = [
    ["a", 1],
    ["b", 2],
    ["c", 3],
    ["#", "note"],
  ];

  describe.each(["\n", "\r\n", "\r"])("with lines that end in %j", (lineBreak) => {
    test.each([
      ["a value is replaced", [a, note, b], set("b", 5), [a, note, ["b", 5]]],
      ["a new key comes last", [note, a, b], set("c", 3), [note, a, b, c]],
      ["the first key goes", [a, b, c], del("a"), [b, c]],
      ["the last key goes", [a, b, c], del("c"), [a, b]],
      ["the comment above a key stays", [a, note, b, c], del("b"), [a, note, c]],
      ["one key goes as another comes", [a, b], (config) => config.set("c", 3).delete("b"), [a, c]],
    ])("%s", (_, before, edit, after) => {
      const textOf = (lines) => fileOf(format, lines).replaceAll("\n", lineBreak);
      expect(saved(format, textOf(before), edit)).toBe(textOf(after));
    });
  });

  test("a last line without a line break gets none", () => {
    expect(saved(format, fileOf(format, [a]).trimEnd(), set("a", 2))).toBe(
      fileOf(format, [["a", 2]]).trimEnd(),
    );
  });
});

describe.each(NESTED)("a list in %s", (format) => {
  test.each([
    ["[1, 2]", [0, 1, 2, 3], "[0, 1, 2, 3]"],
    ["[1,2]", [1, 2, 3], "[1,2,3]"],
    ["[ 1, 2, 3 ]", [2], "[ 2 ]"],
    ["[1, 2,]", [1], "[1,]"],
    ["[\n # about one\n 1 ]", [0, 1], "[\n 0,\n # about one\n 1 ]"],
    ["[\n # about one\n 1\n ]", [0, 1], "[\n 0,\n # about one\n 1\n ]"],
    ["[\n 1 # one\n ]", [1, 2], "[\n 1, # one\n 2\n ]"],
    ["[\n 1,\n ]", [1, 2], "[\n 1,\n 2,\n ]"],
    ["[\n 1,\n 2]", [1, 2, 3], "[\n 1,\n 2,\n 3]"],
    ["[\n 1, 2 # two\n ]", [1, 2, 3], "[\n 1, 2, # two\n 3\n ]"],
    ["[1, # one\n 2]", [1, 5, 2], "[1, # one\n 5,\n 2]"],
    ["[\n 1, # one\n # above\n 2 # two\n ]", [1], "[\n 1 # one\n # above\n ]"],
    ["[ 1\n , 2 # two\n ]", [1, 2, 3], "[ 1\n , 2 # two\n , 3\n ]"],
    ["[ 1\n , 2\n , 3\n ]", [2, 3], "[ 2\n , 3\n ]"],
    ["[ 1\n , 2\n , 3\n ]", [1, 2], "[ 1\n , 2\n ]"],
    ["[ 1\n , # two\n 2\n ]", [2], "[\n  # two\n 2\n ]"],
  ])("%j keeps its layout when set to %j", (before, items, after) => {
    expect(saved(format, fileOf(format, [["a", before]]), set("a", items))).toBe(
      fileOf(format, [["a", after]]),
    );
  });
});

test("a YAML item that starts with slashes is no comment", () => {
  expect(yaml.edit("a: [\n 1, //host\n ]\n", [{ kind: "remove", path: ["a", 0] }])).toBe(
    "a: [\n //host\n ]\n",
  );
});

describe.each(Object.entries(DRIVERS))("a change's text in %s", (format, driver) => {
  test.each([
    ["3.10", "3.10"],
    ["3.20", "3.1"],
    ["3.1, 4", "3.1"],
  ])("%j for 3.1 is written as %j", (text, written) => {
    const changes = ["a", "b"].map((key) => ({ kind: "set", path: [key], value: 3.1, text }));
    const after = fileOf(format, [
      ["a", written],
      ["b", written],
    ]);
    expect(driver.edit(fileOf(format, [["a", 1]]), changes)).toBe(after);
  });

  test("it is kept in a file that has only a comment", () => {
    const comment = format === "json5" ? "// note\n" : "# note\n";
    expect(driver.edit(comment, [{ kind: "set", path: ["a"], value: 3.1, text: "3.10" }])).toMatch(
      / 3\.10\n/,
    );
  });
});

test("a driver gets a text only for a value that has one, also inside a new list", () => {
  let given;
  const edit = (_, changes) => {
    given = changes;
    return '{"a": 3.10, "b": 2, "c": [1, 3.10]}';
  };
  const path = folder({ "a.own": '{"a": 1}' })("a.own");
  fresh({ spellingOf: (_, value) => (value === 3.1 ? "3.10" : undefined) })
    .addDriver({ name: "own", extensions: ["own"], decode: (text) => JSON.parse(text), edit })
    .loadFiles(path)
    .set("a", 3.1)
    .set("b", 2)
    .set("c", [1, 3.1])
    .save(path);
  expect(given).toStrictEqual([
    { kind: "set", path: ["a"], value: 3.1, text: "3.10" },
    { kind: "set", path: ["b"], value: 2 },
    { kind: "set", path: ["c"], value: [1, 3.1] },
    { kind: "set", path: ["c", 1], value: 3.1, text: "3.10" },
  ]);
});

test.each([
  ["log.org=WARN\n", ["log", "org", "sql"], "log.org=WARN\nlog.org.sql=x\n"],
  ["log.org=WARN\n", ["log", "org.sql"], "log.org=WARN\nlog.org.sql=x\n"],
  ["log.a=1\n", ["log"], "log.a=1\nlog=x\n"],
])("the keys of properties are unrelated: in %j, %j is set", (before, path, after) => {
  expect(properties.edit(before, [{ kind: "set", path, value: "x" }])).toBe(after);
});
