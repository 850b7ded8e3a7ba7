import hcl2json from "@cdktn/hcl2json";
import hcl from "@ini/config/hcl";
import toml from "@ini/config/toml";
import fc from "fast-check";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { folder, fresh } from "../setup.js";

const set = (key, value) => (config) => config.set(key, value);
const del = (key) => (config) => config.delete(key);

function saved(name, text, edit, options) {
  const path = folder({ [name]: text });
  const config = fresh(options).loadFiles(path(name));
  edit(config);
  config.save(path(name));
  return path.read(name);
}

describe("TOML", () => {
  test.each([
    ["a  = 1 # c\r\nb = 1.10", set("a", 2), "a  = 2 # c\r\nb = 1.10"],
    ["a=1\rb=2", set("c", 3), "a=1\rb=2\rc=3"],
    ["a = 1.5\n", set("a", 2), "a = 2.0\n"],
    ["a = [1.5]\n", set("a", [1.5, 2]), "a = [1.5, 2.0]\n"],
    ["a = 0o755\n", set("a", 420), "a = 0o644\n"],
    ["a = 1\n", set("a", 2n ** 60n), "a = 1152921504606846976\n"],
    ["a = 1\n", set("a", new Date(0)), "a = 1970-01-01T00:00:00.000Z\n"],
    ["a = 07:32:00\n", set("a", "08:00:00"), "a = 08:00:00\n"],
    ["a = 'x'\n", set("a", "C:\\y"), "a = 'C:\\y'\n"],
    ["a = 'x'\n", set("a", "it's"), 'a = "it\'s"\n'],
    ['a = """\r\nx\r\n"""\r\n', set("a", "y\n\\\n"), 'a = """\r\ny\r\n\\\\\r\n"""\r\n'],
    ["a = '''x'''\n", set("a", "\ny"), "a = '''\n\ny'''\n"],
    ["# top\n\n# on t\n[t]\n", set("a", 1), "# top\n\na = 1\n# on t\n[t]\n"],
    [
      "[t]\n  long = 1\n  a    = 2\n\n[u]\n",
      set("t.b", 3),
      "[t]\n  long = 1\n  a    = 2\n  b    = 3\n\n[u]\n",
    ],
    ["a.b = 1\nc = 2\n", set("a.d.e", 3), "a.b = 1\na.d = { e = 3 }\nc = 2\n"],
    ["# c\na.b = 1 # d\nc = 2\n", del("a.b"), "# c\na = {}\nc = 2\n"],
    ["[a.b]\nx = 1\n", set("a.k", 2), "[a.b]\nx = 1\n\n[a]\nk = 2\n"],
    ["[a]\nx = 1\n[b]\n# c\n[a.s]\ny = 1\n", del("a"), "[b]\n# c\n"],
    ["[a]\nx = 1\n", del("a.x"), "[a]\n"],
    ["[a]\nx = 1\n[b]\n", set("a", 5), "a = 5\n[b]\n"],
    ["[a]\nx = 1\n# y = 2\n\n[b]\n", set("a.s.k", 1), "[a]\nx = 1\n# y = 2\n\n[a.s]\nk = 1\n\n[b]\n"],
    ["[d]\na = { v = 1 }\n", set("d.b.v", 2), "[d]\na = { v = 1 }\nb = { v = 2 }\n"],
    ["a = { x = 1, y = 2 }\n", del("a.y"), "a = { x = 1 }\n"],
    ["a = { x = 1 }\n", del("a.x"), "a = {}\n"],
    ["a = {}\n", set("a.x y", 1), 'a = { "x y" = 1 }\n'],
    ["a = [\n  1, # one\n  # two\n  2, # 2\n]\n", set("a", [1]), "a = [\n  1, # one\n  # two\n]\n"],
    ["a = [\n  'x' # c\n]\n", set("a", ["x", "y"]), "a = [\n  'x', # c\n  'y'\n]\n"],
    [
      "[[p]]\nn = 1\n[p.s]\n[q]\n",
      set("p", [{ n: 1, s: {} }, { n: 2 }]),
      "[[p]]\nn = 1\n[p.s]\n\n[[p]]\nn = 2\n[q]\n",
    ],
    ["[[p]]\nn = 1\n[[p]]\nn = 2 # c\n", set("p", [{ n: 2 }]), "[[p]]\nn = 2 # c\n"],
  ])("edit %# changes only its own part of %j", (text, edit, expected) => {
    expect(saved("a.toml", text, edit)).toBe(expected);
  });

  test("null is refused by name", () => {
    expect(() => saved("a.toml", "[t]\n", set("t.a", [null]))).toThrow(/"t.a.0": TOML has no null/);
  });

  test("a list of tables refuses any other item", () => {
    expect(() => saved("a.toml", "[[p]]\nn = 1\n", set("p", [{ n: 1 }, 2]))).toThrow(/holds only tables/);
  });

  test("a value reports its line", () => {
    const config = fresh().loadSources("toml", "a = 1\r\n[[p]]\r\n[[p]]\r\nl = [\r\n1,\r\n{ x.y = 2 }]");
    expect(["a", "p.1.l.0", "p.1.l.1.x.y"].map((key) => config.explain(key).line)).toEqual([1, 5, 6]);
  });

  test("a dump keeps the spellings that are valid", () => {
    const text = "a = 1.0\nb = [ 1.10, 0xff ]\n";
    expect(fresh().loadSources("toml", text).loadSources("hcl", "c = 007").dump("toml")).toBe(
      `${text}c = 7\n`,
    );
  });
});

