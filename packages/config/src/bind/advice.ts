// What to tell someone whose configuration lacks a key, or has it misspelled.

import { isSlip, looseName, nearestOf, quote } from "@ini/parser/internal";
import { subjectOf } from "../read/keys.js";
import { placeOf } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { type Member, valuesAt } from "../store/listing.js";
import { isTransient } from "../store/origin.js";
import type { View } from "../store/view.js";

/** The variable that sets a key through the last `loadEnv`, if there is one. */
export function variableFor(view: View, steps: string[], between = "_"): string | undefined {
  const prefix = view.environments.at(-1)?.prefix;
  const levels = steps.map((step) => step.replace(/([a-z\d])([A-Z])/g, "$1_$2").replace(/\W+/g, "_"));
  return prefix === undefined ? undefined : prefix + levels.join(between).toUpperCase();
}

/** How to set a missing key: `; set DATABASE_URL, or add it to app.ini`. */
export function cureFor(view: View, path: string, above: Found | undefined, env: string[] = []): string {
  const variable = env[0] ?? variableFor(view, view.paths.split(path));
  if (variable && view.environments.at(-1)?.get(`${variable}_FILE`)?.raw)
    return `; to read the file that ${variable}_FILE names, give loadEnv the option files: true`;
  // Only its line tells one item of a list from the others.
  const item = above?.isItem && above.entry && !isTransient(above.entry.origin) ? above.entry : undefined;
  const place = item ? placeOf(item) : view.lastFile;
  const cures = [variable && `set ${variable}`, place && `add it to ${place}`].filter(Boolean);
  return cures.length > 0 ? `; ${cures.join(", or ")}` : "";
}

/** Points at the key that is most likely meant for a missing one, if there is any. */
export function slipFor(view: View, name: string, untaken: Member[]): string | undefined {
  const others = new Map(untaken.filter(([, node]) => !isStranger(view, node)));
  const slip = others.get(nearestOf(name, [...others.keys()]) ?? "");
  return slip && `; ${subjectOf(slip)} may be a slip for it`;
}

/** Warns of each key that no field took, and that is one slip from a field. */
export function warnOfSlips(view: View, fields: string[], untaken: Member[]): void {
  const known = new Set(fields.map(looseName));
  for (const [name, node] of untaken) {
    const meant = !known.has(looseName(name)) && fields.find((field) => isSlip(name, field));
    if (meant && !isStranger(view, node))
      view.warn(`${subjectOf(node)} is not a known key; did you mean ${quote(meant)}?`);
  }
}

/** Without a prefix, most variables are meant for other programs. */
function isStranger(view: View, node: Found): boolean {
  if (!view.environments.some(({ prefix }) => prefix === "")) return false;
  return valuesAt(node).every(({ origin }) => origin?.name.startsWith("env:"));
}
