import { inspect } from "node:util";
import hcl2json from "@cdktn/hcl2json";
import { LimitError, ParseError, WriteError } from "@ini/config";
import { describe, expect, test } from "vitest";
import { folder, fresh, thrown } from "../setup.js";

const read = (format, input) => fresh({ filename: "app" }).loadSources(format, input);
const FORMATS = ["ini", "json", "json5", "yaml", "toml", "properties", "hcl"];

describe.each(FORMATS)("%s", (format) => {
  const DATA = { top: "é €", s: { text: 'a "b" \\ #c ; ${x.y} %{z}\nline', no: "no", deep: { n: "007" } } };
  const text = () => fresh().loadData(DATA).dump(format);

  test.each([
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16 with CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"), "utf16le")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
  ])("reads its own dump as %s", (_name, save) => {
    expect(read(format, save(text())).data()).toEqual(DATA);
  });

  test("keeps a long integer, a date and a literal placeholder", () => {
    const config = read(
      format,
      fresh()
        .set("n", -(2n ** 62n) - 1n)
        .set("at", new Date(5))
        .set("p", "${HOME} $${X}")
        .dump(format),
    );
    expect([config.int64("n"), config.date("at"), config.get("p")]).toEqual([
      -(2n ** 62n) - 1n,
      new Date(5),
      "${HOME} $${X}",
    ]);
  });

  test("an empty file is empty", () => {
    expect(read(format, "\n").data()).toEqual({});
  });

  test("no name pollutes a prototype", () => {
    const json = '{"__proto__":{"polluted":"1"},"constructor":{"prototype":{"polluted":"2"}}}';
    const config = read(format, read("json", json).dump(format));
    expect([JSON.stringify(config.data()), JSON.stringify(config.decode({})), {}.polluted]).toEqual([
      json,
      json,
      undefined,
    ]);
  });
});

test("no name pollutes a prototype through set, env, flags or a field", () => {
  const config = fresh({ env: { A_CONSTRUCTOR__PROTOTYPE__POLLUTED: "1", B: "1" } })
    .set("__proto__.polluted", 1)
    .loadEnv("A_");
  config.loadOSEnvs({ B: "__proto__.x" }).loadFlags(["__proto__.y", "__proto__"], ["--__proto__.y=1"]);
  config.decode(JSON.parse('{"__proto__": {"polluted": 0}}'));
  config.decode({}, { tags: { constructor: { tags: { prototype: { tags: { polluted: "polluted" } } } } } });
  expect([config.int("__proto__.polluted"), Object.keys(Object.prototype)]).toEqual([1, []]);
});

test.each([
  ["json", '// c\n{"a": [1, null,], /* c */ "b": 1e2,}', { a: [1, null], b: 100 }],
  [
    "json5",
    "{a: +Infinity, b: '12345678901234567890', c: 0x20000000000001, /* 12345678901234567890 */}",
    { a: Infinity, b: "12345678901234567890", c: 2n ** 53n + 1n },
  ],
  [
    "yaml",
    "b: &b {x: 1, y: 1}\nc: {y: 2, <<: [*b, {x: 3, z: 3}]}",
    { b: { x: 1, y: 1 }, c: { x: 1, y: 2, z: 3 } },
  ],
  ["yaml", "---\non: no\n1.10: ~\nbin: !!binary aGk=\n---\n", { on: "no", "1.10": null, bin: "aGk=" }],
  ["yaml", `a: &a 1\nl: [${"*a,".repeat(500)}]`, { a: 1, l: Array(500).fill(1) }],
  [
    "toml",
    "d = 2024-03-09\nl = 2024-03-09T10:00:00\nt = 07:32:00\n[[p]]\nn = 1",
    { d: new Date("2024-03-09"), l: new Date("2024-03-09T10:00Z"), t: "07:32:00", p: [{ n: 1 }] },
  ],
  [
    "properties",
    "! c\na.b : 1\\\n  2\nlog on\nlog.level=\\u00e9\np=C:\\\\users",
    { a: { b: "12" }, log: "on", "log.level": "é", p: "C:\\users" },
  ],
  [
    "hcl",
    'a "x" { n = 1 }\na "y" {}\nb {}\nb {}\nb {}\nc = "${UNSET|d} $${e.f}"',
    { a: { x: { n: 1 }, y: {} }, b: [{}, {}, {}], c: "d ${e.f}" },
  ],
])("%s reads %.60j", (format, text, data) => {
  expect(read(format, text).data()).toStrictEqual(data);
});

test.each([
  ["json", '{\n"a": 1,\n"b": "x"}'],
  ["yaml", "a: 1\n\nb: x"],
  ["properties", "a=1\n\nb=x"],
  ["hcl", 'a = 1\n\nb = "x"'],
])("%s reports a value's line", (format, text) => {
  expect(() => read(format, text).int("b")).toThrow('app:3: "b" is "x"');
});

test("a TOML date is written as it was read", () => {
  expect(read("toml", "d = 2024-03-09").dump("toml")).toBe("d = 2024-03-09\n");
});

