import fc from "fast-check";
import { expect, test } from "vitest";
import { RUNS } from "../../parser/test/arbitraries.js";
import { fresh } from "./setup.js";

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
