import json5 from "@ini/config/json5";
import fc from "fast-check";
import JSON5 from "json5";
import { parse } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { del, folder, fresh, saved, set } from "../setup.js";

describe.each(["json", "json5"])("%s", (format) => {
  test.each([
    ['{"a" : /* c */ 1.10, "b": 1.0} // d', set("a", 2), '{"a" : /* c */ 2, "b": 1.0} // d'],
    ['{"a": 1}', set("a", 2n ** 64n), '{"a": 18446744073709551616}'],
    ['{"a": 1}', set("a", new Date(0)), '{"a": "1970-01-01T00:00:00.000Z"}'],
    ['{"a": 1}', set("a", null), '{"a": null}'],
    ['{"a": 1}', set("a", 'x\n"\\'), '{"a": "x\\n\\"\\\\"}'],
    ['{"\\u0061": 1}', set("a", 2), '{"\\u0061": 2}'],
    ['{"a": 1, "a": 2}', set("a", 3), '{"a": 1, "a": 3}'],
    ['{"a": 1, "b": 2, "a": 3}', del("a"), '{"b": 2}'],
    ['{"a.b": 1}', set("a.b", 2), '{"a.b": 2}'],
    ['{"a":1}', set("b.c", [1, 2]), '{"a":1,"b":{"c":[1,2]}}'],
    ['{ "a": 1 }', set("b", 2), '{ "a": 1, "b": 2 }'],
    ['{\n\t"a": 1 // x, y\n}', set("b.c", 2), '{\n\t"a": 1, // x, y\n\t"b": {\n\t\t"c": 2\n\t}\n}'],
    ['{\r\n "a": 1,\r\n}\r\n', set("b", [2]), '{\r\n "a": 1,\r\n "b": [\r\n  2,\r\n ],\r\n}\r\n'],
    ['{\r "a": {}\r}', set("a.b", 1), '{\r "a": {\r  "b": 1\r }\r}'],
    ['{ "a": 1\n, "b": 2\n}', set("c", 3), '{ "a": 1\n, "b": 2\n, "c": 3\n}'],
    ['{ "a": 1\n, "b": 2\n, "c": 3\n}', del("b"), '{ "a": 1\n, "c": 3\n}'],
    ['{\n  // "a": 1\n}\n', set("b", 2), '{\n  // "a": 1\n  "b": 2\n}\n'],
    ["// nothing yet", set("a", 1), '// nothing yet\n{\n  "a": 1\n}\n'],
    ['{\n  "a": 1, // x\n  // y\n  "b": 2 // z\n}', del("b"), '{\n  "a": 1 // x\n  // y\n}'],
    ['{\n  "a": {\n    "x": 1\n  },\n\n  "b": 2\n}', del("a"), '{\n\n  "b": 2\n}'],
    ['{"a": { "b": 1 }}', del("a.b"), '{"a": {}}'],
    ['{"a": [1, 2]}', set("a", [0, 1, 2, 3]), '{"a": [0, 1, 2, 3]}'],
    ['{"a": [1,2]}', set("a", [1, 2, 3]), '{"a": [1,2,3]}'],
    ['{"a": [1, 2, 3]}', set("a", [1, 3]), '{"a": [1, 3]}'],
    ['{"a": [\n  // one\n  1\n]}', set("a", [0, 1]), '{"a": [\n  0,\n  // one\n  1\n]}'],
    ['{"a": [\n  1, 2\n]}', set("a", [1, 2, 3]), '{"a": [\n  1, 2,\n  3\n]}'],
    ['{\n "a": [\n  // none\n ]\n}', set("a", [1]), '{\n "a": [\n  // none\n  1\n ]\n}'],
    ['{\n "a": [\n  // one\n  1\n ]\n}', set("a", []), '{\n "a": [\n  // one\n ]\n}'],
  ])("edit %# changes only its own part of %j", (before, edit, after) => {
    expect(saved(format, before, edit)).toBe(after);
  });

  test("dump keeps the text of numbers", () => {
    const config = fresh().loadSources(format, '{"a": 1.10, "b": [1.0]}');
    expect(config.dump(format)).toBe('{\n  "a": 1.10,\n  "b": [\n    1.0\n  ]\n}\n');
  });
});

test.each([
  ["{a: 'x', b: \"y\"}", set("a", `it's "z"`), `{a: 'it\\'s "z"', b: "y"}`],
  ["{a: 'x'}", set("b", { c: "y", "d-e": 1 }), "{a: 'x', b: { c: 'y', 'd-e': 1 }}"],
  [
    "{null: 0xFF, \\u0061: +.5,\u00a0b: 'x\\\ny'}",
    set("a", -Infinity),
    "{null: 0xFF, \\u0061: -Infinity,\u00a0b: 'x\\\ny'}",
  ],
])("JSON5 edit %# keeps the style of %j", (before, edit, after) => {
  expect(saved("json5", before, edit)).toBe(after);
});

test("JSON refuses a number that it cannot hold, and does not take JSON5's spellings", () => {
  expect(() => saved("json", "{}", set("a.b", NaN))).toThrow('"a.b": json cannot hold its value');
  expect(fresh().loadSources("json5", "{a: 0xFF}").dump("json")).toBe('{\n  "a": 255\n}\n');
});

