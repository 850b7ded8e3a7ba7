// What `set`, `delete` and `revert` ask for, as data. `applying.ts` lays it over a view.

import {
  cannotWrite,
  checkDepth,
  collects,
  escapePlaceholders,
  hasText,
  isRecord,
  looseName,
  toText,
} from "@ini/parser/internal";
import { copyItem } from "./copies.js";
import { copyData, dataEntry, objectEntry } from "./data.js";
import type { Entry } from "./entry.js";
import { checkWordsAsLines, wordsByLine } from "./lines.js";
import { isIndex, type Node } from "./node.js";
import { type Origin, readsVariables, SET, SET_DATA } from "./origin.js";
import type { Key } from "./paths.js";
import { occurrencesOf } from "./repeated-sections.js";
import { find, findByRoute, withIndexes } from "./routes.js";
import type { View } from "./view.js";

interface EditTarget {
  names: string[];
  path: string;
  /** The paths of the lists that it reaches into, the outermost first. */
  lists: string[];
  /** The paths inside it that `revert` has taken back. */
  revertedPaths?: string[][];
}

/** A change by the application. It can be laid over any view, such as that of a file as it now is on disk. */
export type Edit = EditTarget &
  (
    | {
        kind: "set";
        entry: Entry;
        /** How many of the names were given as a section's. */
        sectionLength: number;
        /** What the path held. */
        over: "nothing" | "value" | "map";
      }
    /** The whole list is recorded, because removing by index again, after a save and a reload, would take a second item. */
    | { kind: "items"; items: Entry[]; isRepeated: boolean; isOfSections: boolean }
    | { kind: "remove"; only: "value" | "map" | undefined }
    /** `setData`, once all else is gone. In a file that it is saved to, it sets these keys. */
    | { kind: "fill"; entry: Entry }
  );

/** What an edit shares with those that it makes needless. One that changes what a path is stays beside later ones of its value. */
export function effectOf(edit: Edit): string {
  if (edit.kind === "set") return edit.entry.children ? "map" : `over ${edit.over}`;
  return edit.kind === "remove" ? `remove ${edit.only}` : edit.kind;
}

/** The edit for `set(key, value, section)`. `hosts[0]` names an item, and `hosts[]` one more. */
export function editToSet(view: View, key: Key, value: unknown, section: string | undefined): Edit {
  const { paths } = view;
  const names = paths.namesIn(section, key);
  const sectionLength = section === undefined ? 0 : names.length - (typeof key === "string" ? 1 : key.length);
  if (typeof key !== "string" || !key.includes("]") || view.at(paths.segmentsOfNames(names))) {
    return setEdit(view, names, value, sectionLength);
  }
  if (/.\[\]$/s.test(key)) {
    const list = [...names.slice(0, -1), (names.at(-1) as string).slice(0, -2)];
    return addEdit(view, list, Array.isArray(value) ? value : [value], sectionLength);
  }
  const segments = (section === undefined && withIndexes(view, names)) || names;
  const at = segments.findIndex((segment, index) => segment !== names[index]);
  const list = at < 0 ? undefined : view.root.at(segments.slice(0, at + 1));
  if (list?.isList || list?.section) return setEdit(view, segments, value, 0);
  // Where there is no list to index, `[0]` starts one, and any other index is part of a name.
  const startsList = at >= 0 && !list?.first && segments.length === at + 2 && segments.at(-1) === "0";
  return startsList
    ? setEdit(view, segments.slice(0, -1), [value], 0)
    : setEdit(view, names, value, sectionLength);
}

/** The edit for `setData(data)`. */
export function editToSetData({ paths }: View, data: unknown): Edit {
  const entry = objectEntry(data, { origin: SET_DATA }, paths.separator);
  return { kind: "fill", names: [], path: "", lists: [], entry };
}

/** The edit for `delete(key)`, and whether there is anything to delete. */
export function editToDelete(view: View, key: Key): { edit: Edit; existed: boolean } {
  const written = view.paths.segments(key);
  const indexed = withIndexes(view, written);
  const segments = indexed && find(view, indexed) ? indexed : written;
  const node = find(view, segments);
  const existed = node !== undefined;
  if (node?.isItem) {
    const list = view.root.at(node.segments.slice(0, -1)) ?? (node.parent as Node);
    const kept = (node.parent?.items ?? []).filter((item) => item !== node);
    return { edit: listEdit(view, list, kept, []), existed };
  }
  // Of a key that is not loaded, a file that it is saved to decides which it is.
  let only: "value" | "map" | undefined;
  if (view.variableAt(segments)) only = "value";
  else if (node?.first && !(node.section && node.isList)) only = node.value ? "value" : "map";
  return { edit: { ...targetOf(view, segments), kind: "remove", only }, existed };
}

