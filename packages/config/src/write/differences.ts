import type { Depths, Difference } from "../formats/format.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import type { Found } from "../store/found.js";
import { descendantsOf, listedIn } from "../store/listing.js";
import { SET_SECTION } from "../store/origin.js";
import type { Content } from "./content.js";

/** What has to change in a text that holds `had`, for it to hold `wanted`. What is in both is not touched. */
export function differences(had: Content, wanted: Content): Difference[] {
  const all: Difference[] = [];
  const isSplit = (found: Found | undefined): boolean =>
    found !== undefined && isListOfSections(found, wanted);
  for (const old of descendantsOf(had.root, (map) => wanted.hasSameMap(map))) {
    const kept = wanted.at(old.steps);
    if (isSplit(kept) || (old.value && old.parent?.section && isSplit(wanted.at(old.parent.steps)))) continue;
    if (isMap(old) && !(kept && isMap(kept))) all.push({ kind: "removeMap", path: pathOf(old, had) });
    if (old.value && !kept?.value) all.push({ kind: "remove", path: pathOf(old, had) });
  }
  for (const found of keysFirst(wanted.root, had)) {
    const old = had.at(found.steps);
    const isEmptyMap = found.header && !found.isList && !old?.header && listedIn(found).length === 0;
    if (isEmptyMap) all.push({ kind: "addMap", path: pathOf(found, wanted) });
    if (!found.value) continue;
    const value = wanted.valueAt(found);
    let previous = old?.value ? had.valueAt(old) : undefined;
    if (old && isSplit(found)) previous = had.occurrencesAt(old);
    // Text from INI or a variable says nothing of types, so it leaves a number that it spells alone.
    const { kind, isText } = found.value.entry.origin;
    const hasTypes = wanted.traits.isTyped && (kind === "edit" || (kind === "data" && !isText));
    if (isSame(previous, value, hasTypes ? "type" : "text")) continue;
    const path = old?.value ? pathOf(old, had) : pathOf(found, wanted);
    all.push({ kind: "set", path, value, previous, depths: depthsOf(found) });
  }
  return all;
}

/** The keys that were written and do not read back as wanted, or that should be gone and are not. */
export function mismatches(written: Content, wanted: Content): Found[] {
  const wrong: Found[] = [];
  const seen = new Set<Found | undefined>();
  for (const found of wanted.valuesBesides(written)) {
    const back = written.at(found.steps);
    if (isListOfSections(found, wanted)) {
      if (!isSame(back ? written.occurrencesAt(back) : [], wanted.valueAt(found))) wrong.push(back ?? found);
      for (const child of back ? listedIn(back) : []) seen.add(child);
    } else if (!back?.value || !readsAs(written, back, wanted.valueAt(found))) {
      wrong.push(back?.value ? back : found);
    }
    seen.add(back);
  }
  const isSurplus = (found: Found): boolean => !seen.has(found) && !wanted.at(found.steps)?.value;
  return [...wrong, ...written.valuesBesides(wanted).filter(isSurplus)];
}

function readsAs(content: Content, found: Found, value: ConfigValue): boolean {
  const held = content.valueAt(found);
  // Repeats cannot spell a list of one. Where an included file has the earlier repeats, the last one counts.
  if (isSame([held].flat(), [value].flat())) return true;
  return found.value?.isRepeated === true && Array.isArray(held) && isSame(held.at(-1), value);
}

/** Whether an INI file is to hold a section occurrence by occurrence. */
function isListOfSections(found: Found, { traits }: Content): boolean {
  return traits.kind === "ini" && found.section !== undefined && !!found.items?.every((item) => !item.value);
}

function depthsOf(found: Found): Depths {
  const maps: Found[] = [];
  for (let at = found.parent; at?.parent; at = at.parent) maps.unshift(at);
  return {
    section: maps.findLastIndex(({ section, header }) => section || header?.entry.origin === SET_SECTION) + 1,
    given: maps.findLastIndex(({ header }) => header?.entry.origin.kind !== "edit") + 1,
  };
}

function isMap(found: Found): boolean {
  return !found.value || found.header !== undefined || found.section !== undefined;
}

/** A key's levels. Only INI can nest below a value, so for any other format those levels are one name. */
function pathOf(found: Found, { traits }: Content): string[] {
  let holder = found.parent as Found;
  for (let at = holder; traits.kind !== "ini" && at.parent; at = at.parent) {
    if (at.value) holder = at.parent;
  }
  return [...holder.names, found.nameIn(holder)];
}

/** Everything in a map, with its own keys before the maps in it, as an INI file has them. Maps that `had` has are left out. */
function keysFirst(map: Found, had: Content): Found[] {
  const members = listedIn(map);
  const inside = members.flatMap((member) =>
    member.holdsNames && !had.hasSameMap(member)
      ? [...(member.value ? [] : [member]), ...keysFirst(member, had)]
      : [],
  );
  return [...members.filter((member) => member.value), ...inside];
}
