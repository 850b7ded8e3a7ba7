// Applies an edit to a view, as one or a few small layers.

import { cannotWrite } from "@ini/parser/internal";
import { checkTopLayer } from "./checks.js";
import { copyValue } from "./copies.js";
import type { Edit } from "./edits.js";
import { createMapEntry, type Entry } from "./entry.js";
import type { PathUpdate } from "./layer.js";
import { contentsOf, valuesIn } from "./listing.js";
import type { Node } from "./node.js";
import { SET, SET_SECTION } from "./origin.js";
import { isIndex } from "./paths.js";
import { layerAt, layerOver } from "./placing.js";
import { throughOccurrence, withSectionAsList } from "./repeated-sections.js";
import { find, findByRoute } from "./routes.js";
import type { View } from "./view.js";

/** Returns the view with an edit on top. A path that was reverted inside the edit gets back what it had below. */
export function withEdit(below: View, edit: Edit): View {
  let view = applyEdit(below, edit);
  for (const segments of edit.revertedPaths ?? []) {
    const node = find(below.withoutInheritance, segments);
    view = withoutPath(view, segments, undefined);
    for (const key of node ? [...(node.hasValue ? [node] : []), ...valuesIn(node)] : []) {
      view = withEntry(view, key.names, copyValue(key));
    }
  }
  return view;
}

/** Returns the view with an entry at a path. */
export function withEntry(view: View, names: readonly string[], entry: Entry): View {
  const { root } = view.withoutInheritance;
  const keepsKeys =
    isSingleValue(root.at(view.paths.segmentsOfNames(names))?.raw) && isSingleValue(entry.raw);
  const layer = { root: layerAt(root, names, entry) };
  const next = view.with(layer, { keepsKeys });
  if (!keepsKeys) checkTopLayer(next, layer);
  return next;
}

/** Returns the view without a node's value, or without its map. */
export function withRemoval(view: View, node: Node, merge: "removeValue" | "removeMap"): View {
  return view.with({ root: layerOver(node, { name: "", merge, origin: SET, line: 0 }) });
}

function isSingleValue(raw: Entry["raw"]): boolean {
  return raw !== undefined && raw !== null && !Array.isArray(raw);
}

function applyEdit(view: View, edit: Edit): View {
  if (edit.kind === "setData") return view.with({ root: edit.entry });
  const segments = view.paths.segmentsOfNames(edit.names);
  const node = view.withoutInheritance.root.at(segments);
  if (edit.kind === "remove") {
    const isListWithSection = node?.section && node.isList;
    return withoutPath(isListWithSection ? withRemoval(view, node, "removeMap") : view, segments, edit.only);
  }
  if (edit.kind === "items") {
    const { names, items, isOfSections } = edit;
    const isRepeated = edit.isRepeated && items.length > 0;
    const list: Entry = { name: "", merge: "join", origin: SET, line: 0, raw: items, isRepeated };
    const opened = isOfSections ? withSection(view, names) : view;
    const section = isOfSections ? opened.withoutInheritance.root.at(segments) : undefined;
    return withRoutedEntry(section?.section ? withSectionAsList(opened, section) : view, names, list, false);
  }
  const [section = "", index = "", ...rest] = segments;
  if (isIndex(index) && view.rules?.listSections?.test(section) && !view.root.at([section])) {
    if (index !== "0") throw cannotWrite(edit.path, "there are only 0 such sections");
    // `Peer.0.Endpoint` creates the section `[Peer]`, which has no number in its header.
    return applyEdit(view, { ...edit, names: [section, ...rest], sectionLength: Math.min(rest.length, 1) });
  }
  let next = withSection(view, edit.names.slice(0, edit.sectionLength));
  if (edit.entry.children && !node?.isMap) next = withoutMap(next, segments);
  return withRoutedEntry(next, edit.names, edit.entry, edit.sectionLength > 0);
}

