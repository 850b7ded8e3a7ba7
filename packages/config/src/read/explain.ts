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
  const reader = view.reader();
  const shown = (leaf: Node, scalar: Scalar): Scalar => (redact ? masked(reader, leaf, scalar) : scalar);
  const provenance = (of: Node, { origin, line }: Mark): Provenance => ({
    raw: reader.plain(of, (leaf) => shown(leaf, structuredClone(leaf.value?.raw as Scalar))),
    source: origin.name,
    ...(line > 0 && { line }),
  });
  const overridden: Provenance[] = [];
  for (let value: Value | undefined = node.value?.previous; value; value = value.previous) {
    overridden.push(provenance(Object.assign(new Node(node.name, node.parent), { value }), value));
  }
  const value = reader.plain(node, (leaf) => shown(leaf, reader.copyOf(leaf)));
  return { value, ...provenance(node, mark), overridden };
}

function markOf(view: View, node: Node): Mark | undefined {
  return node.value ?? node.header ?? view.listing.values(node)[0]?.value;
}
