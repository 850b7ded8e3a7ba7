import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { ParseError, WriteError } from "@ini/config";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folder, fresh } from "../setup.js";

const env = { WHO: "me" };
const withPhp = test.skipIf(spawnSync("php", ["-v"]).status !== 0);
const POOL = "php-fpm.d/www.conf";

function load(text, name = "php.ini") {
  const file = folder({ [name]: text })(name);
  return { file, config: fresh({ env }).loadFiles(file) };
}

/** What PHP holds for these settings after it has started with a file. */
function askPhp(file, names) {
  const code = "echo json_encode(array_map('get_cfg_var', array_slice($argv, 1)));";
  const options = { env: { PATH: process.env.PATH, ...env }, encoding: "utf8", stdio: "pipe" };
  return JSON.parse(execFileSync("php", ["-n", "-c", file, "-r", code, ...names], options));
}

function edited(text, key, value, name) {
  const { file, config } = load(text, name);
  config.set(key, value).save(file);
  return readFileSync(file, "utf8");
}

describe("reading", () => {
  const VALUES = [
    ["'x;y' ; note", "x;y"],
    ["''", ""],
    ["two  words  ; note", "two  words"],
    ["a#b", "a#b"],
    [String.raw`"a\"b\\c\$d\n\'"`, String.raw`a"b\c$d\n\'`],
    ['"C:\\tmp\\"', "C:\\tmp\\"],
    ['"one\n[two]\n; three"', "one\n[two]\n; three"],
    ["'one\r\ntwo'", "one\r\ntwo"],
    [`a "b" c 'd' e`, "abc d e"],
    ['${WHO}/x "${WHO}"', "me/xme"],
    ["'${WHO}' ${WHO}", "${WHO} me"],
    ['"\\${WHO}"', "${WHO}"],
    ["$${WHO}", "$${WHO}"],
    ["$WHO$;$<WHO>", "$WHO$;$<WHO>"],
  ];

  test.each(VALUES)("%j reads as %j", (written, value) => {
    expect(load(`[PHP]\na = ${written}\nb = 1\n`).config.get("PHP.a")).toBe(value);
  });

  withPhp("PHP reads those values alike", () => {
    const { file } = load(VALUES.map(([written], index) => `k${index} = ${written}\n`).join(""));
    const names = VALUES.map((_, index) => `k${index}`);
    expect(askPhp(file, names)).toEqual(VALUES.map(([, value]) => value));
  });

  test.each([
    ["On", "On"],
    ["E_ALL & ~(E_NOTICE | 8) ; note", "E_ALL & ~(E_NOTICE | 8)"],
    ['PHP_BINDIR "/x"', 'PHP_BINDIR "/x"'],
    ["${UNSET:-128M}", "128M"],
    ['${UNSET:-"a b"}', "a b"],
    ["${UNSET:-${WHO}}", "me"],
  ])("%j reads as %j", (written, value) => {
    expect(load(`[PHP]\na = ${written}\n`).config.get("PHP.a")).toBe(value);
  });

  const MISREAD = [
    "App (v1)",
    "Tr0ub4dor&3",
    "hi!",
    "a=b",
    "it's",
    '"open',
    "say no",
    "x$",
    "E_ALL &",
    "${a",
  ];

  test.each(MISREAD)("%j is an error that names its line", (written) => {
    expect(() => load(`[PHP]\na = ${written}\nb = 1\n`)).toThrow(/php\.ini:2:/);
  });

  withPhp.each(MISREAD)("PHP does not read %j as it looks", (written) => {
    const file = folder({ "php.ini": `a = ${written}\nb = 1\n` })("php.ini");
    expect(askPhp(file, ["a", "b"])).not.toEqual([written, "1"]);
  });

  test.each(["no = 1", "[it's]", 'a = "$${WHO}"', "a = ${session.name}"])("%j is an error", (text) => {
    expect(() => load(text)).toThrow(ParseError);
  });

  test("a second [PHP] merges, and only extensions add up", () => {
    const { config } = load("[PHP]\na=1\nb=1\nextension=curl\n[PHP]\nb=2\nextension=gd\n");
    expect(["a", "b", "extension"].map((key) => config.get(`PHP.${key}`))).toEqual([
      "1",
      "2",
      ["curl", "gd"],
    ]);
  });

  test.each(['a = "x\ny"', "a = ''", "a"])("a pool cannot hold %j", (line) => {
    expect(() => load(`[www]\n${line}\n`, POOL)).toThrow(ParseError);
  });
});

describe("writing", () => {
  test.each([
    ["x", "512M", "512M"],
    ['"x"', "512M", '"512M"'],
    ['"x"', "Off", "Off"],
    ['"x"', "E_ALL & ~E_NOTICE", "E_ALL & ~E_NOTICE"],
    ["x", "None", '"None"'],
    ["x", "App (v1)", '"App (v1)"'],
    ["x", "MY_PASS&3", '"MY_PASS&3"'],
    ["x", "${x}", "'${x}'"],
    ['"x"', "${x}", '"\\${x}"'],
  ])("over %s, %j is written %s", (old, value, written) => {
    expect(edited(`[PHP]\na = ${old} ; note\n`, "PHP.a", value)).toBe(`[PHP]\na = ${written} ; note\n`);
  });

  test("a list of one extension is a plain line", () => {
    expect(edited("[PHP]\nextension=a\nextension=b\n", "PHP.extension", ["b"])).toBe("[PHP]\nextension=b\n");
  });

  test.each([
    ["[PHP]\n", "PHP.a", "x\0y", "php.ini"],
    ["[PHP]\n", "PHP.a", "x\ry", "php.ini"],
    ["[PHP]\n", "PHP.none", "x", "php.ini"],
    ["[PHP]\r\n", "PHP.a", "x\ny", "php.ini"],
    ["[www]\n", "www.a", "x\ny", POOL],
  ])("in %j, %s = %j is refused", (text, key, value, name) => {
    expect(() => edited(text, key, value, name)).toThrow(WriteError);
  });

  const BITS = [..."\"';#$&|^~!()%\\={}[] \t\n1xé", "${WHO}", "${WHO:-", "$<WHO>", "${", " no ", " E_ALL x"];
  const random = fc.sample(fc.string({ unit: fc.constantFrom(...BITS), maxLength: 7 }), {
    seed: 1,
    numRuns: 400,
  });
  const AWKWARD = [
    ...BITS,
    "App (v1)",
    "Tr0ub4dor&3",
    "a=b",
    "1|2",
    " E_ALL",
    " x ",
    "C:\\tmp\\",
    'a"\nb',
    ...random,
  ];

  withPhp.each([
    ["replace a bare value", "x"],
    ["replace a double-quoted value", '"x" ; note'],
    ["replace a single-quoted value", "'x'"],
    ["are new", undefined],
  ])("PHP reads awkward values that %s", (_name, old) => {
    const names = AWKWARD.map((_, index) => `k${index}`);
    const lines = old ? names.map((name) => `${name} = ${old}\n`) : [];
    const { file, config } = load(`[PHP]\n${lines.join("")}`);
    for (const [index, value] of AWKWARD.entries()) config.set(`PHP.${names[index]}`, value);
    config.save(file);
    expect(askPhp(file, names)).toEqual(AWKWARD);
    const again = fresh({ env }).loadFiles(file);
    expect(names.map((name) => again.get(`PHP.${name}`))).toEqual(AWKWARD);
  });
});
