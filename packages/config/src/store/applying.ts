// Lays an edit over a view, as one or a few small layers.

import { cannotWrite } from "@ini/parser/internal";
import { checkTop } from "./checks.js";
import { copyAll, copyValue } from "./copies.js";
import type { Edit } from "./edits.js";
import { createMapEntry, type Entry } from "./entry.js";
import type { Assignment } from "./layer.js";
import { contentsOf, listedIn, valuesIn } from "./listing.js";
import { isIndex, type Node } from "./node.js";
import { SET, SET_SECTION } from "./origin.js";
import { layerAt, layerOver } from "./placing.js";
import { asList, isListSection, occurrencesOf } from "./repeated-sections.js";
import { find, findByRoute } from "./routes.js";
import type { View } from "./view.js";

/** The view with an edit on top. */
export function withEdit(below: View, edit: Edit): View {
  let view = applied(below, edit);
  for (const segments of edit.revertedPaths ?? []) {
    const top = find(below.withoutInheritance, segments);
    view = withoutPath(view, segments, undefined);
    for (const key of top ? [...(top.value ? [top] : []), ...valuesIn(top)] : []) {
      view = withEntry(view, key.names, copyValue(key));
    }
  }
  return view;
}

/** The view with an entry at a path. */
export function withEntry(view: View, names: readonly string[], entry: Entry): View {
  const { root } = view.withoutInheritance;
  const held = root.at(view.paths.segmentsOfNames(names))?.raw;
  const keepsKeys = isSingle(held) && isSingle(entry.raw);
  const layer = { root: layerAt(root, names, entry) };
  const next = view.with(layer, keepsKeys);
  if (!keepsKeys) checkTop(next, layer);
  return next;
}

/** The view without the value or the map at a path. */
export function withRemoval(view: View, node: Node, merge: "removeValue" | "removeMap"): View {
  return view.with({ root: layerOver(node, { name: "", merge, origin: SET, line: 0 }) });
}

function isSingle(raw: Entry["raw"]): boolean {
  return raw !== undefined && raw !== null && !Array.isArray(raw);
}

function applied(view: View, edit: Edit): View {
  const segments = view.paths.segmentsOfNames(edit.names);
  if (edit.kind === "fill") return view.with({ root: edit.entry });
  const node = view.withoutInheritance.root.at(segments);
  if (edit.kind === "remove") {
    const isOfSections = node?.section && node.isList;
    return withoutPath(isOfSections ? withRemoval(view, node, "removeMap") : view, segments, edit.only);
  }
  if (edit.kind === "items") {
    const { items, isRepeated, isOfSections } = edit;
    const list: Entry = {
      name: "",
      merge: "join",
      origin: SET,
      line: 0,
      raw: items,
      isRepeated: isRepeated && items.length > 0,
    };
    const opened = isOfSections ? withSection(view, edit.names) : view;
    const section = isOfSections ? opened.withoutInheritance.root.at(segments) : undefined;
    return routed(section?.section ? withSplit(opened, section) : view, edit.names, list, false);
  }
  const [section = "", index = "", ...inside] = segments;
  if (isIndex(index) && view.rules?.listSections?.test(section) && !view.root.at([section])) {
    if (index !== "0") throw cannotWrite(edit.path, "there are only 0 such sections");
    // The first of the sections that a program takes as a list has no number in its header.
    return applied(view, { ...edit, names: [section, ...inside], sectionLength: Math.min(inside.length, 1) });
  }
  let next = withSection(view, edit.names.slice(0, edit.sectionLength));
  if (edit.entry.children && !node?.mapEntry) next = withoutMap(next, segments);
  return routed(next, edit.names, edit.entry, edit.sectionLength > 0);
}

/** The view with a section that `set` was told by name. */
function withSection(view: View, names: string[]): View {
  const segments = view.paths.segmentsOfNames(names);
  if (segments.length === 0 || view.withoutInheritance.at(segments)) return view;
  const isOccurrence =
    /^\d+$/.test(segments.at(-1) as string) &&
    view.withoutInheritance.root.at(segments.slice(0, -1))?.section;
  if (isOccurrence) return view;
  const { rules } = view;
  const name = view.paths.join(names);
  if (!rules?.listSections?.test(name))
    return withEntry(view, names, createMapEntry("", "join", SET_SECTION, []));
  // It is the first of a list, as if its program's file had it.
  const section = { name, segments: segments.length, order: 0, isHeader: true };
  return withEntry(view, names, { ...createMapEntry("", "join", { ...SET_SECTION, rules }, []), section });
}

