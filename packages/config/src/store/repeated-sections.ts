// A file may repeat a section, as WireGuard's do with `[Peer]`. Each repeat is an occurrence. The occurrences merge into
// one map, and can also be read and edited as a list: `peer.0.host`, `peer.1.host`. Where a program's rules name the
// section in `listSections`, or an edit has changed one occurrence, the section *is* that list.

import { cannotWrite } from "@ini/parser/internal";
import { copyAll, copyItem, copyValue } from "./copies.js";
import { createMapEntry, type Entry } from "./entry.js";
import type { LayerEntry } from "./index-node.js";
import { keysOf, listedIn } from "./listing.js";
import type { Node } from "./node.js";
import { SET } from "./origin.js";
import { layerOver } from "./placing.js";
import type { View } from "./view.js";

const occurrencesBySection = new WeakMap<Node, Node[] | undefined>();

// Reading

/** The occurrences of a section, if it is repeated. */
export function occurrencesOf(view: View, section: Node): Node[] | undefined {
  const { sections } = section.merged;
  if (!sections || section.isList) return sections && section.items;
  if (sections.length === 1) return undefined;
  if (!occurrencesBySection.has(section)) {
    const items = splitOccurrences(view, section, sections);
    occurrencesBySection.set(
      section,
      items && section.withEntries([listEntry(section.section as Entry, items)]).items,
    );
  }
  return occurrencesBySection.get(section);
}

/** One occurrence. A section that is not repeated is its own first, as in `peer.0.host`, unless it has numbered keys. */
export function occurrenceAt(view: View, section: Node, index: number, endsPath: boolean): Node | undefined {
  const all = occurrencesOf(view, section);
  if (all) return all[index];
  if (index > 0 || !section.section) return undefined;
  if (isListSection(section)) return section;
  const hasNumberedKeys = [...section.children()].some((child) => /^\d/.test(child.segment) && child.exists);
  return endsPath || hasNumberedKeys ? undefined : section;
}

/** For a section that is a list: the last value of each key, so that `peer.host` still has an answer. */
export function keysOfAllOccurrences(list: Node): Entry[] | undefined {
  if (!list.section || !list.merged.value?.items?.[0]?.children) return undefined;
  return Array.from(new Map(list.items?.flatMap(keysOf)), ([name, key]) => copyValue(key, name));
}

/** Warns if a key is read from a program's list of sections without an index. */
export function warnIfAmbiguous(view: View, { section, length, origin, path }: Node): void {
  if (!section || length < 2 || !origin?.rules?.listSections) return;
  view.warn(`[${section.section?.name}] is a list; name one of them, as in ${view.paths.join([path, 0])}`);
}

/** Copies an occurrence, or any other item, as an item of a new list. */
export function copyOccurrence(occurrence: Node): Entry {
  return withoutHeader(copyItem(occurrence));
}

/** Makes a file's section continue the list that the lower files have for it, as systemd's drop-ins do. */
export function appendOccurrences(lower: Node, own: Entry): Entry {
  return listEntry(own, [
    ...(lower.items ?? [lower]).map(copyItem),
    ...(Array.isArray(own.raw) ? own.raw : [own]),
  ]);
}

function isListSection({ section }: Node): boolean {
  return section?.origin.rules?.listSections?.test(section.section?.name ?? "") ?? false;
}

function listEntry(section: Entry, items: Entry[]): Entry {
  return { ...section, merge: "replace", children: undefined, raw: items.map(withoutHeader) };
}

function withoutHeader(entry: Entry): Entry {
  return { ...entry, section: undefined };
}

/**
 * Takes the occurrences from the latest layer that has several, and applies the later layers to them.
 * A later `peer.host = x` changes the last occurrence that has a `host`, and `APP_PEER_0_HOST` changes the first.
 */
function splitOccurrences(view: View, section: Node, sections: LayerEntry[]): Entry[] | undefined {
  const layerIndex = sections.findLast(
    (each, index) => sections[index - 1]?.layerIndex === each.layerIndex,
  )?.layerIndex;
  const groups: Entry[][] = [];
  for (const { entry } of sections.filter((each) => each.layerIndex === layerIndex)) {
    if (entry.section?.isHeader || groups.length === 0) groups.push([]);
    groups.at(-1)?.push(withoutHeader(entry));
  }
  if (layerIndex === undefined || groups.length < 2) return undefined;

  const { paths } = view;
  const occurrences = groups.map((entries) => section.withEntries(entries));
  const keys = occurrences.map((occurrence, index) => {
    const entries = new Map<Node | string, Entry>();
    for (const [name, key] of keysOf(occurrence)) {
      const variable = view.variableAt([...section.segments, String(index), ...paths.split(name)]);
      if (variable || section.at(paths.split(name))?.hasValue)
        entries.set(key, copyValue(variable ?? key, name));
    }
    return entries;
  });
  for (const [name, key] of keysOf(section)) {
    if ((key.merged.value?.layerIndex ?? 0) <= layerIndex || key.isInherited || /^\d/.test(name)) continue;
    const ownKeys = occurrences.map((occurrence) => occurrence.at(paths.split(name)));
    const index = ownKeys.findLastIndex(Boolean);
    keys.at(index)?.set(ownKeys[index] ?? name, copyValue(key, name));
  }
  return groups.map(([first], index) => {
    const children = [...(keys[index]?.values() ?? [])];
    return { ...(first as Entry), children: () => children };
  });
}

// Editing

/** Turns a section into the list of its occurrences, so that each can be edited by itself. Its subsections stay. */
export function withSectionAsList(view: View, section: Node): View {
  if (section.isList || !section.isMap) return view;
  const occurrences = occurrencesOf(view.withoutInheritance, section);
  const list = listEntry(section.section as Entry, (occurrences ?? [section]).map(copyItem));
  const subsections = occurrences ? listedIn(section).filter((member) => !member.hasValue) : [];
  const next = view.with({ root: layerOver(section, list) });
  if (subsections.length === 0) return next;
  return next.with({
    root: layerOver(section, createMapEntry("", "pass", SET, subsections.flatMap(copyAll))),
  });
}

/**
 * Prepares an edit whose path may lead through a repeated section. `peer.1.host` turns the section into a list.
 * Once it is one, `peer.host` means the last occurrence that has the key. `isFound` says whether reading the path succeeds.
 */
export function throughOccurrence(
  view: View,
  names: string[],
  isFound: () => boolean,
): { view: View; names: string[] } {
  const { paths, withoutInheritance } = view;
  for (let count = names.length - 1; count > 0; count--) {
    const start = names.slice(0, count);
    const section = withoutInheritance.root.at(paths.segmentsOfNames(start));
    if (!section?.section) continue;
    const [next = "", ...rest] = names.slice(count);
    if (!/^\d+$/.test(next)) {
      const { items } = section;
      if (!items) break;
      const index = items.findLastIndex((item) => item.at(paths.segmentsOfNames([next, ...rest])));
      return { view, names: [...start, String(index < 0 ? items.length - 1 : index), next, ...rest] };
    }
    const length = occurrencesOf(withoutInheritance, section)?.length ?? 1;
    const isOnlyOccurrence = length === 1 && next === "0" && rest.length > 0;
    if (isOnlyOccurrence && (isListSection(section) || isFound())) {
      return { view, names: section.isList ? names : [...start, ...rest] };
    }
    if (length === 1 && !isListSection(section)) break;
    if (Number(next) > length) throw cannotWrite(paths.join(names), `there are only ${length} such sections`);
    return { view: withSectionAsList(view, section), names };
  }
  return { view, names };
}
