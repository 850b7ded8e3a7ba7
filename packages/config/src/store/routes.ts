// Finds a path as a reader means it: as it stands, or else by a way that no layer spells out.

import { copyValue } from "./copies.js";
import { type Entry, lineOf, mapEntry } from "./entry.js";
import { type Found, isIndex } from "./found.js";
import { keysOf } from "./listing.js";
import { occurrenceAt } from "./occurrences.js";
import type { View } from "./view.js";

const INDEXED = /^(.+?)((?:\[\d+\])+)$/s;
const insides = new WeakMap<Found, Found | undefined>();

/** What is at a path below a map. */
export function find(view: View, steps: readonly string[], from: Found = view.root): Found | undefined {
  return view.at(steps, from) ?? findByRoute(view, from.up ? [...from.steps, ...steps] : steps);
}

/** What a path leads to through a repeated section, into a value, or by a rule of a file's program. */
export function findByRoute(view: View, steps: readonly string[]): Found | undefined {
  for (const stop of view.root.along(steps.slice(0, -1)).reverse()) {
    if (!stop.first) continue;
    const [first = "", ...inside] = steps.slice(stop.depth);
    const found = isIndex(first)
      ? occurrenceAt(view, stop, Number(first), inside.length === 0)?.at(inside)
      : mapInside(view, stop)?.at([first, ...inside]);
    if (found) return found;
  }
  for (const routes of view.routes) {
    const found = routes.find?.(view.root, steps);
    if (found) return found;
  }
  return undefined;
}

/** A path as a map, if it is one. A value is one if it has keys inside it, or if other names go on after its own. */
export function asMap(view: View, found: Found): Found | undefined {
  if (!found.value || found.header) return found;
  const data = asData(found);
  if (data?.header) return data;
  const inside = mapInside(view, found);
  if (inside || found.hasChildren) return inside ?? found;
  return view.variablesBelow([found.step], found.up);
}

/** A variable as the map or the list that its text spells in JSON, if it does. */
export function asData(found: Found): Found | undefined {
  const data = found.value?.entry.asData?.();
  if (data && !insides.has(found)) insides.set(found, found.holding([data]));
  return data && insides.get(found);
}

/** The steps with `c[0]` as `c` and `0`, if a step has that form. It is a name where a key has that very name. */
export function withIndexes(view: View, steps: readonly string[]): string[] | undefined {
  const plain: string[] = [];
  for (const step of steps) {
    const [, name, indexes = ""] = INDEXED.exec(step) ?? [];
    if (name === undefined || view.at([...plain, step])) plain.push(step);
    else plain.push(name, ...indexes.slice(1, -1).split("]["));
  }
  return plain.length > steps.length ? plain : undefined;
}

/** The map that a value also is: the keys in its lines, or the last of each key in a list of sections. */
function mapInside(view: View, found: Found): Found | undefined {
  const { entry, section } = found;
  if (!entry || !found.value || !(section || found.up?.section?.origin.rules?.keysInside)) return undefined;
  if (section && found.length > 1 && entry.origin.rules?.listSections) {
    const first = view.paths.join([found.path, 0]);
    view.warn(`[${section.section?.name}] is a list; name one of them, as in ${first}`);
  }
  if (!insides.has(found)) {
    const isOfSections = section && found.value.items?.[0]?.children;
    const entries = isOfSections ? lastOfEachKey(found) : keysInText(found, entry);
    const map = entries && { ...mapEntry("", "join", entry.origin, entries), line: entry.line };
    insides.set(found, map && found.holding([map]));
  }
  return insides.get(found);
}

function lastOfEachKey(list: Found): Entry[] {
  const keys = new Map(list.items?.flatMap(keysOf));
  return Array.from(keys, ([name, key]) => copyValue(key, name));
}

function keysInText({ raw, up }: Found, entry: Entry): Entry[] | undefined {
  const keys = typeof raw === "string" ? up?.section?.origin.rules?.keysInside?.(raw) : undefined;
  const line = lineOf(entry);
  return keys?.map(({ name, text, index }) => ({
    name,
    merge: "join",
    origin: entry.origin,
    line: line && line + index,
    raw: text,
  }));
}
