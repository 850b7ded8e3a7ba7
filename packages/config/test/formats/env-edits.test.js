import { parse } from "dotenv";
import fc from "fast-check";
import escapeRegExp from "lodash-es/escapeRegExp.js";
import { expect, test } from "vitest";
import { RUNS, unlessRefused } from "../../../parser/test/arbitraries.js";
import { folder, fresh } from "../setup.js";

const oneOf = fc.constantFrom;
const name = oneOf("A", "B", "c_d", "E.f", "g-h", "export");
const entry = fc.record({
  before: oneOf("", "", "\n", " \t\n", '# it\'s "a" note\n', "#A=old\n", "  # é\n\n"),
  indent: oneOf("", "", "  ", "\t", "export ", "export  "),
  name,
  equals: oneOf("=", "=", " = ", "= ", "\t=", ": "),
  value: oneOf(
    "1",
    "a b",
    "a=b",
    "''",
    "'x # y'",
    '"x\\ny"',
    '"1\nB=2\n"',
    "`it's`",
    "'a\n# b'",
    '"a\\"b"',
    "it's",
    "é",
  ),
  after: oneOf("", "", "  ", " # note", "\t# 'q' \"r\""),
});
const emptyEntry = entry.map((each) => ({ ...each, equals: "=", value: "" }));
const unit = oneOf(..."ab1 \t\n\r#\"'`\\$=né\u2028", "${A}");
const edits = fc.uniqueArray(fc.tuple(name, fc.option(fc.string({ unit, maxLength: 4 }))), {
  selector: ([key]) => key,
  minLength: 1,
  maxLength: 3,
});
const layout = fc.record({
  mark: oneOf("", "", "\ufeff"),
  lineBreak: oneOf("\n", "\r\n"),
  isEnded: fc.boolean(),
});

/** A pattern for the text after the edits, in which only the edited values and the new lines are open. */
function expectedText(entries, changes, { mark, lineBreak }) {
  const exact = (text) => escapeRegExp(text.replaceAll("\n", lineBreak));
  const parts = entries.map((each) => {
    const change = changes.get(each.name);
    if (change === null) return exact(each.before);
    const isEdited = change !== undefined && each === entries.findLast((other) => other.name === each.name);
    const head = exact(each.before + each.indent + each.name + each.equals);
    return `${head}${isEdited ? "[^]*" : exact(each.value)}${exact(each.after)}(?:${lineBreak}|$)`;
  });
  const added = [...changes].filter(
    ([key, value]) => value !== null && !entries.some((each) => each.name === key),
  );
  return new RegExp(`^${mark}${parts.join("")}${added.length > 0 ? "(?:export )?[\\w.-]+=[^]*" : ""}$`);
}

test("random edits give dotenv the expected data, and change nothing else", () => {
  const path = folder();
  const entries = fc.array(fc.oneof(entry, entry, entry, emptyEntry), { minLength: 2, maxLength: 6 });
  let saved = 0;
  fc.assert(
    fc.property(entries, layout, edits, (entries, layout, edits) => {
      const lines = entries.map(
        (each) => each.before + each.indent + each.name + each.equals + each.value + each.after,
      );
      const text =
        layout.mark + (lines.join("\n") + (layout.isEnded ? "\n" : "")).replaceAll("\n", layout.lineBreak);
      path.write(".env", text);
      const config = fresh().loadFiles(path(".env"));
      const data = parse(text);
      for (const [key, value] of edits) {
        if (value === null) {
          config.delete(key);
          delete data[key];
        } else {
          config.set(key, value);
          data[key] = value;
        }
      }
      if (!unlessRefused(() => config.save(path(".env")))) {
        expect(path.read(".env")).toBe(text);
        return;
      }
      saved++;
      expect(parse(path.read(".env"))).toEqual(data);
      expect(path.read(".env")).toMatch(expectedText(entries, new Map(edits), layout));
    }),
    RUNS,
  );
  expect(saved).toBeGreaterThan(RUNS.numRuns * 0.85);
});

test.each([
  ["A=1\n", "it's\nso", 'A="it\'s\nso"\n'],
  ["A='x'\n", "it's", 'A="it\'s"\n'],
  ['A="x"\n', "$5", "A='$5'\n"],
  ['Q="open\nA=1\n', "a b", "Q=\"open\nA='a b'\n"],
])("in %j, %j is saved as %j", (before, value, after) => {
  const path = folder({ ".env": before });
  fresh().set("A", value).save(path(".env"));
  expect(path.read(".env")).toBe(after);
});
