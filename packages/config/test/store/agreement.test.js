import { parse } from "@ini/parser";
import fc from "fast-check";
import { expect, test } from "vitest";
import { accepted, DIALECTS, file, RUNS, unlessRefused } from "../../../parser/test/arbitraries.js";
import { folder, fresh } from "../setup.js";

const name = fc.constantFrom("a", "b", "A", "a.b", "__proto__");
const path = fc.array(name, { minLength: 1, maxLength: 2 }).map((names) => names.join("."));
const text = fc.constantFrom("1", "x", "", "${E}", "%(z)s");
const line = fc.oneof(
  path.map((section) => `[${section}]`),
  fc.constant("[DEFAULT]"),
  fc.tuple(name, fc.constantFrom("", "", "[]"), text).map(([key, list, value]) => `${key}${list} = ${value}`),
);
const { data } = fc.letrec((tie) => ({
  data: fc.dictionary(name, fc.oneof({ maxDepth: 2 }, text, fc.array(text, { maxLength: 2 }), tie("data")), {
    maxKeys: 2,
  }),
}));
const step = fc.oneof(
  fc.array(line, { maxLength: 6 }).map((lines) => ["loadStrings", lines.join("\n")]),
  data.map((object) => ["loadData", object]),
  fc.tuple(fc.constant("set"), path, fc.oneof(text, fc.array(text, { maxLength: 2 }), data)),
  fc.tuple(
    fc.constant("set"),
    name.map((key) => `${key}.0`),
    text,
  ),
  fc.tuple(
    fc.constant("delete"),
    fc.oneof(
      path,
      name.map((key) => `${key}.0`),
    ),
  ),
  path.map((key) => ["loadOSEnvs", { E: key }]),
);
const options = fc.record({
  ignoreCase: fc.boolean(),
  subsections: fc.boolean(),
  parseVar: fc.boolean(),
  dialect: fc.constantFrom("default", "python"),
});

function* leaves(map, parent = []) {
  for (const [key, value] of Object.entries(map)) {
    if (typeof value === "string" || Array.isArray(value)) yield [parent, key, value];
    else yield* leaves(value, [...parent, key]);
  }
}

test("one object reads back as it was given, unless it spells a path twice", () => {
  const names = fc.constantFrom("a", "b", "a.b", "a.b.a", ".", "a.");
  const { object } = fc.letrec((tie) => ({
    object: fc.dictionary(names, fc.oneof({ maxDepth: 2 }, fc.integer(), tie("object")), { maxKeys: 3 }),
  }));
  const paths = (map, prefix = "") =>
    Object.entries(map).flatMap(([key, value]) => [
      prefix + key,
      ...(typeof value === "object" ? paths(value, `${prefix + key}.`) : []),
    ]);
  fc.assert(
    fc.property(object, (given) => {
      fc.pre(new Set(paths(given)).size === paths(given).length);
      expect(fresh().loadData(given).data()).toEqual(given);
    }),
    RUNS,
  );
});

test("a getter, its parent's map, data() and mapStruct agree, before and after a reload", async () => {
  await fc.assert(
    fc.asyncProperty(options, fc.array(step, { maxLength: 6 }), async (given, steps) => {
      const config = fresh({ ...given, env: { E: "env" } }).loadData({ z: "zed" });
      for (const [call, ...args] of steps) {
        config[call](...args);
        config.get("a.b");
      }
      const all = config.data();
      expect([...leaves(all)].map(([parent, key]) => [...parent, key].join(".")).sort()).toEqual(
        config.keys().sort(),
      );
      for (const [parent, key, value] of leaves(all)) {
        const full = [...parent, key];
        expect([config.get(full), config.get(full.join(".")), config.explain(full).value]).toEqual([
          value,
          value,
          value,
        ]);
        expect(Object.getOwnPropertyDescriptor(config.subDataMap(parent), key).value).toEqual(value);
        expect(config.mapStruct(parent, { field: undefined }, { tags: { field: key } }).field).toEqual(value);
        if (typeof value !== "string") continue;
        expect(config.string(full.join("."))).toBe(value);
        if (!key.includes("."))
          expect(Object.getOwnPropertyDescriptor(config.stringMap(parent), key).value).toBe(value);
      }
      expect(await config.reload()).toEqual({ changed: [] });
      expect(config.data()).toEqual(all);
    }),
    RUNS,
  );
});

test.each(["save", "writeToFile"])("after %s, the file holds what the configuration does", (write) => {
  const at = folder();
  const key = fc.constantFrom("a", "s", "s.a", "s.b", "s.a.0", "a.b", "a.B.c", "s.t.u", "new.k");
  const edit = fc.oneof(
    fc.tuple(fc.constant("set"), key, fc.oneof(text, fc.constantFrom(["p", "q"], { k: "v" }, "x\ny"))),
    fc.tuple(fc.constant("delete"), key),
  );
  const values = (config) =>
    Object.fromEntries(config.keys().map((each) => [each, [config.get(each)].flat()]));
  let savedEdits = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...DIALECTS),
      file,
      fc.array(edit, { maxLength: 4 }),
      (dialect, input, edits) => {
        const before = accepted(parse, input, dialect);
        fc.pre(before !== undefined);
        at.write("app.ini", before);
        const load = () => fresh({ dialect, parseVar: true }).loadFiles(at("app.ini"));
        const config = load();
        for (const [call, ...args] of edits) config[call](...args);
        const isWritten = unlessRefused(() => config[write](at("app.ini")));
        if (isWritten && at.read("app.ini") !== before) savedEdits++;
        if (isWritten) expect(values(load())).toEqual(values(config));
        if (!isWritten || edits.length === 0) expect(at.read("app.ini")).toBe(before);
      },
    ),
    RUNS,
  );
  // A refusal passes the checks above, so enough runs must have changed their file.
  expect(savedEdits).toBeGreaterThan(RUNS.numRuns / 4);
});
