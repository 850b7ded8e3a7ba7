import {
  cannotWrite,
  type DecodeOptions,
  readAssignments,
  silenced,
  startOfLineAfter,
} from "@ini/parser/internal";
import { Draft } from "../editor/draft.js";
import { editFlat, type FlatLine } from "../editor/flat.js";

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
  const draft = new Draft(original);
  const { text } = draft;
  const lines = readAssignments(text, silenced(options)).map(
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
      const written = spell(name, value, { old: text.charAt(valueStart), open: openBefore(start) });
      const gap = valueStart === end && text[end] === "#" ? " " : "";
      draft.replace(valueStart, end, written + gap);
    },
    add(name, value) {
      const written = spell(name, value, { old: "", open: openBefore(text.length) });
      draft.insert(text.length, `${prefix}${name}=${written}\n`);
      draft.isEndOpen = false;
    },
  });
  // Scripts append to these files, so the end stays open only while the line that left it open is the last.
  const isLastRemoved = last && changes.has(last.name) && !changes.get(last.name);
  if (isLastRemoved && startOfLineAfter(text, last.end) === text.length) draft.isEndOpen = false;
  return draft.toString();
}

function opensQuote(text: string, { valueStart, end }: FlatLine): boolean {
  const written = text.slice(valueStart, end);
  return /^["'`]/.test(written) && !written.includes(written.charAt(0), 1);
}

/** The first spelling that reads back equal: in the old value's quotes if they will do, else as a shell reads it too. */
function spell(name: string, value: NewValue, quotes: { old: string; open: string[] }): string {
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
  let isDoubtful = false;
  const doubt = (): void => {
    isDoubtful = true;
  };
  // The lines after it must not be taken for more of the value, whichever quotes they end in.
  const [first] = readAssignments(`A=${written}\nB=x'\nB=x"\nB=x\`\n`, { onWarning: doubt, onError: doubt });
  if (isDoubtful || first?.value !== text) return false;
  return placeholders === "none" || first.isLiteral === (placeholders === "literal");
}
