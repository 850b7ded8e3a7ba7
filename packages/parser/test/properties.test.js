import { parse, parseDocument, stringify } from "@ini/parser";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { accepted, DIALECTS, file, name, RUNS, tricky, unlessRefused, value } from "./arbitraries.js";

const edit = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.tuple(
      fc.constant("set"),
      fc.oneof(name, fc.constant("__default")),
      name,
      value,
      fc.option(tricky, { nil: undefined, freq: 2 }),
    ),
  },
  fc.tuple(
    fc.constant("delete"),
    fc.oneof(name, fc.constant("__default")),
    fc.option(name, { nil: undefined }),
  ),
);
const toMaps = (data) =>
  new Map(Object.entries(data).map(([section, keys]) => [section, new Map(Object.entries(keys))]));

describe.each(DIALECTS)("%s", (dialect) => {
  const options = { dialect, onWarning: () => {} };

  test("what stringify writes reads back equal", () => {
    const data = fc.dictionary(name, fc.dictionary(name, value, { maxKeys: 2 }), { maxKeys: 2 });
    let written = 0;
    fc.assert(
      fc.property(data, (given) => {
        const text = unlessRefused(() => stringify(given, options));
        if (text) written++;
        if (text !== undefined) expect(parse(text, options)).toEqual(given);
      }),
      RUNS,
    );
    expect(written).toBeGreaterThan(RUNS.numRuns / 10);
  });

  test("an unedited document reprints its input, bad lines and all", () => {
    fc.assert(
      fc.property(
        fc.oneof(
          file,
          fc.array(tricky).map((parts) => parts.join("\n")),
        ),
        (text) => {
          expect(
            Buffer.from(
              parseDocument(Buffer.from(text), { ...options, onError: () => {} }).toBytes(),
            ).toString(),
          ).toBe(text);
        },
      ),
      RUNS,
    );
  });

  test("any edits agree with a plain model", () => {
    fc.assert(
      fc.property(file, fc.array(edit, { maxLength: 8 }), (input, edits) => {
        const text = accepted(parse, input, dialect);
        fc.pre(text !== undefined);
        const document = parseDocument(text, options);
        const model = toMaps(parse(text, options));
        for (const [kind, section, key, given, comment] of edits) {
          if (kind === "delete") {
            document.delete(section, key);
            if (key === undefined) model.delete(section);
            else model.get(section)?.delete(key);
          } else if (unlessRefused(() => document.set(section, key, given, { comment }))) {
            model.set(section, (model.get(section) ?? new Map()).set(key, given));
            expect(document.get(section, key)).toEqual(given);
          }
          if (model.get("__default")?.size === 0) model.delete("__default");
          expect(toMaps(parse(document.toString(), options))).toEqual(model);
        }
      }),
      RUNS,
    );
  });
});

test("the scanner's fast path gives the same result as its slow path", () => {
  const input = fc.oneof(
    file,
    fc
      .array(
        fc.oneof(
          tricky,
          name.map((key) => `\n${key} = `),
        ),
      )
      .map((parts) => parts.join("")),
  );
  const read = (text) => {
    const issues = [];
    const options = { onError: (issue) => issues.push(issue), onWarning: (message) => issues.push(message) };
    return [parse(text, options), parseDocument(text, options).sections(), issues];
  };
  // One lone carriage return, here after a comment at the top, turns the fast path off for a whole text.
  fc.assert(
    fc.property(input, (text) => void expect(read(`;\n;\n${text}`)).toEqual(read(`;\r;\n${text}`))),
    { ...RUNS, numRuns: RUNS.numRuns * 5 },
  );
});

test("the writer's fast path gives the same text as its slow path", () => {
  const word = fc.string({ unit: fc.constantFrom(..."aZ1_.-,:/@+=% "), maxLength: 4 });
  const key = fc.oneof(name, word);
  const keys = fc.dictionary(key, fc.oneof(value, word, fc.double(), fc.boolean()), { maxKeys: 2 });
  // Any option that changes the grammar turns the fast path off, even this one, which restates the default.
  const write = (data, options) => unlessRefused(() => stringify(data, options));
  fc.assert(
    fc.property(fc.dictionary(key, fc.oneof(keys, word), { maxKeys: 2 }), (data) => {
      expect(write(data)).toBe(write(data, { delimiter: "=" }));
    }),
    { ...RUNS, numRuns: RUNS.numRuns * 5 },
  );
});

test("the default dialect holds any text but a carriage return, or both kinds of triple quote", () => {
  const ordinary = tricky.filter(
    (text) => !text.includes("\r") && !(text.includes('"""') && text.includes("'''")),
  );
  fc.assert(
    fc.property(ordinary, (text) => void expect(parse(stringify({ s: { text } })).s.text).toBe(text)),
    { ...RUNS, numRuns: RUNS.numRuns * 5 },
  );
});
