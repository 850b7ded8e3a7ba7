import { checkDepth } from "@ini/base";
import { toData } from "../layer/data.js";
import { SET, SET_DATA } from "../layer/origin.js";
import { withIndexes } from "./indexes.js";
import type { Node } from "./node.js";
import type { Tree } from "./tree.js";

/** A change by the application. It can be applied to any number of trees. */
export interface Edit {
  /** The path that it changes, and how. A later edit of the same path and kind makes it needless. */
  path: string;
  kind: string;
  /** The paths of the lists that it reaches into. A later edit of such a list makes it needless too. */
  lists: string[];
  apply(tree: Tree): void;
}

interface Trace {
  names: string[];
  path: string;
  lists: string[];
  node: Node | undefined;
}

/** The edit that makes a path hold a value. A map replaces what was there instead of merging with it. */
export function setEdit(current: Tree, given: string[], value: unknown): Edit {
  const { paths } = current;
  const { names, path, lists, node } = trace(current, given);
  if (path === "" || value === undefined)
    throw new TypeError("set needs a key and a value; delete removes a key");
  const depth = paths.stepsIn(names).length;
  checkDepth(depth, "set");
  const data = toData(value, { name: "set", separator: paths.separator }, [path], depth);
  if (data instanceof Map) {
    const apply = (tree: Tree): void => {
      tree.empty(tree.paths.stepsIn(names));
      tree.put(names, data, SET_DATA);
    };
    return { path, kind: "map", lists, apply };
  }
  // An edit that changes what a path is, by adding it or replacing a map, stays beside later ones of its value.
  let kind = "add";
  if (node?.value) kind = "change";
  else if (node?.header) kind = "replace";
  return { path, kind, lists, apply: (tree) => tree.put(names, data, SET) };
}

/** The edit for a key with an index, such as `hosts[0]`. Where there is no list to index, it is a name. */
export function setItemEdit(current: Tree, given: string[], value: unknown): Edit {
  const steps = withIndexes(current, given) ?? given;
  const at = steps.findIndex((step, index) => step !== given[index]);
  if (at < 0) return setEdit(current, given, value);
  const list = current.find(steps.slice(0, at + 1));
  if (list?.items) return setEdit(current, steps, value);
  const startsList = !list && steps.length === at + 2 && steps.at(-1) === "0";
  return startsList ? setEdit(current, steps.slice(0, -1), [value]) : setEdit(current, given, value);
}

/** The edit that removes a key or a section. */
export function deleteEdit(current: Tree, steps: string[]): Edit {
  const { path, lists, node } = trace(current, steps);
  const list = node?.parent;
  if (!node || !list?.items?.includes(node)) {
    // Of a key that is not loaded, a file that it is saved to decides which it is.
    let only: "value" | "map" | undefined;
    if (current.variables?.find(steps)) only = "value";
    else if (node) only = node.value ? "value" : "map";
    return { path, kind: `delete ${only}`, lists, apply: (tree) => tree.remove(steps, only) };
  }
  // Removing by index again, after a save and a reload, would take a second item. So the rest is recorded.
  const whole = trace(current, current.paths.namesOf(list));
  const rest = list.items.filter((item) => item !== node).map((item) => current.copy(item, item.name));
  return {
    path: whole.path,
    kind: "items",
    lists: whole.lists,
    apply: (tree) => tree.putItems(whole.names, rest, SET),
  };
}

/** Follows names through a tree, and respells them in its case, which an edit keeps when it is applied again. */
function trace({ paths, lookup, root }: Tree, given: string[]): Trace {
  const steps = paths.stepsIn(given);
  const stops = lookup.stops(root, steps);
  const deepest = stops.at(-1) ?? { node: root, left: steps.length };
  const known = paths.stepsIn(paths.namesOf(deepest.node));
  const respelled = [...known, ...steps.slice(known.length)];
  const names = given.map((name) => paths.join(respelled.splice(0, paths.split(name).length)));
  const lists = stops
    .filter(({ node, left }) => left > 0 && node.items && Number(steps.at(-left)) <= node.items.length)
    .map(({ node }) => paths.of(node));
  return { names, path: paths.join(names), lists, node: deepest.left === 0 ? deepest.node : undefined };
}
