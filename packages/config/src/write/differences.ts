import type { Depths, Difference } from "../formats/format.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import { descendantsOf, listedIn } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** The changes that turn a text holding `before` into one holding `after`. */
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
    // Values from INI or variables have no types, so the text `"80"` does not replace the number `80`.
    const { kind, isText } = node.origin;
    const hasTypes = after.traits.isTyped && (kind === "edit" || (kind === "data" && !isText));
    if (isSame(previous, value, hasTypes ? "type" : "text")) continue;
    const path = old?.hasValue ? pathOf(old, before) : pathOf(node, after);
    all.push({ kind: "set", path, value, previous, depths: depthsOf(node) });
  }
  return all;
}

/** The keys that do not read back as they are in `after`, including those that should have been removed. */
export function mismatches(written: Content, after: Content): Node[] {
  const wrong: Node[] = [];
  const seen = new Set<Node | undefined>();
  for (const node of after.valuesBesides(written)) {
    const reread = written.at(node.segments);
    if (isListOfSections(node, after)) {
      if (!isSame(reread ? written.occurrencesAt(reread) : [], after.valueAt(node)))
        wrong.push(reread ?? node);
      for (const child of reread ? listedIn(reread) : []) seen.add(child);
    } else if (!reread?.hasValue || !readsAs(written, reread, after.valueAt(node))) {
      wrong.push(reread?.hasValue ? reread : node);
    }
    seen.add(reread);
  }
  const isSurplus = (node: Node): boolean => !seen.has(node) && !after.at(node.segments)?.hasValue;
  return [...wrong, ...written.valuesBesides(after).filter(isSurplus)];
}

function readsAs(content: Content, node: Node, value: ConfigValue): boolean {
  const held = content.valueAt(node);
  // A repeated key cannot express a list of one item. If an included file has the earlier repeats, the last one counts.
  if (isSame([held].flat(), [value].flat())) return true;
  return node.isRepeated && Array.isArray(held) && isSame(held.at(-1), value);
}

/** Whether a node is written to an INI file as a repeated section. */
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

/** A key's path in the file. Only INI can nest keys below a value, so other formats join those segments into one name. */
function pathOf(node: Node, { traits }: Content): string[] {
  let container = node.container as Node;
  for (let at = container; traits.kind !== "ini" && at.container; at = at.container) {
    if (at.hasValue) container = at.container;
  }
  return [...container.names, node.nameIn(container)];
}

/** A map's descendants in INI order: its own keys, and then its maps. Maps that are unchanged from `before` are skipped. */
function keysBeforeMaps(map: Node, before: Content): Node[] {
  const members = listedIn(map);
  const inside = members.flatMap((member) =>
    member.canHoldKeys && !before.hasSameMap(member)
      ? [...(member.hasValue ? [] : [member]), ...keysBeforeMaps(member, before)]
      : [],
  );
  return [...members.filter((member) => member.hasValue), ...inside];
}
