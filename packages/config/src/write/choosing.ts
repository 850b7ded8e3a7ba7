// Decides which edits a save writes, and which of their values it leaves out.

import { quote, WriteError } from "@ini/parser/internal";
import { isSame } from "../store/comparing.js";
import type { EditOperation } from "../store/edit-log.js";
import { locationOf } from "../store/entry.js";
import type { Node } from "../store/node.js";
import { history } from "../store/node.js";
import { isFromEdit, isPersistable, SET } from "../store/origin.js";
import { find } from "../store/routes.js";
import type { Stack } from "../store/stack.js";
import { realPath } from "../system.js";
import type { Content, Swap } from "./content.js";
import { hasOtherSources, leavesOf, resolved, viewAfterRestart } from "./restart.js";
import type { TargetFile } from "./target.js";

/** An edit's `savedTo` set serves as its identity, because copies of the operation share that set. */
type EditId = EditOperation["savedTo"];

/** For each configuration, all the edits that existed at its last save, and those that the save chose to write. */
const lastSaves = new WeakMap<Stack, { all: Set<EditId>; chosen: Set<EditId> }>();

/** The edits to write to a file, except those saved to another loaded file. Call `remember` once they are written. */
export function editsFor(stack: Stack, target: TargetFile): { edits: EditOperation[]; remember(): void } {
  const all = stack.edits;
  const last = lastSaves.get(stack);
  const isRepeat = last && all.every(({ savedTo }) => last.all.has(savedTo));
  const belongsHere = ({ savedTo, isStaleAfter }: EditOperation): boolean =>
    !target.load?.loader ||
    !isStaleAfter ||
    isStaleAfter.has(target.load.loader) ||
    savedTo.has(target.real) ||
    Boolean(isRepeat && last.chosen.has(savedTo));
  const edits = all.filter((operation) => target.accepts(operation.edit) && belongsHere(operation));
  const idsOf = (operations: EditOperation[]): Set<EditId> =>
    new Set(operations.map(({ savedTo }) => savedTo));
  const remember = (): void => {
    // Edits that were saved earlier do not belong to this save, so repeating it for another file must not copy them.
    const chosen = edits.filter(({ savedTo }) => !last?.all.has(savedTo) || savedTo.size === 0);
    if (!isRepeat) lastSaves.set(stack, { all: idsOf(all), chosen: idsOf(chosen) });
    for (const { edit, savedTo } of all.filter(
      (operation) => target.accepts(operation.edit) && !belongsHere(operation),
    )) {
      const subject = edit.kind === "setData" ? "what setData gave" : `the edit of ${quote(edit.path)}`;
      stack.warnOnce(
        `${target.name}: ${subject} is left out, because it was saved to ${[...savedTo][0]}; set it again to have it in both`,
      );
    }
  };
  return { edits, remember };
}

