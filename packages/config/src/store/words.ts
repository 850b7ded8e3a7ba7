// Variables, flags and fields match a key by its words: case, and the breaks between words, do not count.

import { looseName } from "@ini/parser/internal";
import type { Node } from "./node.js";

/** A node that the first words of a name match, and the remaining words. */
export interface WordMatch {
  node: Node;
  rest: string[];
}

/** Splits a name into words: `db`, `max` and `conns` for `DB_MAX_CONNS` or `db.maxConns`. */
export function wordsOf(name: string): string[] {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, "_")
    .toLowerCase()
    .split(/[\s_.-]+/);
  return words.filter((word) => word !== "");
}

/** If some words start with a path, returns the remaining words: `["size"]` for `dbPool` and `db`, `pool`, `size`. */
export function wordsAfter(segments: readonly string[], words: readonly string[]): string[] | undefined {
  let count = 0;
  for (const segment of segments.map(looseName)) {
    let joined = "";
    while (joined.length < segment.length && count < words.length) joined += words[count++];
    if (joined !== segment) return undefined;
  }
  return words.slice(count);
}

/** Finds every node below a map that the first few words match. One segment may take up to `mostWords` of them. */
export function findByWords(map: Node, words: readonly string[], mostWords = words.length): WordMatch[] {
  const matches: WordMatch[] = [];
  for (let count = 1; count <= Math.min(mostWords, words.length); count++) {
    for (const node of map.similar(words.slice(0, count).join(""))) {
      const rest = words.slice(count);
      matches.push({ node, rest }, ...findByWords(node, rest, mostWords));
    }
  }
  return matches;
}

/** The nodes that all the words match, each once. */
export function fullMatches(matches: WordMatch[]): Node[] {
  return [...new Set(matches.filter(({ rest }) => rest.length === 0).map(({ node }) => node))];
}

/** The keys with a value that some words match. */
export function keysMatchingWords(root: Node, words: readonly string[]): Node[] {
  return fullMatches(findByWords(root, words)).filter((node) => node.hasValue);
}
