import { checkDepth, getOwn, setOwn } from "@ini/parser/internal";
import type { MarkLine } from "./driver.js";

/** A value under a path, and its line if it has one. */
export type PathValue = [path: string[], value: string, line?: number];

/** Nests flat paths. If `a` has a value itself, `a.b` cannot nest below it, and stays the single key `"a.b"`. */
export function nest(pairs: PathValue[], markLine?: MarkLine): Record<string, unknown> {
  const data: Record<string, unknown> = {};
  const pathsWithValues = new Set(pairs.map(([path]) => path.join("\0")));
  for (const [path, value, line] of pairs) {
    checkDepth(path.length, undefined, line);
    let container = data;
    let depth = 0;
    let prefix = path[0] as string;
    while (!pathsWithValues.has(prefix)) {
      const name = path[depth] as string;
      if (!getOwn(container, name)) setOwn(container, name, {});
      container = container[name] as Record<string, unknown>;
      depth++;
      prefix += `\0${path[depth]}`;
    }
    const name = path.slice(depth).join(".");
    setOwn(container, name, value);
    if (line) markLine?.(container, name, line);
  }
  return data;
}
