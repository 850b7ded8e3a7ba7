import { cannotWrite } from "@ini/parser/internal";
import { alignLists } from "../formats/changes.js";
import { isSame } from "../store/comparing.js";
import { copyItem } from "../store/copies.js";
import type { Edit } from "../store/edits.js";
import type { Node } from "../store/node.js";
import type { Content } from "./content.js";

/** The sides of a three-way merge: the file as we last saw it, that with our edits, and the file as it is on disk. */
export interface MergeVersions {
  base: Content;
  ours: Content;
  theirs: Content;
}

/** The outermost list whose items an edit changes, if it changes any. */
export function listOf({ lists, kind, path }: Edit): string | undefined {
  return lists[0] ?? (kind === "items" ? path : undefined);
}

/** If another writer has changed a list too, returns an edit that applies our changes to their items. */
export function mergeList(path: string, { base, ours, theirs }: MergeVersions): Edit | undefined {
  const segments = base.view.paths.split(path);
  const [old, mine, onDisk] = [base, ours, theirs].map((content) => content.root.at(segments));
  const myItems = mine?.items;
  if (!old?.hasValue || !myItems || !onDisk?.hasValue) return undefined;
  const before = (old.items ?? [old]).map((item) => base.valueAt(item));
  const items: (Node | undefined)[] = [...(onDisk.items ?? [onDisk])];
  const values = items.map((item) => theirs.valueAt(item as Node));
  if (isSame(before, values)) return undefined;

  const added: Node[] = [];
  const matched = new Set<number>();
  let baseIndex = 0;
  for (const alignment of alignLists(
    before,
    myItems.map((item) => ours.valueAt(item)),
  )) {
    const item = myItems[alignment.index] as Node;
    if (alignment.kind === "insert") {
      added.push(item);
      continue;
    }
    const baseValue = before[baseIndex++];
    const at = values.findIndex((value, index) => !matched.has(index) && isSame(value, baseValue));
    matched.add(at);
    const isChanged = alignment.kind === "keep" && !isSame(alignment.before, alignment.after);
    if (isChanged && at < 0) {
      throw cannotWrite(path, "another writer has changed the same item; reload, and edit it again");
    }
    if (isChanged) items[at] = item;
    if (alignment.kind === "remove" && at >= 0) items[at] = undefined;
  }

  const merged = [...items.filter((item) => item !== undefined), ...added];
  const isRepeated = onDisk.isRepeated;
  const target = { names: onDisk.names, path, lists: [] };
  return { ...target, kind: "items", items: merged.map(copyItem), isRepeated, isOfSections: false };
}
