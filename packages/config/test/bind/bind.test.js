import { inspect } from "node:util";
import { BindError, MissingKeyError } from "@ini/config";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { fresh, from, thrown } from "../setup.js";

const messages = (call) => thrown(call).issues.map(({ message }) => message);

describe("objects", () => {
  test("each field's value is its type and its default", () => {
    const config = from(
      "[s]\nAPP-NAME = 007\nratio = .5\nmask = 0xff\non = no\nbig = 18446744073709551615\nports = 1, 2\nraw[] = x\nlog.level = warn\nkept =\n[s.any]\nk = v",
    );
    const target = {
      appName: "",
      ratio: 0,
      mask: 0,
      on: true,
      big: 0n,
      ports: [0],
      raw: undefined,
      log: { level: "", to: "tty" },
      any: {},
      kept: 3,
      method() {},
    };
    const { log, method } = target;
    expect(config.mapStruct("s", target, { strict: true })).toBe(target);
    expect(target).toEqual({
      appName: "007",
      ratio: 0.5,
      mask: 255,
      on: false,
      big: 2n ** 64n - 1n,
      ports: [1, 2],
      raw: ["x"],
      log: { level: "warn", to: "tty" },
      any: { k: "v" },
      kept: 3,
      method,
    });
    expect(target.log).toBe(log);
  });

  test("an exact name wins, then the later layer, and a tie is an error", () => {
    expect(from("a_b = 1\naB = 2\nA_B = 3").decode({ aB: 0 })).toEqual({ aB: 2 });
    expect(from("a_b = 1").loadStrings("A_B = 3").decode({ aB: 0 })).toEqual({ aB: 3 });
    expect(() => from("a_b = 1\nA_B = 3").decode({ aB: 0 })).toThrow(/both match the field "aB"/);
  });

  test("lists of objects come from lists, numbered sections or one section", () => {
    const target = () => ({ hooks: [{ url: "", tries: 3, tags: [""] }] });
    const hooks = [
      { url: "a", tries: 3, tags: [""] },
      { url: "b", tries: 1, tags: [""] },
    ];
    expect(
      fresh()
        .loadData({ hooks: [{ url: "a" }, { url: "b", tries: "1" }] })
        .decode(target(), { strict: true }),
    ).toEqual({ hooks });
    expect(
      from("[hooks.0]\nurl = a\n[hooks.1]\nurl = b\ntries = 1").decode(target(), { strict: true }),
    ).toEqual({ hooks });
    expect(from("[hooks]\nurl = a").decode(target())).toEqual({ hooks: [hooks[0]] });
  });

  test("tags give keys, types and defaults, also in a missing subsection", () => {
    const tags = {
      a: "deep.er",
      b: { type: "uint8[]", default: "1, ${N}" },
      c: { default: [5] },
      d: "-",
      e: { default: "${NO|}" },
      sub: { tags: { f: { type: "duration", default: "1s" } } },
    };
    expect(
      from("d = x\n[deep]\ner = 1", { env: { N: "2" } }).decode(
        { a: 0, b: [], c: [], d: "", e: 9, sub: { f: 0 } },
        { tags },
      ),
    ).toEqual({ a: 1, b: [1, 2], c: [5], d: "", e: 9, sub: { f: 1000 } });
  });

  test("a class adds its tags to those that it inherits", () => {
    class Base {
      static ini = { a: "x" };
      a = 0;
    }
    class Derived extends Base {
      static ini = { b: "y" };
      b = 0;
    }
    expect({ ...from("x = 1\ny = 2").decode(new Derived()) }).toEqual({ a: 1, b: 2 });
  });

  test("all issues come in one error, and the target is untouched", () => {
    const config = from(
      "[s]\nok = 1\nport = 70000\nids = 1, x, y\nhots = h\nsub = 1\nbig = 9007199254740993\nenv = ${NO|?}\n[s.map]\nk = v",
    );
    const target = {
      ok: 0,
      port: 0,
      ids: [0],
      host: "",
      sub: { a: 0 },
      big: 0,
      env: "",
      bad: 0,
      map: new Map(),
      need: { a: 0 },
    };
    const before = structuredClone(target);
    const tags = {
      port: { type: "uint16" },
      host: { required: true },
      bad: { default: "x" },
      need: { required: true },
    };
    const error = thrown(() => config.mapStruct("s", target, { strict: true, tags }));
    expect(error).toBeInstanceOf(BindError);
    expect(error.issues.map(({ path, message }) => `${path} | ${message}`)).toEqual([
      's.port | app.ini:3: "s.port" is "70000", outside the range 0 to 65535',
      's.ids | app.ini:4: "s.ids" is "x", not a number',
      's.ids | app.ini:4: "s.ids" is "y", not a number',
      's.host | "s.host" is required; app.ini:5: "s.hots" may be a slip for it',
      's.sub | app.ini:6: "s.sub" is a single value, not a section',
      expect.stringMatching(/^s.big \| app.ini:7: .*outside the range/),
      's.env | app.ini:8: "s.env" needs the variable NO',
      's.bad | the default of "s.bad" is "x", not a number',
      's.map | app.ini:9: "s.map" needs a parse tag to fill its field',
      's.need | "s.need" is required',
      's.hots | app.ini:5: "s.hots" is not a known key; did you mean "host"?',
    ]);
    expect(target).toEqual(before);
  });

  test("strict on the default section looks at the top-level keys alone", () => {
    const config = from("a = 1\n[s]\nb = 2");
    expect(config.mapStruct(config.defSection(), {}, { strict: true })).toEqual({ a: "1" });
    expect(() => config.decode({ a: 0 }, { strict: true })).toThrow(/"s.b" is not a known key/);
  });

  test("a missing section, a frozen object and a class are refused", () => {
    expect(() => from("[server]").mapStruct("sever", {})).toThrow(
      new MissingKeyError('"sever" is not set; did you mean "server"?'),
    );
    expect(() => from("a = 1").decode(Object.freeze({ a: 0 }))).toThrow(/frozen/);
    expect(() => from("").decode(class {})).toThrow(TypeError);
  });
});

