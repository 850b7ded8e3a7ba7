import { checkDepth, quote, SourceError } from "@ini/base";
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
  const byLevel = levels.length > 1 ? spelled(listing, root, levels, 1) : [];
  const [match, rival] = byLevel.length > 0 ? byLevel : spelled(listing, root, words, words.length);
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
function spelled(listing: Listing, node: Node, words: string[], longest: number): Node[] {
  if (words.length === 0) return node.value ? [node] : [];
  const found: Node[] = [];
  for (let count = 1; count <= Math.min(longest, words.length); count++) {
    const rest = words.slice(count);
    for (const [, child] of named(listing, node, words.slice(0, count).join(""))) {
      const inner = rest.length > 0 && !child.items ? listing.asMap(child) : undefined;
      found.push(...spelled(listing, inner ?? child, rest, longest));
    }
  }
  return found;
}

function named(listing: Listing, node: Node, name: string): Entry[] {
  const item = node.items && listing.find([name], node);
  return item ? [[name, item]] : listing.alike(node, name);
}
