import { alignLists } from "../formats/changes.js";
import { isSame } from "../store/comparing.js";
import { valuesIn } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Content, Swap } from "./content.js";

/**
 * Keeps the file's text for a key wherever that text already resolves to the new value.
 * So `${PASSWORD}` stays a placeholder when a whole section is read, changed and set again.
 */
export function keptAsWritten(before: Content, after: Content): Content {
  const swaps: Swap[] = [];
  const keepText = (old: Node | undefined, node: Node): void => {
    if (old?.isList && node.isList) {
      keepItems(old.items ?? [], node.items ?? []);
    } else if (
      typeof old?.raw === "string" &&
      node.origin?.interpolation === "never" &&
      old.raw !== node.raw
    ) {
      const resolved = before.resolvedAt(old);
      if (resolved !== old.raw && isSame(resolved, node.raw)) swaps.push([node, old]);
    }
    for (const child of old && node.isItem ? valuesIn(node) : [])
      keepText(old?.at(child.segments.slice(node.depth)), child);
  };

  const keepItems = (old: Node[], items: Node[]): void => {
    const oldValues = old.map((item) => before.resolvedAt(item));
    const newValues = items.map((item) => after.resolvedAt(item));
    let oldIndex = 0;
    for (const alignment of alignLists(oldValues, newValues)) {
      if (alignment.kind === "keep") keepText(old[oldIndex], items[alignment.index] as Node);
      if (alignment.kind !== "insert") oldIndex++;
    }
  };

  for (const node of after.valuesBesides(before)) {
    if (node.isList || node.origin?.interpolation === "never") keepText(before.at(node.segments), node);
  }
  return after.swapping(swaps);
}
