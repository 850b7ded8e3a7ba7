import { ParseError, parse } from "@ini/parser";
import { expect, test } from "vitest";

const CASES = {
  raw: [
    ['a = "x" ; c # d\n; e\n# f\nb = \\n\\', { a: '"x" ; c # d', b: "\\n\\" }],
    ["a = 1\n  t[] = 2\na = 3", { a: "3", "t[]": "2" }],
  ],
  gookit: [
    ["a = 1 ; c", { a: "1 ; c" }],
    ['a = "say \\"hi\\""', { a: 'say \\"hi\\"' }],
    ["a = one\\\n  two", { a: "one\ntwo" }],
    ["a =\n  b = 2", { a: "", b: "2" }],
    ["a = '''x\ny'''", { a: "x\ny" }],
  ],
  python: [
    ["a: b=c\nD = e:f", { a: "b=c", D: "e:f" }],
    ["a =\n  x\n\n  # c\n  [y]\n\nb = 1", { a: "\nx\n\n[y]", b: "1" }],
    ['a = "x" ; c\nt[] = 1\na2 = x\\', { a: '"x" ; c', "t[]": "1", a2: "x\\" }],
    ["  a = 1\n    b = 2\n c = 3", { a: "1\nb = 2", c: "3" }],
  ],
  git: [
    ['A = x"; y "z ; c\nb', { a: "x; y z", b: "true" }],
    ['a = \\n\\t\\b\\"\\\\', { a: '\n\t\b"\\' }],
    ["a = x\\\n  y\nb = x\t y  ", { a: "x  y", b: "x  y" }],
    ["a = 1\na = 2\nb =", { a: ["1", "2"], b: "" }],
  ],
  php: [
    ["a = x;c\nb = \"x;y\" ; c\nc = #x\nd = 'x'", { a: "x", b: "x;y", c: "#x", d: "'x'" }],
    ['a = "x\\"y"\nb = "x" y "z"', { a: 'x\\"y', b: 'x" y "z' }],
    ["t[] = 1\nt[] = 2\nm[k] = 3\nbare\nu[] = 1\nu = 2", { t: ["1", "2"], "m[k]": "3", u: "2" }],
    ["a = 1\n[s]\nb = 2", { b: "2" }],
  ],
  systemd: [
    ["a=x\\\n# c\n; c\n  y", { a: "x   y" }],
    ['a=x\\\\\nb="y" # z', { a: "x\\\\", b: '"y" # z' }],
    ["a=x \\\n\nb=1\nb=\nb=2", { a: "x", b: ["1", "", "2"] }],
  ],
  desktop: [
    ['Name[de] = "x"; \n;k=1\n# c', { "Name[de]": '"x"; ', ";k": "1" }],
    ["a=\u00a0x\na2=1\na2=2", { a: "\u00a0x", a2: "2" }],
  ],
  mysql: [
    ["a = x#c\nb = 'x # y' # c\nc = x;y\nskip # c", { a: "x", b: "x # y", c: "x;y", skip: "true" }],
    ['a = \\t\\s\\\\\\q\nb = "x\\"#y"\nb = 2', { a: "\t \\\\q", b: ['x"#y', "2"] }],
  ],
  npm: [
    [
      'a=x;c\nb=x\\;y\\#z\nc="x\\n;y"\nd=\'x\'\ne="\\q"',
      { a: "x", b: "x;y#z", c: "x\n;y", d: "x", e: '"\\q"' },
    ],
    [
      "//host/:_authToken=x\nbare\nt[]=1\nu=1\nu=2",
      { "//host/:_authToken": "x", bare: "true", t: ["1"], u: "2" },
    ],
  ],
  editorconfig: [['Key = "X" ; y', { Key: '"X" ; y' }]],
};

test.each(Object.entries(CASES).flatMap(([dialect, cases]) => cases.map((each) => [dialect, ...each])))(
  "%s reads %j as %j",
  (dialect, text, keys) => {
    expect(parse(`[s]\n${text}`, { dialect }).s).toStrictEqual(keys);
  },
);

test.each([
  ["git", '[Remote "Or\\"igin"] url = x', { 'remote.Or"igin': { url: "x" } }],
  ["git", "[a.B] ; c", { "a.b": {} }],
  ["python", "[DEFAULT]\n[ a]b ] junk", { DEFAULT: {}, " a]b ": {} }],
  ["editorconfig", "[[Mm]akefile]\n[*.{c,h}]", { "[Mm]akefile": {}, "*.{c,h}": {} }],
  ["mysql", "[mysqld] # c", { mysqld: {} }],
])("%s reads the headers of %j", (dialect, text, data) => {
  expect(parse(text, { dialect })).toStrictEqual(data);
});

test.each([
  ["git", "[s]\na = \\q"],
  ["git", '[s]\na = "x'],
  ["git", "[s]\na_b = 1"],
  ["git", "[s t]"],
  ["php", 'a = "x\ny"'],
  ["python", "[s]\nbare"],
  ["systemd", "[s]\n!include x"],
  ["desktop", "[s]\n; remark"],
])("%s refuses %j", (dialect, text) => {
  expect(() => parse(text, { dialect })).toThrow(ParseError);
});
