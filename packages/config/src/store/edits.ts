import { checkDepth, hasText, protect, refusal, toText } from "@ini/base";
import { collects } from "@ini/parser/internal";
import { type Data, toData } from "../layer/data.js";
import { dataLayer } from "../layer/layer.js";
import { type Origin, readsVariables, SET, SET_DATA, SET_SECTION } from "../layer/origin.js";
import type { Key } from "../layer/paths.js";
import { withIndexes } from "./indexes.js";
import type { Node, Value } from "./node.js";
import { putRouted, removeRouted, splitSection } from "./rerouting.js";
import { Routes } from "./routes.js";
import type { Tree } from "./tree.js";

/** A change by the application. It can be applied to any number of trees. */
export interface Edit {
  /** The path that it changes, and how. A later edit of the same path and kind makes it needless. */
  path: string;
  kind: string;
  /** The paths of the lists that it reaches into. A later edit of such a list makes it needless too. */
  lists: string[];
  apply(tree: Tree): void;
}

interface Trace {
  names: string[];
  path: string;
  lists: string[];
  node: Node | undefined;
}

/** The edit for `set(key, value, section)`. `hosts[0]` names an item, and `hosts[]` one more. */
export function editToSet(current: Tree, key: Key, value: unknown, section: string | undefined): Edit {
  const { paths } = current;
  const names = paths.namesIn(section, key);
  const sectionLength = section === undefined ? 0 : names.length - (typeof key === "string" ? 1 : key.length);
  if (typeof key !== "string" || current.has(paths.stepsIn(names)))
    return setEdit(current, names, value, sectionLength);
  if (/.\[\]$/s.test(key)) {
    const list = [...names.slice(0, -1), (names.at(-1) as string).slice(0, -2)];
    return addEdit(current, list, Array.isArray(value) ? value : [value], sectionLength);
  }
  const steps = (section === undefined && withIndexes(current, names)) || names;
  const at = steps.findIndex((step, index) => step !== names[index]);
  const list = at < 0 ? undefined : current.find(steps.slice(0, at + 1));
  if (list?.items || list?.section) return setEdit(current, steps, value, 0);
  // Where there is no list to index, `[0]` starts one, and any other index is part of a name.
  const startsList = at >= 0 && !list && steps.length === at + 2 && steps.at(-1) === "0";
  return startsList
    ? setEdit(current, steps.slice(0, -1), [value], 0)
    : setEdit(current, names, value, sectionLength);
}

/** The edit for `setData(data)`, once all else is gone. In a file that it is saved to, it sets these keys. */
export function editToFill({ settings }: Tree, data: unknown): Edit {
  const layer = dataLayer(data, settings, SET_DATA);
  const apply = (tree: Tree): void => {
    for (const part of layer.parts) if (part.kind === "data") tree.put([], part.data, part.origin);
  };
  return { path: "", kind: "fill", lists: [], apply };
}

/** The edit for `delete(key)`, and whether there is anything to delete. */
export function editToDelete(current: Tree, key: Key): { edit: Edit; existed: boolean } {
  const written = current.paths.steps(key);
  const isThere = (steps: string[]): boolean =>
    current.has(steps) || new Routes(current).find(steps) !== undefined;
  const indexed = withIndexes(current, written);
  const steps = indexed && isThere(indexed) ? indexed : written;
  return { edit: deleteEdit(current, steps), existed: isThere(steps) };
}

/** Makes a path hold a value, where its first names may be a section's. A map replaces what was there. */
function setEdit(current: Tree, given: string[], value: unknown, sectionLength: number): Edit {
  const { names, path, lists, node } = trace(current, given);
  const data = dataOf(current, names, value);
  const apply = (tree: Tree): void => {
    const section = names.slice(0, sectionLength);
    const steps = tree.paths.stepsIn(section);
    const isOccurrence = /^\d+$/.test(steps.at(-1) ?? "") && tree.find(steps.slice(0, -1))?.section;
    if (sectionLength > 0 && !tree.has(steps) && !isOccurrence) {
      tree.put(section, new Map(), SET_SECTION);
    }
    if (data instanceof Map) tree.empty(tree.paths.stepsIn(names));
    putRouted(tree, names, data, data instanceof Map ? SET_DATA : SET, { isInSection: sectionLength > 0 });
  };
  // An edit that changes what a path is, by adding it or replacing a map, stays beside later ones of its value.
  let kind = "add";
  if (data instanceof Map) kind = "map";
  else if (node?.value) kind = "change";
  else if (node?.header) kind = "replace";
  return { path, kind, lists, apply };
}

/** Adds items to a list, to the repeats of a key, or to text that spells a list. */
function addEdit(current: Tree, given: string[], values: unknown[], sectionLength: number): Edit {
  const steps = current.paths.stepsIn(given);
  const node = current.find(steps) ?? new Routes(current).find(steps);
  if (node?.section && values.length === 1) {
    const count = new Routes(current).occurrences(node)?.length ?? 1;
    return listEdit(
      current,
      node,
      values,
      Array.from({ length: count }, (_, index) => index),
    );
  }
  const held = node?.value;
  if (!node || !held || held.raw === "" || held.raw === null) {
    const isText = current.dialect?.lists === false && values.length === 1;
    return setEdit(current, given, isText ? values[0] : values, sectionLength);
  }
  if (node.items) return listEdit(current, node, values, [...node.items.keys()]);
  const { origin, raw } = held;
  const isRepeated = origin.kind === "ini" && collects(origin.dialect, node.name);
  const hasLists = origin.kind === "ini" ? origin.dialect.lists !== false : origin.kind !== "dotenv";
  if (isRepeated || (hasLists && !/[,\n]/.test(String(raw)))) return listEdit(current, node, values, [0]);
  return addTextEdit(current, node, held, values);
}

