import { inspect } from "node:util";
import { BindError } from "@ini/config";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";
import { z as z41 } from "zod41";
import { fresh, from, thrown } from "../setup.js";

const ZODS = { "Zod 3": z3, "Zod 4.1": z41, "Zod 4": z };

/** The same fields in each library, and how it makes an object of them. */
const LIBRARIES = {
  ...Object.fromEntries(
    Object.entries(ZODS).map(([name, z]) => [
      name,
      {
        object: z.object,
        number: z.number(),
        flag: z.boolean(),
        intOrText: z.union([z.number().int(), z.string()]),
        textOrList: z.union([z.string(), z.array(z.string())]),
        eitherList: z.union([z.array(z.number()), z.array(z.boolean())]),
        triple: z.tuple([z.number(), z.number().nullable(), z.number()]),
        list: z.array(z.string()),
        word: z.string().min(1).default("info"),
        caught: z.number().catch(7),
      },
    ]),
  ),
  "zod/mini": {
    object: mini.object,
    number: mini.number(),
    flag: mini.boolean(),
    intOrText: mini.union([mini.int(), mini.string()]),
    textOrList: mini.union([mini.string(), mini.array(mini.string())]),
    eitherList: mini.union([mini.array(mini.number()), mini.array(mini.boolean())]),
    triple: mini.tuple([mini.number(), mini.nullable(mini.number()), mini.number()]),
    list: mini.array(mini.string()),
    word: mini._default(mini.string().check(mini.minLength(1)), "info"),
    caught: mini.catch(mini.number(), 7),
  },
  Valibot: {
    object: v.object,
    number: v.number(),
    flag: v.boolean(),
    intOrText: v.union([v.pipe(v.number(), v.integer()), v.string()]),
    textOrList: v.union([v.string(), v.array(v.string())]),
    eitherList: v.union([v.array(v.number()), v.array(v.boolean())]),
    triple: v.tuple([v.number(), v.nullable(v.number()), v.number()]),
    list: v.array(v.string()),
    word: v.optional(v.pipe(v.string(), v.minLength(1)), "info"),
    caught: v.fallback(v.number(), 7),
  },
  ArkType: {
    object: type,
    // This library sorts the variants of a union, and puts a plain string first.
    keepsText: true,
    number: "number",
    flag: "boolean",
    intOrText: "number.integer | string",
    textOrList: "string | string[]",
    eitherList: "number[] | boolean[]",
    triple: ["number", "number | null", "number"],
    list: "string[]",
    word: "string > 0 = 'info'",
  },
};
LIBRARIES["wrapped Valibot"] = { ...LIBRARIES.Valibot, wrap: toStandardJsonSchema };

describe.each(Object.entries(LIBRARIES))(
  "%s",
  (_name, { object, keepsText, wrap = (schema) => schema, ...fields }) => {
    const schemaOf = (shape) => wrap(object(shape));

    test.each(
      [
        ["flag", "false", false],
        ["intOrText", "1.5", "1.5"],
        ["intOrText", "15", keepsText ? "15" : 15],
        ["textOrList", "a, b", ["a", "b"]],
        ["textOrList", "a", "a"],
        ["eitherList", "yes, no", [true, false]],
        ["eitherList", "2, 3", [2, 3]],
        ["triple", "1,,3", [1, null, 3]],
        ["list", "", []],
        ["word", "", "info"],
        ["word", "warn", "warn"],
        ["caught", "many", 7],
        ["caught", "8", 8],
      ].filter(([field]) => fields[field]),
    )("%s takes the text %j", (field, text, value) => {
      const config = from(`my_key = ${text}`);
      expect(config.decode(schemaOf({ myKey: fields[field] }), { strict: true })).toEqual({ myKey: value });
      expect(config.warnings).toEqual([]);
    });

    test("data that fits is left alone, and a placeholder's text is converted", () => {
      const config = fresh({ env: { N: "7" } }).loadSources(
        "json",
        '{"a": "echo a, b", "b": "007", "c": "${N}"}',
      );
      const schema = schemaOf({ a: fields.textOrList, b: fields.intOrText, c: fields.intOrText });
      expect(config.decode(schema)).toEqual({ a: "echo a, b", b: "007", c: keepsText ? "7" : 7 });
    });

    test("an empty variable leaves the file's number", () => {
      const config = from("port = 80", { env: { APP_PORT: "" } }).loadEnv("APP_");
      expect(config.decode(schemaOf({ port: fields.number }))).toEqual({ port: 80 });
    });

    test("an unknown key under strict and a wrong value are errors", () => {
      const error = thrown(() =>
        from("a = x\nb = 1").decode(schemaOf({ a: fields.number }), { strict: true }),
      );
      expect(error.message).toMatch(
        /^app.ini:1: "a" is "x", not a number\napp.ini:2: "b" is not a known key[^\n]*$/,
      );
    });

    test("tags apply before the schema", () => {
      const config = from("[database]\nwait = 2s\nmask = ff\nnames = a, b");
      const schema = schemaOf({
        db: object({ timeout: fields.number, mask: fields.number, names: fields.list }),
      });
      const tags = {
        timeout: { key: "wait", type: "duration" },
        mask: { parse: (text) => Number.parseInt(text, 16) },
        names: { parse: (text) => text.toUpperCase() },
      };
      expect(config.decode(schema, { strict: true, tags: { db: { key: "database", tags } } })).toEqual({
        db: { timeout: 2000, mask: 255, names: ["A", "B"] },
      });
      expect(config.warnings).toEqual([]);
    });
  },
);

