import type { ConfigValue, Scalar } from "../layer/data.js";
import type { Key } from "../layer/paths.js";
import type { Mark, Node, Value } from "../store/node.js";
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
export function explain(view: View, key: Key, { redact }: { redact: boolean }): Explanation | undefined {
  const node = view.find(key);
  if (!node) return undefined;
  const mark = node.value ?? node.header ?? view.listing.values(node)[0]?.value;
  if (!mark) return undefined;
  // A reader remembers values by path, so each of a path's values needs its own.
  const show = (of: Node, as: "written" | "resolved"): ConfigValue => {
    const reader = view.reader();
    return reader.plain(of, (leaf) => {
      const scalar = as === "resolved" ? reader.copyOf(leaf) : structuredClone(leaf.value?.raw as Scalar);
      return redact ? masked(reader, leaf, scalar) : scalar;
    });
  };
  const provenance = (of: Node, { origin, line }: Mark): Provenance => ({
    raw: show(of, "written"),
    source: origin.name,
    ...(line > 0 && { line }),
  });
  const overridden: Provenance[] = [];
  for (let value: Value | undefined = node.value?.previous; value; value = value.previous) {
    overridden.push(provenance(node.holding(value), value));
  }
  return { value: show(node, "resolved"), ...provenance(node, mark), overridden };
}
