import { type Mark, Node, type Scalar, type Value } from "../store/node.js";
import type { Key } from "../store/paths.js";
import type { ConfigValue } from "./reader.js";
import { masked } from "./redact.js";
import type { View } from "./view.js";

/** A value as one source wrote it. */
export interface Provenance {
  /** The value before its placeholders are filled. */
  raw: ConfigValue;
  /** The path, the URL, `env:NAME`, `flag:--name` or `set`. */
  source: string;
  /** The line, where the format tells it. */
  line?: number;
}

/** Where a value came from. */
export interface Explanation extends Provenance {
  value: ConfigValue;
  /** What it overrode, latest first. */
  overridden: Provenance[];
}

/** Explains a key, with its secrets masked if `redact`. */
export function explain(view: View, key: Key, redact: boolean): Explanation | undefined {
  const node = view.find(key);
  const mark = node && markOf(view, node);
  if (!node || !mark) return undefined;
  // A reader remembers values by path, so each of a path's values needs its own.
  const show = (of: Node, isResolved: boolean): ConfigValue => {
    const reader = view.reader();
    return reader.plain(of, (leaf) => {
      const scalar = isResolved ? reader.copyOf(leaf) : structuredClone(leaf.value?.raw as Scalar);
      return redact ? masked(reader, leaf, scalar) : scalar;
    });
  };
  const provenance = (of: Node, { origin, line }: Mark): Provenance => ({
    raw: show(of, false),
    source: origin.name,
    ...(line > 0 && { line }),
  });
  const overridden: Provenance[] = [];
  for (let value: Value | undefined = node.value?.previous; value; value = value.previous) {
    overridden.push(provenance(Object.assign(new Node(node.name, node.parent), { value }), value));
  }
  return { value: show(node, true), ...provenance(node, mark), overridden };
}

function markOf(view: View, node: Node): Mark | undefined {
  return node.value ?? node.header ?? view.listing.values(node)[0]?.value;
}
