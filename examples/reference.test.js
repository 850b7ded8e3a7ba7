// The two pages on the API are held against the product.
import { readFileSync } from "node:fs";
import * as ini from "@ini/config";
import * as dotenv from "@ini/dotenv";
import * as parser from "@ini/parser";
import { expect, test } from "vitest";
import { reference } from "../packages/build/reference.js";
import { folder, root } from "../testdata/sandbox.js";

const { Config } = ini;
const read = (path) => readFileSync(root + path, "utf8");
const page = read("docs/reference.md");
const overview = read("docs/api.md");

const sectionOf = (text, heading, next) => text.split(`\n${heading}\n`)[1].split(next)[0];
const namesIn = (text) => Array.from(text.matchAll(/`(\w+)`/g), ([, name]) => name);
const rowsOf = (heading) =>
  Array.from(sectionOf(overview, heading, "\n#").matchAll(/^\|(.*)\|$/gm), ([, row]) =>
    row.split("|").map((cell) => cell.trim()),
  ).slice(2);
const fieldsOf = (type) =>
  Array.from(
    sectionOf(page, `### \`${type}\``, "\n#").matchAll(/^ {2}(\w+)\??:/gm),
    ([, name]) => name,
  ).sort();

const entries = ["parser", "config", "dotenv"].flatMap((name) =>
  Object.keys(JSON.parse(read(`packages/${name}/package.json`)).exports)
    .filter((path) => !/internal|auto|package/.test(path))
    .map((path) => `@ini/${name}${path.slice(1)}`),
);

test("the reference is what `node packages/build/reference.js` writes", () => {
  expect(page).toBe(reference());
});

test.each(entries)("the reference names every export of %s", async (entry) => {
  const { paths } = JSON.parse(read("packages/tsconfig.json")).compilerOptions;
  const source = read(
    `packages/${paths[entry]?.[0] ?? `config/src/formats/drivers/${entry.split("/")[2]}.ts`}`,
  );
  const types = Array.from(source.matchAll(/^export (?:type \{([^}]*)|(?:type|interface) (\w+))/gm)).flatMap(
    ([, list, name]) => (list ?? name).match(/\w+/g),
  );
  const section = sectionOf(page, `## ${entry}`, "\n## ").replace("The default export", "`default`");
  expect(namesIn(section)).toEqual(expect.arrayContaining([...Object.keys(await import(entry)), ...types]));
});

test("the reference has every method of a Config", () => {
  const shown = Array.from(page.matchAll(/^#### `config\.(\w+)`/gm), ([, name]) => name);
  expect(["constructor", ...shown].sort()).toEqual(Object.getOwnPropertyNames(Config.prototype).sort());
});

test("the overview has every option of the parser and of a Config", () => {
  const optionsOf = (heading) => rowsOf(heading).flatMap(([names]) => namesIn(names));
  const inherited = optionsOf("### Options").filter((name) => name !== "noDefSection");
  expect(optionsOf("### Options").sort()).toEqual(fieldsOf("ParseOptions"));
  expect([...new Set([...inherited, ...optionsOf("### Options of a Config")])].sort()).toEqual(
    fieldsOf("ConfigOptions"),
  );
});

test.each([
  ["loadEnv", "EnvOptions"],
  ["loadRemote", "RemoteOptions"],
  ["etcd", "EtcdOptions"],
  ["mapStruct", "BindOptions"],
  ["dump", "DumpOptions"],
  ["reload", "ReloadOptions"],
  ["watch", "WatchOptions"],
])("the overview has every option of %s", (call, type) => {
  const [, options] = rowsOf("### Options of single calls").find(([calls]) => namesIn(calls).includes(call));
  expect(namesIn(options).sort()).toEqual(fieldsOf(type));
});

test("giving the defaults that the overview shows changes nothing", () => {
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
  expect(parser.parse(text, defaultsOf("### Options"))).toEqual(parser.parse(text));
  expect(observe(defaultsOf("### Options of a Config"))).toEqual(observe({}));
});

test("the overview has every error class with its code", () => {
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
  ["the loads", "SourceError", () => new Config().loadFiles(folder({})("missing.ini"))],
  ["loadData", "ConversionError", () => new Config().loadData({ a() {} })],
  ["`set`", "ConversionError", () => new Config().set("a", () => {})],
  ["the getters", "ResolveError", () => loaded().get("unset")],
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
  ["dotenv's `load`", "SourceError", () => dotenv.load(folder({})("."), ".env", { env: {} })],
])("%s: %s is thrown, as the overview says", async (call, name, work) => {
  await expect(async () => work()).rejects.toMatchObject({ name });
  const rows = rowsOf("### Which calls throw").filter(([calls]) => calls.includes(call));
  expect(rows.flatMap(([, errors]) => namesIn(errors))).toContain(name);
});
