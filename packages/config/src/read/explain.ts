import { MASK } from "@ini/base";
import type { ConfigValue, Scalar } from "../layer/data.js";
import { lineOf } from "../layer/origin.js";
import type { Key } from "../layer/paths.js";
import type { Mark, Node, Value } from "../store/node.js";
import { attempt, masked, withMaskedNames } from "./redact.js";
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
  const provenance = (raw: ConfigValue, { origin, line }: Mark): Provenance => ({
    raw,
    source: origin.name,
    ...(lineOf({ origin, line }) > 0 && { line: lineOf({ origin, line }) }),
  });
  const history: Value[] = [];
  for (let value = node.value?.previous; value; value = value.previous) history.push(value);
  const older = redact
    ? redactedHistory(view, node, history)
    : history.map((value) => written(view, node, value));
  const reader = view.reader();
  const show = (read: (leaf: Node) => Scalar): ConfigValue =>
    redact
      ? withMaskedNames(reader.plain(node, (leaf) => masked(reader, leaf, read(leaf))))
      : reader.plain(node, read);
  return {
    value: show((leaf) => reader.copyOf(leaf)),
    ...provenance(show(rawOf), mark),
    overridden: history.map((value, index) => provenance(older[index] as ConfigValue, value)),
  };
}

/** What a key held before, masked. What a secret overrode is most likely an older secret, so it is masked too. */
function redactedHistory(view: View, node: Node, history: Value[]): ConfigValue[] {
  const { resolver } = view.reader();
  let isHidden = attempt(() => resolver.isSecretKey(node) || resolver.takesInSecret(node), true);
  return history.map((value) => {
    // A reader remembers values by path, so each of a path's values needs its own.
    const reader = view.reader();
    const holder = node.holding(value);
    isHidden ||= attempt(() => reader.resolver.takesInSecret(holder), true);
    const show = (leaf: Node): Scalar => {
      if (isHidden) return MASK;
      const raw = rawOf(leaf);
      // The key itself was judged above, once for all its values.
      if (leaf !== holder) return masked(reader, leaf, raw);
      return typeof raw === "string" ? resolver.maskInside(raw) : raw;
    };
    return withMaskedNames(reader.plain(holder, show));
  });
}

function written(view: View, node: Node, value: Value): ConfigValue {
  return view.reader().plain(node.holding(value), rawOf);
}

function rawOf(leaf: Node): Scalar {
  const raw = leaf.value?.raw as Scalar;
  return raw instanceof Date ? new Date(raw.getTime()) : raw;
}
