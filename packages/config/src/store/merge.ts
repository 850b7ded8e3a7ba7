import { checkDepth } from "@ini/base";
import type { Layer, Part } from "../layer/layer.js";
import { isTransient } from "../layer/origin.js";
import { mergeSections } from "./sections.js";
import type { Tree } from "./tree.js";
import { Variables } from "./variables.js";

/** Merges a layer into a tree, over all that it holds. */
export function mergeLayer(tree: Tree, layer: Layer, prefix: readonly string[] = []): void {
  tree.layer++;
  for (const part of layer.parts) {
    const isLeftOut = tree.isDurable && "origin" in part && isTransient(part.origin);
    if (!isLeftOut) mergePart(tree, part, prefix);
  }
}

function mergePart(tree: Tree, part: Part, prefix: readonly string[]): void {
  if (part.kind === "sections") {
    mergeSections(tree, part, prefix);
  } else if (part.kind === "mounted") {
    mergeLayer(tree, part.layer, [...prefix, part.key]);
  } else if (part.kind === "spelled") {
    tree.variables ??= new Variables(tree);
    tree.variables.add(part);
  } else {
    const names = [...prefix, ...tree.paths.names(part.key)];
    checkDepth(tree.paths.stepsIn(names).length, part.origin.name, part.line);
    tree.put(names, part.data, part.origin, part.line);
  }
}
