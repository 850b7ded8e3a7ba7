import { checkDepth, getOwn, setOwn } from "@ini/parser/internal";
import type { MarkLine } from "./driver.js";

/** A value under a path, and its line if it has one. */
export type Pair = [path: string[], value: string, line?: number];

/** Nests flat paths. If `a` has a value itself, `a.b` cannot nest below it, and stays the single key `"a.b"`. */
export function nest(pairs: Pair[], markLine?: MarkLine): Record<string, unknown> {
  const data: Record<string, unknown> = {};
  const valued = new Set(pairs.map(([path]) => path.join("\0")));
  for (const [path, value, line] of pairs) {
    checkDepth(path.length, undefined, line);
    let holder = data;
    let depth = 0;
    let prefix = path[0] as string;
    while (!valued.has(prefix)) {
      const name = path[depth] as string;
      if (!getOwn(holder, name)) setOwn(holder, name, {});
      holder = holder[name] as Record<string, unknown>;
      depth++;
      prefix += `\0${path[depth]}`;
    }
    const name = path.slice(depth).join(".");
    setOwn(holder, name, value);
    if (line) markLine?.(holder, name, line);
  }
  return data;
}
