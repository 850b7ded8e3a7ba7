// Collects what a tree of fields has to tell the store: its own variables, and its secrets.

import type { DeclaredKey } from "../store/declarations.js";
import type { View } from "../store/view.js";
import { type Field, fieldsOf, isContainer } from "./field.js";

/** The keys at and below the field of a section that have variables of their own, or are secrets. */
export function declaredKeys(view: View, top: Field, section: string[]): DeclaredKey[] {
  const keys: DeclaredKey[] = [];
  // `paths` is the field's path, cut at each key of a map. `seen` has the lists and tags around it, which may repeat.
  const visit = (field: Field, paths: string[][], seen: unknown[]): void => {
    const { env, formerly = [], empty, tags, isInSchema, variants } = field;
    const [segments = [], ...itemPaths] = paths;
    // One text such as `a=1,b=2` holds all the items of a map.
    const isSecret =
      field.secret || variants.some(({ takesPairs, others }) => takesPairs && others?.[0]?.field().secret);
    if (itemPaths.length > 0 && isSecret) keys.push({ segments, itemPaths, env: [], isSecret });
    else if (itemPaths.length === 0 && (isSecret || env.length > 0)) {
      keys.push({ segments, env, keepsEmpty: empty === "keep", isSecret });
    }
    if (isSecret) {
      for (const old of formerly)
        keys.push({ segments: [...section, ...view.paths.split(old)], env: [], isSecret });
    }
    // Inside a schema only tags declare anything.
    if (isInSchema && (!tags || seen.includes(tags))) return;
    for (const variant of variants) {
      fieldsOf(variant).forEach((child, name) => {
        if (!child.secret && child.env.length === 0 && !child.variants.some(isContainer)) return;
        const path = [...(paths.at(-1) ?? []), ...view.paths.split(child.key ?? name)];
        visit(child, paths.with(-1, path), isInSchema ? [...seen, tags] : seen);
      });
      const { item, id = variant, others = [] } = variant;
      const belowAnyKey = [...paths, []];
      if (item && !seen.includes(id)) {
        visit(item(), paths, [...seen, id]);
        // A list's items may also be sections with names, as those of a map are.
        visit(item(), belowAnyKey, [...seen, id]);
      }
      if (!isInSchema) for (const other of others) visit(other.field(), belowAnyKey, seen);
    }
  };
  visit(top, [section], []);
  return keys;
}
