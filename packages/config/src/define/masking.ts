import { hasText, isA, MASK, toText } from "@ini/base";
import { Binding, type Spot } from "../bind/binding.js";
import { isOrdinaryObject } from "../bind/targets.js";
import type { Key } from "../layer/paths.js";
import { attempt, scrubber } from "../read/redact.js";
import type { View } from "../read/view.js";

/** A bound value with its secrets masked: by a field's name, by its key, and by their text wherever a schema put it. */
export function maskedValue(value: unknown, view: View, key: Key): unknown {
  const binding = new Binding(view);
  const { resolver } = binding.reader;
  const scrub = scrubber(binding.reader, view.tree.root);
  const seen = new Set<unknown>();

  const mask = (field: unknown, spot: Spot): unknown => {
    const { node, path } = spot;
    if (field === undefined || field === null) return field;
    if (Array.isArray(field) || isOrdinaryObject(field)) {
      if (seen.has(field)) return "[Circular]";
      seen.add(field);
      const isSecretText = node?.value && !node.items && attempt(() => resolver.isSecret(node), true);
      const entries = Object.entries(field).map(([name, inner]) => [
        scrub(name),
        isSecretText
          ? MASK
          : mask(
              inner,
              attempt(() => binding.field(spot, name), { path: name, node: undefined }),
            ),
      ]);
      seen.delete(field);
      return Array.isArray(field) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    }
    const isSecretKey =
      node && attempt(() => resolver.isSecretKey(node) || resolver.takesInSecret(node), true);
    if (isSecretKey || resolver.isSecretName(path)) return MASK;
    if (typeof field === "string" || isA(field, URL)) return scrub(resolver.maskInside(String(field)));
    if (typeof field === "boolean") return field;
    if (hasText(field)) return scrub(toText(field)) === toText(field) ? field : MASK;
    // What a buffer or a map holds cannot be checked.
    return Object.prototype.toString.call(field);
  };

  const top = view.findSection(key);
  return mask(value, top ? binding.at(top) : { path: "", node: undefined });
}
