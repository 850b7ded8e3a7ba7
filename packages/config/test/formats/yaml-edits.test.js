import { readFileSync } from "node:fs";
import yaml from "@ini/config/yaml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { RUNS } from "../../../parser/test/arbitraries.js";
import { folder, fresh, saved } from "../setup.js";

const segmentsOf = (path) => path.split(".").map((key) => (/^\d+$/.test(key) ? Number(key) : key));
const set = (path, value) => ({ kind: "set", path: segmentsOf(path), value });
const insert = (path, value) => ({ kind: "insert", path: segmentsOf(path), value });
const remove = (path) => ({ kind: "remove", path: segmentsOf(path) });

describe("an edit", () => {
  test.each([
    ["a:   1   # c\nb: 1.10\n", set("a", 2), "a:   2   # c\nb: 1.10\n"],
    ["a: 'x'\n", set("a", "it's"), "a: 'it''s'\n"],
    ['a: "x"\n', set("a", "1\n2"), 'a: "1\\n2"\n'],
    ['a: "x"\n', set("a", 2n ** 64n), "a: 18446744073709551616\n"],
    ["a: x\n", set("a", new Date(0)), "a: 1970-01-01T00:00:00.000Z\n"],
    [
      "a: x\n",
      set("a", ["no", "1:30", "010", "=", 1e21]),
      'a:\n  - "no"\n  - "1:30"\n  - "010"\n  - "="\n  - 1.0e+21\n',
    ],
    ["a: x\n", set("a", "\u2028\u007f"), 'a: "\\u2028\\u007f"\n'],
    ["a: # c\nb:\n", set("a", 1), "a: 1 # c\nb:\n"],
    ["a: # c\nb:\n", set("a.x.z", null), "a: # c\n  x:\n    z: null\nb:\n"],
    ["a: one\n  two # c\nb: 1\n", set("a", "x"), "a: x # c\nb: 1\n"],
    ["a:\n  # c\n  one\n", set("a", "x"), "a:\n  # c\n  x\n"],
    ["a:\n# c\n  b: 1\n", set("a", "1\n2"), 'a: "1\\n2"\n# c\n'],
    ["a: x # c\n", set("a", "1\n2\n"), "a: | # c\n  1\n  2\n"],
    ["a: x\n   # c\n", set("a", "1\n2"), 'a: "1\\n2"\n   # c\n'],
    ["a: | # c\n     x\n\nb: 1\n", set("a", "y"), "a: |- # c\n     y\n\nb: 1\n"],
    ["a: >\n  x\n", set("a", "y\nz\n"), "a: >\n  y\n\n  z\n"],
    ["a: |+\n  x\n\n", set("b", 1), "a: |+\n  x\n\nb: 1\n"],
    ["a: !!str &x 1\n", set("a", "y"), 'a: !!str &x "y"\n'],
    ["a: !!str &x 1\n", set("a", 2), "a: &x 2\n"],
    ["a: # c\n  b: 1\nd: 1\n", set("a", 2), "a: 2 # c\nd: 1\n"],
    ["a:\n    b: 1\n\n# end\n", set("c.d", [1]), "a:\n    b: 1\nc:\n    d:\n        - 1\n\n# end\n"],
    ["a:\n- 1\n", set("b", [{ c: 1, d: 2 }]), "a:\n- 1\nb:\n- c: 1\n  d: 2\n"],
    ["'a': 'x'\n  # more\n", set("b", "z"), "'a': 'x'\n  # more\n'b': 'z'\n"],
    ["a: 1\r\nb: 2", set("c", 3), "a: 1\r\nb: 2\r\nc: 3"],
    ["a: 1\rb: 2\r", set("c", 3), "a: 1\rb: 2\rc: 3\r"],
    ["? a\n", set("a", 1), "? a\n: 1\n"],
    ["# a\na: 1 # x\n# b\nb: 2", remove("b"), "# a\na: 1 # x\n# b"],
    ["a: # c\n  # b\n  b: 1\n", remove("a.b"), "a: {} # c\n  # b\n"],
    ["# c\na: 1\n", remove("a"), "# c\n{}\n"],
    ["a:\n- 1\nb: 1\n", remove("a.0"), "a: []\nb: 1\n"],
    ["a:\n- b: 1\n  c: 2\n", remove("a.0.b"), "a:\n- c: 2\n"],
    ["a:\n- b: 1\n  # c\n  c: 2\n", remove("a.0.b"), "a:\n-\n  # c\n  c: 2\n"],
    ["a:\n- b: 1\n", remove("a.0.b"), "a:\n- {}\n"],
    ["a:\n- - 1\n", insert("a.0.0", 0), "a:\n- - 0\n  - 1\n"],
    ["a:\n-   b: 1\n", insert("a.1", { b: 2, c: 3 }), "a:\n-   b: 1\n-   b: 2\n    c: 3\n"],
    ["a:\n- {b: 1}\n", insert("a.1", { b: 2 }), "a:\n- {b: 1}\n- {b: 2}\n"],
    ["a: [ x, z ]\n", insert("a.2", "p,q"), 'a: [ x, z, "p,q" ]\n'],
    ["a: [ x, z ]\n", remove("a.1"), "a: [ x ]\n"],
    ["a: [x]\n", set("a", [1, 2]), "a: [1, 2]\n"],
    ["a: {b, c: }\n", set("a.b", 1), "a: {b: 1, c: }\n"],
    ["a: [\n  1, # c\n]\n", insert("a.1", 2), "a: [\n  1, # c\n  2,\n]\n"],
    ['{\n  "a": 1 # c\n}\n', set("b", 2), '{\n  "a": 1, # c\n  "b": 2\n}\n'],
    ["# only\n", set("a", 1), "# only\na: 1\n"],
    ["%YAML 1.1\n---\n# c\n...\n", set("a", 1), "%YAML 1.1\n---\n# c\na: 1\n...\n"],
    ["---\na: 1\n...\n", set("b", 2), "---\na: 1\nb: 2\n...\n"],
    ["a: &x {k: 1}\nb:\n  <<: *x\n", set("b.k", 2), "a: &x {k: 1}\nb:\n  <<: *x\n  k: 2\n"],
    ["a: &x 1\nb: *x\n", set("b", 2), "a: &x 1\nb: 2\n"],
    ["a: [&x 1, *x]\nb: 1\n", remove("a"), "b: 1\n"],
  ])("number %# changes only its own part of %j", (before, change, after) => {
    expect(yaml.edit(before, [change])).toBe(after);
  });

  test.each([
    [set("base.k", 2), "the alias *x repeats it"],
    [remove("base"), "the alias *x repeats it"],
    [set("same.k", 2), "comes through the alias *x"],
    [set("more.m.n", 2), "comes through a merge key"],
    [remove("more.m"), "can be set here but not removed"],
    [remove("more.k"), "can be set here but not removed"],
    [set("pairs.0.a", 2), "put braces around the pair"],
  ])("%j is refused", (change, why) => {
    const text = "base: &x {k: 1, m: {n: 1}}\nsame: *x\nmore: {<<: [*x], k: 3}\npairs: [a: 1]\n";
    expect(() => yaml.edit(text, [change])).toThrow(why);
  });
});

