import { checkDepth, looseName, quote, SourceError } from "@ini/base";
import type { Origin } from "../layer/origin.js";
import { type Entry, Listing } from "./listing.js";
import type { Node } from "./node.js";
import type { Tree } from "./tree.js";

/** The names of the loaded key that a variable's name spells, or else of a new one. */
export function keySpelledBy(tree: Tree, name: string, origin: Origin): string[] {
  const { paths, root } = tree;
  const listing = new Listing(tree);
  const levels = name.split("__").filter(Boolean);
  const words = name.split("_").filter(Boolean);
  checkDepth(words.length, origin.name);
  const byLevel = levels.length > 1 ? spelled(tree, listing, root, levels, 1) : [];
  const [match, rival] = byLevel.length > 0 ? byLevel : spelled(tree, listing, root, words, words.length);
  if (match && rival) {
    const keys = `${quote(paths.of(match))} and ${quote(paths.of(rival))}`;
    throw new SourceError(
      `${origin.name}: matches both ${keys}; separate its levels with __, or use loadOSEnvs`,
    );
  }
  if (match) return paths.namesOf(match);
  // A new key still goes into the sections that are there, however they are spelled.
  let map: Node | undefined = root;
  return levels.map((level) => {
    const [entry]: Entry[] = map ? named(listing, map, level) : [];
    map = entry?.[1];
    return entry?.[0] ?? level.toLowerCase();
  });
}

/** The values below a node whose paths these words spell, with up to `longest` words to a name. */
function spelled(tree: Tree, listing: Listing, node: Node, words: string[], longest: number): Node[] {
  if (words.length === 0) return node.value ? [node] : [];
  const found: Node[] = [];
  for (let count = 1; count <= Math.min(longest, words.length); count++) {
    const first = words.slice(0, count).join("");
    const item = node.items && listing.find([first], node);
    for (const [name, child] of item ? [[first, item] as Entry] : listing.startingLike(node, first)) {
      const laterSteps = child.isWhole ? [] : tree.paths.split(name).slice(1);
      const rest = after(laterSteps, words.slice(count));
      if (rest) found.push(...spelled(tree, listing, child, rest, longest));
    }
  }
  return found;
}

/** The words that are left after those that spell these steps, if they do. */
function after(steps: string[], words: string[]): string[] | undefined {
  let taken = 0;
  for (const step of steps.map(looseName)) {
    let spelling = "";
    while (spelling.length < step.length && taken < words.length)
      spelling += looseName(words[taken++] as string);
    if (spelling !== step) return undefined;
  }
  return words.slice(taken);
}

function named(listing: Listing, node: Node, name: string): Entry[] {
  const item = node.items && listing.find([name], node);
  return item ? [[name, item]] : listing.alike(node, name);
}
