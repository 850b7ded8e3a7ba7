// Finds the keys that callers ask for.

import { didYouMean, MissingKeyError, quote } from "@ini/parser/internal";
import { copyValue } from "../store/copies.js";
import { createMapEntry, locationOf } from "../store/entry.js";
import { descendantsOf, valuesIn } from "../store/listing.js";
import { mapOfValue } from "../store/naming.js";
import type { Node } from "../store/node.js";
import { SET } from "../store/origin.js";
import type { Key } from "../store/paths.js";
import { find, withIndexes } from "../store/routes.js";
import type { View } from "../store/view.js";
import { findByWords, fullMatches } from "../store/words.js";

/** Finds the node of a key. If only another spelling of the key exists, it warns. */
export function findKey(view: View, key: Key): Node | undefined {
  const segments = view.paths.segments(key);
  const node = find(view, segments);
  if (node) return node;
  if (segments.length === 1 && view.paths.isDefault(segments[0] as string)) return topLevelOf(view);
  const indexed = typeof key === "string" && key.includes("]") && withIndexes(view, segments);
  if (indexed) return find(view, indexed);
  const other = fullMatches(findByWords(view.root, segments, 1)).find((each) => each.exists);
  if (other) warnOfSpelling(view, view.paths.join(segments), other);
  return undefined;
}

/** Finds the node of a section, which may consist of variables alone. `""` is the root. */
export function findSection(view: View, key: Key): Node | undefined {
  if (key.length === 0) return view.root;
  return findKey(view, key) ?? view.variablesBelow(view.paths.segments(key));
}

/** The error for a required key that is missing or empty. */
export function missingKey(view: View, key: Key): MissingKeyError {
  const node = find(view, view.paths.segments(key));
  if (node) return new MissingKeyError(`${subjectOf(node)} is empty`);
  const known = descendantsOf(view.root).map(({ path }) => path);
  const shown = view.paths.show(key);
  return new MissingKeyError(`${quote(shown)} is not set${didYouMean(shown, known)}`);
}

/** The start of a message about a key: `app.ini:3: "db.port"`. */
export function subjectOf(node: Node, path: string = node.path): string {
  const { entry } = node;
  if (!entry) return quote(path);
  // The line of a .env file shows the variable's name, and not the key.
  return `${locationOf(entry)}: ${entry.origin.variable ?? quote(path)}`;
}

/** The keys that were written at the top level, as a section of their own. */
function topLevelOf({ root }: View): Node {
  const keys = valuesIn(root).filter((key) => key.container === root || mapOfValue(key) === root);
  return root.withEntries([
    createMapEntry(
      "",
      "pass",
      SET,
      keys.map((key) => copyValue(key, key.path)),
    ),
  ]);
}

function warnOfSpelling(view: View, asked: string, node: Node): void {
  const subject = subjectOf(node);
  const message =
    asked.toLowerCase() === node.path.toLowerCase()
      ? `${subject} was asked for in another case; match its spelling, or set ignoreCase: true`
      : `${subject} was asked for as ${quote(asked)}; match its spelling`;
  view.warn(message, `spelling ${subject}`);
}
