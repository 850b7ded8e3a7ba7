// systemd splits each line of a list into words. For such a program, `strings` returns words, but `get` and `set` work on lines.

import { ConversionError, cannotWrite, quote } from "@ini/parser/internal";
import type { Node } from "./node.js";

/** The words of each line of a key, if its program splits lines by rules of its own. */
export function wordsByLine(node: Node | undefined): { line: string; words: string[] }[] | undefined {
  if (!node?.origin?.rules?.split || node.section) return undefined;
  return (node.items ?? [node]).map(({ raw }) => ({
    line: String(raw),
    words: wordsIn(node, String(raw)),
  }));
}

/** Refuses to write words back as lines if that changes their meaning: of `~a b`, the line `b` would not be negated. */
export function checkWordsAsLines(node: Node | undefined, value: unknown): void {
  if (!node || !Array.isArray(value)) return;
  const lines = wordsByLine(node) ?? [];
  for (const { line, words } of lines) {
    const isNegated = node.origin?.rules?.negation?.test(line);
    const changes = (word: string, index: number): boolean =>
      (isNegated && index > 0) || wordsIn(node, word).join("\0") !== word;
    const isCopied = (word: string): boolean =>
      value.includes(word) && lines.every((each) => each.line !== word);
    if (!words.some((word, index) => isCopied(word) && changes(word, index))) continue;
    const hint = `give whole lines, as get does, or add one with ${quote(`${node.name}[]`)}`;
    throw cannotWrite(
      node.path,
      `each item becomes a line, and one of them would then mean something else; ${hint}`,
    );
  }
}

/** A line that its program cannot split has no words. */
function wordsIn({ origin, parent, name }: Node, line: string): string[] {
  try {
    return origin?.rules?.split?.(line, { section: parent?.segment ?? "", key: name }, () => "") ?? [];
  } catch (error) {
    if (error instanceof ConversionError) return [];
    throw error;
  }
}
