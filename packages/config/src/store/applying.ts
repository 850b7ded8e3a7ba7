// Lays an edit over a view, as one or a few small layers.

import { refusal } from "@ini/parser/internal";
import { checkTop } from "./checks.js";
import { copyAll, copyValue } from "./copies.js";
import type { Edit } from "./edits.js";
import { type Entry, mapEntry } from "./entry.js";
import { type Found, isIndex } from "./found.js";
import type { Put } from "./layer.js";
import { contentsOf, listedIn, valuesIn } from "./listing.js";
import { asList, isListSection, occurrencesOf } from "./occurrences.js";
import { SET, SET_SECTION } from "./origin.js";
import { layerAt, layerOver } from "./placing.js";
import { find, findByRoute } from "./routes.js";
import type { View } from "./view.js";

/** The view with an edit on top. */
export function withEdit(below: View, edit: Edit): View {
  let view = applied(below, edit);
  for (const steps of edit.spared ?? []) {
    const top = find(below.own, steps);
    view = withoutPath(view, steps, undefined);
    for (const key of top ? [...(top.value ? [top] : []), ...valuesIn(top)] : []) {
      view = withEntry(view, key.names, copyValue(key));
    }
  }
  return view;
}

/** The view with an entry at a path. */
export function withEntry(view: View, names: readonly string[], entry: Entry): View {
  const { root } = view.own;
  const held = root.at(view.paths.stepsIn(names))?.raw;
  const keepsKeys = isSingle(held) && isSingle(entry.raw);
  const layer = { root: layerAt(root, names, entry) };
  const next = view.with(layer, keepsKeys);
  if (!keepsKeys) checkTop(next, layer);
  return next;
}

/** The view without the value or the map at a path. */
export function withRemoval(view: View, found: Found, merge: "removeValue" | "removeMap"): View {
  return view.with({ root: layerOver(found, { name: "", merge, origin: SET, line: 0 }) });
}

function isSingle(raw: Entry["raw"]): boolean {
  return raw !== undefined && raw !== null && !Array.isArray(raw);
}

function applied(view: View, edit: Edit): View {
  const steps = view.paths.stepsIn(edit.names);
  if (edit.kind === "fill") return view.with({ root: edit.entry });
  const found = view.own.root.at(steps);
  if (edit.kind === "remove") {
    const isOfSections = found?.section && found.isList;
    return withoutPath(isOfSections ? withRemoval(view, found, "removeMap") : view, steps, edit.only);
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
    const section = isOfSections ? opened.own.root.at(steps) : undefined;
    return routed(section?.section ? withSplit(opened, section) : view, edit.names, list, false);
  }
  const [section = "", index = "", ...inside] = steps;
  if (isIndex(index) && view.rules?.listSections?.test(section) && !view.root.at([section])) {
    if (index !== "0") throw refusal(edit.path, "there are only 0 such sections");
    // The first of the sections that a program takes as a list has no number in its header.
    return applied(view, { ...edit, names: [section, ...inside], sectionLength: Math.min(inside.length, 1) });
  }
  let next = withSection(view, edit.names.slice(0, edit.sectionLength));
  if (edit.entry.children && !found?.header) next = withoutMap(next, steps);
  return routed(next, edit.names, edit.entry, edit.sectionLength > 0);
}

/** The view with a section that `set` was told by name. */
function withSection(view: View, names: string[]): View {
  const steps = view.paths.stepsIn(names);
  if (steps.length === 0 || view.own.at(steps)) return view;
  const isOccurrence = /^\d+$/.test(steps.at(-1) as string) && view.own.root.at(steps.slice(0, -1))?.section;
  if (isOccurrence) return view;
  const { rules } = view;
  const name = view.paths.join(names);
  if (!rules?.listSections?.test(name)) return withEntry(view, names, mapEntry("", "join", SET_SECTION, []));
  // It is the first of a list, as if its program's file had it.
  const section = { name, steps: steps.length, order: 0, isHeader: true };
  return withEntry(view, names, { ...mapEntry("", "join", { ...SET_SECTION, rules }, []), section });
}

