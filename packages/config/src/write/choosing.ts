// Which edits a save writes, and which of their values.

import { quote, WriteError } from "@ini/base";
import { isSame } from "../store/comparing.js";
import { placeOf } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { isWritable, SET } from "../store/origin.js";
import { find } from "../store/routes.js";
import type { EditStep, Stack } from "../store/stack.js";
import { realPath } from "../system.js";
import type { Content, Swap } from "./content.js";
import { hasOtherSources, leavesOf, resolved, restarted } from "./restart.js";
import type { Target } from "./target.js";

/** An edit is known by its `savedTo`, which outlives the copies that are made of its step. */
type Mark = EditStep["savedTo"];

/** For each configuration, the edits that there were at its last save, and those that the save was for. */
const lastSaves = new WeakMap<Stack, { all: Set<Mark>; chosen: Set<Mark> }>();

/** The edits for a file, less those that belong to another loaded file. `remember` is for when they are written. */
export function editsFor(stack: Stack, target: Target): { edits: EditStep[]; remember(): void } {
  const all = stack.edits;
  const last = lastSaves.get(stack);
  const isRepeat = last && all.every(({ savedTo }) => last.all.has(savedTo));
  const isOurs = ({ savedTo, givesWay }: EditStep): boolean =>
    !target.load || !givesWay || savedTo.has(target.real) || Boolean(isRepeat && last.chosen.has(savedTo));
  const edits = all.filter(isOurs);
  const marksOf = (steps: EditStep[]): Set<Mark> => new Set(steps.map(({ savedTo }) => savedTo));
  const remember = (): void => {
    // What this file had before is not a part of this save, and so of none that repeats it.
    const chosen = edits.filter(({ savedTo }) => !last?.all.has(savedTo) || savedTo.size === 0);
    if (!isRepeat) lastSaves.set(stack, { all: marksOf(all), chosen: marksOf(chosen) });
    for (const { edit, savedTo } of all.filter((step) => !isOurs(step))) {
      const subject = edit.kind === "fill" ? "what setData gave" : `the edit of ${quote(edit.path)}`;
      stack.warnOnce(
        `${target.name}: ${subject} is left out, because it was saved to ${[...savedTo][0]}; set it again to have it in both`,
      );
    }
  };
  return { edits, remember };
}

/** The content less the values that a later load overrode, or that only repeat a variable or a secret. For those, the file keeps what it had. */
export function withOwnValues(stack: Stack, target: Target, had: Content, wanted: Content): Content {
  const { steps, loads } = stack;
  const hasLaterLoad =
    steps.findLastIndex((step) => "layer" in step) > steps.findIndex((step) => "edit" in step);
  if (!hasLaterLoad && !hasOtherSources(stack, target.load)) return wanted;
  const [now, next] = [stack.view.own, restarted(stack)];
  const named = new Set(stack.edits.map(({ edit }) => edit.path));
  const isSet = (found: Found): boolean => found.origin?.name === SET.name;
  const isOfTarget = ({ value }: Found): boolean => loads[value?.rank ?? -1] === target.load;
  const swaps: Swap[] = [];
  const leaveOut = (key: Found, other: Found, why: string): void => {
    swaps.push([key, had.at(key.steps)]);
    if (other.entry && named.has(key.path))
      stack.warnOnce(
        `${target.name}: the edit of ${quote(key.path)} is left out, because ${placeOf(other.entry)} ${why}`,
      );
  };

  for (const key of wanted.values().filter((each) => leavesOf(each).some(isSet) || isSet(each))) {
    const [live, supplied] = [find(now, key.steps), find(next, key.steps)];
    const isSameAs = (other: Found, ours: Found = key): boolean =>
      isSame(resolved(next, other), wanted.resolvedAt(ours));
    if (!supplied?.origin) continue;
    const { variable, name } = supplied.origin;
    if (variable && variable !== key.path && realPath(name) === target.real) {
      throw new WriteError(
        `${target.name}: cannot change ${quote(key.path)} here: the file sets it as the variable ${variable}; load the file in a Config of its own, and set that`,
      );
    }
    const isSecret = (leaf: Found): boolean => wanted.of(next).isSecretAt(leaf);
    const isBorrowed =
      !isWritable(supplied.origin) ||
      (!named.has(key.path) && !isOfTarget(supplied) && key.origin?.kind === "data" && isSecret(supplied));
    if (hasLaterLoad && isSet(key) && live?.value && !isSet(live)) leaveOut(key, live, "has overridden it");
    else if (isBorrowed && isSameAs(supplied)) leaveOut(key, supplied, "gives the same value");
    else if (key.isList && supplied.isList) {
      for (const leaf of leavesOf(supplied).filter(({ origin }) => origin && !isWritable(origin))) {
        for (const copy of leavesOf(key).filter((each) => isSet(each) && isSameAs(leaf, each))) {
          if (copy.path === leaf.path && isWritable(supplied.origin) && !copy.isItem)
            leaveOut(copy, leaf, "gives the same value");
          else if (isSecret(leaf))
            throw new WriteError(
              `${target.name}: cannot write ${quote(key.path)}: that would copy the secret of ${leaf.origin?.name}`,
            );
        }
      }
    }
  }
  return wanted.swapping(swaps);
}

/** Whether a later load has brought back what an edit removed. */
export function isUndoneRemoval(stack: Stack, { edit }: EditStep): boolean {
  const found =
    edit.kind === "remove" &&
    edit.lists.length === 0 &&
    stack.view.own.root.at(stack.view.paths.stepsIn(edit.names));
  return Boolean(
    found &&
      edit.only !== "map" &&
      found.origin &&
      found.origin.name !== SET.name &&
      isWritable(found.origin),
  );
}
