import { formatLocation, isRecord, MAX_DEPTH, splitSegments } from "@ini/parser/internal";
import { type ConfigData, rootEntry } from "../../store/data.js";
import type { Origin } from "../../store/origin.js";
import { driverFormat, lazyLocate } from "../driver-format.js";
import type { Format } from "../format.js";
import { numberFrom, spelling } from "../scalars.js";
import { decode, locate as locateLines } from "./careful.js";

// Every number that might print otherwise than it is written, and whatever looks like one in a string.
const UNUSUAL_NUMBER = /[:,[]\s*((?:-0|-?\d+[.eE]|-?\d{16})[\d.eE+-]*)\s*(?=[,\]}])/g;

/** JSON, with comments and trailing commas allowed. `JSON.parse` reads what it can read without loss. */
export const json: Format = {
  name: "json",
  extensions: [".json", ".jsonc"],
  traits: () => ({ kind: "data", interpolation: "optOut", inherits: false, isTyped: true }),

  decode(text, options, interpolation) {
    const data = hasSpelledNumber(text) ? undefined : parse(text);
    if (!isRecord(data) || isTooDeep(data, options.sectionSep, 0)) {
      const driver = { name: "json", extensions: [], decode };
      return driverFormat(driver).decode(text, options, interpolation);
    }
    const origin: Origin = { kind: "data", name: formatLocation(options.filename), interpolation };
    const locate = lazyLocate(() => locateLines(text));
    return { root: rootEntry(data as ConfigData, { origin, locate }) };
  },
};

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function hasSpelledNumber(text: string): boolean {
  for (const [, token = ""] of text.matchAll(UNUSUAL_NUMBER)) {
    const number = numberFrom(token);
    if (typeof number === "bigint" || (!Number.isNaN(number) && spelling(number, token))) return true;
  }
  return false;
}

function isTooDeep(holder: object, separator: string, above: number): boolean {
  for (const name in holder) {
    const value = (holder as Record<string, unknown>)[name];
    const isHolder = typeof value === "object" && value !== null;
    // Only a long name can have too many steps, and counting them is slower than this test.
    if (!isHolder && above + name.length < MAX_DEPTH) continue;
    const depth = above + splitSegments(name, separator).length;
    if (depth > MAX_DEPTH || (isHolder && isTooDeep(value, separator, depth))) return true;
  }
  return false;
}
