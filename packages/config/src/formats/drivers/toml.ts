import { checkDepth, MAX_DEPTH, withLineFeeds } from "@ini/parser/internal";
import { parse, TomlDate, TomlError } from "smol-toml";
import type { ConfigData } from "../../store/data.js";
import type { Driver, MarkLine } from "../driver.js";
import { type Library, requireLibrary } from "../library.js";
import { findNumberFields } from "../quoted-numbers.js";
import { withReadBack } from "../read-back.js";
import { spelling, syntaxError } from "../scalars.js";
import { editToml } from "./toml/editor.js";
import { findNumberTokens } from "./toml/numbers.js";
import { locateInToml } from "./toml/outline.js";
import { printToml } from "./toml/printer.js";

const LIBRARY: Library = {
  name: "smol-toml",
  oldest: "1.9",
  // Version 1.9 added this option.
  isRecent: () => !Object.hasOwn(parse("constructor = 1", { unsafeKeyBehaviour: "drop" }), "constructor"),
};

/** The TOML driver. It needs the `smol-toml` package. */
const toml: Driver = requireLibrary(
  LIBRARY,
  withReadBack({
    name: "toml",
    extensions: ["toml"],
    decode,
    encode: printToml,
    edit: (text, changes) => editToml(text, decode(text) as ConfigData, changes),
    locate: locateInToml,
  }),
);

export default toml;

// The library limits the nesting of values, but not of dotted keys.
const DEEP_KEY = new RegExp(
  String.raw`(?:^|[[{,])[ \t]*(?:(?:[\w-]+|"[^"\n]*"|'[^'\n]*')[ \t]*\.[ \t]*){${MAX_DEPTH}}`,
  "m",
);
// The 29th, 30th or 31st of a month that has fewer than 31 days.
const END_OF_SHORT_MONTH = /\d{4}-(?:0[2469]|11)-(?:29|3[01])/g;
const ZERO_MILLISECONDS = /\.000$/;
const OPTIONS = { integersAsBigInt: "asNeeded", maxDepth: MAX_DEPTH } as const;

function decode(input: string, markLine?: MarkLine): unknown {
  const text = withLineFeeds(input);
  const data = read(text);
  if (!markLine) return data;
  const fields = findNumberFields(findNumberTokens(text), text, data, (copy) => parse(copy, OPTIONS));
  for (const { parent, key, token } of fields) markLine(parent, key, 0, spelling(parent[key], token));
  return data;
}

function read(text: string): unknown {
  if (DEEP_KEY.test(text)) checkDepth(Infinity, undefined);
  try {
    return timesAsText(parseChecked(text), 0);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message is an excerpt, which may show a secret.
    const [reason = ""] = error.message.replace("Invalid TOML document: ", "").split("\n");
    if (reason.includes("excessively nested")) checkDepth(Infinity, undefined, error.line);
    throw syntaxError(error.line, error.column, `not valid TOML: ${reason}`);
  }
}

// The library reads 30 February as a day in March. So a copy is parsed first in which such dates have an invalid
// month: the library rejects those that are real dates, and ignores the same text in a string or a comment.
function parseChecked(text: string): unknown {
  const probe = text.replace(END_OF_SHORT_MONTH, (day) => {
    const exists = new Date(day).toISOString().startsWith(day);
    // Month 02 becomes month 92.
    return exists ? day : day.replace(/-\d/, "-9");
  });
  if (probe !== text) parse(probe, OPTIONS);
  return parse(text, OPTIONS);
}

/** Converts each time of day to a string, since the library would make it a date in the year 0. */
function timesAsText(value: unknown, depth: number): unknown {
  checkDepth(depth, undefined);
  if (value instanceof TomlDate) {
    return value.isTime() ? value.toISOString().replace(ZERO_MILLISECONDS, "") : value;
  }
  if (typeof value !== "object") return value;
  const parent = value as Record<string, unknown>;
  for (const [name, item] of Object.entries(parent)) parent[name] = timesAsText(item, depth + 1);
  return parent;
}
