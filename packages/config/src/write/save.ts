import type { Formats } from "../formats/registry.js";
import { isSameValue } from "../formats/scalars.js";
import type { ConfigValue } from "../layer/data.js";
import type { Layer } from "../layer/layer.js";
import type { Loader } from "../store/loader.js";
import type { EditStep, Stack } from "../store/stack.js";
import { updateFile } from "./atomic.js";
import type { Content } from "./content.js";
import { listOf, mergeList } from "./lists.js";
import { type Present, Target } from "./target.js";

/** For each layer that a file was loaded as, what our edits had made of it at the last save. */
const lastSaved = new WeakMap<Layer, Map<string, Content>>();

/** Applies the edits that this file has not had yet to it, as it now is on disk. */
export function save(stack: Stack, formats: Formats, name: string): void {
  const target = new Target(stack, formats, name, "ini");
  let finish = (): void => {};
  updateFile(name, target.rules, (bytes) => {
    const present = target.read(bytes);
    // Applying an edit twice would undo what another process has saved since.
    const unsaved = stack.edits.filter((step) => !bytes || !step.savedTo.has(target.real));
    const { steps, merged, remember } = withMergedLists(stack, target, present, unsaved);
    const wanted = target.contentOf([{ layer: present.layer }, ...steps]);
    keepSecretsOut(wanted, present.content, steps, target.real);
    const { text, content } = target.edit(present, wanted);
    finish = () => {
      remember();
      markSaved(target, unsaved, content, merged);
    };
    return { bytes: present.encoded.encode(text), holdsSecret: !bytes && wanted.holdsSecret() };
  });
  finish();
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
    const node = path === "" ? content.tree.root : content.listing.find(content.tree.paths.split(path));
    return node && content.valueAt(node);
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
      return merged.has(path) || (value !== saved && !isSameValue(value, saved));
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
        `${path}${ours.tree.paths.separator}`.startsWith(edit.path + ours.tree.paths.separator),
    );
    const edit = isReplaced ? undefined : mergeList(path, { base, ours, theirs: present.content });
    if (!edit) continue;
    merged.add(path);
    steps = [...steps.filter((step) => listOf(step.edit) !== path), { edit, savedTo: new Set() }];
  }
  return { steps, merged, remember: () => lastSaved.set(loaded, saves.set(target.real, ours)) };
}

/** Takes out the secrets of edits that another file has already, leaving what this one had for their keys. */
function keepSecretsOut(wanted: Content, had: Content, steps: EditStep[], real: string): void {
  const { tree } = wanted;
  // Each edit is one layer, and they come last.
  const firstLayer = tree.layer - steps.length + 1;
  const isElsewhere = (step: EditStep | undefined): boolean =>
    !!step?.savedTo.size && !step.savedTo.has(real);
  if (!steps.some(isElsewhere)) return;
  for (const node of wanted.listing.values()) {
    const step = steps[(node.value?.layer ?? 0) - firstLayer];
    if (!isElsewhere(step) || !wanted.isSecretAt(node)) continue;
    const old = had.counterpartOf(node)?.value;
    if (old) node.value = old;
    else tree.removeValue(node);
    for (
      let map = node.parent;
      map?.parent && !map.value && !map.children?.size && !had.counterpartOf(map);
      map = map.parent
    ) {
      map.parent.remove(map, tree.paths);
    }
  }
}
