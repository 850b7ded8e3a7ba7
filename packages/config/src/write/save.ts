import type { Formats } from "../formats/registry.js";
import { withRemoval } from "../store/applying.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import type { EditOperation } from "../store/edit-log.js";
import type { Layer, Loader } from "../store/layer.js";
import type { Stack } from "../store/stack.js";
import { checkUpdate, makeFolderFor, type NewContent, updateFile } from "./atomic.js";
import { editsFor, isUndoneRemoval, withOwnValues } from "./choosing.js";
import type { Content } from "./content.js";
import { withInheritedLists } from "./inherited.js";
import { listOf, mergeList } from "./lists.js";
import { noteSaved, warnOfUndone } from "./restart.js";
import { type FileEdits, routeEdits } from "./routing.js";
import { type FileOnDisk, TargetFile } from "./target.js";

/** For each loaded layer, by file, its content with our edits at the last save. It is the base for merging lists. */
const lastSaved = new WeakMap<Layer, Map<string, Content>>();

/** Applies the unsaved edits to a file as it is on disk. Without a file name, each edit goes to the file that has its key. */
export function save(stack: Stack, formats: Formats, name: string | undefined): void {
  const targetFor = (file: string): TargetFile => new TargetFile(stack, formats, file, "ini");
  if (name !== undefined) {
    const target = withFolder(targetFor, name);
    const { edits, remember } = editsFor(stack, target);
    const unsaved = edits.filter(({ savedTo }) => !savedTo.has(target.real));
    write(stack, target, { operations: edits, originals: new Set(edits) }, remember);
    warnOfUndone(stack, target, unsaved);
    return;
  }
  const editsByFile = routeEdits(stack);
  // If any file refuses its edits, none is written.
  for (const [file, fileEdits] of editsByFile.size > 1 ? editsByFile : []) {
    const target = targetFor(file);
    checkUpdate(file, target.rules, (bytes) => prepareWrite(stack, target, fileEdits, bytes).content);
  }
  const written = Array.from(editsByFile, ([file, fileEdits]) => {
    const target = withFolder(targetFor, file);
    write(stack, target, fileEdits);
    return { target, operations: fileEdits.operations };
  });
  // The configuration after a restart is known only once all the files are written.
  for (const { target, operations } of written) warnOfUndone(stack, target, operations);
}

/** Creates the folder of an optional file that was missing at load time, as on a tool's first `config set`. */
function withFolder(targetFor: (name: string) => TargetFile, name: string): TargetFile {
  const target = targetFor(name);
  const isMissing = target.load && !target.load.layer.root;
  return isMissing && makeFolderFor(name) ? targetFor(name) : target;
}

function write(stack: Stack, target: TargetFile, fileEdits: FileEdits, onWritten?: () => void): void {
  let finish = (): void => {};
  updateFile(target.name, target.rules, (bytes) => {
    const result = prepareWrite(stack, target, fileEdits, bytes);
    finish = result.finish;
    return result.content;
  });
  onWritten?.();
  finish();
}

/** Computes a file's new content. Call `finish` once it is written, to record the save. */
function prepareWrite(
  stack: Stack,
  target: TargetFile,
  fileEdits: FileEdits,
  bytes: Uint8Array | undefined,
): { content: NewContent; finish(): void } {
  let onDisk = target.read(bytes);
  // Applying an edit twice would undo what another process has saved since.
  const isUnsaved = (operation: EditOperation): boolean => !bytes || !operation.savedTo.has(target.real);
  const unsaved = fileEdits.operations.filter(
    (operation) => isUnsaved(operation) && !isUndoneRemoval(stack, operation),
  );
  const lists = withInheritedLists(stack, target, onDisk, unsaved);
  const replaced = lists.operations.filter((operation) => !unsaved.includes(operation));
  const { operations, merged, remember } = withMergedLists(
    stack,
    target,
    onDisk,
    lists.operations.filter((operation) => unsaved.includes(operation)),
  );
  const after = withOwnValues(
    stack,
    target,
    onDisk.content,
    withOwnSecrets(target, onDisk, [...operations, ...replaced]),
  );
  for (const names of lists.resets) onDisk = target.withReset(onDisk, names);
  const { text, content, layer } = target.edit(onDisk, after);
  const finish = (): void => {
    const done = [...fileEdits.originals].filter(isUnsaved);
    remember();
    markSaved(target, done, content, merged);
    if (target.load) noteSaved(target.load, layer);
    for (const message of lists.warnings) stack.warnOnce(message);
  };
  return {
    content: { bytes: onDisk.encoded.encode(text), holdsSecret: !bytes && after.holdsSecret() },
    finish,
  };
}