test("save changes only the edited lines of a file", () => {
  const path = folder({ "a.yml": "# app\ntls: # later\nhosts:\n- a # first\n- b\n\nv: 1.10\n" })("a.yml");
  fresh().loadFiles(path).set("tls.port", 443).set("hosts", ["a", "no", "b"]).save(path);
  expect(readFileSync(path, "utf8")).toBe(
    '# app\ntls: # later\n  port: 443\nhosts:\n- a # first\n- "no"\n- b\n\nv: 1.10\n',
  );
});

test("save leaves the file alone if a comment would become part of a block scalar", () => {
  const text = "a: |\n  x\nb: 1\n  # c\n";
  const path = folder({ "a.yml": text })("a.yml");
  const config = fresh().loadFiles(path);
  config.delete("b");
  expect(() => config.save(path)).toThrow("would not read back the same");
  expect(readFileSync(path, "utf8")).toBe(text);
});

test("dump keeps a number's spelling where that changes its meaning for no YAML reader", () => {
  const path = folder({ "a.yml": "a: 1.10\nb:\n  - 1.0\n  - 0x1F\nc: 010\nd: 1e3\n" })("a.yml");
  expect(fresh().loadFiles(path).dump("yaml")).toBe("a: 1.10\nb:\n  - 1.0\n  - 0x1F\nc: 010\nd: 1000\n");
});

