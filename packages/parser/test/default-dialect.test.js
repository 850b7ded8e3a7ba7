import { LimitError, ParseError, parse } from "@ini/parser";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../testdata/sandbox.js";

const top = (text, options) => parse(text, options).__default;

describe.each(["\n", "\r\n", "\r"])("with %j line breaks", (lineBreak) => {
  test.each([
    ["a = 1 ; c", "1"],
    ["a = 1 ;c", "1"],
    ["a = 1 # c", "1"],
    ["a = 1\t#", "1"],
    ["a = ; c", ""],
    ["a =", ""],
    ["a = x;y", "x;y"],
    ["a = x; y", "x; y"],
    ["a = x#y", "x#y"],
    ["a = #fff", "#fff"],
    ["a = #fff ; c", "#fff"],
    ["a = Issue #5", "Issue #5"],
    ["a = ;", ";"],
    ["a = #", "#"],
    ["a = b=c", "b=c"],
    ["a = 0042", "0042"],
    ["a = http://x/y // z", "http://x/y // z"],
    ['a = "x ; y" # c', "x ; y"],
    ['a = "x";c', "x"],
    ["a = ' x '", " x "],
    ['a = ""', ""],
    ['a = "x" and "y"', '"x" and "y"'],
    ['a = "x";"y"', '"x";"y"'],
    ['a = "x', '"x'],
    ['a = sh -c "x ; y" ; c', 'sh -c "x ; y"'],
    ["a = it's ; isn't", "it's"],
    ['a = "C:\\new\\"', "C:\\new\\"],
    ['a = "C:\\new\\" ; the "new" one', "C:\\new\\"],
    ["a = C:\\dir\\\n[s]", "C:\\dir\\"],
    ["a = \\\n[s]", "\\"],
    ["a = \\\n ", "\\"],
    ["a = \\\n  ; c", "\\"],
    ['a = "say \\"hi\\""', 'say "hi"'],
    ['a = """\nx\n"""', "\nx\n"],
    ["a = '''\n; x\n[y]\n''' ; c", "\n; x\n[y]\n"],
    ['a = """x"""', "x"],
    ['a = """"x""""', '"x"'],
    ["a = one \\\n  two", "one two"],
    ["a = \\\n  one \\\ntwo ; c", "one two"],
    ["a = one \\", "one"],
    ["a = one\n  two\n  k=v", "one\ntwo\nk=v"],
    ["a =\n  x==1\n  y = 2", "x==1\ny = 2"],
    ["a = x\n  y>=1", "x\ny>=1"],
    ["a = x\n  y==1", "x\ny==1"],
    ["a = x\n  http://h?q=1", "x\nhttp://h?q=1"],
    ["a = x\n  --flag=1", "x\n--flag=1"],
    ["a = x ; c\n  ; c\n  y ; c", "x\ny"],
    ["a = x\n  y\n; c\n  z", "x\ny\nz"],
    ["\u00a0a\u00a0=\u00a0x\u00a0", "x"],
    ["; c\n# c\n// c\n/* c\nb = 1\n*/\na = x", "x"],
    ["/* c */ a = x", "x"],
  ])("%j reads as %j", (text, value) => {
    expect(top(text.replaceAll("\n", lineBreak))).toStrictEqual({ a: value });
  });
});

test.each([
  ["", {}],
  ["[s]", { s: {} }],
  ["[ a.b ] ; see [c]\nk.l = 1", { "a.b": { "k.l": "1" } }],
  ['"my key" = v\n"; k" = w', { __default: { "my key": "v", "; k": "w" } }],
  ["a = 1\n  b = 2", { __default: { a: "1", b: "2" } }],
  ["  a = 1\n  b = 2", { __default: { a: "1", b: "2" } }],
  ["a =\n\n  b = 2", { __default: { a: "", b: "2" } }],
  ["a = 1\n  [s]\n  b = 2", { __default: { a: "1" }, s: { b: "2" } }],
  ["t[] = a\nt[] = b\nu[] = c", { __default: { t: ["a", "b"], u: ["c"] } }],
  ["[s]\na = 1\n[t]\n[s]\na = 2\nb = 3", { s: { a: "2", b: "3" }, t: {} }],
  ["a = 1\n[s]\n[__default]\nb = 2", { __default: { a: "1", b: "2" }, s: {} }],
])("%j reads as %j", (text, data) => {
  expect(parse(text)).toStrictEqual(data);
});

test("names of Object.prototype are ordinary", () => {
  const data = parse("[__proto__]\n__proto__ = 1\n[constructor]\ntoString[] = 2\n[__proto__]\nx = 3");
  expect(JSON.stringify(data)).toBe(
    '{"__proto__":{"__proto__":"1","x":"3"},"constructor":{"toString":["2"]}}',
  );
  expect({}.x).toBeUndefined();
});

test.each([
  [{ defSection: "" }, "a = 1", { "": { a: "1" } }],
  [{ noDefSection: true }, "a = 1\n[s]\nb = 2", { a: "1", s: { b: "2" } }],
  [{ ignoreCase: true }, "[S]\nKey = V", { s: { key: "V" } }],
  [{ delimiter: ":" }, "a: b=c", { __default: { a: "b=c" } }],
  [{ delimiter: ["=", ":=", "=>"] }, "a := 1\nb => 2", { __default: { a: "1", b: "2" } }],
  [{ delimiter: " " }, "Port 22", { __default: { Port: "22" } }],
  [{ inlineComment: false }, "a = 1 ; c", { __default: { a: "1 ; c" } }],
  [{ dialect: "python", inlineComment: true }, "[s]\na = 1 ; c", { s: { a: "1" } }],
  [{ replaceNl: true }, "a = x\\ny", { __default: { a: "x\ny" } }],
  [{ bareKeys: true }, "quiet ; a = b", { __default: { quiet: "true" } }],
  [{ duplicates: "array" }, "a = 1\na = 2\nb = 3", { __default: { a: ["1", "2"], b: "3" } }],
])("with %j, %j reads as %j", (options, text, data) => {
  expect(parse(text, options)).toStrictEqual(data);
});