/** Records that edits are saved in a file. Each becomes stale once a reload finds another value there. */
export function markSaved(
  target: TargetFile,
  operations: EditOperation[],
  written: Content,
  merged = new Set<string>(),
): void {
  const loader = target.load?.loader;
  const savedAt = process.hrtime.bigint();
  const contents = new WeakMap<Layer, Content>();
  const valueIn = (content: Content, path: string): ConfigValue | undefined => {
    const node = content.at(path === "" ? [] : content.view.paths.split(path));
    return node && content.valueAt(node);
  };
  for (const operation of operations) {
    operation.savedTo.add(target.real);
    if (!loader) continue;
    const path = listOf(operation.edit) ?? operation.edit.path;
    const saved = valueIn(written, path);
    operation.isStaleAfter ??= new Map<Loader, (layer: Layer) => boolean>();
    operation.isStaleAfter.set(loader, (layer) => {
      // A reload that read the file before the save cannot make the edit stale.
      if ((layer.readAt ?? 0n) < savedAt) return false;
      const content = contents.get(layer) ?? target.contentOf([{ layer }]);
      contents.set(layer, content);
      const value = valueIn(content, path);
      return merged.has(path) || !isSame(value, saved);
    });
  }
}

/** The edits to apply, where those of a list that another writer has changed too are merged with theirs. */
function withMergedLists(
  stack: Stack,
  target: TargetFile,
  onDisk: FileOnDisk,
  unsaved: EditOperation[],
): { operations: EditOperation[]; merged: Set<string>; remember(): void } {
  const merged = new Set<string>();
  const loaded = target.load?.layer;
  const lists = new Set(unsaved.flatMap(({ edit }) => listOf(edit) ?? []));
  const saves = (loaded && lastSaved.get(loaded)) ?? new Map<string, Content>();
  if (!loaded || (lists.size === 0 && !saves.has(target.real)))
    return { operations: unsaved, merged, remember: () => {} };

  const base =
    saves.get(target.real) ??
    target.contentOf([{ layer: loaded }, ...stack.edits.filter((operation) => !unsaved.includes(operation))]);
  const ours = target.contentOf([{ layer: loaded }, ...stack.edits]);
  let operations = unsaved;
  for (const path of lists) {
    const isReplaced = unsaved.some(
      ({ edit }) =>
        !listOf(edit) &&
        `${path}${ours.view.paths.separator}`.startsWith(edit.path + ours.view.paths.separator),
    );
    const edit = isReplaced ? undefined : mergeList(path, { base, ours, theirs: onDisk.content });
    if (!edit) continue;
    merged.add(path);
    operations = [
      ...operations.filter((operation) => listOf(operation.edit) !== path),
      { edit, savedTo: new Set() },
    ];
  }
  return { operations, merged, remember: () => lastSaved.set(loaded, saves.set(target.real, ours)) };
}

/** Applies the edits to the file, but keeps its old value for any secret that was already saved to another file. */
function withOwnSecrets(target: TargetFile, onDisk: FileOnDisk, operations: EditOperation[]): Content {
  const before = onDisk.content;
  const all = target.contentOf([{ layer: onDisk.layer }, ...operations]);
  const elsewhere = operations.filter(({ savedTo }) => savedTo.size > 0 && !savedTo.has(target.real));
  if (elsewhere.length === 0) return all;
  const own = target.contentOf([
    { layer: onDisk.layer },
    ...operations.filter((operation) => !elsewhere.includes(operation)),
  ]);
  const secrets = all.values().filter((node) => {
    const kept = own.at(node.segments);
    return all.isSecretAt(node) && !(kept && isSame(own.valueAt(kept), all.valueAt(node)));
  });
  let { view } = all.swapping(secrets.map((node) => [node, before.at(node.segments)]));
  for (const secret of secrets) {
    for (let map = secret.container; map?.container && !before.at(map.segments); map = map.container) {
      if (!view.withoutInheritance.root.at(map.segments)?.hasChildren)
        view = withRemoval(view, map, "removeMap");
    }
  }
  return all.of(view);
}
