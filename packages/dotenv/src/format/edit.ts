import {
  type DecodeOptions,
  endOfLine,
  LINE_BREAK,
  lineBreakOf,
  refusal,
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
}

interface Splice {
  start: number;
  end: number;
  text: string;
}

const NAME = /^[\w.-]+$/;
// What shells, Docker and every dotenv library all read as it stands.
const PLAIN = /^[\w@%+=:,./-]*$/;
const PLAIN_WITH_PLACEHOLDERS = /^[\w@%+=:,./${}-]*$/;
const NEVER_WRITTEN = /[\0\ud800-\udfff]/u;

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
  for (const assignment of assignments) {
    const { name, valueStart, valueEnd } = assignment;
    if (!changes.has(name)) continue;
    const value = changes.get(name);
    if (!value) {
      splices.push({ ...linesOf(text, assignment), text: "" });
    } else if (last.get(name) === assignment) {
      const written = spell(name, value, text.charAt(valueStart));
      const gap = valueStart === valueEnd && text[valueEnd] === "#" ? " " : "";
      splices.push({ start: valueStart, end: valueEnd, text: written + gap });
    }
  }

  const edited = applySplices(original, splices);
  const isExported = assignments.length > 0 && text.startsWith("export ", assignments.at(-1)?.start);
  let added = "";
  for (const [name, value] of changes) {
    if (value && !last.has(name))
      added += `${isExported ? "export " : ""}${name}=${spell(name, value, "")}\n`;
  }
  if (added !== "" && edited !== "" && !LINE_BREAK.test(edited.slice(-1))) added = `\n${added}`;
  return edited + added.replaceAll("\n", lineBreakOf(original));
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

/** The first spelling that reads back equal: in the old value's quotes if they will do, else the plainest. */
function spell(name: string, value: NewValue, oldQuote: string): string {
  if (!NAME.test(name)) throw refusal(name, 'a .env name has only letters, digits, "_", "." and "-"');
  const { text, placeholders } = value;
  const single = `'${text}'`;
  const double = `"${text.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
  const quoted = [single, double, `\`${text}\``];
  // A shell, too, takes everything in single quotes as text.
  const isSafeInDouble = placeholders === "live" || !/[$`\\"]/.test(text);
  const isPlain = (placeholders === "live" ? PLAIN_WITH_PLACEHOLDERS : PLAIN).test(text);
  const spellings = [
    ...quoted.filter((written) => written[0] === oldQuote && (written !== double || isSafeInDouble)),
    ...(isPlain ? [text] : []),
    ...(isSafeInDouble && !text.includes("\n") ? [double] : []),
    ...quoted,
    text,
  ];
  const written = spellings.find((spelling) => readsAs(spelling, value));
  if (written === undefined) throw refusal(name, ".env has no way to spell its value");
  return written;
}

function readsAs(written: string, { text, placeholders }: NewValue): boolean {
  if (NEVER_WRITTEN.test(written)) return false;
  let isDoubtful = false;
  const doubt = (): void => {
    isDoubtful = true;
  };
  // The lines after it must not be taken for more of the value, whichever quotes they end in.
  const [first] = readAssignments(`A=${written}\nB=x'\nB=x"\nB=x\`\n`, { onWarning: doubt, onError: doubt });
  if (isDoubtful || first?.value !== text) return false;
  return placeholders === "none" || first.isLiteral === (placeholders === "literal");
}
