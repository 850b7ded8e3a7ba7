import fc from "fast-check";
import { expect, test } from "vitest";
import { RUNS } from "../../../parser/test/arbitraries.js";
import { fresh, from } from "../setup.js";

test("a map that is asked for has the dotted keys that stand beside it", () => {
  const config = fresh().loadSources("yaml", "server: {host: h}\nserver.port: 80");
  expect([config.stringMap("server"), config.get("server"), config.mapStruct("server", {})]).toEqual([
    { host: "h", port: "80" },
    { host: "h", port: 80 },
    { host: "h", port: 80 },
  ]);
  expect(config.data()).toEqual({ server: { host: "h" }, "server.port": 80 });
  expect([config.delete("server"), config.data()]).toEqual([true, {}]);
});

test("a variable finds a map whose name has another spelling in a later layer", () => {
  const config = fresh({ env: { A_MAX_CONNS__IDLE: "1" } })
    .loadEnv("A_")
    .loadData({ maxConns: { busy: 2 } });
  expect(config.data()).toEqual({ maxConns: { idle: "1", busy: 2 } });
});

test("a variable that was deleted stays so when its key comes later", () => {
  const config = fresh({ env: { A_DB_PORT: "1" } }).loadEnv("A_");
  config.delete("db.port");
  expect(config.loadStrings("[db]\nport =").int("db.port", 2)).toBe(2);
});

test("a subsection of [DEFAULT] is not inherited", () => {
  const config = from("[DEFAULT]\na = 1\n[DEFAULT.a]\nb = 2\n[s]", { dialect: "python" });
  expect(config.get("s")).toEqual({ a: "1" });
});

test("a refused change leaves no trace in the changes after it", () => {
  const config = from("[db]\nport = 1");
  const settings = config.define({ db: { port: 0 } });
  expect(() => config.loadStrings("other = 1\n[db]\nport = x")).toThrow(/not an integer|not a number/);
  expect([config.set("db.port", 2).data(), settings.current.db.port]).toEqual([{ db: { port: 2 } }, 2]);
  expect(config.explain("db.port").overridden).toEqual([{ raw: "1", source: "app.ini", line: 2 }]);
});

test("thousands of sets of one key keep its history short", () => {
  const config = from("a = 0");
  for (let count = 1; count <= 3000; count++) config.set("a", count);
  expect(config.explain("a")).toMatchObject({ value: 3000, overridden: [{ raw: "0" }] });
});

test("data() is the same whether or not each key has been asked for first", () => {
  const name = fc.constantFrom("a", "b", "A", "a.b", "__proto__");
  const line = fc.oneof(
    name.map((section) => `[${section}]`),
    fc
      .tuple(name, fc.constantFrom("", "", "[]"), fc.constantFrom("1", "", "${E|e}"))
      .map(([key, list, value]) => `${key}${list} = ${value}`),
  );
  const texts = fc.array(
    fc.array(line, { maxLength: 6 }).map((lines) => lines.join("\n")),
    { maxLength: 2 },
  );
  const dialect = fc.constantFrom("default", "python", "mysql", "systemd", "raw");
  fc.assert(
    fc.property(texts, dialect, fc.boolean(), (given, dialect, ignoreCase) => {
      const load = () => fresh({ dialect, ignoreCase }).loadStrings(...given);
      const asked = load();
      asked.keys();
      expect(JSON.stringify(load().data())).toBe(JSON.stringify(asked.data()));
    }),
    RUNS,
  );
});
