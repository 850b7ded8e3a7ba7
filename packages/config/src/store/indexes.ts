import type { Tree } from "./tree.js";

const INDEXED = /^(.+?)((?:\[\d+\])+)$/s;

/** The steps with `c[0]` as `c` and `0`, if a step has that form. It is a name where a key has that very name. */
export function withIndexes(tree: Tree, steps: readonly string[]): string[] | undefined {
  const plain: string[] = [];
  for (const step of steps) {
    const [, name, indexes = ""] = INDEXED.exec(step) ?? [];
    if (name === undefined || tree.has([...plain, step])) plain.push(step);
    else plain.push(name, ...indexes.slice(1, -1).split("]["));
  }
  return plain.length > steps.length ? plain : undefined;
}
