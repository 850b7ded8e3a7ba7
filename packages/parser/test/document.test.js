import { parse, parseDocument, stringify, WriteError } from "@ini/parser";
import { describe, expect, test } from "vitest";

describe("set", () => {
  test.each([
    ["keeps spacing and comment", "[s]\n  a  =   1   ; c\n", ["a", 2], "[s]\n  a  =   2   ; c\n"],
    ["keeps quotes", "[s]\na = 'x'", ["a", "y"], "[s]\na = 'y'"],
    ["adds quotes where needed", "[s]\na=x # c\n", ["a", "y ; z"], '[s]\na="y ; z" # c\n'],
    ["replaces an empty value", "[s]\na = ; c\n", ["a", "x"], "[s]\na = x ; c\n"],
    ["empties a value", "[s]\na = x\n", ["a", ""], "[s]\na =\n"],
    ["leaves an equal value alone", '[s]\na = """1"""\n', ["a", 1], '[s]\na = """1"""\n'],
    ["changes only the last duplicate", "[s]\na=1\n[s]\na=2\n", ["a", 3], "[s]\na=1\n[s]\na=3\n"],
    [
      "keeps an indented value's shape",
      "[s]\na =\n\tx\n\ty\nb = 1\n",
      ["a", "p\nq"],
      "[s]\na =\n\tp\n\tq\nb = 1\n",
    ],
    ["replaces several lines", "[s]\na = x \\\n y\nb = 1\n", ["a", "z"], "[s]\na = z\nb = 1\n"],
    ["writes line breaks as the file does", "[s]\r\na = 1\r\n", ["a", "x\ny"], '[s]\r\na = """x\r\ny"""\r\n'],
    [
      "adds after the last key, in its style",
      "[s]\n\ta=1\n\n; t\n[t]\n",
      ["b", 2],
      "[s]\n\ta=1\n\tb=2\n\n; t\n[t]\n",
    ],
    ["adds after a last line without a break", "[s]\na = 1", ["b", 2], "[s]\na = 1\nb = 2\n"],
    ["adds after a dangling backslash", "[s]\na = 1 \\", ["b", 2], "[s]\na = 1 \\\n\nb = 2\n"],
    ["adds in line with a column", "[s]\na     = 1\n", ["bcd", 2], "[s]\na     = 1\nbcd   = 2\n"],
    ["adds a section", "x=1\n", ["a", true], "x=1\n\n[s]\na=true\n"],
    [
      "resizes a list in place",
      "[s]\nt[] = 1 ; c\nu = 0\nt[] = 2\n",
      ["t", [1, 3, 4]],
      "[s]\nt[] = 1 ; c\nu = 0\nt[] = 3\nt[] = 4\n",
    ],
    ["turns a list into a value", "[s]\nt[] = 1\nt[] = 2\n", ["t", "x"], "[s]\nt = x\n"],
    [
      "writes a comment",
      "# top\n[s]\n",
      ["a", 1, { comment: "one\n[two]" }],
      "# top\n[s]\n# one\n# [two]\na = 1\n",
    ],
  ])("%s", (_name, before, args, after) => {
    expect(
      parseDocument(before)
        .set("s", ...args)
        .toString(),
    ).toBe(after);
  });

  test.each([
    [
      "git",
      '[remote "Origin"]\n\tURL = x\n',
      ["Remote.Origin", "url", "a;b"],
      '[remote "Origin"]\n\tURL = "a;b"\n',
    ],
    ["git", "", ["branch.a/b", "pushRemote", "x"], '[branch "a/b"]\n\tpushRemote = x\n'],
    [
      "mysql",
      "[s]\na=1\nquick # c\n!includedir /d\n",
      ["s", "quick", 0],
      "[s]\na=1\nquick=0 # c\n!includedir /d\n",
    ],
    ["python", "[s]\na: 1\n", ["s", "b", "\nx\n\ny"], "[s]\na: 1\nb:\n    x\n\n    y\n"],
    ["php", "[s]\na=1\n[s]\n", ["s", "a", "x=y"], '[s]\na=1\n[s]\na="x=y"\n'],
    ["npm", "a=1 ; c\n", ["", "a", "x#y"], "a=x\\#y ; c\n"],
    ["default", "; banner\n\n; about s\n[s]\n", ["__default", "a", 1], "; banner\n\na = 1\n; about s\n[s]\n"],
  ])("follows the syntax of %s when it edits %j", (dialect, before, args, after) => {
    expect(
      parseDocument(before, { dialect })
        .set(...args)
        .toString(),
    ).toBe(after);
  });

  test.each([
    ["default", ["s", "a=b", "1"]],
    ["default", ["s", "a\nb", "1"]],
    ["default", ["t]\n[u", "a", "1"]],
    ["default", ["t", "a", "x\ry"]],
    ["default", ["t", "a", null]],
    ["default", ["t", "a", []]],
    ["default", ["t", "a", "1", { comment: "\0" }]],
    ["python", ["s", "a", ["1", "2"]]],
    ["python", ["", "a", "1"]],
    ["systemd", ["s", "a", "x\ny"]],
    ["systemd", ["s", "a", "x\\"]],
    ["git", ["s", "a_b", "1"]],
  ])("%s refuses %j and changes nothing", (dialect, args) => {
    const document = parseDocument("[s]\na = 0\n", { dialect });
    expect(() => document.set(...args)).toThrow(WriteError);
    expect(document.toString()).toBe("[s]\na = 0\n");
  });
});