test("a JSON5 value knows its line", () => {
  const file = folder({ "a.json5": "// {\r\n{a: 1,\r\n b: {\r\n  c: 'x'}}" })("a.json5");
  expect(() => fresh().loadFiles(file).int("b.c")).toThrow("a.json5:4");
});

test("a change can edit inside the value that an earlier one set", () => {
  const changes = [
    { kind: "set", path: ["a", "b"], value: [1] },
    { kind: "insert", path: ["a", "b", 0], value: 0 },
  ];
  expect(json5.edit("{z: 1}", changes)).toBe("{z: 1, a: { b: [0, 1] }}");
  expect(() => json5.edit("{}", changes.slice(1))).toThrow("no such list item");
});

describe.each([
  ["json", (text) => parse(text, [], { allowTrailingComma: true }), [JSON.stringify]],
  ["json5", JSON5.parse, [JSON.stringify, JSON5.stringify]],
])("random %s", (format, read, printers) => {
  const name = fc.constantFrom("a", "b", "c", "d e", "é", "x/y");
  const scalar = fc.oneof(fc.integer(), fc.boolean(), fc.constantFrom(null, "", "x // y", "a\n'\",]"));
  const mapOf = (item) => fc.dictionary(name, item, { maxKeys: 3, noNullPrototype: true });
  const nested = (item) => fc.oneof(scalar, fc.array(item, { maxLength: 3 }), mapOf(item));
  const value = nested(nested(scalar));
  const GAPS = ["", "", " ", "\t", "\n", "\n  ", "\n\n\t", " // a, }\n ", "/* , */", "\n /* [\n */ "];

  /** Writes data with odd layout. Records the range of each entry, and the range up to its neighbours. */
  function write(data, pick) {
    const lineBreak = pick(["\n", "\r\n", "\r"]);
    const gap = () => pick(GAPS).replaceAll("\n", lineBreak);
    const entries = [];
    let text = gap();
    const add = (item, path) => {
      if (typeof item !== "object" || item === null) {
        text += pick(printers)(item);
        return;
      }
      const isList = Array.isArray(item);
      text += isList ? "[" : "{";
      let previous;
      for (const [key, child] of Object.entries(item)) {
        const entry = { path: [...path, key], parent: item, key, from: text.length };
        text += previous ? `${gap()},${gap()}` : gap();
        if (previous) previous.to = text.length;
        if (!isList) text += `${pick(printers)(key)}${gap()}:${gap()}`;
        entry.start = text.length;
        add(child, entry.path);
        entry.end = text.length;
        entries.push(entry);
        previous = entry;
      }
      text += gap() + (previous ? pick(["", ","]) : "") + gap();
      if (previous) previous.to = text.length;
      text += isList ? "]" : "}";
    };
    add(data, []);
    return { text: text + gap(), entries };
  }

  /** Edits the data at an entry. Returns the range of the text that may change. */
  function edit(kind, { parent, key, from, start, end, to }, item) {
    const isList = Array.isArray(parent);
    if (kind === "set") {
      parent[key] = item;
      return [start, end];
    }
    if (kind === "remove") {
      if (isList) parent.splice(Number(key), 1);
      else delete parent[key];
      return [from, to];
    }
    if (isList) parent.splice(Number(key), 0, "new");
    else parent.added = item;
    return isList ? [from, start] : [end, to];
  }

  const files = fc.tuple(mapOf(value), fc.infiniteStream(fc.nat())).map(([given, numbers]) => {
    const data = structuredClone({ ...given, last: 1 });
    const pick = (choices) => choices[numbers.next().value % choices.length];
    return { data, pick, ...write(data, pick) };
  });
  const commentsIn = (text) => text.match(/\/\/ a, \}|\/\*[\s\S]*?\*\//g) ?? [];
  const settings = { seed: 15, numRuns: 100 };

  test("one edit changes only its own entry", () => {
    const property = fc.property(files, value, ({ data, text, entries, pick }, item) => {
      const kind = pick(["set", "remove", "add"]);
      const chosen = pick(entries);
      const isList = Array.isArray(chosen.parent);
      // A key is added at the end of its map, and of equal items any one may be the one that goes.
      const entry =
        kind === "add" && !isList ? entries.findLast(({ parent }) => parent === chosen.parent) : chosen;
      fc.pre(
        !isList || new Set(entry.parent.map((each) => JSON.stringify(each))).size === entry.parent.length,
      );
      const [start, end] = edit(kind, entry, item);
      const [top] = entry.path;
      const after = saved(
        format,
        text,
        top in data
          ? (config) => {
              config.set(top, data[top]);
              if (data.added !== undefined) config.set("added", item);
            }
          : del(top),
      );
      expect(read(after)).toEqual(data);
      expect(after.slice(0, start)).toBe(text.slice(0, start));
      expect(after.slice(after.length - (text.length - end))).toBe(text.slice(end));
      if (kind === "add") expect(commentsIn(after)).toEqual(commentsIn(text));
    });
    fc.assert(property, settings);
  });

  test("many edits at once give the expected data", () => {
    const property = fc.property(files, mapOf(value), ({ data, text }, expected) => {
      const after = saved(format, text, (config) => {
        for (const key of Object.keys(data)) config.delete(key);
        for (const [key, item] of Object.entries(expected)) config.set(key, item);
      });
      expect(read(after)).toEqual(expected);
    });
    fc.assert(property, settings);
  });
});
