import type { Depths, Difference } from "../formats/format.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import { descendantsOf, listedIn } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** What has to change in a text that holds `had`, for it to hold `wanted`. What is in both is not touched. */
export function differences(before: Content, after: Content): Difference[] {
  const all: Difference[] = [];
  const isSplit = (node: Node | undefined): boolean => node !== undefined && isListOfSections(node, after);
  for (const old of descendantsOf(before.root, (map) => after.hasSameMap(map))) {
    const kept = after.at(old.segments);
    if (
      isSplit(kept) ||
      (old.hasValue && old.container?.section && isSplit(after.at(old.container.segments)))
    )
      continue;
    if (isMap(old) && !(kept && isMap(kept))) all.push({ kind: "removeMap", path: pathOf(old, before) });
    if (old.hasValue && !kept?.hasValue) all.push({ kind: "remove", path: pathOf(old, before) });
  }
  for (const node of keysBeforeMaps(after.root, before)) {
    const old = before.at(node.segments);
    const isEmptyMap = node.isMap && !node.isList && !old?.isMap && listedIn(node).length === 0;
    if (isEmptyMap) all.push({ kind: "addMap", path: pathOf(node, after) });
    if (!node.origin) continue;
    const value = after.valueAt(node);
    let previous = old?.hasValue ? before.valueAt(old) : undefined;
    if (old && isSplit(node)) previous = before.occurrencesAt(old);
    // Text from INI or a variable says nothing of types, so it leaves a number that it spells alone.
    const { kind, isText } = node.origin;
    const hasTypes = after.traits.isTyped && (kind === "edit" || (kind === "data" && !isText));
    if (isSame(previous, value, hasTypes ? "type" : "text")) continue;
    const path = old?.hasValue ? pathOf(old, before) : pathOf(node, after);
    all.push({ kind: "set", path, value, previous, depths: depthsOf(node) });
  }
  return all;
}

/** The keys that were written and do not read back as wanted, or that should be gone and are not. */
export function mismatches(written: Content, after: Content): Node[] {
  const wrong: Node[] = [];
  const seen = new Set<Node | undefined>();
  for (const node of after.valuesBesides(written)) {
    const back = written.at(node.segments);
    if (isListOfSections(node, after)) {
      if (!isSame(back ? written.occurrencesAt(back) : [], after.valueAt(node))) wrong.push(back ?? node);
      for (const child of back ? listedIn(back) : []) seen.add(child);
    } else if (!back?.hasValue || !readsAs(written, back, after.valueAt(node))) {
      wrong.push(back?.hasValue ? back : node);
    }
    seen.add(back);
  }
  const isSurplus = (node: Node): boolean => !seen.has(node) && !after.at(node.segments)?.hasValue;
  return [...wrong, ...written.valuesBesides(after).filter(isSurplus)];
}

function readsAs(content: Content, node: Node, value: ConfigValue): boolean {
  const held = content.valueAt(node);
  // Repeats cannot spell a list of one. Where an included file has the earlier repeats, the last one counts.
  if (isSame([held].flat(), [value].flat())) return true;
  return node.isRepeated && Array.isArray(held) && isSame(held.at(-1), value);
}

/** Whether an INI file is to hold a section occurrence by occurrence. */
function isListOfSections(node: Node, { traits }: Content): boolean {
  return traits.kind === "ini" && node.section !== undefined && !!node.items?.every((item) => !item.hasValue);
}

function depthsOf(node: Node): Depths {
  const maps: Node[] = [];
  for (let at = node.container; at?.container; at = at.container) maps.unshift(at);
  return {
    section:
      maps.findLastIndex(({ section, mapEntry }) => section || mapEntry?.origin.setAs === "section") + 1,
    loaded: maps.findLastIndex(({ mapEntry }) => mapEntry?.origin.kind !== "edit") + 1,
  };
}

function isMap(node: Node): boolean {
  return !node.hasValue || node.isMap || node.section !== undefined;
}

/** A key's levels. Only INI can nest below a value, so for any other format those levels are one name. */
function pathOf(node: Node, { traits }: Content): string[] {
  let container = node.container as Node;
  for (let at = container; traits.kind !== "ini" && at.container; at = at.container) {
    if (at.hasValue) container = at.container;
  }
  return [...container.names, node.nameIn(container)];
}

/** Everything in a map, with its own keys before the maps in it, as an INI file has them. Maps that `had` has are left out. */
function keysBeforeMaps(map: Node, before: Content): Node[] {
  const members = listedIn(map);
  const inside = members.flatMap((member) =>
    member.canHoldKeys && !before.hasSameMap(member)
      ? [...(member.hasValue ? [] : [member]), ...keysBeforeMaps(member, before)]
      : [],
  );
  return [...members.filter((member) => member.hasValue), ...inside];
}
