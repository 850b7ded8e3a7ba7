// The one rule by which variables, flags, fields and hints spell a key: case and word breaks do not count.

import { looseName } from "@ini/parser/internal";
import type { Node } from "./node.js";

/** A place that the first words of a name lead to, and the words that are left. */
export interface WordMatch {
  node: Node;
  rest: string[];
}

/** The words of a name: `db`, `max` and `conns` for `DB_MAX_CONNS` or `db.maxConns`. */
export function wordsOf(name: string): string[] {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, "_")
    .toLowerCase()
    .split(/[\s_.-]+/);
  return words.filter((word) => word !== "");
}

/** The words that are left after those that spell these steps, if they do. A step is one word or several. */
export function wordsAfter(segments: readonly string[], words: readonly string[]): string[] | undefined {
  let taken = 0;
  for (const segment of segments.map(looseName)) {
    let spelling = "";
    while (spelling.length < segment.length && taken < words.length) spelling += words[taken++];
    if (spelling !== segment) return undefined;
  }
  return words.slice(taken);
}

/** Every place below a map that some first words lead to, with up to `longest` words to a step. */
export function findByWords(from: Node, words: readonly string[], longest = words.length): WordMatch[] {
  const reached: WordMatch[] = [];
  for (let count = 1; count <= Math.min(longest, words.length); count++) {
    for (const node of from.alike(words.slice(0, count).join(""))) {
      const rest = words.slice(count);
      reached.push({ node, rest }, ...findByWords(node, rest, longest));
    }
  }
  return reached;
}

/** The places that all the words lead to, each once. */
export function fullMatches(reached: WordMatch[]): Node[] {
  return [...new Set(reached.filter(({ rest }) => rest.length === 0).map(({ node }) => node))];
}

/** The keys with a value that some words spell. */
export function keysMatchingWords(root: Node, words: readonly string[]): Node[] {
  return fullMatches(findByWords(root, words)).filter((node) => node.value);
}
