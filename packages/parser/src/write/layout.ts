import { LINE_BREAK } from "../common/index.js";
import type { Grammar } from "../grammar/options.js";
import { Scanner } from "../grammar/scanner.js";

/** Everything on an entry's lines but its value. */
export interface EntryLayout {
  indent: string;
  /** The key as written, if it is already in the file. */
  key?: string | undefined;
  /** The delimiter with the whitespace around it. */
  delimiter: string;
  /** The old value as written, whose quotes or indentation are kept if they can be. */
  oldValue?: string | undefined;
  /** The whitespace and comment after the value. */
  suffix: string;
  lineBreak: string;
}

// Two or more spaces at either end of a delimiter.
const PADDING = /^ {2,}| {2,}$/;

/** The layout of a dialect's own programs. */
export function defaultLayout(grammar: Grammar): EntryLayout {
  const [delimiter = "="] = grammar.delimiters;
  const spaced = grammar.tight ? delimiter : ` ${delimiter} `;
  return {
    indent: grammar.indent,
    delimiter: delimiter === ":" ? ": " : spaced,
    suffix: "",
    lineBreak: "\n",
  };
}

/** Extracts the layout from the text of an existing entry. */
export function layoutOf(grammar: Grammar, text: string, fileBreak: string): EntryLayout {
  const scanner = new Scanner(text, grammar);
  scanner.next();
  const { first, nameEnd, valueStart, valueEnd, lineEnd } = scanner;
  const lineBreak = LINE_BREAK.exec(text.slice(nameEnd))?.[0] ?? fileBreak;
  const oldValue = text.slice(valueStart, valueEnd);
  // A line such as `%include path` has no delimiter for other entries to copy.
  let delimiter = grammar.commands?.test(text.slice(first)) ? "" : text.slice(nameEnd, valueStart);
  // After a final backslash the value may end above the entry's last line.
  let suffix = valueEnd < scanner.lineStart ? "" : text.slice(valueEnd, lineEnd);
  if (delimiter && (oldValue === "" || LINE_BREAK.test(oldValue.charAt(0)))) {
    // With no value, the whitespace after the delimiter belongs partly to it and partly to the comment.
    const bare = delimiter.trimEnd();
    if (suffix && oldValue === "") suffix = (delimiter.slice(bare.length) || " ") + suffix;
    const hasSpaceBefore = bare !== bare.trimStart();
    const wantsSpaceAfter = hasSpaceBefore || (bare === ":" && !suffix);
    delimiter = wantsSpaceAfter ? `${bare} ` : bare;
  }
  return {
    indent: text.slice(0, first),
    key: text.slice(first, nameEnd),
    delimiter,
    oldValue,
    suffix,
    lineBreak,
  };
}

/** The layout for a new key below an entry. It copies that entry's, and adjusts the padding to keep columns aligned. */
export function layoutBelow(
  { indent, key = "", delimiter, lineBreak }: EntryLayout,
  fallback: EntryLayout,
  name?: string,
): EntryLayout {
  const pad = (spaces: string): string => {
    if (name === undefined) return " ";
    const columnWidth = key.length + spaces.length;
    return " ".repeat(Math.max(1, columnWidth - name.length));
  };
  return {
    indent,
    delimiter: delimiter === "" ? fallback.delimiter : delimiter.replace(PADDING, pad),
    suffix: "",
    lineBreak: lineBreak === "\r" ? fallback.lineBreak : lineBreak,
  };
}

const AFTER_LINE_BREAK = /(?<=\n|\r(?!\n))/;

/** Copies the comment lines inside an old multi-line value into the entry's new text, each above the same line. */
export function withInnerComments(grammar: Grammar, text: string, old: string): string {
  if (grammar.indentation !== "always") return text;
  const lines = text.split(AFTER_LINE_BREAK);
  let position = 1;
  let comments: string[] = [];
  for (const line of old.split(AFTER_LINE_BREAK).slice(1)) {
    const content = line.trim();
    if (grammar.comments.some((marker) => content.startsWith(marker))) {
      comments.push(line);
    } else if (content !== "") {
      const same = lines.findIndex((each, index) => index >= position && each.trim() === content);
      if (same >= 0) position = same;
      lines.splice(position, 0, ...comments);
      position += comments.length + (same >= 0 ? 1 : 0);
      comments = [];
    }
  }
  return lines.join("");
}
