import { hasText, isRecord, locator, refusal, stepsIn, toText, withLineFeeds } from "@ini/base";
import properties from "dot-properties";
import type { Driver, MarkLine } from "../driver.js";
import { nest, type Pair } from "../nest.js";
import { syntaxError } from "../scalars.js";

/** The driver for Java's properties, whose dotted keys nest. It needs the `dot-properties` package. */
const driver: Driver = {
  name: "properties",
  extensions: ["properties"],
  decode,
  encode: (data) => `${properties.stringify(flatten(data, ""), { lineWidth: null })}\n`,
};

export default driver;

const SHORT_UNICODE_ESCAPE = /\\u(?![\da-f]{4})/i;
const NO_BREAK_SPACE = "\u00a0";

function decode(input: string, markLine?: MarkLine): unknown {
  const text = withLineFeeds(input);
  const locate = locator(text);
  const pairs: Pair[] = [];
  for (const node of properties.parseLines(text, true)) {
    if (!(node instanceof properties.Pair)) continue;
    const [start = 0, keyEnd, valueStart = 0, end] = node.range ?? [];
    const { line, column } = locate(start);
    // An escaped backslash starts no escape of its own.
    const entry = text.slice(start, end).replaceAll("\\\\", "__");
    if (SHORT_UNICODE_ESCAPE.test(entry)) {
      throw syntaxError(line, column, "\\u needs four hex digits; write \\\\ for a backslash");
    }
    const key = text.slice(start, keyEnd);
    if (
      key.startsWith(NO_BREAK_SPACE) ||
      key.endsWith(NO_BREAK_SPACE) ||
      text[valueStart] === NO_BREAK_SPACE
    ) {
      throw syntaxError(
        line,
        column,
        "a no-break space would become part of the key or value; use a plain space",
      );
    }
    pairs.push([stepsIn(node.key, "."), node.value, line]);
  }
  return nest(pairs, markLine);
}

function flatten(data: Record<string, unknown>, prefix: string): string[][] {
  return Object.entries(data).flatMap(([name, value]) => {
    const key = prefix + name;
    if (isRecord(value) && Object.keys(value).length > 0) return flatten(value, `${key}.`);
    if (hasText(value)) return [[key, toText(value)]];
    throw refusal(key, "properties hold no lists, nulls or empty maps");
  });
}
