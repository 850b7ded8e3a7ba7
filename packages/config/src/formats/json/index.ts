import { formatLocation, isRecord, MAX_DEPTH, splitSegments } from "@ini/parser/internal";
import { type ConfigData, objectEntry, rootEntry } from "../../store/data.js";
import type { Origin } from "../../store/origin.js";
import { decodeData, lazyLocate } from "../driver-format.js";
import type { Format } from "../format.js";
import { numberFrom, spelling } from "../scalars.js";
import { decode, locate as locateLines } from "./slow-path.js";

// Every number that might print otherwise than it is written, and whatever looks like one in a string.
const UNUSUAL_NUMBER = /[:,[]\s*((?:-0|-?\d+[.eE]|-?\d{16})[\d.eE+-]*)\s*(?=[,\]}])/g;

/** JSON, with comments and trailing commas allowed. `JSON.parse` is the fast path, for text that it reads without loss. */
export const json: Format = {
  name: "json",
  extensions: [".json", ".jsonc"],
  traits: () => ({ kind: "data", interpolation: "optOut", inherits: false, isTyped: true }),

  decode(text, options, interpolation) {
    const origin: Origin = { kind: "data", name: formatLocation(options.filename), interpolation };
    const data = hasUnusualNumber(text) ? undefined : parse(text);
    if (!isRecord(data) || isTooDeep(data, options.sectionSep, 0)) {
      const { data, positions } = decodeData(text, decode, options);
      return { root: objectEntry(data, { origin, positions }, options.sectionSep) };
    }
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

function hasUnusualNumber(text: string): boolean {
  for (const [, token = ""] of text.matchAll(UNUSUAL_NUMBER)) {
    const number = numberFrom(token);
    if (typeof number === "bigint" || (!Number.isNaN(number) && spelling(number, token))) return true;
  }
  return false;
}

function isTooDeep(container: object, separator: string, above: number): boolean {
  for (const name in container) {
    const value = (container as Record<string, unknown>)[name];
    const isContainer = typeof value === "object" && value !== null;
    // Only a long name can have too many segments, and counting them is slower than this test.
    if (!isContainer && above + name.length < MAX_DEPTH) continue;
    const depth = above + splitSegments(name, separator).length;
    if (depth > MAX_DEPTH || (isContainer && isTooDeep(value, separator, depth))) return true;
  }
  return false;
}
