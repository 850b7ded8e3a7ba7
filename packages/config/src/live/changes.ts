import { IniError } from "@ini/base";
import type { ConfigValue } from "../layer/data.js";
import type { View } from "../read/view.js";

/** Whether two values are deeply equal. */
export function isEqual(one: unknown, other: unknown): boolean {
  return Object.is(one, other) || process.getBuiltinModule("node:util").isDeepStrictEqual(one, other);
}

/** The keys whose values differ between two views. Throws if the new one has a value newly unresolvable. */
export function changedKeys(old: View, fresh: View): string[] {
  const before = valuesOf(old);
  const after = valuesOf(fresh);
  for (const [key, value] of after) {
    if (value instanceof IniError && !(before.get(key) instanceof IniError)) throw value;
  }
  const keys = [...new Set([...after.keys(), ...before.keys()])].filter((key) => {
    const was = before.get(key);
    const is = after.get(key);
    return !(was instanceof IniError && is instanceof IniError) && !isEqual(was, is);
  });
  return [...new Set([...keys, ...emptyMapsOnlyIn(fresh, old), ...emptyMapsOnlyIn(old, fresh)])];
}

function emptyMapsOnlyIn(view: View, other: View): string[] {
  const { paths } = view.tree;
  const empty = [...view.listing.descendants()].filter(
    (node) => node.header && !node.value && !node.children?.size,
  );
  return empty.map((node) => paths.of(node)).filter((key) => !other.listing.find(paths.split(key)));
}

function valuesOf(view: View): Map<string, ConfigValue | IniError> {
  const reader = view.reader();
  const values = new Map<string, ConfigValue | IniError>();
  for (const node of view.listing.values()) {
    const key = view.tree.paths.of(node);
    try {
      values.set(key, reader.plain(node));
    } catch (error) {
      if (!(error instanceof IniError)) throw error;
      values.set(key, error);
    }
  }
  return values;
}
