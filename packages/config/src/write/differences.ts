import type { Depths, Difference } from "../formats/format.js";
import { isSameValue } from "../formats/scalars.js";
import type { ConfigValue } from "../layer/data.js";
import { SET_SECTION } from "../layer/origin.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** What has to change in a text that holds `had`, for it to hold `wanted`. What is in both is not touched. */
export function differences(had: Content, wanted: Content): Difference[] {
  const found: Difference[] = [];
  const split = splitSections(wanted);
  const isSplit = (node: Node | undefined): boolean =>
    split.size > 0 && node?.parent !== undefined && split.has(wanted.counterpartOf(node) as Node);
  for (const node of had.listing.descendants()) {
    if (isSplit(node) || (node.value && isSplit(node.parent))) continue;
    const kept = wanted.counterpartOf(node);
    const path = pathOf(node, had);
    if (isMap(node) && !(kept && isMap(kept))) found.push({ kind: "removeMap", path });
    if (node.value && !kept?.value) found.push({ kind: "remove", path });
  }
  for (const node of keysFirst(wanted)) {
    const old = had.counterpartOf(node);
    if (node.header && !node.children?.size && !old?.header && !node.items) {
      found.push({ kind: "addMap", path: pathOf(node, wanted) });
    }
    if (!node.value) continue;
    const value = wanted.valueAt(node);
    let previous = old?.value ? had.valueAt(old) : undefined;
    if (old && split.has(node)) previous = had.occurrencesAt(old);
    // Text from INI or a variable says nothing of types, so it leaves a number that it spells alone.
    const { origin } = node.value;
    const hasTypes =
      wanted.traits.isTyped && (origin.kind === "edit" || (origin.kind === "data" && !origin.isText));
    if (isSameValue(previous, value, { strict: hasTypes })) continue;
    const path = old?.value ? pathOf(old, had) : pathOf(node, wanted);
    found.push({ kind: "set", path, value, previous, depths: depthsOf(node) });
  }
  return found;
}

/** The first key that was written and does not read back as wanted, or that should be gone and is not. */
export function firstMismatch(written: Content, wanted: Content): Node | undefined {
  const split = splitSections(wanted);
  const matched = new Set<Node | undefined>();
  for (const node of wanted.listing.values()) {
    const back = written.counterpartOf(node);
    if (split.has(node)) {
      if (!isSameValue(back ? written.occurrencesAt(back) : [], wanted.valueAt(node))) return back ?? node;
      for (const child of back?.children?.values() ?? []) matched.add(child);
    } else if (!back?.value || !readsAs(written, back, wanted.valueAt(node))) {
      return back?.value ? back : node;
    }
    matched.add(back);
  }
  return written.listing.values().find((node) => !matched.has(node) && !wanted.counterpartOf(node)?.value);
}

function readsAs(content: Content, node: Node, value: ConfigValue): boolean {
  const held = content.valueAt(node);
  // Repeats cannot spell a list of one. Where an included file has the earlier repeats, the last one counts.
  if (isSameValue([held].flat(), [value].flat())) return true;
  return node.value?.repeated === true && Array.isArray(held) && isSameValue(held.at(-1), value);
}

/** The sections that an INI file is to hold occurrence by occurrence. */
function splitSections({ listing, traits }: Content): Set<Node> {
  const all = traits.kind === "ini" ? listing.values() : [];
  return new Set(all.filter(({ section, items }) => section && items?.every((item) => item.header)));
}

function depthsOf(node: Node): Depths {
  const maps: Node[] = [];
  for (let at = node.parent; at?.parent; at = at.parent) maps.unshift(at);
  return {
    section: maps.findLastIndex(({ section, header }) => section || header?.origin === SET_SECTION) + 1,
    given: maps.findLastIndex(({ header }) => header?.origin.kind !== "edit") + 1,
  };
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