/** Puts an entry where a reader would look for its path. */
function routed(view: View, names: string[], entry: Entry, isInSection: boolean): View {
  if (view.own.root.at(view.paths.stepsIn(names))?.first) return withEntry(view, names, entry);
  const redirected = redirect(view, { names, entry }, isInSection);
  if (redirected) return redirected;
  const through = throughOccurrence(view, names);
  return withEntry(through.view, through.names, entry);
}

/** Removes the value that a reader would find at a path, or else the map. `only` rules one of them out. */
function withoutPath(view: View, steps: string[], only: "value" | "map" | undefined): View {
  const byRoute = view.own.at(steps) ? undefined : findByRoute(view.own, steps);
  if (!byRoute) return without(view, steps, only);
  const redirected = redirect(view, { names: steps, entry: undefined }, false);
  if (redirected) return redirected;
  const through = throughOccurrence(view, byRoute.names);
  return without(through.view, view.paths.stepsIn(through.names), only);
}

function without(view: View, steps: string[], only: "value" | "map" | undefined): View {
  const found = view.own.at(steps);
  if (only === "map" || (only === undefined && !found?.value)) return withoutMap(view, steps);
  return found?.value ? withRemoval(view, found, "removeValue") : view;
}

/** Removes a map, or the dotted names and the variables that go on after a path. */
function withoutMap(view: View, steps: string[]): View {
  const found = view.own.root.at(steps);
  if (!found) {
    if (!view.variablesBelow(steps)) return view;
    const removal: Entry = { name: view.paths.join(steps), merge: "removeMap", origin: SET, line: 0 };
    return view.with({ root: mapEntry("", "pass", SET, [removal]) });
  }
  const dottedMaps = found.header ? [] : contentsOf(found).filter((member) => member.header);
  const next = [...dottedMaps, found].reduce((each, map) => withRemoval(each, map, "removeMap"), view);
  // A value whose place a variable's map had taken must not show again.
  return found.value || !view.variables ? next : withRemoval(next, found, "removeValue");
}

function redirect(view: View, put: Put, isInSection: boolean): View | undefined {
  for (const routes of view.routes) {
    const instead = routes.redirect?.(view.own.root, put, isInSection);
    if (instead?.entry) return withEntry(view, instead.names, instead.entry);
    if (instead) return without(view, view.paths.stepsIn(instead.names), "value");
  }
  return undefined;
}

/** Turns a section into the list of its occurrences, so that each can be edited by itself. */
function withSplit(view: View, section: Found): View {
  if (section.isList || !section.header) return view;
  const subsections = occurrencesOf(view.own, section)
    ? listedIn(section).filter((member) => !member.value)
    : [];
  const split = view.with({ root: layerOver(section, asList(view.own, section)) });
  const kept = mapEntry(
    "",
    "pass",
    SET,
    subsections.flatMap((subsection) => copyAll(subsection)),
  );
  return subsections.length > 0 ? split.with({ root: layerOver(section, kept) }) : split;
}

/** The names of a path through a repeated section, which is split if the path names one occurrence. */
function throughOccurrence(view: View, names: string[]): { view: View; names: string[] } {
  const { paths, own } = view;
  for (let count = names.length - 1; count > 0; count--) {
    const start = names.slice(0, count);
    const section = own.root.at(paths.stepsIn(start));
    if (!section?.section) continue;
    const [first = "", ...rest] = names.slice(count);
    if (!/^\d+$/.test(first)) {
      const { items } = section;
      if (!items) break;
      const index = items.findLastIndex((item) => item.at(paths.stepsIn([first, ...rest])));
      return { view, names: [...start, String(index < 0 ? items.length - 1 : index), first, ...rest] };
    }
    const isListed = isListSection(section);
    const length = occurrencesOf(own, section)?.length ?? 1;
    const isItself = length === 1 && first === "0" && rest.length > 0;
    if (isItself && (isListed || findByRoute(own, paths.stepsIn(names)))) {
      return { view, names: section.isList ? names : [...start, ...rest] };
    }
    if (length === 1 && !isListed) break;
    if (Number(first) > length) throw refusal(paths.join(names), `there are only ${length} such sections`);
    return { view: withSplit(view, section), names };
  }
  return { view, names };
}