test.each([
  ["json", '{\n"password": hunter2}', /need double quotes/],
  ["json", '{\n\u00a0"a": 1}', /no-break space/],
  ["json5", "{\npassword: 'hunter2' x}", /invalid character/],
  ["yaml", "a: 1\npassword: [hunter2", /flow sequence/i],
  ["yaml", "a: 1\npassword: *hunter2", /alias/],
  ["yaml", "a: 1\npassword: !hunter2 x", /tag/],
  ["yaml", "a: 1\na: 2", /duplicate key/],
  ["yaml", "a: 1\n--- {b: 2}", /second YAML document/],
  ["yaml", "a:\n\u00a0\u00a0b: 2", /no-break space/],
  ["yaml", "a: 1\nb: {{ x }}", /key must be text/],
  ["yaml", "a: 1\n<<: 5", /merges a map/],
  ["toml", 'a = 1\npassword = "hunter2', /TOML/],
  ["toml", "a = 1\nb = 1,5", /decimal comma/],
  ["toml", "a = 1\nb = 2024-02-30", /date|day/],
  ["properties", "a=1\nb=C:\\users", /four hex digits/],
  ["properties", "a=1\nb\u00a0=\u00a02", /no-break space/],
  ...[
    "1 + 2",
    "var.x",
    "f(1)",
    '"${var.x}"',
    '"%{if}"',
    "[for x in y: x]",
    "true ? 1 : 2",
    "{(k) = 1}",
    "[1][0]",
  ].map((value) => ["hcl", `a = 1\nb = ${value}`, /expressions are not supported/]),
  ["hcl", "a = 1\na = 2", /already defined/],
  ["hcl", 'a = 1\npassword = "hunter2', /not closed/],
  ["hcl", "a = 1\nb = <<E\nx", /never closed/],
  ["hcl", "a = 1\nb {", /expected "}"/],
  ["hcl", 'a = 1\nb = "\\q"', /unknown escape/],
])("%s refuses %j at line 2", (format, text, message) => {
  const error = thrown(() => read(format, text));
  expect([error.constructor, error.message]).toEqual([ParseError, expect.stringMatching(/^app:2:\d+: /)]);
  expect(error.message).toMatch(message);
  expect(inspect(error) + error.describe()).not.toContain("hunter2");
});

test.each(["json", "yaml"])("%s needs a map at the top", (format) => {
  expect(() => read(format, "[1]")).toThrow(/top level must be a map/);
});

test.each([
  ["ini", null],
  ["ini", []],
  ["ini", [{ a: 1 }]],
  ["json", Infinity],
  ["toml", null],
  ["properties", [1]],
  ["properties", {}],
  ["hcl", Number.NaN],
])("%s refuses to write %j, by name", (format, value) => {
  const error = thrown(() =>
    fresh()
      .loadData({ s: { key: value } })
      .dump(format),
  );
  expect([error.constructor, error.message]).toEqual([WriteError, expect.stringContaining('"s.key"')]);
});

test.each([
  ["ini", `[${"a.".repeat(300)}a]`],
  ["ini", `${"a.".repeat(300)}a = 1`],
  ["json", `{"a":${"[".repeat(1e5)}`],
  ["json", `{"${"a.".repeat(300)}a": 1}`],
  ["json5", `{a:${"[".repeat(1e5)}`],
  ["yaml", `a: ${"[".repeat(1e5)}`],
  [
    "yaml",
    `a0: &a0 [x]\n${Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n")}`,
  ],
  ["toml", `a = ${"[".repeat(1e5)}`],
  ["toml", `[${"a.".repeat(1e4)}a]`],
  ["properties", `${"a.".repeat(1e4)}a = 1`],
  ["hcl", "a {\n".repeat(1e5)],
  ["hcl", `a = ${"[".repeat(1e5)}`],
])("%s gives a LimitError for %.30j", (format, text) => {
  const error = thrown(() => read(format, text));
  expect([error.constructor, error.message]).toEqual([LimitError, expect.stringMatching(/^app/)]);
});

test("data that holds itself is a LimitError", () => {
  const data = {};
  data.self = data;
  expect(() => fresh().loadData(data)).toThrow(LimitError);
});

test("a user's driver reads, writes and has its errors placed", () => {
  const driver = {
    name: "query",
    extensions: [".qs"],
    decode: (text) => Object.fromEntries(new URLSearchParams(text)),
    encode: (data) => String(new URLSearchParams(data)),
  };
  const config = fresh()
    .addDriver(driver)
    .loadFiles(folder({ "a.qs": "a=1" })("a.qs"));
  expect(config.set("b", 2).dump("query")).toBe("a=1&b=2");
  config.addDriver({ name: "strict", extensions: [], decode: (text) => JSON.parse(text) });
  expect(() => config.loadSources("strict", "{")).toThrow(ParseError);
  expect(() => config.dump("strict")).toThrow(/no encode/);
  expect(() => config.addDriver({})).toThrow(TypeError);
});

describe("HCL agrees with HashiCorp's parser", () => {
  // That parser wraps every block in a list.
  const unwrap = (value, ours) => {
    if (Array.isArray(value) && !Array.isArray(ours))
      return value.length === 1 ? unwrap(value[0], ours) : value;
    if (Array.isArray(value)) return value.map((item, index) => unwrap(item, ours[index]));
    if (value === null || typeof value !== "object") return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unwrap(item, ours?.[key])]));
  };

  test.each([
    '# c\na = 1 // c\n/* c\n*/ b-c = -1.5e3\nd = true\ne = null\nf = "\\t\\"\\u00e9\\U0001F600 $ %"\n',
    'l = [\n  1, # c\n  ["x"],\n  { k = 1, "l m" : 2 },\n]\no = {\n  a = {}\n  b = []\n}\n',
    'service "web" "a" {\n  port = 80\n  check { path = "/" }\n}\nservice web b {\n}\nrule {\n  n = 1\n}\nrule {\n  n = 2\n}\n',
    "a = <<EOT\n  x \\n\n\nEOT\nb = <<-EOT\n    x\n\n      y\n    EOT\nc = <<E\nE\n",
    fresh()
      .loadData({ a: { "b c": [1, { d: "\b\n" }], e: { f: false } }, g: { h: {} } })
      .dump("hcl"),
  ])("both parse %j the same", async (text) => {
    const ours = read("hcl", text).data();
    expect(ours).toEqual(unwrap(await hcl2json.parse("app.hcl", text), ours));
  });
});
