// Warnings for values that the `dotenv` package reads in a way that their author may not expect.

const CUT = 'is cut off at "#"; put it in quotes to keep the rest, or put spaces round the "#" of a comment';
const UNCLOSED = "opens a quote that is never closed, so the quote is part of it";
const NUMBER_OR_COLOUR = /^#(?:\d+(?![\w.])|(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})(?![\w.]| [a-z]))/i;
const PROSE = /^#+(?!(?:[a-f]{3}){1,2} )\p{L}[\p{L}.:']* +[^\s#]/iu;

/** The warning for a quoted value, if any. `rest` is the text after the closing quote on its line. */
export function warningForQuoted(quote: string, rest: string): string | undefined {
  // In `"ab"#cd"`, the second quote was not meant to close the value.
  return rest.startsWith("#") && rest.trimEnd().endsWith(quote) ? CUT : undefined;
}

/** The warning for an unquoted value, if any. `written` is all the text after the `=`. */
export function warningForUnquoted(
  written: string,
  value: string,
  isSecret: () => boolean,
): string | undefined {
  const hash = written.indexOf("#");
  if (hash >= 0 && isCut(written.slice(0, hash), written.slice(hash).trimEnd(), isSecret)) return CUT;
  const isUnclosed = /^["'`]/.test(value) && value === written.trim() && !value.includes(value.charAt(0), 1);
  return isUnclosed ? UNCLOSED : undefined;
}

/** Whether what is read as a comment looks like more of the value. */
function isCut(before: string, comment: string, isSecret: () => boolean): boolean {
  const kept = before.trim();
  if (kept !== "" && before.trimEnd() === before) return true;
  if (hasOpenQuote(kept)) return true;
  if (/^#+\s/.test(comment)) return false;
  if (/^#+$/.test(comment)) return before === "";
  // `KEY=#a comment` is common in templates, but `COLOR=#fff` was meant as a value.
  if (kept === "") return !PROSE.test(comment) || (before === "" && isSecret());
  // `PORT=80 #8080` keeps an old value as a comment, but in `TITLE=Room #12` and `TAGS=a, #b` the value continues.
  return kept.endsWith(",") || (NUMBER_OR_COLOUR.test(comment) && !/\d$/.test(kept));
}

function hasOpenQuote(text: string): boolean {
  // An apostrophe or an inch mark follows a word, and opens nothing.
  return /(?<!\w)["'`]/.test(text.replace(/(?<!\w)(["'`]).*?\1/g, "x"));
}
