import { parse } from "@ini/dotenv";
import fc from "fast-check";
import { expect, test } from "vitest";

test("the reader's fast path gives the same result as its slow path", () => {
  const unit = fc.constantFrom(..."ab, #\"'`\\n\u2028", " # ", "-----BEGIN ");
  const line = fc.tuple(
    fc.constantFrom("A", "export B", "  c.d", "__proto__"),
    fc.constantFrom("", "", '"', "'"),
    fc.string({ unit, maxLength: 3 }),
    fc.constantFrom("", "", " # c", "#c", " #1", "\n", "\nstray"),
  );
  const read = (lines, delimiter) => {
    const text = lines.map(
      ([name, quote, value, rest]) => `${name}${delimiter}${quote}${value}${quote}${rest}\n`,
    );
    const issues = [];
    const onWarning = (message) => issues.push(message);
    const onError = (issue) => issues.push([issue.line, issue.message]);
    return [parse(text.join(""), { onWarning, onError }), issues];
  };
  // A space before the "=" turns the fast path off for its line. A value that spans lines keeps such spaces.
  const withoutSpaces = (result) => JSON.stringify(result).replaceAll(" =", "=");
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
      expect(withoutSpaces(read(lines, "="))).toBe(withoutSpaces(read(lines, " =")));
    }),
    { seed: 20_261, numRuns: 2000 },
  );
});
