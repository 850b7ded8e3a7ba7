import { alignLists } from "../formats/changes.js";
import { isSameValue } from "../formats/scalars.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/**
 * Where a value is wanted that equals what the file's text already resolves to, takes the file's text for it.
 * So `${PASSWORD}` stays a placeholder when a whole section is read, changed and set again.
 */
export function keepAsWritten(had: Content, wanted: Content): void {
  const keep = (old: Node | undefined, node: Node): void => {
    if (old?.items && node.items) {
      keepItems(old.items, node.items);
    } else if (typeof old?.value?.raw === "string" && node.value && !node.items) {
      const isLiteral = node.value.origin.expansion === "never";
      const resolved = isLiteral && old.value.raw !== node.value.raw ? had.resolvedAt(old) : undefined;
      if (resolved !== old.value.raw && isSameValue(resolved, node.value.raw)) node.value = old.value;
    }
    for (const child of old && node.parent?.items ? wanted.listing.values(node) : []) {
      keep(had.listing.find(wanted.tree.paths.stepsIn(wanted.tree.paths.namesOf(child, node)), old), child);
    }
  };

  const keepItems = (old: Node[], items: Node[]): void => {
    const before = old.map((item) => had.resolvedAt(item));
    const after = items.map((item) => wanted.resolvedAt(item));
    let taken = 0;
    for (const step of alignLists(before, after)) {
      if (step.kind === "keep") keep(old[taken], items[step.index] as Node);
      if (step.kind !== "insert") taken++;
    }
  };

  for (const node of wanted.listing.values()) keep(had.counterpartOf(node), node);
}
