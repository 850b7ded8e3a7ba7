import type { Formats } from "../formats/registry.js";
import { withRemoval } from "../store/applying.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import type { Layer } from "../store/layer.js";
import type { Loader } from "../store/loader.js";
import type { EditStep, Stack } from "../store/stack.js";
import { checkUpdate, makeFolderFor, type NewContent, updateFile } from "./atomic.js";
import { editsFor, isUndoneRemoval, withOwnValues } from "./choosing.js";
import type { Content } from "./content.js";
import { withInheritedLists } from "./inherited.js";
import { listOf, mergeList } from "./lists.js";
import { noteSaved, warnOfUndone } from "./restart.js";
import { type Delivery, routed } from "./routing.js";
import { type Present, Target } from "./target.js";

/** For each layer that a file was loaded as, what our edits had made of it at the last save. */
const lastSaved = new WeakMap<Layer, Map<string, Content>>();

/** Applies the edits that a file has not had yet to it, as it now is on disk. Without a file, each goes to its own. */
export function save(stack: Stack, formats: Formats, name: string | undefined): void {
  const targetFor = (file: string): Target => new Target(stack, formats, file, "ini");
  if (name !== undefined) {
    const target = withFolder(targetFor, name);
    const { edits, remember } = editsFor(stack, target);
    const fresh = edits.filter(({ savedTo }) => !savedTo.has(target.real));
    write(stack, target, { steps: edits, standsFor: new Set(edits) }, remember);
    warnOfUndone(stack, target, fresh);
    return;
  }
  const deliveries = routed(stack);
  // If any file refuses its edits, none is written.
  for (const [file, delivery] of deliveries.size > 1 ? deliveries : []) {
    const target = targetFor(file);
    checkUpdate(file, target.rules, (bytes) => edited(stack, target, delivery, bytes).content);
  }
  const written = Array.from(deliveries, ([file, delivery]) => {
    const target = withFolder(targetFor, file);
    write(stack, target, delivery);
    return { target, steps: delivery.steps };
  });
  // What the next start reads is known only once all are written.
  for (const { target, steps } of written) warnOfUndone(stack, target, steps);
}

/** A file that was looked for may not have its folder yet, as at a tool's first `config set`. */
function withFolder(targetFor: (name: string) => Target, name: string): Target {
  const target = targetFor(name);
  const isMissing = target.load && !target.load.layer.root;
  return isMissing && makeFolderFor(name) ? targetFor(name) : target;
}

function write(stack: Stack, target: Target, delivery: Delivery, onWritten?: () => void): void {
  let finish = (): void => {};
  updateFile(target.name, target.rules, (bytes) => {
    const result = edited(stack, target, delivery, bytes);
    finish = result.finish;
    return result.content;
  });
  onWritten?.();
  finish();
}

/** What a file is to hold, and what to note once it does. */
function edited(
  stack: Stack,
  target: Target,
  delivery: Delivery,
  bytes: Uint8Array | undefined,
): { content: NewContent; finish(): void } {
  let present = target.read(bytes);
  // Applying an edit twice would undo what another process has saved since.
  const isUnsaved = (step: EditStep): boolean => !bytes || !step.savedTo.has(target.real);
  const unsaved = delivery.steps.filter((step) => isUnsaved(step) && !isUndoneRemoval(stack, step));
  const lists = withInheritedLists(stack, target, present, unsaved);
  const replaced = lists.steps.filter((step) => !unsaved.includes(step));
  const { steps, merged, remember } = withMergedLists(
    stack,
    target,
    present,
    lists.steps.filter((step) => unsaved.includes(step)),
  );
  const wanted = withOwnValues(
    stack,
    target,
    present.content,
    withOwnSecrets(target, present, [...steps, ...replaced]),
  );
  for (const names of lists.resets) present = target.withReset(present, names);
  const { text, content, layer } = target.edit(present, wanted);
  const finish = (): void => {
    const done = [...delivery.standsFor].filter(isUnsaved);
    remember();
    markSaved(target, done, content, merged);
    if (target.load) noteSaved(target.load, layer);
    for (const message of lists.warnings) stack.warnOnce(message);
  };
  return {
    content: { bytes: present.encoded.encode(text), holdsSecret: !bytes && wanted.holdsSecret() },
    finish,
  };
}

