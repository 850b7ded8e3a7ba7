import { Config } from "@ini/config";
import hcl from "@ini/config/hcl";
import json5 from "@ini/config/json5";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

function load(format, text) {
  return new Config()
    .addDriver(yaml)
    .addDriver(toml)
    .addDriver(json5)
    .addDriver(hcl)
    .loadSources(format, text);
}

const JSON_NUMBER = /^-?(0|[1-9]\d{0,8})(\.\d{1,22})?([eE][+-]?\d{1,2})?$/;

// Each file holds the numbers a, b and c at the paths that `paths` lists, among text that only looks like them.
const FORMATS = {
  json: {
    numbers: [JSON_NUMBER],
    write: (a, b, c) =>
      `{"s": "${a}", /* ${b} */ "a": ${a}, "l": [${b},[${c}]], "m": {"x": 1.50, "x": ${c}}}`,
    paths: { a: 0, "l.0": 1, "l.1.0": 2, "m.x": 2 },
  },
  json5: {
    numbers: [JSON_NUMBER, /^[+-]?\.\d{1,4}$/, /^\+[1-9]\d{0,3}\.?$/, /^0[xX][\da-fA-F]{1,8}$/],
    write: (a, b, c) => `{s: '${a}', // it's ${b}\n é1e5:${a}, l: [${b}/**/,[${c},]], m: {x: 1.50, x: ${c}}}`,
    paths: { é1e5: 0, "l.0": 1, "l.1.0": 2, "m.x": 2 },
  },
  yaml: {
    numbers: [JSON_NUMBER, /^[+0]\d{1,12}$/, /^\.\d{1,4}$/, /^0x[\da-fA-F]{1,8}$/, /^0o[0-7]{1,4}$/],
    write: (a, b, c) =>
      [
        `s: "${a}"`,
        `a: &a ${a} # ${b}`,
        `l:\n  - ${b}\n  - [${c}, *a]`,
        `base: &base {x: ${a}, y: ${b}, z: *a}`,
        `child: &child\n  <<: *base\n  x: ${c}`,
        `grandchild:\n  y: ${c}\n  <<: [*child, {x: 1.50, w: ${b}}]`,
        "copy: *base",
      ].join("\n"),
    paths: {
      a: 0,
      "l.0": 1,
      "l.1.0": 2,
      "l.1.1": 0,
      "child.x": 2,
      "child.y": 1,
      "grandchild.x": 2,
      "grandchild.y": 2,
      "grandchild.z": 0,
      "grandchild.w": 1,
      "copy.y": 1,
    },
  },
  toml: {
    numbers: [JSON_NUMBER, /^\+?[1-9](_?\d){0,8}$/, /^0x[\da-fA-F]{1,8}$/, /^0o[0-7]{1,4}$/, /^0b[01]{1,8}$/],
    write: (a, b, c) =>
      [
        `s = "${a}" # it's = ${b}`,
        `basic = """\n= ${a} \\""" [ ""${b}""""`,
        `literal = '''\n= ${a} ' ]\\''''`,
        `1.10=${a}`,
        `l = [ # ]\n${b},\n[${c}]\n, { 2.50 = ${a}, 3.0 . x = ${b} }, 1979-05-27 07:32:00.50, 07:32:00.50]`,
        `[4.0]\nx = { y = ${c} }`,
        `[[5.0]]\nx = ${a}\n[[5.0]]\nx = ${b}`,
      ].join("\n"),
    paths: {
      "1.10": 0,
      "l.0": 1,
      "l.1.0": 2,
      "l.2.2.50": 0,
      "l.2.3.0.x": 1,
      "4.0.x.y": 2,
      "5.0.0.x": 0,
      "5.0.1.x": 1,
    },
  },
  hcl: {
    numbers: [JSON_NUMBER, /^0\d{1,12}$/],
    write: (a, b, c) =>
      `s = "${a}"\na = /* ${b} */ ${a}\nl = [${b}, [${c}], { x = ${a} }]\nb "n" { x = ${b} }\nb "n" { x = ${c} }`,
    paths: { a: 0, "l.0": 1, "l.1.0": 2, "l.2.x": 0, "b.n.0.x": 1, "b.n.1.x": 2 },
  },
};

describe("a number read as a string gives the characters that were written", () => {
  test.each(Object.entries(FORMATS))("anywhere in a %s file", (format, { numbers, write, paths }) => {
    const number = fc.oneof(...numbers.map((pattern) => fc.stringMatching(pattern)));
    const property = fc.property(fc.tuple(number, number, number), (tokens) => {
      const config = load(format, write(...tokens));
      expect(config.get("s")).toBe(tokens[0]);
      for (const [path, which] of Object.entries(paths)) {
        // Adding 0 makes -0 plain 0, as some libraries do.
        const value = Number(tokens[which].replaceAll("_", "")) + 0;
        expect(config.string(path)).toBe(tokens[which].replaceAll("_", ""));
        expect(config.get(path) + 0).toBe(value);
        expect(config.float(path) + 0).toBe(value);
      }
    });
    fc.assert(property, { seed: 13, numRuns: 100 });
  });

  test.each([
    ["yaml", "v: #", "012345678901", 12345678901],
    ["yaml", "v: #", "123e456", Infinity],
    ["yaml", "v: #", "-.inf", -Infinity],
    ["yaml", "v: #", "0012345678901234567890", 12345678901234567890n],
    ["yaml", "v: !!float #", "1.10", 1.1],
    ["yaml", "%YAML 1.1\n---\nv: #", "22:22", 1342],
    ["json", '{"v": #}', "-0", -0],
    ["json", '{"v": #}', "123e456", Infinity],
    ["json5", "{v: #}", "+Infinity", Infinity],
    ["json5", "{v: #}", "-0xFFFFFFFFFFFFFFFF", -0xffffffffffffffffn],
    ["json5", "{v: #}", "9007199254740992", 9007199254740992n],
    ["toml", "v = #", "inf", Infinity],
    ["toml", "v = #", "1_000.0", 1000],
    ["toml", "v = #", "9_007_199_254_740_993", 9007199254740993n],
    ["hcl", "v = #", "1.10", 1.1],
  ])("%s %j with %s", (format, text, token, value) => {
    const config = load(format, text.replace("#", token));
    expect(config.string("v")).toBe(token.replaceAll("_", ""));
    expect(config.get("v")).toBe(value);
  });

  test("a YAML key that is an alias of a number keeps its spelling", () => {
    expect(load("yaml", "v: &v 1.10\nm:\n  *v : x").get("m")).toEqual({ "1.10": "x" });
  });

  test("a YAML key that overrides a merged number does not pass its text on", () => {
    const config = load("yaml", "a: &a {v: 1.10}\nb: &b {<<: *a, v: 1.1}\nc: {<<: *b}");
    expect(config.string("c.v")).toBe("1.1");
  });
});
