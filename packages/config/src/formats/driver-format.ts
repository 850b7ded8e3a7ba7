import {
  checkDepth,
  endOfLine,
  formatLocation,
  IniError,
  isRecord,
  maskLine,
  messageOf,
  once,
  ParseError,
  type ParseIssue,
  startOfNextLine,
  withExcerpt,
  withFilename,
} from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import { type DataSource, type FieldPositions, objectEntry } from "../store/data.js";
import type { Origin } from "../store/origin.js";
import type { Driver, InternalDriver } from "./driver.js";
import type { Format } from "./format.js";
import { syntaxError } from "./scalars.js";

/** Adapts a driver to the `Format` interface. */
export function driverFormat(driver: InternalDriver): Format {
  return {
    name: driver.name,
    extensions: driver.extensions.map((extension) =>
      extension.startsWith(".") ? extension : `.${extension}`,
    ),
    driver,
    // A dump edits the loaded text, which still has what `encode` would lose.
    keepsText: driver.isLossy,
    traits: ({ isPlainText }) => ({
      kind: "data",
      interpolation: isPlainText ? "optIn" : "optOut",
      inherits: false,
      isTyped: !driver.isText,
    }),
    decode(text, options, interpolation) {
      const origin: Origin = {
        kind: "data",
        name: formatLocation(options.filename),
        interpolation,
        isText: driver.isText,
      };
      const configured = driver.withOptions?.(options) ?? driver;
      const { data, positions } = decodeData(text, configured.decode.bind(configured), options);
      const findLines = driver.locate?.bind(driver);
      const locate = findLines && lazyLocate(() => findLines(text));
      const findAliases = driver.aliasesIn?.(text);
      const aliasesOf = findAliases && lazyAliases(findAliases);
      return { root: objectEntry(data, { origin, positions, locate, aliasesOf }, options.sectionSep) };
    },
  };
}

/** Finds a text's lines when the first is asked for. */
export function lazyLocate(findLines: () => NonNullable<DataSource["locate"]>): DataSource["locate"] {
  const lineAt = once(findLines);
  return (path) => {
    try {
      return lineAt()(path);
    } catch {
      // The message that asked for a line matters more than the line.
      return undefined;
    }
  };
}

/** Finds a text's aliases when the first are asked for. */
function lazyAliases(findAliases: () => (string | number)[][][]): DataSource["aliasesOf"] {
  const groups = once(
    () => new Map(findAliases().flatMap((group) => group.map((path) => [JSON.stringify(path), group]))),
  );
  return (path) => groups().get(JSON.stringify(path)) ?? [];
}

/** Decodes a text as a map, and collects the positions that the decoder reports. */
export function decodeData(
  text: string,
  decode: Driver["decode"],
  options: ResolvedOptions,
): { data: unknown; positions: FieldPositions } {
  const positions: FieldPositions = new Map();
  try {
    const data = decode(text, (container, key, line, written) => {
      const fields = positions.get(container) ?? new Map();
      positions.set(container, fields.set(key, { line, text: written }));
    });
    if (isRecord(data ?? {})) return { data: data ?? {}, positions };
    throw syntaxError(1, 1, "the top level must be a map of keys and values");
  } catch (error) {
    throw withSource(error, text, options);
  }
}

/** Adds the file's name and excerpts of its text to a driver's error. */
function withSource(error: unknown, text: string, { filename, secrets }: ResolvedOptions): unknown {
  if (error instanceof RangeError && /stack/.test(error.message)) checkDepth(Infinity, filename);
  if (error instanceof IniError && !(error instanceof ParseError)) return withFilename(error, filename);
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
  if (message.includes("YAML") && /^ *\t/.test(line) && !/tabs/i.test(message))
    return "; YAML is indented with spaces, and the line has a tab";
  if (message.includes("JSON:") && /(?:^|[:,[])\s*[+-]?(?:NaN|Infinity)\b/.test(line))
    return "; JSON has no NaN or Infinity, but JSON5 has";
  if (line.startsWith("```")) return "; the line is a Markdown fence";
  if (/[\u201c\u201d\u2018\u2019]/.test(line)) return "; the line has curly quotes";
  return /[=:] *[+-]?\d+,\d+,? *$/.test(line) ? "; write a point for a decimal comma" : "";
}