/** Keeps the file's old value wherever a later load overrode the edit, or the edit only copies a variable or a secret. */
export function withOwnValues(stack: Stack, target: TargetFile, before: Content, after: Content): Content {
  const { operations } = stack;
  const hasLaterLoad =
    operations.findLastIndex((operation) => "layer" in operation) >
    operations.findIndex((operation) => "edit" in operation);
  if (!hasLaterLoad && !hasOtherSources(stack, target.load)) return after;
  const [current, afterRestart] = [stack.view.withoutInheritance, viewAfterRestart(stack)];
  const sources = after.of(afterRestart);
  const named = new Set(stack.edits.map(({ edit }) => edit.path));
  const isSet = (node: Node): boolean => isFromEdit(node.origin);
  const isFromTarget = (node: Node): boolean => afterRestart.loadOf(node) === target.load;
  const swaps: Swap[] = [];
  const leaveOut = (key: Node, other: Node, why: string): void => {
    swaps.push([key, before.at(key.segments)]);
    if (other.entry && named.has(key.path))
      stack.warnOnce(
        `${target.name}: the edit of ${quote(key.path)} is left out, because ${locationOf(other.entry)} ${why}`,
      );
  };

  for (const key of after
    .valuesBesides(before)
    .filter((each) => isSet(each) || (each.isList && leavesOf(each).some(isSet)))) {
    const [winner, supplied] = [find(current, key.segments), find(afterRestart, key.segments)];
    const isSameAs = (other: Node, ours: Node = key): boolean =>
      isSame(resolved(afterRestart, other), after.resolvedAt(ours));
    if (!supplied?.origin) continue;
    const { variable, name } = supplied.origin;
    if (variable && variable !== key.path && realPath(name) === target.real) {
      throw new WriteError(
        `${target.name}: cannot change ${quote(key.path)} here: the file sets it as the variable ${variable}; load the file in a Config of its own, and set that`,
      );
    }
    // A value inside an object that was set was probably copied, as in `set("db", { ...get("db"), port })`.
    const isSpread = !named.has(key.path) && key.origin?.kind === "data" && !isFromTarget(supplied);
    const isCopied =
      !isPersistable(supplied.origin) ||
      (isSpread && (sources.isSecretAt(supplied) || hasPlaceholder(sources, supplied)));
    if (hasLaterLoad && isSet(key) && winner?.hasValue && !isSet(winner))
      leaveOut(key, winner, "has overridden it");
    else if (isCopied && isSameAs(supplied)) leaveOut(key, supplied, "gives the same value");
    else if (key.isList && supplied.isList) {
      const leaves = leavesOf(supplied).filter(
        (leaf) => !isFromTarget(supplied) || !isPersistable(leaf.origin ?? SET),
      );
      const copies = leavesOf(key).filter(isSet);
      swaps.push(...leaves.flatMap((leaf) => swapInList(target, sources, leaf, copies, isSameAs)));
    }
  }
  return after.swapping(swaps);
}

/** Decides what to write for a list value that was copied from another source. Throws if that would copy a secret. */
function swapInList(
  target: TargetFile,
  sources: Content,
  leaf: Node,
  copies: Node[],
  isSameAs: (leaf: Node, copy: Node) => boolean,
): Swap[] {
  const isFromFile = isPersistable(leaf.origin ?? SET);
  if (isFromFile && !sources.isSecretAt(leaf) && !hasPlaceholder(sources, leaf)) return [];
  const matches = copies.filter(
    (each) => (each.isItem ? leaf.isItem : each.segment === leaf.segment) && isSameAs(leaf, each),
  );
  const copy = matches.find(({ path }) => path === leaf.path) ?? matches[0];
  if (!copy) return [];
  const written = [leaf, ...history(leaf)].find(({ entry }) => entry && isPersistable(entry.origin));
  const isOwn = written?.entry && target.load?.layer.files?.includes(written.entry.origin.name);
  const isSecret = written ? !isOwn && sources.isSecretAt(written) : copy.isItem && sources.isSecretAt(leaf);
  if (isSecret)
    throw new WriteError(
      `${target.name}: cannot write ${quote(copy.path)}: that would copy a secret of ${(written ?? leaf).origin?.name}`,
    );
  return written || !copy.isItem ? [[copy, written]] : [];
}

function hasPlaceholder(sources: Content, node: Node): boolean {
  return typeof node.raw === "string" && sources.resolvedAt(node) !== node.raw;
}

/** Whether a later load has brought back what an edit removed. */
export function isUndoneRemoval({ operations, view }: Stack, operation: EditOperation): boolean {
  const { edit } = operation;
  if (edit.kind !== "remove" || edit.only === "map" || edit.lists.length > 0) return false;
  if (
    !operations.slice((operations as readonly object[]).indexOf(operation)).some((later) => "layer" in later)
  )
    return false;
  const origin = view.withoutInheritance.root.at(view.paths.segmentsOfNames(edit.names))?.origin;
  return origin !== undefined && !isFromEdit(origin) && isPersistable(origin);
}