/** Notes that edits are in a file. Each gives way once the file's own value is no longer what was written. */
export function markSaved(
  target: Target,
  steps: EditStep[],
  written: Content,
  merged = new Set<string>(),
): void {
  const loader = target.load?.loader;
  const savedAt = process.hrtime.bigint();
  const contents = new WeakMap<Layer, Content>();
  const valueIn = (content: Content, path: string): ConfigValue | undefined => {
    const found = content.at(path === "" ? [] : content.view.paths.split(path));
    return found && content.valueAt(found);
  };
  for (const step of steps) {
    step.savedTo.add(target.real);
    if (!loader) continue;
    const path = listOf(step.edit) ?? step.edit.path;
    const saved = valueIn(written, path);
    step.givesWay ??= new Map<Loader, (layer: Layer) => boolean>();
    step.givesWay.set(loader, (layer) => {
      // A reload that read the file before the save knows nothing of it.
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
  target: Target,
  present: Present,
  unsaved: EditStep[],
): { steps: EditStep[]; merged: Set<string>; remember(): void } {
  const merged = new Set<string>();
  const loaded = target.load?.layer;
  const lists = new Set(unsaved.flatMap(({ edit }) => listOf(edit) ?? []));
  const saves = (loaded && lastSaved.get(loaded)) ?? new Map<string, Content>();
  if (!loaded || (lists.size === 0 && !saves.has(target.real)))
    return { steps: unsaved, merged, remember: () => {} };

  const base =
    saves.get(target.real) ??
    target.contentOf([{ layer: loaded }, ...stack.edits.filter((step) => !unsaved.includes(step))]);
  const ours = target.contentOf([{ layer: loaded }, ...stack.edits]);
  let steps = unsaved;
  for (const path of lists) {
    const isReplaced = unsaved.some(
      ({ edit }) =>
        !listOf(edit) &&
        `${path}${ours.view.paths.separator}`.startsWith(edit.path + ours.view.paths.separator),
    );
    const edit = isReplaced ? undefined : mergeList(path, { base, ours, theirs: present.content });
    if (!edit) continue;
    merged.add(path);
    steps = [...steps.filter((step) => listOf(step.edit) !== path), { edit, savedTo: new Set() }];
  }
  return { steps, merged, remember: () => lastSaved.set(loaded, saves.set(target.real, ours)) };
}

/** The file with the edits, less the secrets that another file has already. For their keys it keeps what it had. */
function withOwnSecrets(target: Target, present: Present, steps: EditStep[]): Content {
  const had = present.content;
  const all = target.contentOf([{ layer: present.layer }, ...steps]);
  const elsewhere = steps.filter(({ savedTo }) => savedTo.size > 0 && !savedTo.has(target.real));
  if (elsewhere.length === 0) return all;
  const own = target.contentOf([
    { layer: present.layer },
    ...steps.filter((step) => !elsewhere.includes(step)),
  ]);
  const secrets = all.values().filter((found) => {
    const kept = own.at(found.steps);
    return all.isSecretAt(found) && !(kept && isSame(own.valueAt(kept), all.valueAt(found)));
  });
  let { view } = all.swapping(secrets.map((found) => [found, had.at(found.steps)]));
  for (const secret of secrets) {
    for (let map = secret.parent; map?.parent && !had.at(map.steps); map = map.parent) {
      if (!view.own.root.at(map.steps)?.hasChildren) view = withRemoval(view, map, "removeMap");
    }
  }
  return all.of(view);
}
