// A section that one file repeats merges, and can also be read and edited as a list: `peer.0.host`, `peer.1.host`.

import { copyItem, copyValue } from "./copies.js";
import type { Entry } from "./entry.js";
import type { LayerEntry } from "./layer-index.js";
import { keysOf } from "./listing.js";
import type { Node } from "./node.js";
import type { View } from "./view.js";

const known = new WeakMap<Node, Node[] | undefined>();

/** The occurrences of a section, if it is repeated. */
export function occurrencesOf(view: View, section: Node): Node[] | undefined {
  if (!section.sections || section.isList) return section.sections && section.items;
  if (section.sections.length === 1) return undefined;
  if (!known.has(section)) {
    const items = splitRepeats(view, section);
    known.set(section, items && section.holding([listOf(section, items)]).items);
  }
  return known.get(section);
}

/** One occurrence. A section that is not repeated is its own first, unless it has numbered keys. */
export function occurrenceAt(view: View, section: Node, index: number, isLast: boolean): Node | undefined {
  const all = occurrencesOf(view, section);
  if (all) return all[index];
  if (index > 0 || !section.section) return undefined;
  if (isListSection(section)) return section;
  const hasNumbers = [...section.children()].some((child) => /^\d/.test(child.segment) && child.exists);
  return isLast || hasNumbers ? undefined : section;
}

/** Whether a section's program takes its repeats as a list. */
export function isListSection({ section }: Node): boolean {
  return section?.origin.rules?.listSections?.test(section.section?.name ?? "") ?? false;
}

/** The entry that makes a section the list of its occurrences. */
export function asList(view: View, section: Node): Entry {
  return listOf(section, (occurrencesOf(view, section) ?? [section]).map(copyItem));
}

function listOf(section: Node, items: Entry[]): Entry {
  const raw = items.map((item) => ({ ...item, section: undefined }));
  return { ...(section.section as Entry), merge: "replace", children: undefined, raw };
}

/** The occurrences in the latest layer that has several, with what later layers have done to the section. */
function splitRepeats(view: View, section: Node): Entry[] | undefined {
  const all = section.sections as LayerEntry[];
  const layerIndex = all.findLast(
    (placed, index) => all[index - 1]?.layerIndex === placed.layerIndex,
  )?.layerIndex;
  const groups: Entry[][] = [];
  for (const { entry } of all.filter((placed) => placed.layerIndex === layerIndex)) {
    if (entry.section?.isHeader || groups.length === 0) groups.push([]);
    groups.at(-1)?.push({ ...entry, section: undefined });
  }
  if (layerIndex === undefined || groups.length < 2) return undefined;

  const { paths } = view;
  const occurrences = groups.map((blocks) => section.holding(blocks));
  const keys = occurrences.map((occurrence, index) => {
    const entries = new Map<Node | string, Entry>();
    for (const [name, key] of keysOf(occurrence)) {
      const variable = view.variableAt([...section.segments, String(index), ...paths.split(name)]);
      if (variable || section.at(paths.split(name))?.value)
        entries.set(key, copyValue(variable ?? key, name));
    }
    return entries;
  });
  // A later value for a key of the whole section goes to the last occurrence that has the key.
  for (const [name, key] of keysOf(section)) {
    if ((key.value?.layerIndex ?? 0) <= layerIndex || key.isInherited || /^\d/.test(name)) continue;
    const owns = occurrences.map((occurrence) => occurrence.at(paths.split(name)));
    const index = owns.findLastIndex(Boolean);
    keys.at(index)?.set(owns[index] ?? name, copyValue(key, name));
  }
  return groups.map(([first], index) => {
    const children = [...(keys[index]?.values() ?? [])];
    return { ...(first as Entry), children: () => children };
  });
}