/** An edit less what it does to a key: itself, a narrower one, or none. The empty key stands for all. */
export function withoutKey(edit: Edit, view: View, key: Key): Edit | undefined {
  if (edit.kind === "fill") return edit;
  if (key.length === 0) return undefined;
  const { paths } = view;
  const written = paths.segments(key);
  const edited = paths.segmentsOfNames(edit.names);
  // A key is found in another spelling as a field is, so that no override outlives a test.
  const fold = view.at(written) ? (name: string): string => paths.normalizeCase(name) : looseName;
  const startsWith = (segments: string[], start: string[]): boolean =>
    start.every(
      (segment, index) => index < segments.length && fold(segment) === fold(segments[index] as string),
    );
  if (startsWith(edited, written) || startsWith(edited, withIndexes(view, written) ?? written))
    return undefined;
  const isOfMap = edit.kind === "remove" || (edit.kind === "set" && edit.entry.children);
  return isOfMap && startsWith(written, edited)
    ? { ...edit, revertedPaths: [...(edit.revertedPaths ?? []), written] }
    : edit;
}

/** Makes a path hold a value. A map replaces what was there. */
function setEdit(view: View, given: string[], value: unknown, sectionLength: number): Edit {
  const segments = view.paths.segmentsOfNames(given);
  const index = segments.at(-1) as string;
  const lone = isIndex(index) ? find(view, segments.slice(0, -1)) : undefined;
  const [line] = (!lone?.isList && wordsByLine(lone)) || [];
  if (line) {
    // To such a program, a key with one line is a list of one.
    const key = segments.slice(0, -1);
    if (line.words.length > 1 || Number(index) > 1)
      throw cannotWrite(
        view.paths.join(segments),
        "an index counts lines, and the key has only one; set the whole line",
      );
    return index === "0" ? setEdit(view, key, value, 0) : addEdit(view, key, [value], 0);
  }
  if (Array.isArray(value)) checkWordsAsLines(find(view, segments), value);
  const { names, path, lists } = targetOf(view, given);
  const made = entryOf(view, names, value);
  const entry: Entry = made.children ? { ...made, merge: "replace" } : made;
  const node = view.root.at(segments);
  let over: "nothing" | "value" | "map" = "nothing";
  if (node?.first) over = node.value ? "value" : "map";
  return { kind: "set", names, path, lists, entry, sectionLength, over };
}

/** Adds items to a list, to the repeats of a key, or to text that spells a list. */
function addEdit(view: View, given: string[], values: unknown[], sectionLength: number): Edit {
  const segments = view.paths.segmentsOfNames(given);
  const node = view.root.at(segments) ?? findByRoute(view, segments);
  if (node?.section && values.length === 1) {
    return listEdit(view, node, occurrencesOf(view, node) ?? [node], values);
  }
  const origin = node?.origin;
  if (!node || !origin || node.raw === "" || node.raw === null) {
    const isText = view.rules?.lists === false && values.length === 1;
    return setEdit(view, given, isText ? values[0] : values, sectionLength);
  }
  if (node.isList) return listEdit(view, node, node.items ?? [], values);
  const { rules } = origin;
  const hasLists = rules ? rules.lists !== false : origin.kind !== "dotenv";
  const isOneItem = (rules && collects(rules, node.name)) || (hasLists && !/[,\n]/.test(String(node.raw)));
  return isOneItem ? listEdit(view, node, [node], values) : addTextEdit(view, node, origin, values);
}

function addTextEdit(view: View, node: Node, origin: Origin, values: unknown[]): Edit {
  const target = targetOf(view, node.names);
  const text = String(node.raw);
  const separator = separatorOf(text, origin);
  if (separator === undefined) {
    throw cannotWrite(target.path, "it is not known how its program separates items; set the whole value");
  }
  const { options } = view;
  const on = {
    variables: readsVariables(origin.interpolation, options),
    isShell: options.parseEnv === "shell",
  };
  const items = values.map((value) => {
    if (hasText(value) && !toText(value).includes(separator.charAt(0)))
      return escapePlaceholders(toText(value), on);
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

/** What stands between the items of a text: what already does, or else what its program takes. */
function separatorOf(text: string, { rules }: Origin): string | undefined {
  if (text.includes("\n")) return "\n";
  if (text.endsWith(";")) return ";";
  const comma = /, */.exec(text)?.[0];
  if (comma || !rules) return comma ?? ",";
  return rules.indentation === "always" ? "\n" : undefined;
}

/** Makes a list hold some of its items and then new ones. */
function listEdit(view: View, list: Node, kept: Node[], added: unknown[]): Edit {
  const target = targetOf(view, list.names);
  const copies = kept.map((item) => ({ ...copyItem(item), section: undefined }));
  const items = [...copies, ...added.map((value) => entryOf(view, target.names, value))];
  const isOfSections = list.section !== undefined;
  const rules = list.origin?.rules;
  const collectsRepeats = list.value?.isRepeated || (rules !== undefined && collects(rules, list.name));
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

/** Follows names through a view, and respells them in its case, which an edit keeps when it is laid over another. */
function targetOf({ paths, root }: View, given: string[]): EditTarget {
  const segments = paths.segmentsOfNames(given);
  const stops = root.along(segments);
  const isOnWay = (stop: Node): boolean =>
    stop.depth === segments.length || stop.mapEntry !== undefined || stop.isList;
  const known = stops.findLast((stop) => stop.first && isOnWay(stop))?.segments ?? [];
  const respelled = [...known, ...segments.slice(known.length)];
  const names = given.map((name) => paths.join(respelled.splice(0, paths.split(name).length)));
  const lists = stops.filter((stop) => stop.isList && Number(segments[stop.depth]) <= stop.length);
  return { names, path: paths.join(names), lists: lists.map((list) => list.path) };
}