/** Creates the section of `set(key, value, section)`, if it is missing. */
function withSection(view: View, names: string[]): View {
  const { paths, rules, withoutInheritance } = view;
  const segments = paths.segmentsOfNames(names);
  if (segments.length === 0 || withoutInheritance.at(segments)) return view;
  const isOccurrence =
    /^\d+$/.test(segments.at(-1) as string) && withoutInheritance.root.at(segments.slice(0, -1))?.section;
  if (isOccurrence) return view;
  const name = paths.join(names);
  if (!rules?.listSections?.test(name))
    return withEntry(view, names, createMapEntry("", "join", SET_SECTION, []));
  // It is the first of a list of sections, just as if the program's file had it.
  const section = { name, segmentCount: segments.length, order: 0, isHeader: true };
  return withEntry(view, names, { ...createMapEntry("", "join", { ...SET_SECTION, rules }, []), section });
}

/** Puts an entry where `find` would look for its path. */
function withRoutedEntry(view: View, names: string[], entry: Entry, isInSection: boolean): View {
  const segments = view.paths.segmentsOfNames(names);
  if (view.withoutInheritance.root.at(segments)?.merged.first) return withEntry(view, names, entry);
  const redirected = redirect(view, { names, entry }, isInSection);
  if (redirected) return redirected;
  const target = throughOccurrence(
    view,
    names,
    () => findByRoute(view.withoutInheritance, segments) !== undefined,
  );
  return withEntry(target.view, target.names, entry);
}

/** Removes what `find` finds at a path: the value, or else the map. `only` restricts it to one of them. */
function withoutPath(view: View, segments: string[], only: "value" | "map" | undefined): View {
  const { paths, withoutInheritance } = view;
  const byRoute = withoutInheritance.at(segments) ? undefined : findByRoute(withoutInheritance, segments);
  if (!byRoute) return withoutValueOrMap(view, segments, only);
  const redirected = redirect(view, { names: segments, entry: undefined }, false);
  if (redirected) return redirected;
  const isFound = (): boolean =>
    findByRoute(withoutInheritance, paths.segmentsOfNames(byRoute.names)) !== undefined;
  const target = throughOccurrence(view, byRoute.names, isFound);
  return withoutValueOrMap(target.view, paths.segmentsOfNames(target.names), only);
}

function withoutValueOrMap(view: View, segments: string[], only: "value" | "map" | undefined): View {
  const node = view.withoutInheritance.at(segments);
  if (only === "map" || (only === undefined && !node?.hasValue)) return withoutMap(view, segments);
  return node?.hasValue ? withRemoval(view, node, "removeValue") : view;
}

/**
 * Removes a map, or the dotted names and the variables that continue a path.
 * `APP_DB=x` is ignored while `[db]` exists, and must not appear after `delete("db")`. So the path's value is removed too.
 */
function withoutMap(view: View, segments: string[]): View {
  const node = view.withoutInheritance.root.at(segments);
  if (!node) {
    if (!view.variablesBelow(segments)) return view;
    const removal: Entry = { name: view.paths.join(segments), merge: "removeMap", origin: SET, line: 0 };
    return view.with({ root: createMapEntry("", "pass", SET, [removal]) });
  }
  const dottedMaps = node.isMap ? [] : contentsOf(node).filter((member) => member.isMap);
  const next = [...dottedMaps, node].reduce((each, map) => withRemoval(each, map, "removeMap"), view);
  return node.hasValue || !view.variables ? next : withRemoval(next, node, "removeValue");
}

/** Lets a file's program turn an update into another. */
function redirect(view: View, update: PathUpdate, isInSection: boolean): View | undefined {
  for (const routes of view.routes) {
    const instead = routes.redirect?.(view.withoutInheritance.root, update, isInSection);
    if (instead?.entry) return withEntry(view, instead.names, instead.entry);
    if (instead) return withoutValueOrMap(view, view.paths.segmentsOfNames(instead.names), "value");
  }
  return undefined;
}