describe.each(Object.entries(ZODS))("%s's own features", (_name, z) => {
  const same = (value) => value;

  test.each([
    ["a = true", z.preprocess((x) => x === "true", z.boolean()), true],
    ["a = x y", z.preprocess((x) => x.split(" "), z.array(z.string())), ["x", "y"]],
    ["a = 5", z.preprocess(same, z.number()), 5],
    ["a =", z.preprocess((x) => x || "none", z.string()), "none"],
    ["[a]\nmax_n = 5", z.preprocess(same, z.object({ maxN: z.number().default(1) })), { maxN: 5 }],
    [
      "[a]\nold = on",
      z.preprocess((x) => ({ b: x.old === "on" }), z.object({ b: z.boolean() })),
      { b: true },
    ],
    ["a = false", z.coerce.boolean(), false],
    ["a =", z.coerce.number().default(3), 3],
    ["a = x", z.coerce.number().catch(3), 3],
    ["a = 5", z.union([z.number().min(10), z.string()]), "5"],
    ["[a]\nn = x", z.object({ n: z.number() }).catch({ n: 1 }), { n: 1 }],
    ["[a]\nn = x", z.union([z.object({ n: z.number() }), z.object({ n: z.string() })]), { n: "x" }],
    ["a = 1", z.nativeEnum({ 0: "Off", 1: "On", Off: 0, On: 1 }), 1],
  ])("%j is converted to what the schema takes", (text, field, value) => {
    expect(from(text).decode(z.object({ a: field }))).toEqual({ a: value });
  });

  test("a coerced boolean does not take any word as true", () => {
    expect(() => from("a = maybe").decode(z.object({ a: z.coerce.boolean() }))).toThrow(/not a boolean/);
  });

  test("a transform that throws gives an issue with its cause, but shows no secret", () => {
    const json = z.string().transform((text) => JSON.parse(text));
    const config = from("a = {\npassword = hunter2hunter2hunter2hunter2hunter2hunter2hunter2");
    const error = thrown(() => config.decode(z.object({ a: json })));
    expect(error).toBeInstanceOf(BindError);
    expect(error.message).toMatch(/^app.ini:1: "a": /);
    expect(error.cause).toBeInstanceOf(SyntaxError);
    expect(inspect(thrown(() => config.decode(z.object({ password: json }))))).not.toContain("hunter");
  });

  test("an asynchronous schema is refused", () => {
    expect(() => from("").decode(z.object({}).refine(async () => true))).toThrow(
      /the schema is asynchronous/,
    );
    expect(() => from("").decode(z.object({}).transform(async () => 1))).toThrow(
      /the schema is asynchronous/,
    );
  });
});

test("each pattern of a record has its own type", () => {
  const config = from("n_a = 1\nb_a = 1");
  const ark = type({ "[/^n_/]": "number", "[/^b_/]": "boolean" });
  const zod = z.looseRecord(z.string().regex(/^n_/), z.number());
  expect(config.decode(ark)).toEqual({ n_a: 1, b_a: true });
  expect(config.decode(zod)).toEqual({ n_a: 1, b_a: "1" });
});

