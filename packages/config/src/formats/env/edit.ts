import {
  cannotWrite,
  type DecodeOptions,
  escapePlaceholders,
  hasText,
  readAssignments,
  startOfLineAfter,
  toText,
  unescapePlaceholders,
  withoutReporting,
} from "@ini/parser/internal";
import type { ResolvedOptions } from "../../options.js";
import type { ConfigValue } from "../../store/data.js";
import { Draft } from "../editor/draft.js";
import { editFlat, type FlatLine } from "../editor/flat.js";
import type { Difference } from "../format.js";

/** The new value of a variable. */
export interface NewValue {
  text: string;
  /** Whether the text has placeholders to interpolate (`live`), or text that only looks like them (`literal`). */
  placeholders: "none" | "live" | "literal";
  /** Set to refuse a value that a shell would read differently. */
  isForShell?: boolean;
}

const NAME = /^[\w.-]+$/;
// Text that shells, Docker and every dotenv library all read correctly without quotes.
const PLAIN = /^[\w@%+=:,./-]*$/;
const PLAIN_WITH_PLACEHOLDERS = /^[\w@%+=:,./${}-]*$/;
const NEVER_WRITTEN = /[\0\ud800-\udfff]/u;
// Characters that a shell interprets in double quotes. The second pattern allows the `$` of a placeholder.
const SPECIAL = /[$`\\"]/;
const SPECIAL_BESIDE_PLACEHOLDERS = /\$[([]|[`\\"]/;
// The `dotenv` package treats U+2028 and U+2029 as line ends, so a quote next to one may close the value or be dropped.
const QUOTE_AT_SEPARATOR = /["'`]\s*[\u2028\u2029]|[\u2028\u2029]["'`]/;

/** Sets variables, or removes those given as `undefined`. Every other character of the text stays. */
export function editAssignments(
  original: string,
  changes: ReadonlyMap<string, NewValue | undefined>,
  options: DecodeOptions,
): string {
  const draft = new Draft(original);
  const { text } = draft;
  const lines = readAssignments(text, withoutReporting(options)).map(
    ({ name, start, valueStart, valueEnd }): FlatLine => ({ name, start, valueStart, end: valueEnd }),
  );
  // A quote that is never closed would be closed by the next one of its kind.
  const unclosed = lines.filter((line) => opensQuote(text, line));
  const openBefore = (at: number): string[] =>
    unclosed.filter(({ start }) => start < at).map(({ valueStart }) => text.charAt(valueStart));
  const last = lines.at(-1);
  const prefix = last && text.startsWith("export ", last.start) ? "export " : "";
  editFlat(draft, lines, changes, {
    replace({ name, start, valueStart, end }, value) {
      const written = printValue(name, value, { old: text.charAt(valueStart), open: openBefore(start) });
      const gap = valueStart === end && text[end] === "#" ? " " : "";
      draft.replace(valueStart, end, written + gap);
    },
    add(name, value) {
      const written = printValue(name, value, { old: "", open: openBefore(text.length) });
      draft.insert(text.length, `${prefix}${name}=${written}\n`);
      draft.omitsFinalNewline = false;
    },
  });
  // Scripts append to these files, so a final line break is added once the line that lacked it is no longer the last.
  const isLastRemoved = last && changes.has(last.name) && !changes.get(last.name);
  if (isLastRemoved && startOfLineAfter(text, last.end) === text.length) draft.omitsFinalNewline = false;
  return draft.toString();
}

function opensQuote(text: string, { valueStart, end }: FlatLine): boolean {
  const written = text.slice(valueStart, end);
  return /^["'`]/.test(written) && !written.includes(written.charAt(0), 1);
}

/** Prints a value in the first form that reads back equal. It prefers the old value's quotes, then forms that a shell reads. */
function printValue(name: string, value: NewValue, quotes: { old: string; open: string[] }): string {
  if (!NAME.test(name)) throw cannotWrite(name, 'a .env name has only letters, digits, "_", "." and "-"');
  const { text, placeholders, isForShell } = value;
  const isLive = placeholders === "live";
  const single = `'${text}'`;
  const double = `"${text.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
  const quoted = [single, double, `\`${text}\``];
  const isSafeInDouble = !(isLive ? SPECIAL_BESIDE_PLACEHOLDERS : SPECIAL).test(text);
  const forShell = [
    ...((isLive ? PLAIN_WITH_PLACEHOLDERS : PLAIN).test(text) ? [text] : []),
    ...(isSafeInDouble && !text.includes("\n") ? [`"${text}"`] : []),
    ...(text.includes("'") ? [] : [single]),
    ...(isSafeInDouble ? [`"${text}"`] : []),
  ];
  const asBefore = quoted.filter(
    (written) =>
      written[0] === quotes.old && (written === double ? isSafeInDouble : !text.includes(quotes.old)),
  );
  const spellings = isForShell ? forShell : [...asBefore, ...forShell, ...quoted, text];
  const readable = spellings.filter((spelling) => readsAs(spelling, value));
  const written =
    readable.find((spelling) => !quotes.open.some((quote) => spelling.includes(quote))) ?? readable[0];
  if (written === undefined) throw cannotWrite(name, ".env has no way to spell its value");
  return written;
}

function readsAs(written: string, { text, placeholders }: NewValue): boolean {
  if (NEVER_WRITTEN.test(written) || QUOTE_AT_SEPARATOR.test(text)) return false;
  let hasIssue = false;
  const flag = (): void => {
    hasIssue = true;
  };
  // The extra lines check that the value does not run on to a quote of any kind on a later line.
  const [first] = readAssignments(`A=${written}\nB=x'\nB=x"\nB=x\`\n`, { onWarning: flag, onError: flag });
  if (hasIssue || first?.value !== text) return false;
  return placeholders === "none" || first.isLiteral === (placeholders === "literal");
}

export function editEnv(text: string, differences: Difference[], options: ResolvedOptions): string {
  const changes = new Map<string, NewValue | undefined>();
  for (const difference of differences) {
    const name = difference.path.join(options.sectionSep);
    if (difference.kind === "addMap") throw cannotWrite(name, ".env holds no empty maps");
    if (difference.kind === "remove") changes.set(name, undefined);
    if (difference.kind === "set") changes.set(name, newValueOf(name, difference.value, options));
  }
  return editAssignments(text, changes, options);
}

/** Converts a value for a .env file. If all its placeholders are escaped, it is unescaped, to be written in single quotes. */
export function newValueOf(
  name: string,
  value: ConfigValue,
  { parseEnv = true }: Pick<ResolvedOptions, "parseEnv">,
): NewValue {
  if (!hasText(value)) throw cannotWrite(name, ".env holds only text; join a list's items with commas");
  const text = toText(value);
  const isShell = parseEnv === "shell";
  const escapeAll = (plain: string): string => escapePlaceholders(plain, { variables: true, isShell });
  if (escapeAll(text) === text) return { text, placeholders: "none" };
  const plain = unescapePlaceholders(text, isShell);
  const isAllEscaped = parseEnv && escapeAll(plain) === text;
  return isAllEscaped ? { text: plain, placeholders: "literal" } : { text, placeholders: "live" };
}
