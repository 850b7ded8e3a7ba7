import properties from "dot-properties";
import fc from "fast-check";
import { expect, test } from "vitest";
import { del, fresh, saved as savedAs, set } from "../setup.js";

const saved = (text, edit) => savedAs("properties", text, edit);

test.each([
  ["# c\n a : 1\nb=\\u00e9", set("a", 2), "# c\n a : 2\nb=\\u00e9"],
  ["a=1,\\\r\n  2\r\nb=3\r\n", set("a", " x\ny\\"), "a=\\ x\\ny\\\\\r\nb=3\r\n"],
  ["a 1\n", set("a", "=x"), "a \\=x\n"],
  ["a\nb=1\n", set("a", "x"), "a=x\nb=1\n"],
  ["a =\n", set("a", "x"), "a = x\n"],
  ["a=1\na=2\n", set("a", 3), "a=1\na=3\n"],
  ["a=1\nb=2\na=3\n", del("a"), "b=2\n"],
  ["a=1\n", set("a", "é"), "a=\\u00e9\n"],
  ["a=\\u00E8\n", set("b", "é"), "a=\\u00E8\nb=\\u00E9\n"],
  ["a=è\n", set("b", "\u00a0é"), "a=è\nb=\\u00a0é\n"],
  ["db.a: 1\r\r# log\rlog.a=2\r", set("db.b.c", true), "db.a: 1\rdb.b.c: true\r\r# log\rlog.a=2\r"],
  ["a    = 1\n# end", set("b c", 2), "a    = 1\n# end\nb\\ c = 2"],
  ["a=1\\", set("b", 2), "a=1\\\n\nb=2"],
  ["# c\n", set("a", { b: 1, c: 2n }), "# c\na.b = 1\na.c = 2\n"],
  ["# c\na.b=1\nab=2\na.c=3\\\n  4\n", del("a"), "# c\nab=2\n"],
  ["a.b=1\nc=2\n", del("a.b"), "c=2\n"],
  ["a.b=1\nc=2\n", set("a", 3), "a.b=1\nc=2\na=3\n"],
  ["a=1\na.b=2\n", set("a.b", 3), "a=1\na.b=3\n"],
  ["a=1\na.b=2\n", set("a", 3), "a=3\na.b=2\n"],
  ["a=1\na.b=2\n", del("a.b"), "a=1\n"],
  ["a=1\na.b.c=2\n", set("a.d", 3), "a=1\na.b.c=2\na.d=3\n"],
])("edit %# changes only its own part of %j", (before, edit, after) => {
  expect(saved(before, edit)).toBe(after);
});

test.each([[[1, 2]], [null], [{}]])("setting a key to %j is refused", (value) => {
  expect(() => saved("a=1\n", set("b", value))).toThrow("properties hold no lists, nulls or empty maps");
});

test("dump keeps escapes, and the text of another format's numbers", () => {
  const config = fresh()
    .loadSources("properties", "a=caf\\u00e9\nb=x\\:y\nc=1\\")
    .loadSources("json5", "{d: 1.10, e: 0x10}");
  expect(config.dump("properties")).toBe("a = caf\\u00e9\nb = x\\:y\nc = 1\nd = 1.10\ne = 0x10\n");
  expect(config.string("a")).toBe("café");
  expect(JSON.parse(config.dump("json")).a).toBe("café");
});

test("random edits give the expected data, and leave every other line", () => {
  const name = fc.constantFrom("a", "b.a", "b.b", "b.c.d", "c d", "e=f", "é", "#g");
  const entry = fc.record({
    name,
    above: fc.constantFrom("", "\n", "# a = 1\\\n", " ! c\n\t\n"),
    indent: fc.constantFrom("", "  ", "\t"),
    rest: fc.constantFrom("", "=", "=1.10", " : x y ", "\tcaf\\u00e9", " = è", "=a,\\\n  #b", " = \\\n  z"),
  });
  const text = fc.string({ unit: fc.constantFrom(..."a =:#!\\\n\r\t\fé\u00a0😀\0u") });
  const edits = fc.uniqueArray(fc.tuple(name, fc.option(text)), { selector: ([key]) => key, maxLength: 4 });
  const lineBreaks = fc.constantFrom("\n", "\r\n", "\r");
  const read = (source) => properties.parse(source.replace(/\r\n?/g, "\n"));

  const property = fc.property(fc.array(entry), edits, lineBreaks, (entries, changes, lineBreak) => {
    const sourceOf = ({ name, indent, rest }) => `${indent}${name.replace(/[ =#]/, "\\$&")}${rest}\n`;
    const before = entries.map((each) => each.above + sourceOf(each)).join("");
    const expected = read(before);
    const after = saved(`#\n${before}`.replaceAll("\n", lineBreak), (config) => {
      for (const [key, value] of changes) {
        if (value === null) config.delete(key);
        else config.set(key, value);
        if (value === null) delete expected[key];
        else expected[key] = value;
      }
    });
    expect(read(after)).toEqual(expected);

    const isEdited = (key) => changes.some(([changed]) => changed === key);
    const kept = entries.map((each) => each.above + (isEdited(each.name) ? "" : sourceOf(each))).join("");
    expect(after.replaceAll(lineBreak, "")).not.toMatch(/[\r\n]/);
    let rest = after.replaceAll(lineBreak, "\n");
    for (const { key, range } of properties.parseLines(rest, true).reverse()) {
      if (isEdited(key))
        rest = rest.slice(0, rest.lastIndexOf("\n", range[0]) + 1) + rest.slice(range[3] + 1);
    }
    expect(rest).toBe(`#\n${kept}`);
  });
  fc.assert(property, { seed: 15, numRuns: 150 });
});
