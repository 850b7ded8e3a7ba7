import {
  checkDepth,
  endOfLine,
  IniError,
  isRecord,
  maskLine,
  messageOf,
  ParseError,
  type ParseIssue,
  place,
  startOfNextLine,
  withExcerpt,
} from "@ini/base";
import type { Copying, Marked } from "../layer/data.js";
import { deferLines } from "../layer/deferred-lines.js";
import { dataLayer } from "../layer/layer.js";
import type { Origin } from "../layer/origin.js";
import type { Settings } from "../settings.js";
import type { Driver, OwnDriver } from "./driver.js";
import { editByDriver } from "./driver-edit.js";
import type { Format } from "./format.js";
import { syntaxError } from "./scalars.js";

/** A public driver as a format. */
export function driverFormat(driver: OwnDriver): Format {
  const suited = (options?: Settings): OwnDriver => (options && driver.withOptions?.(options)) ?? driver;
  const writer = (options?: Settings) => suited(options) as Required<Driver>;
  return {
    name: driver.name,
    extensions: driver.extensions.map((extension) =>
      extension.startsWith(".") ? extension : `.${extension}`,
    ),
    traits: () => ({ kind: "data", expansion: "optOut", inherits: false, isTyped: !driver.isText }),
    decode(text, options, expansion) {
      const origin: Origin = {
        kind: "data",
        name: place(options.filename),
        expansion,
        isText: driver.isText,
      };
      const plain = driver.readPlain?.(text, options.sectionSep);
      if (plain) {
        origin.findLine = plain.findLine;
        return { parts: [{ kind: "data", key: [], data: plain.data, origin }] };
      }
      const lines: Copying["lines"] = new Map();
      const data = decode(text, suited(options), options, lines);
      const layer = dataLayer(data, options, origin, lines);
      const locate = driver.locate?.bind(driver);
      if (locate) deferLines(layer, origin, () => locate(text));
      return layer;
    },
    encode: driver.encode && ((data, writtenOf, options) => writer(options).encode(data, writtenOf)),
    isLossy: driver.isLossy,
    // What `encode` would lose, a loaded text still has.
    ...(driver.isLossy && { template: ({ text }) => text }),
    edit:
      driver.edit &&
      ((text, differences, options) => editByDriver(writer(options), text, differences, options)),
  };
}

function decode(
  text: string,
  driver: Driver,
  options: Settings,
  lines: NonNullable<Copying["lines"]>,
): unknown {
  try {
    const data = driver.decode(text, (holder, key, line, written) => {
      const marked = lines.get(holder) ?? new Map<string | number, Marked>();
      marked.set(key, { line, written });
      lines.set(holder, marked);
    });
    if (isRecord(data ?? {})) return data ?? {};
    throw syntaxError(1, 1, "the top level must be a map of keys and values");
  } catch (error) {
    throw locate(error, text, options);
  }
}

/** A driver's error, with the file's name and excerpts that only the caller has. */
function locate(error: unknown, text: string, { filename, secrets }: Settings): unknown {
  if (error instanceof RangeError && /stack/.test(error.message)) checkDepth(Infinity, filename);
  if (error instanceof IniError && !(error instanceof ParseError)) {
    return Object.assign(error, { message: error.message.replace("<string>", () => filename ?? "") });
  }
  const { line, column } = Object(error) as { line?: unknown; column?: unknown };
  const foreign = {
    line: Number(line) || 1,
    column: Number(column) || 1,
    message: maskLine(messageOf(error), secrets),
  };
  const issues: ParseIssue[] = error instanceof ParseError ? error.issues : [foreign];
  const lastLine = issues.reduce((last, issue) => Math.max(last, issue.line), 1);
  const starts = lineStarts(text, lastLine);
  for (const issue of issues) {
    const start = starts[issue.line - 1] ?? text.length;
    issue.message += hintFor(text.slice(start, endOfLine(text, start)), issue.message);
    withExcerpt(issue, text, start, secrets);
  }
  return new ParseError(issues, filename);
}

/** The offsets of a text's first lines. */
function lineStarts(text: string, count: number): number[] {
  const starts: number[] = [];
  for (
    let at = 0;
    at < text.length && starts.length < count;
    at = startOfNextLine(text, endOfLine(text, at))
  ) {
    starts.push(at);
  }
  return starts;
}

function hintFor(line: string, message: string): string {
  if (/[\u00a0\u202f\u200b\ufeff]/.test(line) && !message.includes("no-break")) {
    return "; the line has a no-break space";
  }
  if (line.startsWith("```")) return "; the line is a Markdown fence";
  if (/[“”‘’]/.test(line)) return "; the line has curly quotes";
  return /[=:] *[+-]?\d+,\d+,? *$/.test(line) ? "; write a point for a decimal comma" : "";
}
