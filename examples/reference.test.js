// Checks docs/api.md against what the packages really export and do.
import { readFileSync } from "node:fs";
import * as ini from "@ini/config";
import * as dotenv from "@ini/dotenv";
import * as parser from "@ini/parser";
import ts from "typescript54";
import { expect, test } from "vitest";
import { folder, root } from "../testdata/sandbox.js";

const { Config } = ini;
const read = (path) => readFileSync(root + path, "utf8");
const page = read("docs/api.md");

const sectionOf = (heading, next) => page.split(`\n${heading}\n`)[1].split(next)[0];
const namesIn = (text) => Array.from(text.matchAll(/`(?:new )?(\w+)/g), ([, name]) => name);
const rowsOf = (heading) =>
  Array.from(sectionOf(heading, "\n#").matchAll(/^\|(.*)\|$/gm), ([, row]) =>
    row.split("|").map((cell) => cell.trim()),
  ).slice(2);
const optionsUnder = (heading) => rowsOf(heading).flatMap(([names]) => namesIn(names));

const SOURCES = [
  "config/src/index.ts",
  "config/src/sources/etcd/index.ts",
  "parser/src/index.ts",
  "dotenv/src/index.ts",
].map((file) => `${root}packages/${file}`);
const program = ts.createProgram(SOURCES, {
  paths: JSON.parse(read("packages/tsconfig.json")).compilerOptions.paths,
  baseUrl: `${root}packages`,
  types: [],
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
});

/** The fields of an exported type, from the first source that has it. */
function fieldsOf(name) {
  const checker = program.getTypeChecker();
  const symbol = SOURCES.flatMap((file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  ).find((each) => each.name === name);
  return checker
    .getDeclaredTypeOfSymbol(symbol)
    .getProperties()
    .map((field) => field.name)
    .sort();
}

test.each([
  ["@ini/config", ini],
  ["@ini/dotenv", dotenv],
  ["@ini/parser", parser],
])("the reference names every export of %s", (entry, exports) => {
  const named = [
    ...namesIn(sectionOf(`## ${entry}`, "\n## ")),
    ...optionsUnder("## Errors"),
    "defaultSecrets",
  ];
  expect(Object.keys(exports).filter((name) => !named.includes(name))).toEqual([]);
});

test("the reference has every option of the parser, of a Config and of @ini/dotenv", () => {
  const inherited = optionsUnder("### Options of the parser").filter((name) => name !== "noDefSection");
  expect(optionsUnder("### Options of the parser").sort()).toEqual(fieldsOf("ParseOptions"));
  expect([...new Set([...inherited, ...optionsUnder("### Options of a Config")])].sort()).toEqual(
    fieldsOf("ConfigOptions"),
  );
  expect(optionsUnder("### Options of @ini/dotenv").sort()).toEqual(fieldsOf("LoadOptions"));
});

test("the reference has every member of settings", () => {
  expect(optionsUnder("### Settings").sort()).toEqual(fieldsOf("Settings"));
});

test.each([
  ["loadEnv", "EnvOptions"],
  ["loadRemote", "RemoteOptions"],
  ["etcd", "EtcdOptions"],
  ["mapStruct", "BindOptions"],
  ["setting", "SettingOptions"],
  ["dump", "DumpOptions"],
  ["reload", "ReloadOptions"],
  ["watch", "WatchOptions"],
])("the reference has every option of %s", (call, type) => {
  const [, options] = new RegExp(`\\| \`${call}\\([^{\`]*\\{ (.*?) \\}`).exec(page);
  expect(options.split(", ").sort()).toEqual(fieldsOf(type));
});

test("passing the defaults that the reference shows changes nothing", () => {
  const defaultsOf = (heading) =>
    Object.fromEntries(
      rowsOf(heading).flatMap(([names, shown]) => {
        const values = /^(true|false|`")/.test(shown) ? JSON.parse(`[${shown.replaceAll("`", "")}]`) : [];
        return values.map((value, index) => [namesIn(names)[index], value]);
      }),
    );
  const text = "Top = a\\nb\nref = %(Top)s\n[db.Main]\nport = 1";
  const observe = (options) =>
    [{}, { parseVar: true }].map((more) => {
      class Target {
        static ini = { field: "Top" };
        field = "";
      }
      const config = new Config({ ...options, ...more }).loadStrings(text).set("added", 1);
      return [
        config.data(),
        config.keys(),
        config.exists("top"),
        config.dump(),
        config.decode(new Target()).field,
      ];
    });
  expect(parser.parse(text, defaultsOf("### Options of the parser"))).toEqual(parser.parse(text));
  expect(observe(defaultsOf("### Options of a Config"))).toEqual(observe({}));
});

test("the reference has every error class with its code", () => {
  const classes = Object.entries(ini).filter(([name]) => name.endsWith("Error"));
  expect(Object.fromEntries(rowsOf("## Errors").map(([name, code]) => namesIn(name + code)))).toEqual(
    Object.fromEntries(classes.map(([name, Class]) => [name, new Class([]).code])),
  );
});

const loaded = () => new Config({ env: {} }).loadStrings("word = x\nunset = ${NAME:?}");
const defined = () => {
  const config = new Config();
  config.define({ port: 1 });
  return config;
};

test.each([
  ["parseDocument", "ParseError", () => parser.parseDocument("[")],
  ["decodeValue", "OverflowError", () => parser.decodeValue("9".repeat(30), "int")],
  ["stringify", "WriteError", () => parser.stringify({ "a\nb": "x" })],
  ["loads", "SourceError", () => new Config().loadFiles(folder({})("missing.ini"))],
  ["loadData", "ConversionError", () => new Config().loadData({ a() {} })],
  ["`set`", "ConversionError", () => new Config().set("a", () => {})],
  ["getters", "ResolveError", () => loaded().get("unset")],
  ["mustInt", "MissingKeyError", () => loaded().mustInt("port")],
  ["bindStruct", "MissingKeyError", () => loaded().bindStruct("db", { port: 1 })],
  ["`decode`", "BindError", () => loaded().decode({ word: 1 })],
  ["definition", "BindError", () => defined().set("port", "x")],
  ["revert", "ReadonlyError", () => new Config({ readonly: true }).revert()],
  ["dump", "WriteError", () => loaded().dump("unknown")],
  ["save", "ParseError", () => new Config().set("a", 1).save(folder({ "a.ini": "[" })("a.ini"))],
  [
    "reload",
    "BindError",
    () => new Config().loadFiles(folder({ "a.ini": "a = 1" })("a.ini")).reload({ validate: () => false }),
  ],
  ["loads", "SourceError", () => dotenv.load(folder({})("."), ".env", { env: {} })],
])("%s throws %s, as the reference says", async (call, name, work) => {
  await expect(async () => work()).rejects.toMatchObject({ name });
  expect(rowsOf("## Errors").find(([error]) => error === `\`${name}\``)[2]).toContain(call);
});