describe("generated files", () => {
  const piece = fc.constantFrom(..."ab1 \n\t\r#:-,[}'\"\\|&*?\u00a0\u0085é", "no", "---", "<<");
  const text = fc.string({ unit: piece, maxLength: 5 });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(text, fc.integer(), fc.constantFrom(null, true, 1.5, "two\nlines\n")),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(text, tie("value"), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));

  /** A file, with the lines that each top-level key has. Every comment is different. */
  function generate(pick) {
    let count = 0;
    const several = (make) => Array.from({ length: pick([1, 2, 3]) }, make);
    const comment = () => pick(["", "", ` # c${count++}`]);
    const flow = (pad, depth) => {
      if (depth > 2 || pick([true, false]))
        return pick(["1.10", "word", "'s'", '"d"', "[]", "{ }", "!!str 1"]);
      const isMap = pick([true, false]);
      const gap = pick([() => "", () => " ", () => `${comment()}\n${pad}  `]);
      const items = several(() => gap() + (isMap ? `k${count++}: ` : "") + flow(pad, depth + 1));
      return (isMap ? "{" : "[") + items.join(",") + pick(["", ","]) + gap() + (isMap ? "}" : "]");
    };
    const entries = (pad, isMap, depth) =>
      several(() => pad + (isMap ? `k${count++}:` : "-") + below(pad, isMap, depth));
    const above = (entry) => pick(["", "", "\n", `# c${count++}\n`]) + entry;
    const below = (pad, isKey, depth) => {
      const deeper = pad + pick([" ", "  ", "    "]);
      const nested = (at, isMap) =>
        `${pick(["", ` &n${count++}`])}${comment()}\n${entries(at, isMap, depth + 1)
          .map(above)
          .join("")}`;
      const compact = () => {
        const [first, ...others] = entries(`${pad}  `, pick([true, false]), depth + 1);
        return first.slice(pad.length + 1) + others.map(above).join("");
      };
      const scalars = [
        () => `${comment()}\n`,
        () => ` ${flow(pad, depth)}${comment()}\n`,
        () => `${comment()}\n${deeper}${flow(pad, depth)}\n`,
        () => ` one\n${deeper}two${comment()}\n`,
        () => ` ${pick(["|", ">-"])}${comment()}\n${deeper}x\n\n${deeper}y\n`,
      ];
      const collections = [
        () => nested(deeper, pick([true, false])),
        isKey ? () => nested(pad, false) : compact,
      ];
      return pick(depth > 2 ? scalars : [...scalars, ...collections, ...collections])();
    };
    return [...entries("", true, 0), ...entries("", true, 0)].map((own) => ({ before: above(""), own }));
  }

  /** Makes a change somewhere in the data, and returns it. */
  function change(pick, parent, next, path = []) {
    const isList = Array.isArray(parent);
    const keys = isList ? [...parent.keys()] : Object.keys(parent);
    const action = keys.length === 0 ? "add" : pick(["add", "set", "remove", "enter", "enter", "enter"]);
    const key = action === "add" ? pick(isList ? [...keys, keys.length] : ["new", "on", "a b"]) : pick(keys);
    const at = [...path, key];
    if (action === "enter" && Object(parent[key]) === parent[key]) return change(pick, parent[key], next, at);
    if (action === "remove") {
      if (isList) parent.splice(key, 1);
      else delete parent[key];
      return { kind: "remove", path: at };
    }
    const isInsert = isList && action === "add";
    if (isInsert) parent.splice(key, 0, structuredClone(next));
    else parent[key] = structuredClone(next);
    return { kind: isInsert ? "insert" : "set", path: at, value: next };
  }

  test("read as edited, and keep the text of every other key", () => {
    const choices = fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat())));
    const property = fc.property(
      choices,
      fc.array(value, { minLength: 1, maxLength: 6 }),
      (numbers, values) => {
        const pick = (options) => options[numbers.next().value % options.length];
        const parts = generate(pick);
        const lineBreak = pick(["\n", "\r\n", "\r"]);
        const source = parts.map(({ before, own }) => before + own).join("");
        const data = parse(source);
        const changes = values.map((next) => change(pick, data, next));
        const edited = yaml.edit(source.replaceAll("\n", lineBreak), changes).split(lineBreak).join("\n");
        const story = `${source}\n${JSON.stringify(changes)}\n${edited}`;
        expect(() => parse(edited), story).not.toThrow();
        expect(parse(edited), story).toEqual(data);
        expect(yaml.decode(edited), story).toEqual(data);

        const touched = new Set(changes.map(({ path }) => path[0]));
        let rest = edited;
        let mayDiffer = touched.has(parts[0].own.split(":")[0]);
        for (const { before, own } of parts) {
          const isTouched = touched.has(own.split(":")[0]);
          const kept = isTouched ? before : before + own;
          const at = rest.indexOf(kept);
          expect(mayDiffer ? at >= 0 : at === 0, story).toBe(true);
          rest = rest.slice(at + kept.length);
          // New keys follow the last one that stays.
          mayDiffer = isTouched || [...touched].some((name) => !name.startsWith("k"));
        }
      },
    );
    fc.assert(property, { ...RUNS, endOnFailure: true });
  });

  test("encode gives what YAML 1.1 and 1.2 read back", () => {
    const property = fc.property(value, (item) => {
      const written = yaml.encode({ item });
      for (const version of ["1.1", "1.2"]) expect(parse(written, { version })).toEqual({ item });
    });
    fc.assert(property, RUNS);
  });
});

test.each(["", "%YAML 1.1\n---\n"])(
  "a !!binary value need not be strict base64, after the header %j",
  (header) => {
    const text = `${header}cert: !!binary "\${CERT}"\nsafe: !!binary a-_k\nport: 1\n`;
    expect(
      fresh({ env: { CERT: "aGk=" } })
        .loadSources("yaml", text)
        .data(),
    ).toEqual({ cert: "aGk=", safe: "a-_k", port: 1 });
    expect(saved("yaml", text, (config) => config.set("port", 2))).toBe(text.replace("port: 1", "port: 2"));
  },
);
