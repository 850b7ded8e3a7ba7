// A list edit uses the indexes of the merged configuration. This module translates it into an edit of one file.

import { quote, WriteError } from "@ini/parser/internal";
import { Reader } from "../read/reader.js";
import { isSame } from "../store/comparing.js";
import { copyItem } from "../store/copies.js";
import type { EditOperation } from "../store/edit-log.js";
import type { Edit } from "../store/edits.js";
import type { Node } from "../store/node.js";
import { isFromEdit, isPersistable, SET } from "../store/origin.js";
import { copyOccurrence, occurrencesOf } from "../store/repeated-sections.js";
import { matchesKey, type Rules } from "../store/rules.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { listOf } from "./lists.js";
import { hasOtherSources, leavesOf, resolved, viewAfterRestart } from "./restart.js";
import type { FileOnDisk, TargetFile } from "./target.js";

/** The edits for one file, and the keys that first need a reset such as `ExecStart=`, to drop the items of lower files. */
export interface ListPlan {
  operations: EditOperation[];
  resets: string[][];
  /** The warnings to give once the edits are written. */
  warnings: string[];
}

/** Replaces the edits of each list that other sources contribute to with one edit that writes this file's part. */
export function withInheritedLists(
  stack: Stack,
  target: TargetFile,
  onDisk: FileOnDisk,
  given: EditOperation[],
): ListPlan {
  const rules = onDisk.layer.root?.origin.rules;
  const paths = new Set(given.flatMap(({ edit }) => listAt(edit, rules) ?? []));
  if (paths.size === 0 || !hasOtherSources(stack, target.load))
    return { operations: given, resets: [], warnings: [] };
  const planner = new ListPlanner(stack, target, onDisk, given);
  for (const path of paths) planner.plan(path);
  return planner;
}

/** The path of the list that an edit changes. If the program adds items across files, a single section or line is a list too. */
function listAt(edit: Edit, rules: Rules | undefined): string | undefined {
  const [section = "", key = ""] = [edit.names.at(-2), edit.names.at(-1)];
  if (addsSections(rules, edit.names[0])) return edit.names[0];
  return (
    listOf(edit) ??
    (edit.kind === "set" && matchesKey(rules?.addsAcrossFiles, { section, key }) ? edit.path : undefined)
  );
}

function addsSections(rules: Rules | undefined, name = ""): boolean {
  return Boolean(rules?.addsAcrossFiles && rules.listSections?.test(name));
}

class ListPlanner implements ListPlan {
  operations: EditOperation[];
  readonly resets: string[][] = [];
  readonly warnings: string[] = [];
  readonly #stack: Stack;
  readonly #target: TargetFile;
  readonly #onDisk: FileOnDisk;
  readonly #given: EditOperation[];
  readonly #rules: Rules | undefined;
  /** The file's position among the loads. `#below` is the view of the loads before that position. */
  readonly #position: number;
  readonly #current: View;
  readonly #afterRestart: View;
  readonly #below: View;

  constructor(stack: Stack, target: TargetFile, onDisk: FileOnDisk, given: EditOperation[]) {
    this.operations = given;
    this.#stack = stack;
    this.#target = target;
    this.#onDisk = onDisk;
    this.#given = given;
    this.#rules = onDisk.layer.root?.origin.rules;
    this.#position = stack.positionOf(target.load);
    this.#current = stack.view.withoutInheritance;
    this.#afterRestart = viewAfterRestart(stack);
    this.#below = viewAfterRestart(stack, this.#position);
  }

