import type { Difference } from "../formats/format.js";
import { isSameValue } from "../formats/scalars.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** What has to change in a text that holds `had`, for it to hold `wanted`. What is in both is not touched. */
export function differences(had: Content, wanted: Content): Difference[] {
  const found: Difference[] = [];
  for (const node of had.listing.descendants()) {
    const kept = counterpart(node, had, wanted);
    const path = pathOf(node, had);
    if (isMap(node) && !(kept && isMap(kept))) found.push({ kind: "removeMap", path });
    if (node.value && !kept?.value) found.push({ kind: "remove", path });
  }
  for (const node of keysFirst(wanted)) {
    const old = counterpart(node, wanted, had);
    if (node.header && !node.children?.size && !old?.header) {
      found.push({ kind: "addMap", path: pathOf(node, wanted) });
    }
    if (!node.value) continue;
    const value = wanted.valueAt(node);
    const previous = old?.value ? had.valueAt(old) : undefined;
    if (isSameValue(previous, value)) continue;
    found.push({ kind: "set", path: old?.value ? pathOf(old, had) : pathOf(node, wanted), value, previous });
  }
  return found;
}

/** The first key that was written and does not read back as wanted, or that should be gone and is not. */
export function firstMismatch(written: Content, wanted: Content): Node | undefined {
  const matched = new Set<Node>();
  for (const node of wanted.listing.values()) {
    const back = counterpart(node, wanted, written);
    // Repeats cannot spell a list of one.
    if (!back?.value || !isSameValue([written.valueAt(back)].flat(), [wanted.valueAt(node)].flat()))
      return node;
    matched.add(back);
  }
  return written.listing
    .values()
    .find((node) => !matched.has(node) && !counterpart(node, written, wanted)?.value);
}

function counterpart(node: Node, { tree: { paths } }: Content, other: Content): Node | undefined {
  return other.listing.find(paths.stepsIn(paths.namesOf(node)));
}

function isMap(node: Node): boolean {
  return !node.value || node.header !== undefined || node.section !== undefined;
}

/** A node's levels. Only INI can nest below a value, so for any other format those levels are one name. */
function pathOf(node: Node, { tree: { paths }, traits }: Content): string[] {
  let holder = node.parent as Node;
  for (let at = holder; traits.kind !== "ini" && at.parent; at = at.parent) {
    if (at.value) holder = at.parent;
  }
  return [...paths.namesOf(holder), paths.of(node, holder)];
}

/** Every node, with each map's own keys before the maps in it, as an INI file has them. */
function keysFirst({ listing, tree }: Content): Node[] {
  const keysOf = new Map<Node | undefined, Node[]>([[tree.root, []]]);
  for (const node of listing.descendants()) {
    if (node.value) keysOf.get(node.parent)?.push(node);
    if (node.header || node.children?.size) keysOf.set(node, node.value ? [] : [node]);
  }
  return [...keysOf.values()].flat();
}
