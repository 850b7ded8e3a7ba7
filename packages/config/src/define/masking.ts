import { hasText, isInstanceOf, MASK, toText } from "@ini/parser/internal";
import { Binding, type FieldLocation } from "../bind/binding.js";
import { isOrdinaryObject } from "../bind/targets.js";
import { findSection } from "../read/keys.js";
import { scrubber } from "../read/redact.js";
import { readOr } from "../read/secrecy.js";
import type { Key } from "../store/paths.js";
import type { View } from "../store/view.js";

/** A bound value with its secrets masked: by a field's name, by its key, and by their text wherever a schema put it. */
export function maskedValue(value: unknown, view: View, key: Key): unknown {
  const binding = new Binding(view);
  const { secrecy } = binding.reader;
  const scrub = scrubber(binding.reader, view.root);
  const seen = new Set<unknown>();

  const mask = (field: unknown, location: FieldLocation): unknown => {
    const { node, path } = location;
    if (field === undefined || field === null) return field;
    if (Array.isArray(field) || isOrdinaryObject(field)) {
      if (seen.has(field)) return "[Circular]";
      seen.add(field);
      const isSecretText = node?.hasValue && !node.isList && readOr(() => secrecy.holdsSecret(node), true);
      const entries = Object.entries(field).map(([name, inner]) => [
        scrub(name),
        isSecretText
          ? MASK
          : mask(
              inner,
              readOr(() => binding.field(location, name), { path: name, node: undefined }),
            ),
      ]);
      seen.delete(field);
      return Array.isArray(field) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    }
    if ((node && secrecy.isHidden(node)) || secrecy.isSecretName(path)) return MASK;
    if (typeof field === "string" || isInstanceOf(field, URL))
      return scrub(secrecy.maskInside(String(field)));
    if (typeof field === "boolean") return field;
    if (hasText(field)) return scrub(toText(field)) === toText(field) ? field : MASK;
    // What a buffer or a map holds cannot be checked.
    return Object.prototype.toString.call(field);
  };

  const top = findSection(view, key);
  return mask(value, top ? binding.at(top) : { path: "", node: undefined });
}
