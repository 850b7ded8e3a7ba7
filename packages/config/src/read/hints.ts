import type { Listing } from "../store/listing.js";
import type { Node } from "../store/node.js";

/** The node whose path differs from these steps only by case. */
export function inAnotherCase(listing: Listing, from: Node, steps: readonly string[]): Node | undefined {
  if (steps.length === 0) return from;
  const map = listing.asMap(from) ?? from;
  const [step = "", ...rest] = steps;
  for (const [name, child] of listing.alike(map, step)) {
    if (name.toLowerCase() !== step.toLowerCase()) continue;
    const found = inAnotherCase(listing, child, rest);
    if (found) return found;
  }
  return undefined;
}
