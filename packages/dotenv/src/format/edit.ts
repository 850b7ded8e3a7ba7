import {
  type DecodeOptions,
  endOfLine,
  LINE_BREAK,
  lineBreakOf,
  refusal,
  type Splice,
  silenced,
  startOfNextLine,
  withLineFeeds,
} from "@ini/base";
import { type Assignment, readAssignments } from "./assignments.js";

/** What a variable is to hold. */
export interface NewValue {
  text: string;
  /** Whether it has placeholders that are to be filled, or only looks so and must stay text. */
  placeholders: "none" | "live" | "literal";
  /** Set if it is to be refused unless a shell reads it the same. */
  isForShell?: boolean;
}

const NAME = /^[\w.-]+$/;
// What shells, Docker and every dotenv library all read as it stands.
const PLAIN = /^[\w@%+=:,./-]*$/;
const PLAIN_WITH_PLACEHOLDERS = /^[\w@%+=:,./${}-]*$/;
const NEVER_WRITTEN = /[\0\ud800-\udfff]/u;
// What a shell acts on in double quotes. A placeholder is meant to be acted on.
const SPECIAL = /[$`\\"]/;
const SPECIAL_BESIDE_PLACEHOLDERS = /\$[([]|[`\\"]/;
// To the `dotenv` package these end a line too, so a quote beside one may close the value or be dropped.
const QUOTE_AT_SEPARATOR = /["'`]\s*[\u2028\u2029]|[\u2028\u2029]["'`]/;

/** Sets variables, or removes those given as `undefined`. Every other character of the text stays. */
export function editAssignments(
  original: string,
  changes: ReadonlyMap<string, NewValue | undefined>,
  options: DecodeOptions,
): string {
  const text = withLineFeeds(original);
  const assignments = readAssignments(text, silenced(options));
  const last = new Map(assignments.map((assignment) => [assignment.name, assignment]));
  const splices: Splice[] = [];
  // A quote that is never closed would be closed by the next one of its kind.
  const unclosed = assignments.filter((assignment) => opensQuote(text, assignment));
  const openBefore = (at: number): string[] =>
    unclosed.filter(({ start }) => start < at).map(({ valueStart }) => text.charAt(valueStart));
  for (const assignment of assignments) {
    const { name, valueStart, valueEnd } = assignment;
    if (!changes.has(name)) continue;
    const value = changes.get(name);
    if (!value) {
      splices.push({ ...linesOf(text, assignment), text: "" });
    } else if (last.get(name) === assignment) {
      const written = spell(name, value, {
        old: text.charAt(valueStart),
        open: openBefore(assignment.start),
      });
      const gap = valueStart === valueEnd && text[valueEnd] === "#" ? " " : "";
      splices.push({ start: valueStart, end: valueEnd, text: written + gap });
    }
  }

  const edited = applySplices(original, splices);
  const isExported = assignments.length > 0 && text.startsWith("export ", assignments.at(-1)?.start);
  let added = "";
  for (const [name, value] of changes) {
    if (value && !last.has(name))
      added += `${isExported ? "export " : ""}${name}=${spell(name, value, { old: "", open: openBefore(text.length) })}\n`;
  }
  if (added !== "" && edited !== "" && !LINE_BREAK.test(edited.slice(-1))) added = `\n${added}`;
  return edited + added.replaceAll("\n", lineBreakOf(original));
}

function opensQuote(text: string, { valueStart, valueEnd }: Assignment): boolean {
  const written = text.slice(valueStart, valueEnd);
  return /^["'`]/.test(written) && !written.includes(written.charAt(0), 1);
}

/** The whole lines of an assignment. */
function linesOf(text: string, { start, valueEnd }: Assignment): { start: number; end: number } {
  return { start: text.lastIndexOf("\n", start) + 1, end: startOfNextLine(text, endOfLine(text, valueEnd)) };
}

/** Applies splices, in rising order, whose positions count each line break as one character. */
function applySplices(original: string, splices: Splice[]): string {
  let position = 0;
  let counted = 0;
  const advanceTo = (target: number): number => {
    for (; counted < target; counted++) position += original.startsWith("\r\n", position) ? 2 : 1;
    return position;
  };
  const lineBreak = lineBreakOf(original);
  let result = "";
  let copied = 0;
  for (const { start, end, text } of splices) {
    result += original.slice(copied, advanceTo(start)) + text.replaceAll("\n", lineBreak);
    copied = advanceTo(end);
  }
  return result + original.slice(copied);
}

/** The first spelling that reads back equal: in the old value's quotes if they will do, else as a shell reads it too. */
function spell(name: string, value: NewValue, quotes: { old: string; open: string[] }): string {
  if (!NAME.test(name)) throw refusal(name, 'a .env name has only letters, digits, "_", "." and "-"');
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
  if (written === undefined) throw refusal(name, ".env has no way to spell its value");
  return written;
}

function readsAs(written: string, { text, placeholders }: NewValue): boolean {
  if (NEVER_WRITTEN.test(written) || QUOTE_AT_SEPARATOR.test(text)) return false;
  let isDoubtful = false;
  const doubt = (): void => {
    isDoubtful = true;
  };
  // The lines after it must not be taken for more of the value, whichever quotes they end in.
  const [first] = readAssignments(`A=${written}\nB=x'\nB=x"\nB=x\`\n`, { onWarning: doubt, onError: doubt });
  if (isDoubtful || first?.value !== text) return false;
  return placeholders === "none" || first.isLiteral === (placeholders === "literal");
}
