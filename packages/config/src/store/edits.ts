// Turns a call of `set`, `delete` or `setData` into an edit, which is plain data. `applying.ts` applies it to a view.

import {
  cannotWrite,
  checkDepth,
  escapePlaceholders,
  hasText,
  isRecord,
  repeatsMakeList,
  toText,
} from "@ini/parser/internal";
import { copyData, dataEntry, objectEntry } from "./data.js";
import type { Entry } from "./entry.js";
import { checkWordsAsLines, wordsByLine } from "./lines.js";
import type { Node } from "./node.js";
import { type Origin, readsVariables, SET, SET_DATA } from "./origin.js";
import { isIndex, type Key } from "./paths.js";
import { copyOccurrence, occurrencesOf } from "./repeated-sections.js";
import { find, findByRoute, withIndexes } from "./routes.js";
import type { View } from "./view.js";

interface EditTarget {
  names: string[];
  path: string;
  /** The paths of the lists that its path leads through, the outermost first. */
  lists: string[];
  /** The paths inside it that `revert` has taken back. */
  revertedPaths?: string[][];
}

/** A change by the application. It can be applied to any view, such as that of a file as it now is on disk. */
export type Edit = EditTarget &
  (
    | {
        kind: "set";
        entry: Entry;
        /** How many of the names were given as the section. */
        sectionLength: number;
        /** What the path held before. */
        over: "nothing" | "value" | "map";
      }
    /** It records the whole list, because removing by index again after a save and a reload would remove a second item. */
    | { kind: "items"; items: Entry[]; isRepeated: boolean; isOfSections: boolean }
    | { kind: "remove"; only: "value" | "map" | undefined }
    /** `setData` clears the stack first. In a file that it is saved to, it only sets these keys. */
    | { kind: "setData"; entry: Entry }
  );

/** The edit for `set(key, value, section)`. `hosts[0]` names an item, and `hosts[]` appends one. */
export function editToSet(view: View, key: Key, value: unknown, section: string | undefined): Edit {
  const { paths } = view;
  const names = paths.namesIn(section, key);
  const sectionLength = section === undefined ? 0 : names.length - (typeof key === "string" ? 1 : key.length);
  if (typeof key !== "string" || !key.includes("]") || view.at(paths.segmentsOfNames(names))) {
    return setEdit(view, names, value, sectionLength);
  }
  if (/.\[\]$/s.test(key)) {
    const list = [...names.slice(0, -1), (names.at(-1) as string).slice(0, -2)];
    return appendEdit(view, list, Array.isArray(value) ? value : [value], sectionLength);
  }
  const segments = (section === undefined && withIndexes(view, names)) || names;
  const at = segments.findIndex((segment, index) => segment !== names[index]);
  const list = at < 0 ? undefined : view.root.at(segments.slice(0, at + 1));
  if (list?.isList || list?.section) return setEdit(view, segments, value, 0);
  // Where there is no list to index, `[0]` starts one, and any other index is part of a name.
  const startsList = at >= 0 && !list?.firstEntry && segments.length === at + 2 && segments.at(-1) === "0";
  return startsList
    ? setEdit(view, segments.slice(0, -1), [value], 0)
    : setEdit(view, names, value, sectionLength);
}

/** The edit for `setData(data)`. */
export function editToSetData({ paths }: View, data: unknown): Edit {
  const entry = objectEntry(data, { origin: SET_DATA }, paths.separator);
  return { kind: "setData", names: [], path: "", lists: [], entry };
}

/** The edit for `delete(key)`, and whether there is anything to delete. */
export function editToDelete(view: View, key: Key): { edit: Edit; existed: boolean } {
  const written = view.paths.segments(key);
  const indexed = withIndexes(view, written);
  const segments = indexed && find(view, indexed) ? indexed : written;
  const node = find(view, segments);
  const existed = (node ?? view.variablesBelow(segments)) !== undefined;
  if (node?.isItem) {
    const list = view.root.at(node.segments.slice(0, -1)) ?? (node.parent as Node);
    const kept = (node.parent?.items ?? []).filter((item) => item !== node);
    return { edit: listEdit(view, list, kept.map(copyOccurrence), []), existed };
  }
  // If the key is not loaded, the file that the edit is saved to decides whether it is a value or a map.
  let only: "value" | "map" | undefined;
  if (view.variableAt(segments)) only = "value";
  else if (node?.firstEntry && !(node.section && node.isList)) only = node.hasValue ? "value" : "map";
  return { edit: { kind: "remove", only, ...targetOf(view, segments) }, existed };
}

/** Gives a path a value. An object replaces the map that was there. */
function setEdit(view: View, given: string[], value: unknown, sectionLength: number): Edit {
  const segments = view.paths.segmentsOfNames(given);
  const index = segments.at(-1) as string;
  const parent = isIndex(index) ? find(view, segments.slice(0, -1)) : undefined;
  const [line] = (!parent?.isList && wordsByLine(parent)) || [];
  if (line) {
    // To a program such as systemd, a key with one line is a list of one.
    const key = segments.slice(0, -1);
    if (line.words.length > 1 || Number(index) > 1) {
      throw cannotWrite(
        view.paths.join(segments),
        "an index counts lines, and the key has only one; set the whole line",
      );
    }
    return index === "0" ? setEdit(view, key, value, 0) : appendEdit(view, key, [value], 0);
  }
  if (Array.isArray(value)) checkWordsAsLines(find(view, segments), value);
  const { names, path, lists } = targetOf(view, given);
  const data = entryOf(view, names, value);
  const entry: Entry = data.children ? { ...data, merge: "replace" } : data;
  const node = view.root.at(segments);
  let over: "nothing" | "value" | "map" = "nothing";
  if (node?.firstEntry) over = node.hasValue ? "value" : "map";
  return { kind: "set", names, path, lists, entry, sectionLength, over };
}

