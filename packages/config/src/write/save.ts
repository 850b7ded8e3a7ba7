import type { Formats } from "../formats/registry.js";
import { withRemoval } from "../store/applying.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import type { Layer } from "../store/layer.js";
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
    const wanted = withOwnSecrets(target, present, steps);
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
