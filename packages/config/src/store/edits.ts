import { checkDepth } from "@ini/base";
import { toData } from "./data.js";
import type { Layer } from "./layer.js";
import type { Node } from "./node.js";
import { SET } from "./origin.js";
import type { Tree } from "./tree.js";

/** A change by the application. */
export interface Edit extends Layer {
  /** The path that it changes, and how. A later edit of the same path and kind makes it needless. */
  path: string;
  kind: string;
  /** The paths of the lists that it reaches into. A later edit of such a list makes it needless too. */
  lists: string[];
}

const SET_MAP = { ...SET, structured: true };

/** The edit that makes a path hold a value. A map replaces what was there instead of merging with it. */
export function setEdit(current: Tree, given: string[], value: unknown): Edit {
  const { paths } = current;
  const { names, path, lists, node } = trace(current, given);
  if (path === "" || value === undefined)
    throw new TypeError("set needs a key and a value; delete removes a key");
  const depth = paths.steps(names).length;
  checkDepth(depth, "set");
  const data = toData(value, { name: "set", separator: paths.separator }, [path], depth);
  const isMap = data instanceof Map;
  // An edit that changes what a path is, by adding it or replacing a map, stays beside later ones of its value.
  const kind = isMap ? "map" : node?.value ? "change" : node?.header ? "replace" : "add";
  const apply: Layer["apply"] = (tree) => {
    if (isMap) tree.empty(tree.paths.steps(names));
    tree.put(names, data, isMap ? SET_MAP : SET);
  };
  return { path, kind, lists, apply };
}

/** The edit that removes a key or a section. */
export function deleteEdit(current: Tree, steps: string[]): Edit {
  const { path, lists, node } = trace(current, steps);
  const items = node?.parent?.items;
  if (!node || !items?.includes(node)) {
    // Of a key that is not loaded, a file that it is saved to decides which it is.
    const isValue = node && !!node.value;
    return { path, kind: `delete ${isValue}`, lists, apply: (tree) => tree.remove(steps, isValue) };
  }
  // Removing by index again, after a save and a reload, would take a second item. So the rest is recorded.
  const list = trace(current, steps.slice(0, -1));
  const rest = items.filter((item) => item !== node).map((item) => current.copy(item, item.name));
  return {
    path: list.path,
    kind: "items",
    lists: list.lists,
    apply: (tree) => tree.putItems(list.names, rest, SET),
  };
}

/** Follows names through a tree, and respells them in its case, which an edit keeps when it is applied again. */
function trace(
  { paths, root }: Tree,
  given: string[],
): { names: string[]; path: string; lists: string[]; node: Node | undefined } {
  const lists: string[] = [];
  let node: Node | undefined = root;
  const follow = (step: string, isLast: boolean): string => {
    if (node?.items && Number(step) <= node.items.length) lists.push(paths.of(node));
    node &&= paths.step(node, step, isLast);
    return node?.name ?? step;
  };
  const names = given.map((name, index) =>
    paths
      .split(name)
      .map((step) => follow(step, index === given.length - 1))
      .join(paths.separator),
  );
  return { names, path: paths.show(names), lists, node };
}