describe("HCL", () => {
  test.each([
    ["a\n{\n  b = 1\n}\nc =\n{ d = 2 }", { a: { b: 1 }, c: { d: 2 } }],
    ['a = {\n  b "l" { c = 1 }\n  d = 2\n}', { a: { b: { l: { c: 1 } }, d: 2 } }],
    ["a = { b.c = 1 }", { a: { "b.c": 1 } }],
    ['a = "${attr.x} ${meta["y"]}"\nb = <<E\n${c.d}\nE', { a: '${attr.x} ${meta["y"]}', b: "${c.d}\n" }],
  ])("reads %j", (text, data) => {
    expect(fresh({ parseEnv: false }).loadSources("hcl", text).data()).toEqual(data);
  });

  test.each([
    ["a.tfvars", 'tags = { a = "x" } # c\r\n', set("tags.b", 1), 'tags = { a = "x", b = 1 } # c\r\n'],
    ["a.tfvars", "n = 1.10\n", set("tags.b", 1), 'n = 1.10\ntags = {\n  "b" = 1\n}\n'],
    ["a.hcl", "n = 1\n", set("db.b", 1), "n = 1\ndb {\n  b = 1\n}\n"],
    ["a.hcl", 'job "web" {}\n', set("job.web.n", 1), 'job "web" {\n  n = 1\n}\n'],
    ["a.hcl", "b { x = 1 }\n", set("b.y", 2), "b {\n  x = 1\n  y = 2\n}\n"],
    ["a.hcl", 'job "web" {}\n', set("job.api.n", 1), 'job "web" {}\njob "api" {\n  n = 1\n}\n'],
    ["a.hcl", 'job "a" {}\n// c\njob "b" {\n}\n', del("job.b"), 'job "a" {}\n// c\n'],
    ["a.hcl", "r {}\nr {}\nn = 1\n", set("r", [{}, {}, { x: 1 }]), "r {}\nr {}\nr {\n  x = 1\n}\nn = 1\n"],
    ["a.hcl", "a = <<-E\n  x\n  E\n", set("a", "y\nz\n"), "a = <<-E\n  y\n  z\n  E\n"],
    ["a.hcl", "a = <<E\nx\nE\n", set("a", "E\n"), 'a = "E\\n"\n'],
    ["a.hcl", 'a = "${attr.x}-a"\n', set("a", "${attr.x}-${b.c}"), 'a = "${attr.x}-$${b.c}"\n'],
  ])("edit %# keeps the style of %s with %j", async (name, text, edit, expected) => {
    expect(saved(name, text, edit, { parseEnv: false })).toBe(expected);
    await hcl2json.parse(name, expected);
  });

  test.each([
    ['job "web" {}\n', set("job.n", 1), /written as a block/],
    ["b {}\n", set("b.x y", 1), /identifier/],
    ["r { n = 1 }\nr { n = 2 }\n", set("r", [{ n: 1 }]), /occurs once/],
    ["l = [<<E\nx\nE\n]\n", set("l", ["x\n", 1]), /heredoc/],
  ])("refuses an edit of %j", (text, edit, message) => {
    expect(() => saved("a.hcl", text, edit)).toThrow(message);
  });

  test("writeToFile keeps labels and attributes", () => {
    const text = 'tags = { a = 1 }\njob "web" {}\n';
    const path = folder({ "a.hcl": `${text}n = 1\n` });
    fresh().loadFiles(path("a.hcl")).set("n", 2).writeToFile(path("a.hcl"));
    expect(path.read("a.hcl")).toBe(`${text}n = 2\n`);
  });

  test("a new .tfvars file holds attributes", async () => {
    const path = folder();
    fresh().set("tags.a", 1).save(path("a.tfvars"));
    expect(await hcl2json.parse("a.tfvars", path.read("a.tfvars"))).toEqual({ tags: { a: 1 } });
  });
});

