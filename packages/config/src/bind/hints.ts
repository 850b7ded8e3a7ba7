// What to tell someone whose configuration lacks a key, or has it misspelled.

import { isTypo, looseName, nearestOf, quote } from "@ini/parser/internal";
import { subjectOf } from "../read/keys.js";
import { locationOf } from "../store/entry.js";
import { type MapMember, valuesAt } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { isTransient } from "../store/origin.js";
import type { View } from "../store/view.js";

/** The variable that sets a key through the last `loadEnv`, if there is one. */
export function variableFor(view: View, segments: string[], between = "_"): string | undefined {
  const prefix = view.environments.at(-1)?.prefix;
  const levels = segments.map((segment) =>
    segment.replace(/([a-z\d])([A-Z])/g, "$1_$2").replace(/\W+/g, "_"),
  );
  return prefix === undefined ? undefined : prefix + levels.join(between).toUpperCase();
}

/** How to set a missing key: `; set DATABASE_URL, or add it to app.ini`. */
export function missingKeyHint(
  view: View,
  path: string,
  ancestor: Node | undefined,
  env: string[] = [],
): string {
  const variable = env[0] ?? variableFor(view, view.paths.split(path));
  if (variable && view.environments.at(-1)?.get(`${variable}_FILE`)?.raw)
    return `; to read the file that ${variable}_FILE names, give loadEnv the option files: true`;
  // Only its line tells one item of a list from the others.
  const item =
    ancestor?.isItem && ancestor.entry && !isTransient(ancestor.entry.origin) ? ancestor.entry : undefined;
  const place = item ? locationOf(item) : view.lastFile;
  const hints = [variable && `set ${variable}`, place && `add it to ${place}`].filter(Boolean);
  return hints.length > 0 ? `; ${hints.join(", or ")}` : "";
}

/** Points at the key that is most likely meant for a missing one, if there is any. */
export function typoHintFor(view: View, name: string, unused: MapMember[]): string | undefined {
  const others = new Map(unused.filter(([, node]) => !isUnrelatedVariable(view, node)));
  const typo = others.get(nearestOf(name, [...others.keys()]) ?? "");
  return typo && `; ${subjectOf(typo)} may be a slip for it`;
}

/** Warns of each key that no field took, and that is one slip from a field. */
export function warnOfTypos(view: View, fields: string[], unused: MapMember[]): void {
  const known = new Set(fields.map(looseName));
  for (const [name, node] of unused) {
    const meant = !known.has(looseName(name)) && fields.find((field) => isTypo(name, field));
    if (meant && !isUnrelatedVariable(view, node))
      view.warn(`${subjectOf(node)} is not a known key; did you mean ${quote(meant)}?`);
  }
}

/** Without a prefix, most variables are meant for other programs. */
function isUnrelatedVariable(view: View, node: Node): boolean {
  if (!view.environments.some(({ prefix }) => prefix === "")) return false;
  return valuesAt(node).every(({ origin }) => origin?.name.startsWith("env:"));
}