describe("errors", () => {
  test.each([
    ["name", /^app.ini:1:1: expected "=" after "name".*bareKeys: true/],
    ["name: v", /delimiter: ":"/],
    ["  = v", /^app.ini:1:3: the value has no key/],
    ["[s", /expected "\]"/],
    ["[s] junk", /not a valid section header/],
    ["[]", /no name/],
    ['\na = """x\nb = 1', /^app.ini:2:5: """ is never closed/],
    ['a = """x\n""" y', /^app.ini:1:5: text follows/],
    ["/* x", /never closed/],
    ["!include x", /include function/],
    ["!include", /expected a path/],
  ])("%j is refused", (text, message) => {
    expect(() => parse(text, { filename: "app.ini" })).toThrow(message);
  });

  test("one error lists every bad line", () => {
    const error = thrown(() => parse("ok = 1\nbad\n[s\nok = 2\n\n = 3"));
    expect(error).toBeInstanceOf(ParseError);
    expect(error.code).toBe("ERR_INI_PARSE");
    expect(error.issues.map(({ line, column }) => `${line}:${column}`)).toEqual(["2:1", "3:1", "6:2"]);
    expect(error.describe()).toContain("<string>:6:2: the value has no key\n   = 3\n   ^");
  });

  test("onError gets each bad line, which is skipped", () => {
    const lines = [];
    expect(top("a = 1\nbad\nb = 2", { onError: ({ line }) => lines.push(line) })).toEqual({ a: "1", b: "2" });
    expect(lines).toEqual([2]);
  });

  test("onError skips the keys below a broken header", () => {
    const lines = [];
    const data = parse("[a]\nk=1\n[b\nk=2\n!include x\n[c]\nk=3", {
      onError: ({ line }) => lines.push(line),
    });
    expect(data).toEqual({ a: { k: "1" }, c: { k: "3" } });
    expect(lines).toEqual([3]);
  });

  test("with duplicates: error, a duplicate key is an error that names the first", () => {
    expect(() => parse("a = 1\nt[] = 1\nt[] = 2\na = 2", { duplicates: "error" })).toThrow(
      /^<string>:4:1: duplicate key "a", first set at <string>:1$/,
    );
  });

  test("a duplicate key after a bad line has its own column", () => {
    const { issues } = thrown(() => parse("a = 1\nbad\na = 2\n", { duplicates: "error" }));
    expect(issues.map(({ line, column }) => `${line}:${column}`)).toEqual(["2:1", "3:1"]);
  });

  test("noDefSection refuses a key and a section of one name", () => {
    expect(() => parse("a = 1\n[a]\nb = 2", { noDefSection: true })).toThrow(
      /both a top-level key and a section/,
    );
  });

  test.each([
    "password hunter2",
    "password: hunter2",
    "password =\nhunter2",
    "api key hunter2",
    "postgres://u:hunter2@h",
  ])("%j is refused without showing the secret", (text) => {
    const error = thrown(() => parse(text));
    expect(error.describe() + JSON.stringify(error)).not.toContain("hunter2");
  });

  test("a secret is not shown when another delimiter is expected", () => {
    expect(() => parse("password=hunter2", { delimiter: ":" })).toThrow('after "password";');
  });

  test("a key that looks like a name: value line warns", () => {
    const warnings = [];
    parse("url: http://h?a=b", { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/^<string>:1: .*delimiter: ":"/)]);
  });

  test.each([{ dialect: "nope" }, { delimiter: "" }, { duplicates: "first" }])(
    "%j is a TypeError",
    (options) => {
      expect(() => parse("", options)).toThrow(TypeError);
    },
  );
});

describe("includes", () => {
  test("are read in place, relative to their file, and the section goes on", () => {
    const files = { "etc/a/one.ini": "x = 1\n[t]\n!include ../two.ini", "etc/two.ini": "y = 2" };
    const options = { filename: "etc/main.ini", include: (path) => files[path] };
    expect(parse("[s]\n!include ./a/one.ini ; c\n!include none\nz = 3", options)).toEqual({
      s: { x: "1", z: "3" },
      t: { y: "2" },
    });
  });

  test("a directory is a list of files", () => {
    const include = (path, { directory }) =>
      directory && [1, 2].map((n) => ({ filename: `${path}/${n}`, content: `t[] = ${n}` }));
    expect(top("!includedir d", { include })).toEqual({ t: ["1", "2"] });
  });

  test("an error names the included file, and a cycle its chain", () => {
    const include = (path) => ({ b: "\nbad\n!include a" })[path] ?? "";
    expect(() => parse("!include b", { filename: "a", include })).toThrow(
      /^b:2:1: .*\nb:3:1: include cycle: a -> b -> a$/,
    );
  });

  test("may nest 32 deep and number 1,000 in all", () => {
    const chain = (depth) => () =>
      parse("!include 1", { include: (n) => (n < depth ? `!include ${Number(n) + 1}` : "") });
    const many = (count) => () => parse("!include x\n".repeat(count), { include: () => "" });
    for (const within of [chain(32), many(1000)]) expect(within).not.toThrow();
    for (const past of [chain(33), many(1001)]) expect(past).toThrow(LimitError);
  });
});
