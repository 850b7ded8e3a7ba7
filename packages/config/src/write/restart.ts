// Predicts the configuration after a restart: the loads without the edits, and each file as it was last saved.

import { quote } from "@ini/parser/internal";
import { Reader } from "../read/reader.js";
import { readOr } from "../read/secrecy.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import type { EditOperation } from "../store/edit-log.js";
import { locationOf } from "../store/entry.js";
import type { Layer, Load } from "../store/layer.js";
import { valuesAt } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { find } from "../store/routes.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { listOf } from "./lists.js";
import type { TargetFile } from "./target.js";

const saved = new WeakMap<Load, Layer>();

/** Records the content of a loaded file after a save. */
export function noteSaved(load: Load, layer: Layer): void {
  // A folder's layer has other files too.
  if (!load.loader?.location?.extensions) saved.set(load, layer);
}

/** The view that the next start would have: of all the loads, or only of the first `count`. */
export function viewAfterRestart(stack: Stack, count?: number): View {
  return stack.viewOfLoads((load) => saved.get(load) ?? load.layer, count).withoutInheritance;
}

/** Whether any declaration, or any load other than this one, can set a key. */
export function hasOtherSources(stack: Stack, load: Load | undefined): boolean {
  return stack.view.declarations.keys.length > 0 || stack.loads.some((each) => each !== load);
}

/** A key's value after interpolation, or `undefined` if interpolation fails. */
export function resolved(view: View, node: Node | undefined): ConfigValue | undefined {
  return node?.hasValue && readOr(() => new Reader(view).read(node), undefined);
}

/** The keys that hold values at a path or below it, and the values inside their lists. */
export function leavesOf(node: Node): Node[] {
  return valuesAt(node).flatMap((key) => key.items?.flatMap(leavesOf) ?? [key]);
}

/** Warns of each edit that another source will undo at the next start. */
export function warnOfUndone(stack: Stack, { name, load }: TargetFile, operations: EditOperation[]): void {
  if (!load || !saved.has(load) || !hasOtherSources(stack, load)) return;
  const [current, afterRestart] = [stack.view.withoutInheritance, viewAfterRestart(stack)];
  for (const { edit } of operations) {
    const top =
      edit.kind === "setData"
        ? undefined
        : find(afterRestart, current.paths.split(listOf(edit) ?? edit.path));
    // Removing a key also removes its reset line, which may have cleared related keys too.
    const resetGroup =
      afterRestart.rules?.resetTogether?.find((each) => each.includes(edit.names.at(-1) ?? "")) ?? [];
    const others = resetGroup.flatMap((name) => find(afterRestart, [...edit.names.slice(0, -1), name]) ?? []);
    for (const key of [...(top ? valuesAt(top) : []), ...others]) {
      const foreign =
        afterRestart.loadOf(key) === load
          ? key.items?.find(({ origin }) => origin?.name !== key.origin?.name && origin)
          : key;
      if (
        !foreign?.entry ||
        isSame([resolved(afterRestart, key)].flat(), [resolved(current, find(current, key.segments))].flat())
      )
        continue;
      stack.warnOnce(
        `${name}: the edit of ${quote(key.path)} will not hold at the next start, because ${locationOf(foreign.entry)} sets it`,
      );
      break;
    }
  }
}
