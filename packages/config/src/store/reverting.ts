import { looseName } from "@ini/base";
import { SET } from "../layer/origin.js";
import type { Key } from "../layer/paths.js";
import type { Edit } from "./edits.js";
import { withIndexes } from "./indexes.js";
import { Listing } from "./listing.js";
import type { Node } from "./node.js";
import { removeRouted } from "./rerouting.js";
import type { Tree } from "./tree.js";

/** An edit less what it does to a key: itself, a narrower one, or none. The empty key stands for all. */
export function withoutKey(edit: Edit, current: Tree, key: Key): Edit | undefined {
  if (edit.kind === "fill") return edit;
  if (key.length === 0) return undefined;
  const { paths } = current;
  const written = paths.steps(key);
  const edited = paths.split(edit.path);
  // A key is found in another spelling as a field is, so that no override outlives a test.
  const fold = current.has(written) ? (name: string): string => paths.fold(name) : looseName;
  const startsWith = (steps: string[], start: string[]): boolean =>
    start.every((step, index) => index < steps.length && fold(step) === fold(steps[index] as string));
  const steps = withIndexes(current, written) || written;
  if (startsWith(edited, written) || startsWith(edited, steps)) return undefined;
  const isOfMap = edit.kind === "map" || edit.kind.startsWith("delete");
  return isOfMap && startsWith(written, edited) ? sparing(edit, written) : edit;
}

/** An edit of a map that leaves one path in it as it found it. */
function sparing(edit: Edit, steps: string[]): Edit {
  const apply = (tree: Tree): void => {
    const listing = new Listing(tree, { inherits: false });
    const top = listing.find(steps);
    const nodes = top ? new Set([...(top.value ? [top] : []), ...listing.values(top)]) : [];
    const kept = Array.from(nodes, (node: Node) => ({
      names: tree.paths.namesOf(node),
      value: node.value,
      items: node.items,
    }));
    edit.apply(tree);
    removeRouted(tree, steps, undefined);
    for (const { names, value, items } of kept) {
      const node = tree.put(names, items ? [] : "", SET);
      if (items) tree.addCopies(node, items);
      node.value = value;
    }
  };
  return { ...edit, apply };
}
