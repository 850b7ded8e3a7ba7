import { alignLists } from "../formats/changes.js";
import { isSame } from "../store/comparing.js";
import type { Found } from "../store/found.js";
import { valuesIn } from "../store/listing.js";
import type { Content, Swap } from "./content.js";

/**
 * Where a value is wanted that equals what the file's text already resolves to, takes the file's text for it.
 * So `${PASSWORD}` stays a placeholder when a whole section is read, changed and set again.
 */
export function keptAsWritten(had: Content, wanted: Content): Content {
  const swaps: Swap[] = [];
  const keep = (old: Found | undefined, found: Found): void => {
    if (old?.isList && found.isList) {
      keepItems(old.items ?? [], found.items ?? []);
    } else if (typeof old?.raw === "string" && found.origin?.expansion === "never" && old.raw !== found.raw) {
      const resolved = had.resolvedAt(old);
      if (resolved !== old.raw && isSame(resolved, found.raw)) swaps.push([found, old]);
    }
    for (const child of old && found.isItem ? valuesIn(found) : [])
      keep(old?.at(child.steps.slice(found.depth)), child);
  };

  const keepItems = (old: Found[], items: Found[]): void => {
    const before = old.map((item) => had.resolvedAt(item));
    const after = items.map((item) => wanted.resolvedAt(item));
    let taken = 0;
    for (const step of alignLists(before, after)) {
      if (step.kind === "keep") keep(old[taken], items[step.index] as Found);
      if (step.kind !== "insert") taken++;
    }
  };

  for (const found of wanted.valuesBesides(had)) {
    if (found.isList || found.origin?.expansion === "never") keep(had.at(found.steps), found);
  }
  return wanted.swapping(swaps);
}
