// What `set`, `delete` and `revert` ask for, as data. `applying.ts` lays it over a view.

import {
  checkDepth,
  collects,
  hasText,
  isRecord,
  looseName,
  protect,
  refusal,
  toText,
} from "@ini/parser/internal";
import { copyItem } from "./copies.js";
import { copyData, dataEntry, objectEntry } from "./data.js";
import type { Entry } from "./entry.js";
import { type Found, isIndex } from "./found.js";
import { checkWordsAsLines, wordsByLine } from "./lines.js";
import { occurrencesOf } from "./occurrences.js";
import { type Origin, readsVariables, SET, SET_DATA } from "./origin.js";
import type { Key } from "./paths.js";
import { find, findByRoute, withIndexes } from "./routes.js";
import type { View } from "./view.js";

interface Target {
  names: string[];
  path: string;
  /** The paths of the lists that it reaches into, the outermost first. */
  lists: string[];
  /** The paths inside it that `revert` has taken back. */
  spared?: string[][];
}

/** A change by the application. It can be laid over any view, such as that of a file as it now is on disk. */
export type Edit = Target &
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
  if (typeof key !== "string" || !key.includes("]") || view.at(paths.stepsIn(names))) {
    return setEdit(view, names, value, sectionLength);
  }
  if (/.\[\]$/s.test(key)) {
    const list = [...names.slice(0, -1), (names.at(-1) as string).slice(0, -2)];
    return addEdit(view, list, Array.isArray(value) ? value : [value], sectionLength);
  }
  const steps = (section === undefined && withIndexes(view, names)) || names;
  const at = steps.findIndex((step, index) => step !== names[index]);
  const list = at < 0 ? undefined : view.root.at(steps.slice(0, at + 1));
  if (list?.isList || list?.section) return setEdit(view, steps, value, 0);
  // Where there is no list to index, `[0]` starts one, and any other index is part of a name.
  const startsList = at >= 0 && !list?.first && steps.length === at + 2 && steps.at(-1) === "0";
  return startsList
    ? setEdit(view, steps.slice(0, -1), [value], 0)
    : setEdit(view, names, value, sectionLength);
}

/** The edit for `setData(data)`. */
export function editToFill({ paths }: View, data: unknown): Edit {
  const entry = objectEntry(data, { origin: SET_DATA }, paths.separator);
  return { kind: "fill", names: [], path: "", lists: [], entry };
}

/** The edit for `delete(key)`, and whether there is anything to delete. */
export function editToDelete(view: View, key: Key): { edit: Edit; existed: boolean } {
  const written = view.paths.steps(key);
  const indexed = withIndexes(view, written);
  const steps = indexed && find(view, indexed) ? indexed : written;
  const found = find(view, steps);
  const existed = found !== undefined;
  if (found?.isItem) {
    const list = view.root.at(found.steps.slice(0, -1)) ?? (found.up as Found);
    const kept = (found.up?.items ?? []).filter((item) => item !== found);
    return { edit: listEdit(view, list, kept, []), existed };
  }
  // Of a key that is not loaded, a file that it is saved to decides which it is.
  let only: "value" | "map" | undefined;
  if (view.variableAt(steps)) only = "value";
  else if (found?.first && !(found.section && found.isList)) only = found.value ? "value" : "map";
  return { edit: { ...targetOf(view, steps), kind: "remove", only }, existed };
}

/** An edit less what it does to a key: itself, a narrower one, or none. The empty key stands for all. */
export function withoutKey(edit: Edit, view: View, key: Key): Edit | undefined {
  if (edit.kind === "fill") return edit;
  if (key.length === 0) return undefined;
  const { paths } = view;
  const written = paths.steps(key);
  const edited = paths.stepsIn(edit.names);
  // A key is found in another spelling as a field is, so that no override outlives a test.
  const fold = view.at(written) ? (name: string): string => paths.fold(name) : looseName;
  const startsWith = (steps: string[], start: string[]): boolean =>
    start.every((step, index) => index < steps.length && fold(step) === fold(steps[index] as string));
  if (startsWith(edited, written) || startsWith(edited, withIndexes(view, written) ?? written))
    return undefined;
  const isOfMap = edit.kind === "remove" || (edit.kind === "set" && edit.entry.children);
  return isOfMap && startsWith(written, edited)
    ? { ...edit, spared: [...(edit.spared ?? []), written] }
    : edit;
}