/** Puts an entry where a reader would look for its path. */
function routed(view: View, names: string[], entry: Entry, isInSection: boolean): View {
  if (view.withoutInheritance.root.at(view.paths.segmentsOfNames(names))?.first)
    return withEntry(view, names, entry);
  const redirected = redirect(view, { names, entry }, isInSection);
  if (redirected) return redirected;
  const through = throughOccurrence(view, names);
  return withEntry(through.view, through.names, entry);
}

/** Removes the value that a reader would find at a path, or else the map. `only` rules one of them out. */
function withoutPath(view: View, segments: string[], only: "value" | "map" | undefined): View {
  const byRoute = view.withoutInheritance.at(segments)
    ? undefined
    : findByRoute(view.withoutInheritance, segments);
  if (!byRoute) return without(view, segments, only);
  const redirected = redirect(view, { names: segments, entry: undefined }, false);
  if (redirected) return redirected;
  const through = throughOccurrence(view, byRoute.names);
  return without(through.view, view.paths.segmentsOfNames(through.names), only);
}

function without(view: View, segments: string[], only: "value" | "map" | undefined): View {
  const node = view.withoutInheritance.at(segments);
  if (only === "map" || (only === undefined && !node?.value)) return withoutMap(view, segments);
  return node?.value ? withRemoval(view, node, "removeValue") : view;
}

/** Removes a map, or the dotted names and the variables that go on after a path. */
function withoutMap(view: View, segments: string[]): View {
  const node = view.withoutInheritance.root.at(segments);
  if (!node) {
    if (!view.variablesBelow(segments)) return view;
    const removal: Entry = { name: view.paths.join(segments), merge: "removeMap", origin: SET, line: 0 };
    return view.with({ root: createMapEntry("", "pass", SET, [removal]) });
  }
  const dottedMaps = node.mapEntry ? [] : contentsOf(node).filter((member) => member.mapEntry);
  const next = [...dottedMaps, node].reduce((each, map) => withRemoval(each, map, "removeMap"), view);
  // A value whose place a variable's map had taken must not show again.
  return node.value || !view.variables ? next : withRemoval(next, node, "removeValue");
}

function redirect(view: View, put: Assignment, isInSection: boolean): View | undefined {
  for (const routes of view.routes) {
    const instead = routes.redirect?.(view.withoutInheritance.root, put, isInSection);
    if (instead?.entry) return withEntry(view, instead.names, instead.entry);
    if (instead) return without(view, view.paths.segmentsOfNames(instead.names), "value");
  }
  return undefined;
}

/** Turns a section into the list of its occurrences, so that each can be edited by itself. */
function withSplit(view: View, section: Node): View {
  if (section.isList || !section.mapEntry) return view;
  const subsections = occurrencesOf(view.withoutInheritance, section)
    ? listedIn(section).filter((member) => !member.value)
    : [];
  const split = view.with({ root: layerOver(section, asList(view.withoutInheritance, section)) });
  const kept = createMapEntry(
    "",
    "pass",
    SET,
    subsections.flatMap((subsection) => copyAll(subsection)),
  );
  return subsections.length > 0 ? split.with({ root: layerOver(section, kept) }) : split;
}

/** The names of a path through a repeated section, which is split if the path names one occurrence. */
function throughOccurrence(view: View, names: string[]): { view: View; names: string[] } {
  const { paths, withoutInheritance } = view;
  for (let count = names.length - 1; count > 0; count--) {
    const start = names.slice(0, count);
    const section = withoutInheritance.root.at(paths.segmentsOfNames(start));
    if (!section?.section) continue;
    const [first = "", ...rest] = names.slice(count);
    if (!/^\d+$/.test(first)) {
      const { items } = section;
      if (!items) break;
      const index = items.findLastIndex((item) => item.at(paths.segmentsOfNames([first, ...rest])));
      return { view, names: [...start, String(index < 0 ? items.length - 1 : index), first, ...rest] };
    }
    const isListed = isListSection(section);
    const length = occurrencesOf(withoutInheritance, section)?.length ?? 1;
    const isItself = length === 1 && first === "0" && rest.length > 0;
    if (isItself && (isListed || findByRoute(withoutInheritance, paths.segmentsOfNames(names)))) {
      return { view, names: section.isList ? names : [...start, ...rest] };
    }
    if (length === 1 && !isListed) break;
    if (Number(first) > length)
      throw cannotWrite(paths.join(names), `there are only ${length} such sections`);
    return { view: withSplit(view, section), names };
  }
  return { view, names };
}
