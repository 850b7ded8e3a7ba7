// What is wrong with a layer only because of the layers below it. It is looked for as the layer is added.

import { checkDepth, looseName, quote, SourceError } from "@ini/base";
import { type Entry, placeOf } from "./entry.js";
import type { Found } from "./found.js";
import type { Layer } from "./layer.js";
import { isLikeVariable, SET } from "./origin.js";
import type { View } from "./view.js";

const IN_CODE = ["<data>", SET.name];

/** Warns or throws, given the view that has a layer on top. */
export function checkTop(view: View, { root, variables }: Layer): void {
  if (root && view.layers > 1) checkMap(view.rootOfFiles, root, view.layers - 1);
  if (variables) checkVariables(view, variables);
}

function checkMap(map: Found, written: Entry, rank: number): void {
  const { paths } = map.scope;
  for (const entry of written.children?.(paths) ?? []) {
    const steps = paths.split(entry.name);
    const found = map.along(steps)[steps.length];
    if (!found) continue;
    // A map that is new has nothing below it to meet.
    if (entry.children && (found.first?.rank ?? 0) < rank) checkMap(found, entry, rank);
    if (entry.children || found.value?.rank !== rank) continue;
    if (!found.value.previous) checkSpelling(found, entry, rank);
    else if (entry.raw === null) checkNull(found, entry);
  }
}

/** Warns if a new key was surely meant to override an earlier layer's, which it spells in another way. */
function checkSpelling(found: Found, entry: Entry, rank: number): void {
  const { up, scope } = found;
  if (!up || found.parent !== up) return;
  for (const other of up.alike(found.step)) {
    if (!other.value || other.value.rank >= rank || looseName(other.name) !== looseName(found.step)) continue;
    const kinds = [other.value.entry.origin.kind, entry.origin.kind];
    if (kinds[0] !== kinds[1] && kinds.includes("dotenv")) continue;
    const keys = `${quote(found.path)} does not override ${quote(other.path)}`;
    scope.warn(`${placeOf(entry)}: ${keys} of ${placeOf(other.value.entry)}; match its spelling`);
  }
}

/** In YAML, a key whose children are all commented out is null. */
function checkNull(found: Found, entry: Entry): void {
  const previous = found.value?.previous;
  if (previous?.mapUntil === undefined || IN_CODE.includes(entry.origin.name)) return;
  if (!found.asOf(previous).hasChildren) return;
  const lost = `all that ${placeOf(previous.entry)} has in it`;
  const cure = "remove the key, or write {} to keep them";
  found.scope.warn(`${placeOf(entry)}: ${quote(found.path)} is null, and so drops ${lost}; ${cure}`);
}

function checkVariables(view: View, variables: NonNullable<Layer["variables"]>): void {
  for (const { levels, entry } of variables) {
    checkDepth(levels.join("_").split(/[\s_.-]+/).length, entry.origin.name);
  }
  for (const { variable, steps, rivals, isNew } of view.variables?.homes ?? []) {
    const { origin, raw } = variable.entry;
    if (variable.rank < view.layers - 1) continue;
    const key = (): string => quote(view.paths.join(steps));
    if (rivals[0]) {
      let cure = origin.kind === "flag" ? "declare it as one of them" : "separate its levels with __";
      if (origin.kind === "variable") cure += ", or use loadOSEnvs";
      throw new SourceError(`${origin.name}: matches both ${key()} and ${quote(rivals[0].path)}; ${cure}`);
    }
    if (isNew && isLikeVariable(origin) && raw !== "" && view.root.at(steps)?.header) {
      view.warn(`${origin.name}: ${key()} is a section, whose keys stay; give each a variable of its own`);
    }
  }
}