test("an error in the value below an empty one names that value", () => {
  const config = from("port = 80", { env: { APP_PORT: "" } }).loadEnv("APP_");
  expect(() => config.decode(z.object({ port: z.number().max(9) }))).toThrow(/^app.ini:1: "port": /);
});

test("an error under a key tag names the key", () => {
  const schema = z.object({ port: z.number().max(9) });
  expect(() => from("\nlisten = 80").decode(schema, { tags: { port: "listen" } })).toThrow(
    /^app.ini:2: "listen": /,
  );
});

test("a schema that cannot be introspected warns where it went wrong, and tags fix that", () => {
  const validate = ({ logLevel = "info", on }) => ({ value: { logLevel, on: Boolean(on) } });
  const schema = { "~standard": { version: 1, vendor: "own", validate } };
  const config = from("log_level = warn\non = false");
  const tags = { logLevel: "log_level", on: { type: "bool" } };
  expect([config.decode(schema, { tags }), config.warnings]).toEqual([{ logLevel: "warn", on: false }, []]);
  config.decode(schema, { strict: true });
  expect(config.warnings).toEqual([
    expect.stringContaining("strict needs"),
    expect.stringContaining('{ key: "log_level" }'),
    expect.stringContaining('{ type: "bool" }'),
  ]);
});

test.each([
  ["a plain JSON Schema", { type: "object", properties: { a: { type: "number" } } }, /no Standard Schema/],
  ["a TypeBox schema", { [Symbol.for("TypeBox.Kind")]: "Union", anyOf: [] }, /no Standard Schema/],
  ["a Zod schema in a field", { db: z.object({}) }, /"db" is a schema/],
  ["an ArkType schema in a nested field", { db: { port: type("number") } }, /"port" is a schema/],
  ["a Valibot schema in a list", { ids: [v.number()] }, /"ids" is a schema/],
])("%s is refused, and not treated as an object of defaults", (_name, target, message) => {
  expect(() => from("type = x").decode(target)).toThrow(message);
});

test("the hint for plain JSON Schema works", () => {
  const schema = z.fromJSONSchema({ type: "object", properties: { maxN: { type: "integer" } } });
  expect(from("max_n = 1").decode(schema)).toEqual({ maxN: 1 });
});

test.each([
  [
    "a misspelled option",
    { port: 0 },
    { strcit: true },
    'decode has no option "strcit"; did you mean "strict"?',
  ],
  ["a boolean as the options", { port: 0 }, true, "decode takes its options as an object"],
  [
    "a misspelled property of a tag",
    { port: 0 },
    { tags: { port: { requird: true } } },
    'did you mean "required"?',
  ],
  ["a function as a tag", { port: 0 }, { tags: { port: Number } }, 'the tag of "port" is a function'],
  ["a tag for an unknown field", { port: 0 }, { tags: { prot: "p" } }, 'did you mean "port"?'],
  ["a nested tag for a scalar", { port: 0 }, { tags: { port: { tags: { a: "b" } } } }, "holds no object"],
  [
    "a tag for a field that the schema lacks",
    z.object({ port: z.number() }),
    { tags: { prot: "p" } },
    'the schema has no such field; did you mean "port"?',
  ],
  [
    "a default in a tag of a schema",
    z.object({ port: z.number() }),
    { tags: { port: { default: 1 } } },
    "say that in the schema",
  ],
])("%s warns, and is not silently ignored", (_name, target, options, warning) => {
  const config = from("port = 1");
  config.decode(target, options);
  expect(config.warnings).toEqual([expect.stringContaining(warning)]);
});

test("a required field of a list's item is missing if the list is", () => {
  const tags = { servers: { tags: { host: { required: true } } } };
  expect(() => from("").decode({ servers: [{ host: "" }] }, { tags })).toThrow(
    '"servers.0.host" is required',
  );
});

test("an empty variable clears an object's default list", () => {
  const config = fresh({ env: { APP_HOSTS: "", APP_HOOKS: "" } }).loadEnv("APP_");
  expect(config.decode({ hosts: ["a"], hooks: [{ url: "" }] })).toEqual({ hosts: [], hooks: [] });
});
