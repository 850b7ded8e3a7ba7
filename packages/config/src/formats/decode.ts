import {
  checkDepth,
  decodeText,
  IniError,
  isRecord,
  LINE_BREAK,
  maskLine,
  messageOf,
  ParseError,
  type ParseIssue,
  withExcerpt,
} from "@ini/base";
import type { Settings } from "../options.js";
import { type Copying, toData } from "../store/data.js";
import type { Layer } from "../store/layer.js";
import type { Origin } from "../store/origin.js";
import type { Driver } from "./driver.js";
import { iniLayer } from "./ini.js";
import type { Format } from "./registry.js";
import { syntaxError } from "./scalars.js";

/** Reads text or bytes of any format as a layer. */
export function textLayer(
  input: string | Uint8Array,
  format: Format,
  settings: Settings,
  origin: Origin,
): Layer {
  const options = { ...settings, filename: origin.name };
  const text = decodeText(input, options);
  if (format === "ini") return iniLayer(text, options, settings.sectionSep, origin);
  const lines: Copying["lines"] = new Map();
  const data = decode(text, format, options, lines);
  return dataLayer(data, settings, { parseEnv: true, ...origin }, lines);
}

/** Copies an object as a layer. */
export function dataLayer(
  value: unknown,
  settings: Settings,
  origin: Origin,
  lines?: Copying["lines"],
): Layer {
  if (!isRecord(value)) throw new TypeError(`${origin.name}: expected an object of keys and values`);
  const data = toData(value, { name: origin.name, separator: settings.sectionSep, lines });
  const structured = { ...origin, structured: true };
  return { apply: (tree, prefix) => tree.put(prefix, data, structured) };
}

function decode(
  text: string,
  driver: Driver,
  options: Settings,
  lines: NonNullable<Copying["lines"]>,
): unknown {
  try {
    const data = driver.decode(text, (holder, key, line) => {
      lines.set(holder, (lines.get(holder) ?? new Map<string | number, number>()).set(key, line));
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
  const lines = text.split(
    LINE_BREAK,
    issues.reduce((last, issue) => Math.max(last, issue.line), 1),
  );
  for (const issue of issues) {
    const written = lines[issue.line - 1] ?? "";
    issue.message += hintFor(written, issue.message);
    withExcerpt(issue, written, 0, secrets);
  }
  return new ParseError(issues, filename);
}

function hintFor(line: string, message: string): string {
  if (/[\u00a0\u202f\u200b\ufeff]/.test(line) && !message.includes("no-break"))
    return "; the line has a no-break space";
  if (line.startsWith("```")) return "; the line is a Markdown fence";
  if (/[“”‘’]/.test(line)) return "; the line has curly quotes";
  return /[=:] *[+-]?\d+,\d+,? *$/.test(line) ? "; write a point for a decimal comma" : "";
}