test.each([
  ["a key's lines and no other's", "[s]\n; c\na = x\n  y\nb = 1\na = 2\n", ["s", "a"], "[s]\n; c\nb = 1\n"],
  ["a key without joining its neighbours", "a =\nb = 1\n  c = 2\n", ["", "b"], "a =\n\n  c = 2\n"],
  [
    "a section and the comments in it",
    "a = 1\n\n[s]\n; c\nb = 2\n\n; t\n[t]\n[s]\n",
    ["s"],
    "a = 1\n\n; t\n[t]\n",
  ],
  ["a section but not its directives", "[s]\nb = 2\n!include x\nc = 3\n", ["s"], "!include x\n"],
])("delete removes %s", (_name, before, args, after) => {
  const document = parseDocument(before);
  expect([document.delete(...args), document.delete(...args), document.toString()]).toEqual([
    true,
    false,
    after,
  ]);
});

test("sections lists every occurrence with its lines", () => {
  const document = parseDocument('top = """\n"""\n[Peer]\nKey = a\n\n[Peer]\nKey = b\n').set("", "new", "1");
  expect(document.sections()).toEqual([
    {
      name: "__default",
      line: 1,
      entries: [
        { key: "top", value: "\n", line: 1 },
        { key: "new", value: "1", line: 3 },
      ],
    },
    { name: "Peer", line: 4, entries: [{ key: "Key", value: "a", line: 5 }] },
    { name: "Peer", line: 7, entries: [{ key: "Key", value: "b", line: 8 }] },
  ]);
});

test("bad lines that onError skips are kept", () => {
  const document = parseDocument("title\na = 1\n", { onError: () => {} }).set("", "a", 2);
  expect([document.toString(), document.toObject()]).toEqual(["title\na = 2\n", { __default: { a: "2" } }]);
});

describe("stringify", () => {
  test("writes scalars, lists and nested objects, quoting only where needed", () => {
    const data = {
      s: { n: { big: 2n ** 64n }, t: ["a", 1], pad: " x" },
      top: true,
      skipped: undefined,
      e: {},
    };
    expect(stringify(data)).toBe(
      'top = true\n\n[s]\nt[] = a\nt[] = 1\npad = " x"\n\n[s.n]\nbig = 18446744073709551616\n\n[e]\n',
    );
  });

  test.each([
    "C:\\Program Files\\",
    "\\\\host\\share",
    "https://u@h/p?a=1&b=2#top",
    "p#;$%\"'\\",
    "\"' ; # \\",
    "-----BEGIN KEY-----\nAb+/==\n-----END KEY-----\n",
    '"""\n',
  ])("the default dialect can hold %j", (value) => {
    expect(parse(stringify({ s: { value } }))).toEqual({ s: { value } });
  });

  test.each([
    [{ s: { a: null } }, {}, /"s.a".*null/],
    [{ s: { a: [{}] } }, {}, /"s.a"/],
    [{ s: new Map() }, {}, /plain objects/],
    [{ a: 1, __default: { a: 2 } }, {}, /twice/],
    [{ "": { a: 1 } }, {}, /no name/],
    [{ s: { camelCase: 1 } }, { dialect: "git" }, /lower case/],
    [{ s: { a: ["x"] } }, { dialect: "git" }, /list of one/],
    [{ a: 1 }, { dialect: "python" }, /needs a section/],
    [[], {}, /expected an object/],
  ])("refuses %j", (data, options, message) => {
    expect(() => stringify(data, options)).toThrow(message);
  });
});

test.each([
  ["[s]\na=1\r\n[t]\nb=2\n", "[s]\na=1\r\nn=x\r\n[t]\nb=2\n\n[u]\nn=x\n"],
  ["[s]\ra=1\r", "[s]\ra=1\rn=x\r\r[u]\rn=x\r"],
  ["[s]\r\r\na=1\r\r\n", "[s]\r\r\na=1\r\nn=x\r\n\r\n[u]\r\nn=x\r\n"],
  ["[s]\na=1\r", "[s]\na=1\r\nn=x\n\n[u]\nn=x\n"],
])("new lines in %j end so that a program which splits at LF sees them", (text, edited) => {
  expect(parseDocument(text).set("s", "n", "x").set("u", "n", "x").toString()).toBe(edited);
});
