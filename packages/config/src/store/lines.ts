// Where a program splits its lines into words, `strings` counts words, while `get` and `set` count lines.

import { ConversionError, quote, refusal } from "@ini/parser/internal";
import type { Found } from "./found.js";

/** The words of each line of a key, if its program splits lines by rules of its own. */
export function wordsByLine(found: Found | undefined): { line: string; words: string[] }[] | undefined {
  if (!found?.origin?.rules?.split || found.section) return undefined;
  return (found.items ?? [found]).map(({ raw }) => ({
    line: String(raw),
    words: wordsIn(found, String(raw)),
  }));
}

/** Refuses a new list that has one of a key's present words as a line, if that would mean something else. */
export function checkWordsAsLines(found: Found | undefined, value: unknown): void {
  if (!found || !Array.isArray(value)) return;
  const lines = wordsByLine(found) ?? [];
  for (const { line, words } of lines) {
    const isNegated = found.origin?.rules?.negation?.test(line);
    const changes = (word: string, index: number): boolean =>
      (isNegated && index > 0) || wordsIn(found, word).join("\0") !== word;
    const isCopied = (word: string): boolean =>
      value.includes(word) && lines.every((each) => each.line !== word);
    if (!words.some((word, index) => isCopied(word) && changes(word, index))) continue;
    const cure = `give whole lines, as get does, or add one with ${quote(`${found.name}[]`)}`;
    throw refusal(
      found.path,
      `each item becomes a line, and one of them would then mean something else; ${cure}`,
    );
  }
}

/** A line that its program cannot split has no words. */
function wordsIn({ origin, up, name }: Found, line: string): string[] {
  try {
    return origin?.rules?.split?.(line, { section: up?.step ?? "", key: name }, () => "") ?? [];
  } catch (error) {
    if (error instanceof ConversionError) return [];
    throw error;
  }
}