/** Makes a path hold a value. A map replaces what was there. */
function setEdit(view: View, given: string[], value: unknown, sectionLength: number): Edit {
  const steps = view.paths.stepsIn(given);
  const index = steps.at(-1) as string;
  const lone = isIndex(index) ? find(view, steps.slice(0, -1)) : undefined;
  const [line] = (!lone?.isList && wordsByLine(lone)) || [];
  if (line) {
    // To such a program, a key with one line is a list of one.
    const key = steps.slice(0, -1);
    if (line.words.length > 1 || Number(index) > 1)
      throw refusal(
        view.paths.join(steps),
        "an index counts lines, and the key has only one; set the whole line",
      );
    return index === "0" ? setEdit(view, key, value, 0) : addEdit(view, key, [value], 0);
  }
  if (Array.isArray(value)) checkWordsAsLines(find(view, steps), value);
  const { names, path, lists } = targetOf(view, given);
  const made = entryOf(view, names, value);
  const entry: Entry = made.children ? { ...made, merge: "replace" } : made;
  const found = view.root.at(steps);
  let over: "nothing" | "value" | "map" = "nothing";
  if (found?.first) over = found.value ? "value" : "map";
  return { kind: "set", names, path, lists, entry, sectionLength, over };
}

/** Adds items to a list, to the repeats of a key, or to text that spells a list. */
function addEdit(view: View, given: string[], values: unknown[], sectionLength: number): Edit {
  const steps = view.paths.stepsIn(given);
  const found = view.root.at(steps) ?? findByRoute(view, steps);
  if (found?.section && values.length === 1) {
    return listEdit(view, found, occurrencesOf(view, found) ?? [found], values);
  }
  const origin = found?.origin;
  if (!found || !origin || found.raw === "" || found.raw === null) {
    const isText = view.rules?.lists === false && values.length === 1;
    return setEdit(view, given, isText ? values[0] : values, sectionLength);
  }
  if (found.isList) return listEdit(view, found, found.items ?? [], values);
  const { rules } = origin;
  const hasLists = rules ? rules.lists !== false : origin.kind !== "dotenv";
  const isOneItem = (rules && collects(rules, found.name)) || (hasLists && !/[,\n]/.test(String(found.raw)));
  return isOneItem ? listEdit(view, found, [found], values) : addTextEdit(view, found, origin, values);
}

function addTextEdit(view: View, found: Found, origin: Origin, values: unknown[]): Edit {
  const target = targetOf(view, found.names);
  const text = String(found.raw);
  const separator = separatorOf(text, origin);
  if (separator === undefined) {
    throw refusal(target.path, "it is not known how its program separates items; set the whole value");
  }
  const { settings } = view;
  const on = {
    variables: readsVariables(origin.expansion, settings),
    isShell: settings.parseEnv === "shell",
  };
  const items = values.map((value) => {
    if (hasText(value) && !toText(value).includes(separator.charAt(0))) return protect(toText(value), on);
    throw refusal(
      target.path,
      "its list is written as text, so an item is a single value without the separator",
    );
  });
  const raw = separator === ";" ? `${text}${items.join(";")};` : [text, ...items].join(separator);
  // The old items keep their placeholders.
  const entry = dataEntry(raw, { origin: { ...SET_DATA, expansion: origin.expansion } });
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
function listEdit(view: View, list: Found, kept: Found[], added: unknown[]): Edit {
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
  const depth = paths.stepsIn(names).length;
  checkDepth(depth, "set");
  const data = copyData(value, { origin: SET }, paths.separator, [path], depth);
  return dataEntry(data, { origin: isRecord(data) ? SET_DATA : SET });
}

/** Follows names through a view, and respells them in its case, which an edit keeps when it is laid over another. */
function targetOf({ paths, root }: View, given: string[]): Target {
  const steps = paths.stepsIn(given);
  const stops = root.along(steps);
  const isOnWay = (stop: Found): boolean =>
    stop.depth === steps.length || stop.header !== undefined || stop.isList;
  const known = stops.findLast((stop) => stop.first && isOnWay(stop))?.steps ?? [];
  const respelled = [...known, ...steps.slice(known.length)];
  const names = given.map((name) => paths.join(respelled.splice(0, paths.split(name).length)));
  const lists = stops.filter((stop) => stop.isList && Number(steps[stop.depth]) <= stop.length);
  return { names, path: paths.join(names), lists: lists.map((list) => list.path) };
}
