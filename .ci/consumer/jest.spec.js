// Jest runs this by `require`, in a realm of its own and with its own `process.env`.
const { readFileSync, writeFileSync } = require("node:fs");
const { expect, jest: mocks, test } = require("@jest/globals");
const ini = require("@ini/config");
const dotenv = require("@ini/dotenv");

const { Config, ParseError, SourceError } = ini;

test("results equal plain values", () => {
  ini.loadStrings("[db]\nport = 1\nhosts[] = a\nhosts[] = b");
  expect(ini.data()).toEqual({ db: { port: "1", hosts: ["a", "b"] } });
  expect(ini.data()).toStrictEqual({ db: { port: "1", hosts: ["a", "b"] } });
  expect(ini.strings("db.hosts")).toStrictEqual(["a", "b"]);
  expect(ini.mapStruct("db", { port: 0 })).toStrictEqual({ port: 1 });
});

test("a Date is a value", () => {
  const date = new Date("2020-01-02T03:04:05Z");
  expect(new Config().set("at", date).date("at")).toStrictEqual(date);
});

test("a Date from Node's own realm is a value", () => {
  const date = structuredClone(new Date(0));
  expect(new Config().set("at", date).date("at")).toStrictEqual(new Date(0));
});

test("the environment is the test's", () => {
  process.env.JEST_HOST = "here";
  expect(new Config().loadStrings("host = ${JEST_HOST}").string("host")).toBe("here");
  writeFileSync("jest.env", "JEST_LOADED=yes\n");
  dotenv.load("./", "jest.env");
  expect(process.env.JEST_LOADED).toBe("yes");
});

test("a function can be replaced by a spy", () => {
  const spy = mocks.spyOn(dotenv, "get").mockReturnValue("mocked");
  expect(require("@ini/dotenv").get("ANY")).toBe("mocked");
  spy.mockRestore();
});

test("errors have their classes", () => {
  expect(() => new Config().loadStrings("oops")).toThrow(ParseError);
  expect(() => new Config().loadStrings("oops")).toThrow(require("@ini/parser").ParseError);
  expect(() => new Config().loadFiles("missing.ini")).toThrow(SourceError);
  expect(new Config().loadExists("missing.ini").isEmpty()).toBe(true);
});

test.each(["hcl", "json5", "properties", "toml", "yaml"])("the %s driver loads and saves", (name) => {
  const fresh = () => new Config().addDriver(require(`@ini/config/${name}`));
  const file = `jest.${name}`;
  writeFileSync(
    file,
    fresh()
      .loadData({ db: { host: "old" } })
      .dump(name),
  );
  const before = readFileSync(file, "utf8");
  fresh().loadFiles(file).set("db.host", "new").save(file);
  expect(readFileSync(file, "utf8")).toBe(before.replace("old", "new"));
  expect(fresh().loadFiles(file).data()).toStrictEqual({ db: { host: "new" } });
});
