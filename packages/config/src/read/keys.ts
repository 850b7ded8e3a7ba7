// Keys as callers write them.

import { MissingKeyError, nearest, quote } from "@ini/parser/internal";
import { copyValue } from "../store/copies.js";
import { mapEntry, placeOf } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { descendantsOf, membersOf, valuesIn } from "../store/listing.js";
import { endsOf, reach } from "../store/names.js";
import { SET } from "../store/origin.js";
import type { Key } from "../store/paths.js";
import { find, withIndexes } from "../store/routes.js";
import type { Placed } from "../store/slot.js";
import type { View } from "../store/view.js";

/** What is at a key. A miss that differs from a key only by its spelling warns. */
export function findKey(view: View, key: Key): Found | undefined {
  const steps = view.paths.steps(key);
  const found = find(view, steps);
  if (found) return found;
  if (steps.length === 1 && view.paths.isDefault(steps[0] as string)) return topLevelOf(view);
  const indexed = typeof key === "string" && key.includes("]") && withIndexes(view, steps);
  if (indexed) return find(view, indexed);
  const other = endsOf(reach(view.root, steps, 1)).find((each) => each.exists);
  if (other) warnOfSpelling(view, view.paths.join(steps), other);
  return undefined;
}

/** What is at a key that names a section, which variables alone may fill. `""` is the root. */
export function findSection(view: View, key: Key): Found | undefined {
  if (key.length === 0) return view.root;
  return findKey(view, key) ?? view.variablesBelow(view.paths.steps(key));
}

/** The error for a key that had to be there. */
export function missingKey(view: View, key: Key): MissingKeyError {
  const found = find(view, view.paths.steps(key));
  if (found) return new MissingKeyError(`${subjectOf(found)} is empty`);
  const known = descendantsOf(view.root).map(({ path }) => path);
  const shown = view.paths.show(key);
  return new MissingKeyError(`${quote(shown)} is not set${nearest(shown, known)}`);
}

/** The start of a message about a key: `app.ini:3: "db.port"`. */
export function subjectOf({ entry, path }: Found): string {
  if (!entry) return quote(path);
  // What stands on the line of a .env file is the variable, and not the key.
  return `${placeOf(entry)}: ${entry.origin.variable ?? quote(path)}`;
}

/** The INI sections in the order written, then the other maps at the top. */
export function sectionsOf({ root, paths }: View): string[] {
  const written = descendantsOf(root).flatMap((found) => {
    const { entry, rank } = found.sections?.[0] ?? ({} as Partial<Placed>);
    if (!entry?.section || rank === undefined) return [];
    const { name, steps, order } = entry.section;
    return { name: paths.join([...found.above(steps).steps, name]), rank, order };
  });
  written.sort((one, other) => one.rank - other.rank || one.order - other.order);
  const maps = membersOf(root).filter(
    ([, { section, value, entry }]) => !section && !value && !entry?.origin.rules,
  );
  return [...written.map(({ name }) => name), ...maps.map(([name]) => name)];
}

/** The keys that were written at the top level, as a section of their own. */
function topLevelOf({ root }: View): Found {
  const keys = valuesIn(root).filter((key) => key.parent === root || key.value?.span === key.depth);
  return root.holding([
    mapEntry(
      "",
      "pass",
      SET,
      keys.map((key) => copyValue(key, key.path)),
    ),
  ]);
}

function warnOfSpelling(view: View, asked: string, found: Found): void {
  const subject = subjectOf(found);
  const message =
    asked.toLowerCase() === found.path.toLowerCase()
      ? `${subject} was asked for in another case; match its spelling, or set ignoreCase: true`
      : `${subject} was asked for as ${quote(asked)}; match its spelling`;
  view.warn(message, `spelling ${subject}`);
}