const SCHEMAS = {
  zod: z.object({
    port: z.number().int().max(65535),
    useTls: z.boolean(),
    zip: z.string(),
    mode: z.enum(["fast", "safe"]),
    workers: z.union([z.literal("auto"), z.number()]),
    limit: z.number().nullable(),
    spare: z.number().optional(),
    ids: z.array(z.number()),
    since: z.date(),
    big: z.bigint(),
    weights: z.record(z.string(), z.number()),
    db: z.object({ password: z.string().max(8) }),
  }),
  arktype: type({
    port: "number.integer <= 65535",
    useTls: "boolean",
    zip: "string",
    mode: "'fast' | 'safe'",
    workers: "'auto' | number",
    limit: "number | null",
    "spare?": "number",
    ids: "number[]",
    since: "Date",
    big: "bigint",
    weights: "Record<string, number>",
    db: { password: "/^.{0,8}$/" },
  }),
  valibot: toStandardJsonSchema(
    v.object({
      port: v.pipe(v.number(), v.integer(), v.maxValue(65535)),
      useTls: v.boolean(),
      zip: v.string(),
      mode: v.picklist(["fast", "safe"]),
      workers: v.union([v.literal("auto"), v.number()]),
      limit: v.nullable(v.number()),
      spare: v.optional(v.number()),
      ids: v.array(v.number()),
      since: v.date(),
      big: v.bigint(),
      weights: v.record(v.string(), v.number()),
      db: v.object({ password: v.pipe(v.string(), v.regex(/^.{0,8}$/)) }),
    }),
  ),
};

describe.each(Object.entries(SCHEMAS))("a schema of %s", (_name, schema) => {
  const TEXT =
    "[s]\nport = 80\nuse_tls = false\nzip = 01234\nmode = fast\nworkers = 4\nlimit =\nspare =\nids = 1, 2\nsince = 2024-03-09\nbig = 9007199254740993\ndb.password = ok\n[s.weights]\na.b = 1.5";

  test("gets text converted to its types", () => {
    expect(from(TEXT).mapStruct("s", schema, { strict: true })).toEqual({
      port: 80,
      useTls: false,
      zip: "01234",
      mode: "fast",
      workers: 4,
      limit: null,
      ids: [1, 2],
      since: new Date("2024-03-09"),
      big: 9007199254740993n,
      weights: { "a.b": 1.5 },
      db: { password: "ok" },
    });
  });

  test("reports issues with file and line, and no secret", () => {
    const config = from(
      TEXT.replace("80", "70000")
        .replace("false", "maybe")
        .replace("fast", "slow")
        .replace("= ok", "= hunter2hunter2")
        .replace("zip", "zap"),
    );
    const error = thrown(() => config.mapStruct("s", schema));
    expect(error.issues.map(({ path, message }) => `${path} ${message.split(" ")[0]}`).sort()).toEqual([
      "s.db.password app.ini:12:",
      "s.mode app.ini:5:",
      "s.port app.ini:2:",
      "s.useTls app.ini:3:",
      's.zip "s.zip":',
    ]);
    expect(inspect(error)).not.toContain("hunter2");
  });
});

