import { cannotWrite } from "@ini/parser/internal";
import { alignLists } from "../formats/changes.js";
import { isSame } from "../store/comparing.js";
import { copyItem } from "../store/copies.js";
import type { Edit } from "../store/edits.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** A list as a file had it when we last saw it, as our edits leave that, and as the file has it now. */
export interface Versions {
  base: Content;
  ours: Content;
  theirs: Content;
}

/** The outermost list whose items an edit changes, if it changes any. */
export function listOf({ lists, kind, path }: Edit): string | undefined {
  return lists[0] ?? (kind === "items" ? path : undefined);
}

/** If another writer has changed a list too, an edit that makes our changes to their items. */
export function mergeList(path: string, { base, ours, theirs }: Versions): Edit | undefined {
  const segments = base.view.paths.split(path);
  const [old, mine, existing] = [base, ours, theirs].map((content) => content.root.at(segments));
  const myItems = mine?.items;
  if (!old?.hasValue || !myItems || !existing?.hasValue) return undefined;
  const before = (old.items ?? [old]).map((item) => base.valueAt(item));
  const items: (Node | undefined)[] = [...(existing.items ?? [existing])];
  const values = items.map((item) => theirs.valueAt(item as Node));
  if (isSame(before, values)) return undefined;

  const added: Node[] = [];
  const met = new Set<number>();
  let taken = 0;
  for (const alignment of alignLists(
    before,
    myItems.map((item) => ours.valueAt(item)),
  )) {
    const item = myItems[alignment.index] as Node;
    if (alignment.kind === "insert") {
      added.push(item);
      continue;
    }
    const was = before[taken++];
    const at = values.findIndex((value, index) => !met.has(index) && isSame(value, was));
    met.add(at);
    const isChanged = alignment.kind === "keep" && !isSame(alignment.before, alignment.after);
    if (isChanged && at < 0) {
      throw cannotWrite(path, "another writer has changed the same item; reload, and edit it again");
    }
    if (isChanged) items[at] = item;
    if (alignment.kind === "remove" && at >= 0) items[at] = undefined;
  }

  const merged = [...items.filter((item) => item !== undefined), ...added];
  const isRepeated = existing.isRepeated;
  const target = { names: existing.names, path, lists: [] };
  return { ...target, kind: "items", items: merged.map(copyItem), isRepeated, isOfSections: false };
}
