import { grammarOf, type ParseOptions } from "@ini/parser/internal";
import type { Settings } from "../options.js";
import { masked } from "../read/redact.js";
import { View } from "../read/view.js";
import { Listing } from "../store/listing.js";
import type { Node, Scalar } from "../store/node.js";
import type { Tree } from "../store/tree.js";

/** Options of `dump`. */
export interface DumpOptions {
  /** Fills in the placeholders instead of leaving them as written. */
  resolve?: boolean | undefined;
  /** Masks secrets, and leaves out comments, which may hold old ones. */
  redact?: boolean | undefined;
}

/** A tree's values as a file is to hold them. */
export interface Content {
  view: View;
  leaf(node: Node): Scalar;
}

/** The content of a tree for a file: INI with these options, or else another format. */
export function contentOf(
  tree: Tree,
  settings: Settings,
  ini?: ParseOptions,
  { resolve, redact }: DumpOptions = {},
): Content {
  const dialect = ini && grammarOf(ini);
  const reader = new View(tree, settings).reader();
  const readsEnvironment = settings.parseEnv ?? dialect?.parseEnv ?? true;
  // A dialect that inherits keys by itself needs none of them repeated.
  const listing = new Listing(tree, tree.inherits && (!dialect?.inheritFrom || !!resolve));
  return {
    view: new View(tree, settings, listing),
    leaf: (node) => {
      const scalar = resolve ? reader.resolver.scalar(node) : reader.resolver.written(node, readsEnvironment);
      return redact ? masked(reader, node, scalar) : scalar;
    },
  };
}
