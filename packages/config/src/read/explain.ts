import { MASK } from "@ini/parser/internal";
import type { ConfigValue } from "../store/data.js";
import { type Entry, lineOf, type Scalar } from "../store/entry.js";
import { valuesIn } from "../store/listing.js";
import type { Node } from "../store/node.js";
import { history } from "../store/node.js";
import type { Key } from "../store/paths.js";
import type { View } from "../store/view.js";
import { findKey } from "./keys.js";
import { Reader } from "./reader.js";
import { redacted } from "./redact.js";

/** A value as one source wrote it. */
export interface Provenance {
  /** The value before interpolation. */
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
export function explain(view: View, key: Key, options: { redact: boolean }): Explanation | undefined {
  const node = findKey(view, key);
  return node && explainNode(view, node, options);
}

/** Explains the key at a node. */
export function explainNode(
  view: View,
  node: Node,
  { redact }: { redact: boolean },
): Explanation | undefined {
  const entry = node.entry ?? valuesIn(node)[0]?.entry;
  if (!entry) return undefined;
  const reader = new Reader(view);
  const show = (each: Node, read: (leaf: Node) => Scalar): ConfigValue =>
    redact ? redacted(reader, each, read) : reader.read(each, read);

  const overridden: Provenance[] = [];
  // What a secret overrode is most likely an older secret, so it is masked too.
  let isHidden = redact && reader.secrecy.isHidden(node);
  for (const earlier of history(node)) {
    isHidden ||= redact && reader.secrecy.isHidden(earlier);
    overridden.push(provenanceOf(show(earlier, isHidden ? () => MASK : rawOf), earlier.entry as Entry));
  }
  return {
    value: show(node, (leaf) => reader.copyOf(leaf)),
    ...provenanceOf(show(node, rawOf), entry),
    overridden,
  };
}

function provenanceOf(raw: ConfigValue, entry: Entry): Provenance {
  const line = lineOf(entry);
  return { raw, source: entry.origin.name, ...(line > 0 && { line }) };
}

function rawOf({ raw }: Node): Scalar {
  return raw instanceof Date ? new Date(raw.getTime()) : (raw as Scalar);
}
