// Every way to declare a field gives the same values, or fails at the same paths.

import { listOf, mapOf, setting } from "@ini/config";
import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { RUNS } from "../../../parser/test/arbitraries.js";
import { fresh } from "../setup.js";

const NAMES = ["host", "maxConns", "tls", "pool"];
const KEYS = ["acme", "globex"];
const DEFAULTS = { string: "none", number: 7, boolean: true, choice: "low" };
const VALUES = {
  string: ["a", "b c"],
  number: [1, 2.5, 0, "x"],
  boolean: [true, false, "maybe"],
  choice: ["low", "high", "other"],
  union: [3, "auto", "other"],
};

// A declaration is `{ kind, fields?, item?, presence }`.
const scalar = fc.record({ kind: fc.constantFrom(...Object.keys(VALUES)) });
const groupOf = (field) =>
  fc.record({
    kind: fc.constant("group"),
    fields: fc.dictionary(fc.constantFrom(...NAMES), field, { minKeys: 1, maxKeys: 3 }),
  });
const withPresence = (shape) =>
  fc
    .tuple(shape, fc.constantFrom("required", "optional", "optional", "default", "default", "nullable"))
    .map(([field, presence]) => ({
      ...field,
      presence: presence === "default" && !(field.kind in DEFAULTS) ? "optional" : presence,
    }));
const flatGroup = groupOf(withPresence(scalar));
const collection = fc.record({ kind: fc.constantFrom("list", "map"), item: fc.oneof(scalar, flatGroup) });
const declaration = groupOf(
  withPresence(fc.oneof(scalar, collection, groupOf(withPresence(fc.oneof(scalar, flatGroup))))),
);

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

function zodOf({ kind, fields, item, presence }) {
  const schema = {
    string: () => z.string(),
    number: () => z.number(),
    boolean: () => z.boolean(),
    choice: () => z.enum(["low", "high"]),
    union: () => z.union([z.number(), z.literal("auto")]),
    group: () => z.object(mapValues(fields, zodOf)),
    list: () => z.array(zodOf(item)),
    map: () => z.record(z.string(), zodOf(item)),
  }[kind]();
  if (presence === "default") return schema.default(DEFAULTS[kind]);
  return presence === "optional"
    ? schema.optional()
    : presence === "nullable"
      ? schema.nullable().optional()
      : schema;
}

function valibotOf({ kind, fields, item, presence }) {
  const schema = {
    string: () => v.string(),
    number: () => v.number(),
    boolean: () => v.boolean(),
    choice: () => v.picklist(["low", "high"]),
    union: () => v.union([v.number(), v.literal("auto")]),
    group: () => v.object(mapValues(fields, valibotOf)),
    list: () => v.array(valibotOf(item)),
    map: () => v.record(v.string(), valibotOf(item)),
  }[kind]();
  if (presence === "default") return v.optional(schema, DEFAULTS[kind]);
  return presence === "optional" ? v.optional(schema) : presence === "nullable" ? v.nullish(schema) : schema;
}

function arkTypeOf({ kind, fields, item, presence }) {
  const definition = {
    choice: () => "'low' | 'high'",
    union: () => "number | 'auto'",
    group: () => mapValues(fields, arkTypeOf),
    list: () => [arkTypeOf(item), "[]"],
    map: () => ({ "[string]": arkTypeOf(item) }),
  }[kind]?.();
  const schema = kind === "group" ? type({ ...definition, "+": "delete" }) : type(definition ?? kind);
  if (presence === "default") return schema.default(DEFAULTS[kind]);
  return presence === "optional"
    ? schema.optional()
    : presence === "nullable"
      ? schema.or("null").optional()
      : schema;
}

/** A union or a nullable field has no type's name, so it takes a schema. */
function settingOf(field) {
  const { kind, presence } = field;
  if (presence === "nullable") return setting(zodOf(field));
  return setting(settingTypeOf(field), {
    optional: presence === "optional",
    default: presence === "default" ? DEFAULTS[kind] : undefined,
  });
}