describe("random edits give the expected data and leave the other lines", () => {
  const isMap = (value) => typeof value === "object" && !Array.isArray(value);
  const idsIn = (value) => JSON.stringify(value ?? 0).match(/\d{4}/g) ?? [];

  // Every name and value has a number of its own, and so has each line that belongs to one.
  function sample(format, pick) {
    let id = 1000;
    const oneOf = (...choices) => choices[pick(choices.length)];
    const some = (make) => Array.from({ length: pick(4) }, make);
    const map = (depth) => Object.fromEntries(some(() => [`k${id++}`, value(depth + 1)]));
    const value = (depth) => {
      const scalars = [() => id++, () => `s${id++}${oneOf("", " # ]", "'\"\\\n")}`];
      const holders = [
        () => map(depth),
        () => some(() => value(depth + 1)),
        () => some(() => map(depth + 1)),
      ];
      return oneOf(...scalars, ...(depth < 3 ? holders : []))();
    };
    const equals = () => oneOf(" = ", "=", "\t=  ");
    const inline = (item, owner) => {
      if (typeof item !== "object") return JSON.stringify(item);
      const [open, close] = isMap(item) ? "{}" : "[]";
      const parts = Object.entries(item).map(([key, inner]) =>
        isMap(item) ? key + equals() + inline(inner, key) : inline(inner, owner),
      );
      if (pick(2)) return open + parts.join(oneOf(",", ", ", " , ")) + close;
      const lines = parts.map(
        (part, index) => `  ${part}${index < parts.length - 1 ? "," : oneOf(",", "")} # ${owner}\n`,
      );
      return `${open} # ${owner}\n${lines.join("")}${close}`;
    };
    const body = (table, path, prefix = "") => {
      let keys = "";
      let sections = "";
      for (const [key, item] of Object.entries(table)) {
        const name = [...path, key];
        const isTables = Array.isArray(item) && item.length > 0 && item.every(isMap);
        const style = format === "toml" ? pick(4) : 0;
        if (isMap(item) && style === 1 && Object.keys(item).length > 0) {
          const inner = body(item, name, `${prefix}${key}.`);
          keys += inner.keys;
          sections += inner.sections;
        } else if ((isMap(item) || isTables) && style > 1 && !prefix) {
          for (const each of [item].flat()) {
            const inner = body(each, name);
            const isImplicit = !isTables && !inner.keys && inner.sections;
            const header = isTables ? `[[${name.join(".")}]]\n` : `\n[${name.join(" . ")}]\n`;
            sections += (isImplicit ? "" : header) + inner.keys + inner.sections;
          }
        } else {
          keys += `${oneOf("", "  ", `# ${key}\n`)}${prefix}${key}${equals()}${inline(item, key)} # ${key}\n`;
        }
      }
      return { keys, sections };
    };
    const data = { ...map(0), ...map(0) };
    const { keys, sections } = body(data, []);
    const text = (keys + sections).slice(0, oneOf(undefined, -1)).replaceAll("\n", oneOf("\n", "\r\n"));

    const touched = new Set();
    const changes = [0, ...some(() => 0)].map(() => {
      let parent = data;
      const path = [];
      for (;;) {
        const names = isMap(parent) ? Object.keys(parent) : [...parent.keys()];
        const old = oneOf(...names, undefined);
        if (typeof parent[old] === "object" && pick(4)) {
          path.push(old);
          parent = parent[old];
          continue;
        }
        const key = old ?? (isMap(parent) ? `k${id++}` : pick(names.length + 1));
        const kind = old === undefined ? (isMap(parent) ? "set" : "insert") : oneOf("set", "remove");
        const made = value(1);
        // An item has no name, so its lines carry that of its list.
        const owner = isMap(parent) ? key : path.findLast((name) => typeof name === "string");
        for (const each of idsIn([owner, parent[old]])) touched.add(each);
        if (kind === "set") parent[key] = structuredClone(made);
        else if (kind === "insert") parent.splice(key, 0, structuredClone(made));
        else if (isMap(parent)) delete parent[key];
        else parent.splice(key, 1);
        return { kind, path: [...path, key], value: made };
      }
    });
    return { text, changes, data, touched };
  }

  test.each([
    ["toml", toml, (text) => parse(text)],
    ["hcl", hcl.withOptions({ filename: "a.tfvars" }), (text) => hcl2json.parse("a.hcl", text)],
  ])("%s", async (format, driver, read) => {
    const property = fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat(9999))), async (numbers) => {
      const { text, changes, data, touched } = sample(format, (count) => numbers.next().value % count);
      let result;
      try {
        result = driver.edit(text, changes);
      } catch (error) {
        fc.pre(!error.message.includes("holds only tables"));
        throw error;
      }
      expect(await read(result)).toEqual(data);
      const lines = result.split(/\r?\n/);
      const lost = text
        .split(/\r?\n/)
        .filter((line) => line && !lines.includes(line) && !idsIn(line).some((id) => touched.has(id)));
      // A change may alter one more line: the one that it shares, or the one that gets or loses a comma.
      expect(lost.slice(changes.length), `${text}\n${JSON.stringify(changes)}\n${result}`).toEqual([]);
      if (text.includes("\r\n")) expect(result).not.toMatch(/(?<!\r)\n/);
    });
    await fc.assert(property, { seed: 15, numRuns: format === "toml" ? 1500 : 300 });
  });
});
