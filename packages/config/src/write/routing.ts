// Decides which file each edit goes to when `save()` is called without a path.

import { quote, WriteError } from "@ini/parser/internal";
import { isSame } from "../store/comparing.js";
import { copyValue } from "../store/copies.js";
import type { EditOperation } from "../store/edit-log.js";
import type { Edit } from "../store/edits.js";
import { locationOf } from "../store/entry.js";
import type { Load } from "../store/layer.js";
import { valuesIn } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { isPersistable } from "../store/origin.js";
import { find } from "../store/routes.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { listOf } from "./lists.js";
import { resolved, viewAfterRestart } from "./restart.js";

/** The edits to apply to one file, and the configuration's original edits that they were derived from. */
export interface FileEdits {
  operations: EditOperation[];
  originals: Set<EditOperation>;
}

/** Groups the unsaved edits by file. Each goes to the file that supplies its key's value. */
export function routeEdits(stack: Stack): Map<string, FileEdits> {
  const [current, afterRestart] = [stack.view.withoutInheritance, viewAfterRestart(stack)];
  const editsByFile = new Map<string, FileEdits>();
  const send = (file: string, operation: EditOperation, edit: Edit = operation.edit): void => {
    const fileEdits = editsByFile.get(file) ?? { operations: [], originals: new Set() };
    fileEdits.operations.push(edit === operation.edit ? operation : { edit, savedTo: new Set() });
    editsByFile.set(file, fileEdits);
    fileEdits.originals.add(operation);
  };
  const fileFor = (segments: string[]): string => findTargetFile(stack, afterRestart, segments);

  for (const operation of pendingEdits(stack)) {
    const { edit } = operation;
    const segments = edit.kind === "setData" ? [] : current.paths.split(listOf(edit) ?? edit.path);
    const old = edit.kind === "setData" ? undefined : find(afterRestart, segments);
    if (!old || old.hasValue) {
      if (old || edit.kind !== "remove")
        send(findFileOfSection(stack, old, edit) ?? fileFor(segments), operation);
      continue;
    }
    // A map's keys may come from several sources, so only the keys that change decide where the edit goes.
    const keys = new Map(
      [old, find(current, segments)]
        .flatMap((map) => (map ? valuesIn(map) : []))
        .map((key) => [key.path, key]),
    );
    const changed = [...keys.values()].filter(
      ({ segments }) =>
        !isSame(
          resolved(afterRestart, find(afterRestart, segments)),
          resolved(current, find(current, segments)),
        ),
    );
    const files = changed.map((key) => fileFor(key.segments));
    const appliesAsOne =
      edit.kind === "remove" ||
      (!edit.lists.length && edit.kind === "items") ||
      (edit.kind === "set" && !edit.entry.children);
    if (appliesAsOne)
      for (const file of new Set(files.length > 0 ? files : [fileFor(segments)])) send(file, operation);
    else
      for (const [index, key] of changed.entries())
        send(files[index] as string, operation, editOf(key, find(current, key.segments)));
  }
  return editsByFile;
}

/** The edits that no loaded file has yet, except those superseded by a later edit of the same key or of a map around it. */
function pendingEdits({ edits, view: { paths } }: Stack): EditOperation[] {
  const [keys, maps] = [new Set<string>(), new Set<string>()];
  const pending = edits.toReversed().filter(({ edit, isStaleAfter }) => {
    const segments = paths.segmentsOfNames(edit.names);
    const isSuperseded =
      keys.has(edit.path) || segments.some((_, depth) => maps.has(paths.join(segments.slice(0, depth))));
    if (edit.kind === "setData") return !isStaleAfter;
    if (!edit.revertedPaths && !listOf(edit)) {
      const isOfMap =
        edit.kind === "remove" ? edit.only !== "value" : edit.kind === "set" && edit.entry.children;
      keys.add(edit.path);
      if (isOfMap) maps.add(edit.path);
    }
    return !isStaleAfter && !isSuperseded;
  });
  return pending.reverse();
}

/** The file that supplies a key's value. A new key goes to the last file that has its section, or else to the last file. */
function findTargetFile(stack: Stack, afterRestart: View, segments: string[]): string {
  const { loads } = stack;
  const path = afterRestart.paths.join(segments);
  const node = segments.length > 0 ? find(afterRestart, segments) : undefined;
  const load = node && afterRestart.loadOf(node);
  const position = node?.hasValue ? stack.positionOf(load) : 0;
  if (node?.origin && node.entry) {
    const file = isPersistable(node.origin) && fileOf(load, node.origin.name);
    if (file) return file;
    // A file may override defaults from the code. Any other source that is not a file would undo the edit.
    const isRemote = load?.loader?.polled || load?.loader?.watch;
    const isBelowFile = position < loads.findLastIndex(({ loader }) => loader?.location);
    if (!isPersistable(node.origin) || isRemote || !isBelowFile) {
      throw new WriteError(
        `cannot save ${quote(path)}: its value comes from ${locationOf(node.entry)}; change it there, or name a file to save to`,
      );
    }
  }
  const maps = afterRestart.root.along(segments.slice(0, -1)).slice(1).reverse();
  const owners = maps
    .flatMap((map) => afterRestart.contributorsTo(map))
    .filter((each) => stack.positionOf(each.load) >= position);
  const files = loads.filter(({ loader }) => loader?.location && !loader.location.extensions);
  const last = files.findLast(({ layer }) => layer.root) ?? files.at(-1);
  const file =
    owners.flatMap((each) => fileOf(each.load, each.source) || [])[0] ?? last?.loader?.location?.path;
  if (!file)
    throw new WriteError(
      `cannot save ${quote(path)}: no file is loaded that it could go to; name a file to save to`,
    );
  return file;
}

/** For an edit inside a repeated section, finds the file that has that occurrence of the section. */
function findFileOfSection({ loads }: Stack, list: Node | undefined, { names }: Edit): string | undefined {
  const index = list?.section && list.paths.segmentsOfNames(names)[list.depth];
  const source = index && list.child(index)?.entry?.origin.name;
  return source
    ? fileOf(
        loads.findLast(({ layer }) => layer.files?.includes(source)),
        source,
      )
    : undefined;
}

/** The file that a load read. If it read a folder, that is the file that `source` names. */
function fileOf(load: Load | undefined, source: string): string | undefined {
  const location = load?.loader?.location;
  return location && (location.extensions ? source : location.path);
}

/** Creates an edit that gives one key its current value. */
function editOf({ names, path }: Node, current: Node | undefined): Edit {
  const at = { names, path, lists: [] };
  if (!current?.hasValue) return { ...at, kind: "remove", only: "value" };
  return { ...at, kind: "set", entry: copyValue(current), sectionLength: 0, over: "value" };
}
