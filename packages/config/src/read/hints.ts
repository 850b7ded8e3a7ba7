import type { Listing } from "../store/listing.js";
import type { Node } from "../store/node.js";

/** The node whose path differs from these steps only by case and word breaks. */
export function inAnotherSpelling(listing: Listing, from: Node, steps: readonly string[]): Node | undefined {
  const [step, ...rest] = steps;
  if (step === undefined) return from;
  const map = from.items ? from : (listing.asMap(from) ?? from);
  for (const [, child] of listing.alike(map, step)) {
    const found = inAnotherSpelling(listing, child, rest);
    if (found) return found;
  }
  return undefined;
}
