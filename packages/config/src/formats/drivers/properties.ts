import { locator, splitSegments, withLineFeeds } from "@ini/parser/internal";
import properties from "dot-properties";
import type { Driver, InternalDriver, MarkLine, WrittenOf } from "../driver.js";
import { type Library, requireLibrary } from "../library.js";
import { nest, type PathValue } from "../nest.js";
import { syntaxError } from "../scalars.js";
import { editProperties } from "./properties/edit.js";
import { flatten } from "./properties/flatten.js";

const internalDriver: InternalDriver = {
  name: "properties",
  extensions: ["properties"],
  isText: true,
  isFlat: true,
  decode,
  encode,
  edit: editProperties,
};

const LIBRARY: Library = {
  name: "dot-properties",
  oldest: "1.1.2",
  // Older versions write such a key as a comment.
  isRecent: () => properties.stringify([["#key", ""]]).startsWith("\\#"),
};

/** The driver for Java's properties, whose dotted keys nest. It needs the `dot-properties` package. */
const driver: Driver = requireLibrary(LIBRARY, internalDriver);

export default driver;

const SHORT_UNICODE_ESCAPE = /\\u(?![\da-f]{4})/i;
const NO_BREAK_SPACE = "\u00a0";

function decode(input: string, markLine?: MarkLine): unknown {
  const text = withLineFeeds(input);
  const locate = locator(text);
  const pairs: PathValue[] = [];
  const escapedByLine = new Map<number, string>();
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
    const written = text.slice(valueStart, end);
    if (written.includes("\\")) escapedByLine.set(line, written);
    pairs.push([splitSegments(node.key, "."), node.value, line]);
  }
  return nest(pairs, (container, key, line) => markLine?.(container, key, line, escapedByLine.get(line)));
}

function encode(data: Record<string, unknown>, writtenOf?: WrittenOf): string {
  const lines = flatten(data, "", writtenOf).map(({ name, text, written }) => {
    const keepsEscapes = written !== undefined && readsAs(written, text);
    const line = properties.stringify([[name, keepsEscapes ? "" : text]], { lineWidth: null });
    return keepsEscapes ? line + written : line;
  });
  return `${lines.join("\n")}\n`;
}

/** Whether source text parses to this value without continuing onto the next line. */
function readsAs(written: string, value: string): boolean {
  const [first, ...others] = properties.parseLines(`key = ${written}\nnext`);
  return first?.[1] === value && others.length === 1;
}