  plan(path: string): void {
    const segments = this.#current.paths.split(path);
    const [list, source, lower] = [this.#current, this.#afterRestart, this.#below].map((view) =>
      view.root.at(segments),
    );
    if (addsSections(this.#rules, path)) this.#planSections(path, list, source);
    if (!list?.hasValue || !source?.hasValue || list.section) return;
    if (this.#positionOf(source) > this.#position && !this.#isSetWhole(list))
      this.#refuse(path, `its items come from ${source.origin?.name}, which is not below this file`);
    const name = { section: list.parent?.segment ?? "", key: list.name };
    if (matchesKey(this.#rules?.addsAcrossFiles, name) && lower?.origin?.rules && lower.raw !== "") {
      this.#planAdded(list, source, lower);
    } else if (this.#positionOf(source) < this.#position && list.isList && !this.#isSetWhole(list)) {
      if (!this.#onDisk.content.at(segments)?.hasValue) this.#planCopied(list, source);
    }
  }

  /** Plans a list of sections. Each section is one item, and stays in the file that has it. */
  #planSections(path: string, list: Node | undefined, source: Node | undefined): void {
    const sectionsIn = (view: View, node: Node | undefined): Node[] =>
      node ? (occurrencesOf(view, node) ?? node.items ?? [node]) : [];
    const foreign = sectionsIn(this.#afterRestart, source).filter(
      ({ entry }) => !this.#isOwn(entry?.origin.name),
    );
    if (foreign.length === 0) return;
    const own = sectionsIn(this.#current, list);
    for (const other of foreign) {
      const data = new Reader(this.#afterRestart).map(other);
      const at = own.findIndex((section) => isSame(new Reader(this.#current).map(section), data));
      if (at < 0)
        this.#refuse(
          path,
          `that section is in ${other.entry?.origin.name}, and a later file can only add another`,
        );
      own.splice(at, 1);
    }
    const items = own.map(copyOccurrence);
    const at = { names: [path], path, lists: [] };
    this.#replace(
      items.length > 0
        ? { ...at, kind: "items", items, isRepeated: false, isOfSections: true }
        : { ...at, kind: "remove", only: undefined },
    );
  }

  /** Plans a list whose lines the program appends to those of the lower files, unless a reset comes first. */
  #planAdded(list: Node, source: Node, lower: Node): void {
    const { emptyResets, neverResets } = this.#rules as Rules;
    const items = list.items ?? [list];
    const inherited = [resolved(this.#below, lower)].flat();
    const keepsAll = isSame([resolved(this.#current, list)].flat().slice(0, inherited.length), inherited);
    const hasReset =
      emptyResets &&
      this.#positionOf(source) === this.#position &&
      (source.items ?? []).every(({ origin }) => this.#isOwn(origin?.name));
    if (keepsAll && !hasReset) {
      this.#write(list, items.slice(inherited.length));
    } else if (matchesKey(neverResets, { section: list.parent?.segment ?? "", key: list.name })) {
      this.#refuse(list.path, `its program cannot take back what ${lower.origin?.name} gives`);
    } else if (emptyResets) {
      this.#checkCopies(list, items);
      if (list.isList) this.#write(list, items);
      if (!hasReset) this.#reset(list);
    } else if (!this.#isSetWhole(list)) {
      this.#write(
        list,
        items.filter(({ origin }) => isFromEdit(origin) || this.#isOwn(origin?.name)),
      );
    }
  }

  /** Plans a reset. It may clear related keys too, so those are written again after it. */
  #reset(list: Node): void {
    this.resets.push(list.names);
    const resetGroup = this.#rules?.resetTogether?.find((each) => each.includes(list.name)) ?? [];
    for (const other of resetGroup.flatMap((name) => list.parent?.at([name]) ?? [])) {
      if (other !== list && other.raw !== "") this.#write(other, other.items ?? [other]);
    }
  }

  /** Plans a list that replaces the one in a lower file, and so must be written with all of its items. */
  #planCopied(list: Node, source: Node): void {
    const { origin = SET } = source;
    if (!isPersistable(origin)) this.#refuse(list.path, `its items come from ${origin.name}`);
    this.#checkCopies(list, list.items ?? []);
    this.#write(list, list.items ?? []);
    if (!this.#afterRestart.loadOf(source)?.layer.files?.length) return;
    this.warnings.push(
      `${this.#target.name}: ${quote(list.path)} is written whole, so later changes to it in ${origin.name} will not show`,
    );
  }

  #write(list: Node, kept: Node[]): void {
    const at = { names: list.names, path: list.path, lists: [] };
    const isRepeated = list.isRepeated || !list.isList;
    if (kept.length === 0 && isRepeated) this.#replace({ ...at, kind: "remove", only: "value" });
    else this.#replace({ ...at, kind: "items", items: kept.map(copyItem), isRepeated, isOfSections: false });
  }

  /** Replaces all the edits of a list with the given edit. */
  #replace(edit: Edit): void {
    const others = this.operations.filter((operation) => listAt(operation.edit, this.#rules) !== edit.path);
    this.operations = [...others, { edit, savedTo: new Set() }];
  }

  #checkCopies(list: Node, copied: Node[]): void {
    const isForeign = ({ origin = SET }: Node): boolean =>
      !isFromEdit(origin) && !this.#isOwn(origin.name) && isPersistable(origin);
    const current = this.#onDisk.content.of(this.#current);
    const secret = copied.flatMap(leavesOf).find((leaf) => isForeign(leaf) && current.isSecretAt(leaf));
    if (secret)
      this.#refuse(list.path, `writing the whole list would copy a secret of ${secret.origin?.name}`);
  }

  /** Whether an edit has set the list itself, or a map around it. */
  #isSetWhole({ segments }: Node): boolean {
    const { paths } = this.#current;
    return this.#given.some(
      ({ edit }) =>
        edit.kind === "set" &&
        !listOf(edit) &&
        paths.segmentsOfNames(edit.names).every((segment, index) => segment === segments[index]),
    );
  }

  /** Whether a source is the file itself, under the name of its load or that of the save. */
  #isOwn(name: string | undefined): boolean {
    return name !== undefined && this.#onDisk.names.includes(name);
  }

  #positionOf(node: Node): number {
    return this.#stack.positionOf(this.#afterRestart.loadOf(node));
  }

  #refuse(path: string, why: string): never {
    throw new WriteError(`${this.#target.name}: cannot change ${quote(path)} here: ${why}`);
  }
}