/** Appends items to a list, to a repeated key or section, or to a text such as `a, b`. */
function appendEdit(view: View, given: string[], values: unknown[], sectionLength: number): Edit {
  const segments = view.paths.segmentsOfNames(given);
  const node = view.root.at(segments) ?? findByRoute(view, segments);
  if (node?.section && values.length === 1) {
    return listEdit(view, node, (occurrencesOf(view, node) ?? [node]).map(copyOccurrence), values);
  }
  const origin = node?.origin;
  if (!node || !origin || node.raw === "" || node.raw === null) {
    const isText = view.rules?.lists === false && values.length === 1;
    return setEdit(view, given, isText ? values[0] : values, sectionLength);
  }
  if (node.isList) return listEdit(view, node, copyItems(node), values);
  const { rules } = origin;
  const hasLists = rules ? rules.lists !== false : origin.kind !== "dotenv";
  const isOneItem =
    (rules && repeatsMakeList(rules, node.name)) || (hasLists && !/[,\n]/.test(String(node.raw)));
  return isOneItem
    ? listEdit(view, node, [copyOccurrence(node)], values)
    : appendTextEdit(view, node, origin, values);
}

/** The items of a list that an edit has made are copies already. Reusing those keeps a run of appends fast. */
function copyItems(list: Node): readonly Entry[] {
  const items = list.merged.value?.items;
  const mayHaveEditedItems = list.indexNodes.some((each) => each.children().size > 0);
  if (items && list.origin?.setAs === "value" && !mayHaveEditedItems) return items;
  return (list.items ?? []).map(copyOccurrence);
}

function appendTextEdit(view: View, node: Node, origin: Origin, values: unknown[]): Edit {
  const target = targetOf(view, node.names);
  const text = String(node.raw);
  const separator = separatorOf(text, origin);
  if (separator === undefined) {
    throw cannotWrite(target.path, "it is not known how its program separates items; set the whole value");
  }
  const { options } = view;
  const enabled = {
    variables: readsVariables(origin.interpolation, options),
    isShell: options.parseEnv === "shell",
  };
  const items = values.map((value) => {
    if (hasText(value) && !toText(value).includes(separator.charAt(0)))
      return escapePlaceholders(toText(value), enabled);
    throw cannotWrite(
      target.path,
      "its list is written as text, so an item is a single value without the separator",
    );
  });
  const raw = separator === ";" ? `${text}${items.join(";")};` : [text, ...items].join(separator);
  // The old items keep their placeholders.
  const entry = dataEntry(raw, { origin: { ...SET_DATA, interpolation: origin.interpolation } });
  return { ...target, kind: "set", entry, sectionLength: 0, over: "value" };
}

/** The separator for the items of a text: the one that it has already, or else the one that its program expects. */
function separatorOf(text: string, { rules }: Origin): string | undefined {
  if (text.includes("\n")) return "\n";
  if (text.endsWith(";")) return ";";
  const comma = /, */.exec(text)?.[0];
  if (comma || !rules) return comma ?? ",";
  return rules.indentation === "always" ? "\n" : undefined;
}

/** Makes a list hold copies of some of its items, and then new values. */
function listEdit(view: View, list: Node, kept: readonly Entry[], added: unknown[]): Edit {
  const target = targetOf(view, list.names);
  const items = kept.concat(added.map((value) => entryOf(view, target.names, value)));
  const isOfSections = list.section !== undefined;
  const rules = list.origin?.rules;
  const collectsRepeats = list.isRepeated || (rules !== undefined && repeatsMakeList(rules, list.name));
  return { ...target, kind: "items", items, isRepeated: !isOfSections && collectsRepeats, isOfSections };
}

function entryOf({ paths }: View, names: string[], value: unknown): Entry {
  const path = paths.join(names);
  if (path === "" || value === undefined)
    throw new TypeError("set needs a key and a value; delete removes a key");
  const depth = paths.segmentsOfNames(names).length;
  checkDepth(depth, "set");
  const data = copyData(value, { origin: SET }, paths.separator, [path], depth);
  return dataEntry(data, { origin: isRecord(data) ? SET_DATA : SET });
}

/** Gives names the spelling that they have in a view, which the edit then keeps when it is applied to another. */
function targetOf({ paths, root }: View, given: string[]): EditTarget {
  const segments = paths.segmentsOfNames(given);
  const nodes = root.along(segments);
  const isOnPath = (node: Node): boolean => node.depth === segments.length || node.canHoldKeys;
  const known = nodes.findLast((node) => node.firstEntry && isOnPath(node))?.segments ?? [];
  const respelled = [...known, ...segments.slice(known.length)];
  const names = given.map((name) => paths.join(respelled.splice(0, paths.split(name).length)));
  const lists = nodes.filter((node) => node.isList && Number(segments[node.depth]) <= node.length);
  return { names, path: paths.join(names), lists: lists.map((list) => list.path) };
}