function settingTypeOf({ kind, fields, item }) {
  const make = {
    choice: () => ["low", "high"],
    union: () => zodOf({ kind }),
    group: () => mapValues(fields, settingOf),
    list: () => listOf(settingTypeOf(item)),
    map: () => mapOf(settingTypeOf(item)),
  }[kind];
  return make?.() ?? kind;
}

/** Data of a declaration's shape, in which values may be missing, wrong, empty or null. */
function dataFor({ kind, fields, item, presence }) {
  const data =
    {
      group: () => fc.record(mapValues(fields, dataFor), { requiredKeys: [] }),
      list: () => fc.array(dataFor(item), { maxLength: 2 }),
      map: () => fc.dictionary(fc.constantFrom(...KEYS), dataFor(item)),
    }[kind]?.() ?? fc.constantFrom(...VALUES[kind], ...VALUES[kind].slice(0, 2), ...(presence ? [""] : []));
  return presence ? fc.option(data, { freq: presence === "nullable" ? 2 : 10 }) : data;
}

/** The single values in some data, each with its path. */
function leavesOf(data, path = []) {
  if (data === null) return [];
  if (typeof data !== "object") return [[path, data]];
  return Object.entries(data).flatMap(([name, inner]) => leavesOf(inner, [...path, name]));
}

const snakeCase = (name) => name.replace(/[A-Z]/g, "_$&").toLowerCase();
const FILES = {
  json: (data) => JSON.stringify(data),
  ini: (data) =>
    leavesOf(data)
      .map(
        ([path, value]) =>
          `[${path.slice(0, -1).map(snakeCase).join(".") || "__default"}]\n${snakeCase(path.at(-1))} = ${value}`,
      )
      .join("\n"),
};

const scenario = declaration.chain((root) =>
  fc.record({
    root: fc.constant(root),
    format: fc.constantFrom("json", "ini"),
    file: dataFor(root),
    variables: fc.oneof(fc.constant({}), dataFor(root), dataFor(root)),
    strays: fc.subarray(
      NAMES.flatMap((name) => [`${snakeCase(name)}_service_name`, `${snakeCase(name)}x`]),
      { maxLength: 2 },
    ),
    prefix: fc.constantFrom("APP_", ""),
    empty: fc.constantFrom("keep", "unset"),
  }),
);

function outcomeOf(target, { format, file, variables, strays, prefix, empty }) {
  const named = [
    ...leavesOf(variables).map(([path, value]) => [path.map(snakeCase).join("_"), String(value)]),
    ...strays.map((name) => [name, "1"]),
  ];
  const env = Object.fromEntries(named.map(([name, text]) => [prefix + name.toUpperCase(), text]));
  const config = fresh({ env }).loadSources(format, FILES[format](file)).loadEnv(prefix);
  try {
    // The forms differ in what empty text means, unless this option says it.
    return { values: JSON.parse(JSON.stringify(config.define(target, { empty }).current)) };
  } catch (error) {
    if (!error.issues) throw error;
    return { failing: [...new Set(error.issues.map(({ path }) => path))].sort() };
  }
}

test("a setting, a bare schema and a whole Zod, Valibot or ArkType schema bind alike", () => {
  const counts = { values: 0, failing: 0 };
  fc.assert(
    fc.property(scenario, (sources) => {
      const { root } = sources;
      const targets = {
        setting: mapValues(root.fields, settingOf),
        bare: mapValues(root.fields, zodOf),
        valibot: valibotOf(root),
        arktype: arkTypeOf(root),
      };
      const expected = outcomeOf(zodOf(root), sources);
      counts[Object.keys(expected)[0]]++;
      expect(mapValues(targets, (target) => outcomeOf(target, sources))).toEqual(
        mapValues(targets, () => expected),
      );
    }),
    RUNS,
  );
  expect(Math.min(counts.values, counts.failing)).toBeGreaterThan(RUNS.numRuns / 5);
});
