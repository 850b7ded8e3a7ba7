// An edit of a list counts its items as the whole configuration has them. Here it becomes an edit for one file.

import { quote, WriteError } from "@ini/base";
import { isSame } from "../store/comparing.js";
import { copyItem } from "../store/copies.js";
import type { Edit } from "../store/edits.js";
import type { Found } from "../store/found.js";
import { isWritable, SET } from "../store/origin.js";
import type { EditStep, Stack } from "../store/stack.js";
import { listOf } from "./lists.js";
import { hasOtherSources, leavesOf, resolved, restarted } from "./restart.js";
import type { Present, Target } from "./target.js";

/** Edits for one file, and the keys that need an empty line before them, to drop what lower files gave. */
export interface ListPlan {
  steps: EditStep[];
  resets: string[][];
  /** What to say once they are written. */
  warnings: string[];
}

/** The edits, where those of a list that other sources have a part in are replaced by one that writes this file's part. */
export function withInheritedLists(
  stack: Stack,
  target: Target,
  present: Present,
  given: EditStep[],
): ListPlan {
  const plan: ListPlan = { steps: given, resets: [], warnings: [] };
  const rules = present.layer.root?.origin.rules;
  const pathOf = ({ edit }: EditStep): string | undefined =>
    listOf(edit) ??
    (edit.kind === "set" && rules?.addsAcrossFiles?.test(edit.names.at(-1) ?? "") ? edit.path : undefined);
  const paths = new Set(given.flatMap((step) => pathOf(step) ?? []));
  if (paths.size === 0 || !hasOtherSources(stack, target.load)) return plan;

  const now = stack.view.own;
  const rank = target.load ? stack.loads.indexOf(target.load) : stack.loads.length;
  const [next, below] = [restarted(stack), restarted(stack, rank)];
  for (const path of paths) {
    const steps = now.paths.split(path);
    const [list, source, lower] = [now, next, below].map((view) => view.root.at(steps));
    if (!list?.value || !source?.value || list.section) continue;
    const items = list.items ?? [list];
    const write = (kept: Found[]): void => {
      const at = { names: list.names, path, lists: [] };
      const isRepeated = list.value?.isRepeated === true || !list.isList;
      const edit: Edit = { ...at, kind: "items", items: kept.map(copyItem), isRepeated, isOfSections: false };
      const own: Edit = kept.length > 0 || !isRepeated ? edit : { ...at, kind: "remove", only: "value" };
      plan.steps = [...plan.steps.filter((step) => pathOf(step) !== path), { edit: own, savedTo: new Set() }];
    };
    const refuse = (why: string): never => {
      throw new WriteError(`${target.name}: cannot change ${quote(path)} here: ${why}`);
    };
    const checkCopies = (copied: Found[]): void => {
      const isForeign = ({ origin }: Found): boolean =>
        origin?.name !== SET.name && !isIn(present, origin?.name) && isWritable(origin ?? SET);
      const secret = copied
        .flatMap(leavesOf)
        .find((leaf) => isForeign(leaf) && present.content.of(now).isSecretAt(leaf));
      if (secret) refuse(`writing the whole list would copy a secret of ${secret.origin?.name}`);
    };

    const isSetWhole = given.some(
      ({ edit }) =>
        edit.kind === "set" &&
        !listOf(edit) &&
        now.paths.stepsIn(edit.names).every((step, index) => step === steps[index]),
    );
    if (source.value.rank > rank && !isSetWhole)
      refuse(`its items come from ${source.origin?.name}, which is not below this file`);
    if (rules?.addsAcrossFiles?.test(list.name) && lower?.origin?.rules && lower.raw !== "") {
      // Its program adds this file's lines to those of the lower files.
      const inherited = [resolved(below, lower)].flat();
      const keepsAll = isSame([resolved(now, list)].flat().slice(0, inherited.length), inherited);
      const hasReset =
        rules.emptyResets &&
        source.value.rank === rank &&
        !source.items?.some(({ origin }) => !isIn(present, origin?.name));
      if (keepsAll && !hasReset) write(items.slice(inherited.length));
      else if (rules.emptyResets && list.raw !== "") {
        if (rules.neverResets?.test(list.name))
          refuse(`its program cannot take back what ${lower.origin.name} gives`);
        checkCopies(items);
        if (list.isList) write(items);
        plan.resets.push(list.names);
      } else if (!isSetWhole)
        write(items.filter(({ origin }) => origin?.name === SET.name || isIn(present, origin?.name)));
    } else if (source.value.rank < rank && list.isList && !isSetWhole && !present.content.at(steps)?.value) {
      if (!isWritable(source.value.entry.origin)) refuse(`its items come from ${source.origin?.name}`);
      checkCopies(items);
      write(items);
      if (stack.loads[source.value.rank]?.layer.files?.length) {
        plan.warnings.push(
          `${target.name}: ${quote(path)} is written whole, so later changes to it in ${source.origin?.name} will not show`,
        );
      }
    }
  }
  return plan;
}

/** Whether a source is the file itself, under the name of its load or that of the save. */
function isIn({ names }: Present, name: string | undefined): boolean {
  return name !== undefined && names.includes(name);
}
