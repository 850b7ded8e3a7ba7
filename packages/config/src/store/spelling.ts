// The one rule by which variables, flags, fields and warnings spell a key: case and word breaks do not count.

import { looseName } from "@ini/base";
import type { Paths } from "../layer/paths.js";
import type { Entry, Listing } from "./listing.js";
import type { Node } from "./node.js";

/** A place that the first words of a name lead to, and the words that are left. */
export interface Reached {
  /** The names of its path. */
  names: string[];
  node: Node;
  /** Whether the words end inside a dotted name, as `DB` does in `db.port`. */
  isInside: boolean;
  rest: string[];
}

/** The words of a name: `db`, `max` and `conns` for `DB_MAX_CONNS` or `db.maxConns`. */
export function wordsOf(name: string): string[] {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").split(/[\s_.-]+/);
  return words.filter((word) => word !== "").map((word) => word.toLowerCase());
}

/** The words that are left after those that spell these steps, if they do. A step is one word or several. */
export function after(steps: readonly string[], words: readonly string[]): string[] | undefined {
  let taken = 0;
  for (const step of steps.map(looseName)) {
    let spelling = "";
    while (spelling.length < step.length && taken < words.length)
      spelling += looseName(words[taken++] as string);
    if (spelling !== step) return undefined;
  }
  return words.slice(taken);
}

/** Every place below a node that some first words lead to, with up to `longest` words to a step. */
export function reach(
  listing: Listing,
  paths: Paths,
  from: Node,
  words: string[],
  longest = words.length,
): Reached[] {
  const reached: Reached[] = [];
  for (let count = 1; count <= Math.min(longest, words.length); count++) {
    const first = words.slice(0, count).join("");
    const item = from.items && listing.find([first], from);
    const children: Entry[] = item ? [[first, item]] : listing.startingLike(from, first);
    let inside: Reached | undefined;
    for (const [name, node] of children) {
      const steps = node.isWhole ? [name] : paths.split(name);
      const rest = after(steps.slice(1), words.slice(count));
      if (rest) {
        reached.push({ names: paths.namesOf(node), node, isInside: false, rest });
        reached.push(...reach(listing, paths, node, rest, longest));
      } else {
        const names = [...paths.namesOf(from), steps[0] as string];
        inside ??= { names, node, isInside: true, rest: words.slice(count) };
      }
    }
    if (inside) reached.push(inside);
  }
  return reached;
}