function addTextEdit(current: Tree, node: Node, { raw, origin }: Value, values: unknown[]): Edit {
  const { names, path, lists } = trace(current, current.paths.namesOf(node));
  const { settings } = current;
  const separator = separatorOf(String(raw), origin);
  if (separator === undefined)
    throw refusal(path, "it is not known how its program separates items; set the whole value");
  const on = {
    variables: readsVariables(origin.expansion, settings),
    isShell: settings.parseEnv === "shell",
  };
  const items = values.map((value) => {
    if (hasText(value) && !toText(value).includes(separator.charAt(0))) return protect(toText(value), on);
    throw refusal(path, "its list is written as text, so an item is a single value without the separator");
  });
  const text = separator === ";" ? `${raw}${items.join(";")};` : [raw, ...items].join(separator);
  // The old items keep their placeholders.
  const apply = (tree: Tree): void =>
    putRouted(tree, names, text, { ...SET_DATA, expansion: origin.expansion } as Origin);
  return { path, kind: "change", lists, apply };
}

/** What stands between the items of a text: what already does, or else what its program takes. */
function separatorOf(text: string, origin: Origin): string | undefined {
  const dialect = origin.kind === "ini" ? origin.dialect : undefined;
  if (text.includes("\n")) return "\n";
  if (text.endsWith(";")) return ";";
  const comma = /, */.exec(text)?.[0];
  if (comma || !dialect) return comma ?? ",";
  return dialect.indentation === "always" ? "\n" : undefined;
}

function deleteEdit(current: Tree, steps: string[]): Edit {
  const { path, lists, node: exact } = trace(current, steps);
  const routes = new Routes(current);
  const node = exact ?? (current.has(steps) ? undefined : routes.find(steps));
  const items = node?.parent && (node.parent.items ?? routes.occurrences(node.parent));
  if (node?.parent && items?.includes(node)) {
    const kept = [...items.keys()].filter((index) => items[index] !== node);
    return listEdit(current, node.parent, [], kept);
  }
  // Of a key that is not loaded, a file that it is saved to decides which it is.
  let only: "value" | "map" | undefined;
  if (current.variables?.find(steps)) only = "value";
  else if (node && !(node.section && node.items)) only = node.value ? "value" : "map";
  const apply = (tree: Tree): void => {
    const list = tree.find(steps);
    if (list?.section && list.items) list.clear();
    removeRouted(tree, steps, only);
  };
  return { path, kind: `delete ${only}`, lists, apply };
}

/**
 * Makes a list hold some of its items and then new ones. The whole result is recorded, because removing by index
 * again, after a save and a reload, would take a second item.
 */
function listEdit(current: Tree, list: Node, added: unknown[], kept: number[]): Edit {
  const { names, path, lists } = trace(current, current.paths.namesOf(list));
  const old = list.items ?? (list.section && new Routes(current).occurrences(list)) ?? [list];
  const copies = kept.map((index) => current.copy(old[index] as Node, String(index)));
  const data = added.map((value) => dataOf(current, names, value));
  const { origin } = list.value ?? {};
  const repeated =
    !list.section &&
    (list.value?.repeated || (origin?.kind === "ini" && collects(origin.dialect, list.name)));
  const apply = (tree: Tree): void => {
    const section = tree.find(tree.paths.stepsIn(names));
    if (list.section && section?.section) splitSection(tree, section);
    putRouted(tree, names, [], SET);
    const steps = tree.paths.stepsIn(names);
    const target = (tree.find(steps) ?? new Routes(tree).find(steps)) as Node;
    tree.addCopies(target, copies);
    for (const item of data) tree.addItem(target, item, item instanceof Map ? SET_DATA : SET);
    (target.value as Value).repeated = repeated && (target.items?.length ?? 0) > 0;
  };
  return { path, kind: "items", lists, apply };
}

function dataOf({ paths }: Tree, names: string[], value: unknown): Data {
  const path = paths.join(names);
  if (path === "" || value === undefined)
    throw new TypeError("set needs a key and a value; delete removes a key");
  const depth = paths.stepsIn(names).length;
  checkDepth(depth, "set");
  return toData(value, { name: "set", separator: paths.separator }, [path], depth);
}

/** Follows names through a tree, and respells them in its case, which an edit keeps when it is applied again. */
function trace({ paths, lookup, root }: Tree, given: string[]): Trace {
  const steps = paths.stepsIn(given);
  const stops = lookup.stops(root, steps);
  const deepest = stops.at(-1) ?? { node: root, left: steps.length };
  const known = paths.stepsIn(paths.namesOf(deepest.node));
  const respelled = [...known, ...steps.slice(known.length)];
  const names = given.map((name) => paths.join(respelled.splice(0, paths.split(name).length)));
  const lists = stops
    .filter(({ node, left }) => left > 0 && node.items && Number(steps.at(-left)) <= node.items.length)
    .map(({ node }) => paths.of(node));
  return { names, path: paths.join(names), lists, node: deepest.left === 0 ? deepest.node : undefined };
}
