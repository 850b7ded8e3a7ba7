// For `save()` without a path: the file that each edit goes to.

import { quote, WriteError } from "@ini/parser/internal";
import { isSame } from "../store/comparing.js";
import { copyValue } from "../store/copies.js";
import type { Edit } from "../store/edits.js";
import { placeOf } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { valuesIn } from "../store/listing.js";
import { isWritable } from "../store/origin.js";
import { find } from "../store/routes.js";
import type { EditStep, LoadStep, Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { listOf } from "./lists.js";
import { resolved, restarted } from "./restart.js";

/** What one file gets: the edits to apply, and the configuration's own edits that they stand for. */
export interface Delivery {
  steps: EditStep[];
  standsFor: Set<EditStep>;
}

/** The edits that no loaded file has yet, by the file whose line wins for each. */
export function routed(stack: Stack): Map<string, Delivery> {
  const [now, next] = [stack.view.own, restarted(stack)];
  const deliveries = new Map<string, Delivery>();
  const send = (file: string, step: EditStep, edit: Edit = step.edit): void => {
    const delivery = deliveries.get(file) ?? { steps: [], standsFor: new Set() };
    delivery.steps.push(edit === step.edit ? step : { edit, savedTo: new Set() });
    deliveries.set(file, delivery);
    delivery.standsFor.add(step);
  };
  const fileFor = (steps: string[]): string => homeOf(stack, next, steps);

  for (const step of standingEdits(stack)) {
    const { edit } = step;
    const steps = edit.kind === "fill" ? [] : now.paths.split(listOf(edit) ?? edit.path);
    const old = edit.kind === "fill" ? undefined : find(next, steps);
    if (!old || old.value) {
      if (old || edit.kind !== "remove") send(homeOfSection(stack, old, edit) ?? fileFor(steps), step);
      continue;
    }
    // A map may have its keys from several sources. Only those that change count.
    const keys = new Map(
      [old, find(now, steps)].flatMap((map) => (map ? valuesIn(map) : [])).map((key) => [key.path, key]),
    );
    const changed = [...keys.values()].filter(
      ({ steps }) => !isSame(resolved(next, find(next, steps)), resolved(now, find(now, steps))),
    );
    const files = changed.map((key) => fileFor(key.steps));
    const isWhole =
      edit.kind === "remove" ||
      (!edit.lists.length && edit.kind === "items") ||
      (edit.kind === "set" && !edit.entry.children);
    if (isWhole) for (const file of new Set(files.length > 0 ? files : [fileFor(steps)])) send(file, step);
    else
      for (const [index, key] of changed.entries())
        send(files[index] as string, step, editOf(key, find(now, key.steps)));
  }
  return deliveries;
}

/** The edits that no loaded file has, less those that a later one stands for: one of the same key, or of a map around it. */
function standingEdits({ edits, view: { paths } }: Stack): EditStep[] {
  const [keys, maps] = [new Set<string>(), new Set<string>()];
  const standing = edits.toReversed().filter(({ edit, givesWay }) => {
    const steps = paths.stepsIn(edit.names);
    const isCovered =
      keys.has(edit.path) || steps.some((_, depth) => maps.has(paths.join(steps.slice(0, depth))));
    if (edit.kind === "fill") return !givesWay;
    if (!edit.spared && !listOf(edit)) {
      const isOfMap =
        edit.kind === "remove" ? edit.only !== "value" : edit.kind === "set" && edit.entry.children;
      keys.add(edit.path);
      if (isOfMap) maps.add(edit.path);
    }
    return !givesWay && !isCovered;
  });
  return standing.reverse();
}

/** The file whose line wins for a key. For a new key, it is the last that has its section, or else the last of all. */
function homeOf(stack: Stack, next: View, steps: string[]): string {
  const { loads } = stack;
  const path = next.paths.join(steps);
  const value = steps.length > 0 ? find(next, steps)?.value : undefined;
  const load = value && loads[value.rank];
  const file = value && isWritable(value.entry.origin) && fileOf(load, value.entry.origin.name);
  if (file) return file;
  // Defaults in the code are there to be overridden. Anything else that is no file would undo the edit, or is not ours to hide.
  const isRemote = load?.loader?.polled || load?.loader?.watch;
  const isBelow = value && value.rank < loads.findLastIndex(({ loader }) => loader?.place);
  if (value && (!isWritable(value.entry.origin) || isRemote || !isBelow)) {
    throw new WriteError(
      `cannot save ${quote(path)}: its value comes from ${placeOf(value.entry)}; change it there, or name a file to save to`,
    );
  }

  const holders = next.root.along(steps.slice(0, -1)).slice(1).reverse();
  const ranksOf = (map: Found): [number, string][] =>
    [map.header, ...(map.sections ?? []), ...valuesIn(map).map((key) => key.value)].flatMap((each) =>
      each ? [[each.rank, each.entry.origin.name]] : [],
    );
  const owners = holders.flatMap((map) => ranksOf(map).sort(([one], [other]) => other - one));
  const files = loads.filter(({ loader }) => loader?.place && !loader.place.extensions);
  const last = files.findLast(({ layer }) => layer.root) ?? files.at(-1);
  const home =
    owners.flatMap(([rank, name]) => (rank >= (value?.rank ?? 0) && fileOf(loads[rank], name)) || [])[0] ??
    last?.loader?.place?.path;
  if (!home)
    throw new WriteError(
      `cannot save ${quote(path)}: no file is loaded that it could go to; name a file to save to`,
    );
  return home;
}

/** For an edit in one of a list of sections, which several files may add to, the file that has that section. */
function homeOfSection({ loads }: Stack, list: Found | undefined, { names }: Edit): string | undefined {
  const index = list?.section && list.scope.paths.stepsIn(names)[list.depth];
  const source = index && list.child(index)?.entry?.origin.name;
  return source
    ? fileOf(
        loads.findLast(({ layer }) => layer.files?.includes(source)),
        source,
      )
    : undefined;
}

/** The file of a load. One of a folder is known by its values' source. */
function fileOf(load: LoadStep | undefined, source: string): string | undefined {
  const place = load?.loader?.place;
  return place && (place.extensions ? source : place.path);
}

/** The edit that gives one key the value that it has now. */
function editOf({ names, path }: Found, now: Found | undefined): Edit {
  const at = { names, path, lists: [] };
  if (!now?.value) return { ...at, kind: "remove", only: "value" };
  return { ...at, kind: "set", entry: copyValue(now), sectionLength: 0, over: "value" };
}