describe("schemas", () => {
  const Tree = z.object({
    n: z.number(),
    get next() {
      return Tree.optional();
    },
  });
  const Store = z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("disk"), size: z.string() }),
    z.object({ kind: z.literal("ram"), size: z.number() }),
  ]);

  test.each([
    ["[a]\nkind = ram\nsize = 5", Store, { kind: "ram", size: 5 }],
    ["[a]\nkind = disk\nsize = 5", Store, { kind: "disk", size: "5" }],
    ["[a]\nn = 1\n[a.next]\nn = 2", Tree, { n: 1, next: { n: 2 } }],
    ["a = 1, yes", z.tuple([z.number(), z.boolean()]), [1, true]],
    ["a[] = 1\na[] = 2", z.array(z.literal([1, 2])), [1, 2]],
    ["a = 5", z.union([z.email(), z.number()]), 5],
    ["a = x", z.union([z.string(), z.array(z.string())]), "x"],
    ["a = x, y", z.union([z.number(), z.array(z.string())]), ["x", "y"]],
    ["a = null", z.number().nullable(), null],
    ["a =", z.number().default(3), 3],
    ["a = 5", z.any(), "5"],
    ["a = 5", z.coerce.number(), 5],
    ["a = off", z.stringbool(), false],
    [
      "[a]\nx = 1\ny = on",
      z.intersection(z.object({ x: z.number() }), z.object({ y: z.boolean() })),
      { x: 1, y: true },
    ],
    ["[a]\nx = 1", z.array(z.object({ x: z.number() })), [{ x: 1 }]],
    ["[a]\nu.x = 1", z.record(z.string(), z.object({ x: z.number() })), { u: { x: 1 } }],
    ["[a]\nx = 1\ny = 2", z.looseObject({ x: z.number() }), { x: 1, y: "2" }],
  ])("%j is converted", (text, field, value) => {
    expect(from(text).decode(z.object({ a: field }), { strict: true })).toEqual({ a: value });
  });

  test("typed data keeps its type where that fits, and converts where it does not", () => {
    const schema = z.object({
      a: z.union([z.string(), z.number()]),
      b: z.string(),
      c: z.number().optional(),
    });
    expect(fresh().loadData({ a: 1, b: 2, c: null }).decode(schema)).toEqual({ a: 1, b: "2" });
  });

  test("a record keeps dotted names of maps whole", () => {
    const hosts = { "example.com": { port: 1 }, "example.com.au": { port: 2 } };
    expect(
      fresh()
        .loadData(hosts)
        .decode(z.record(z.string(), z.object({ port: z.number() })), { strict: true }),
    ).toEqual(hosts);
  });

  test("unknown keys are errors under strict, or a strict schema", () => {
    const config = from("a = 1\nb = 2");
    expect(messages(() => config.decode(z.object({ a: z.number() }), { strict: true }))).toEqual([
      expect.stringMatching(/^app.ini:2: "b" is not a known key/),
    ]);
    expect(() => config.decode(z.strictObject({ a: z.number() }))).toThrow(/Unrecognized key/);
  });

  test("an error in a comma list names its key", () => {
    expect(messages(() => from("\na = 1, 9").decode(z.object({ a: z.array(z.number().max(5)) })))).toEqual([
      expect.stringMatching(/^app.ini:2: "a": /),
    ]);
  });

  test("one without JSON Schema gets text, and an asynchronous one is refused", () => {
    expect(from("a = 1").decode(v.object({ a: v.string() }))).toEqual({ a: "1" });
    expect(from("").mapOnExists("no", v.object({}))).toBeUndefined();
    expect(() => from("").decode(z.object({}).refine(async () => true))).toThrow(/asynchronous/);
  });
});

test("a key that a later field takes is no hint for a missing one", () => {
  const bind = () => from("port = 1").decode({ host: "", port: 0 }, { tags: { host: { required: true } } });
  expect(bind).toThrow(/"host" is required$/);
});
