// The one rule by which variables, flags, fields and hints spell a key: case and word breaks do not count.

import { looseName } from "@ini/parser/internal";
import type { Found } from "./found.js";

/** A place that the first words of a name lead to, and the words that are left. */
export interface Reached {
  found: Found;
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
export function wordsAfter(steps: readonly string[], words: readonly string[]): string[] | undefined {
  let taken = 0;
  for (const step of steps.map(looseName)) {
    let spelling = "";
    while (spelling.length < step.length && taken < words.length) spelling += words[taken++];
    if (spelling !== step) return undefined;
  }
  return words.slice(taken);
}

/** Every place below a map that some first words lead to, with up to `longest` words to a step. */
export function reach(from: Found, words: readonly string[], longest = words.length): Reached[] {
  const reached: Reached[] = [];
  for (let count = 1; count <= Math.min(longest, words.length); count++) {
    for (const found of from.alike(words.slice(0, count).join(""))) {
      const rest = words.slice(count);
      reached.push({ found, rest }, ...reach(found, rest, longest));
    }
  }
  return reached;
}

/** The places that all the words lead to, each once. */
export function endsOf(reached: Reached[]): Found[] {
  return [...new Set(reached.filter(({ rest }) => rest.length === 0).map(({ found }) => found))];
}

/** The keys with a value that some words spell. */
export function keysSpelledBy(root: Found, words: readonly string[]): Found[] {
  return endsOf(reach(root, words)).filter((found) => found.value);
}
