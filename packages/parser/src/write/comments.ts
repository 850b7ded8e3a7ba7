import type { Grammar } from "../grammar/options.js";

const AFTER_LINE_BREAK = /(?<=\n|\r(?!\n))/;

/** An entry's new text with the comment lines that stood inside its old value, each above the line that it was above. */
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
