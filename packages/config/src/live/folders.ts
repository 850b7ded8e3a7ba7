import { fs, paths, realPath } from "../system.js";

/** Calls `onEvent` when one of these paths may have changed. Returns a function that stops it. */
export function watchPaths(targets: Iterable<string>, onEvent: () => void): () => void {
  // Editors and Kubernetes replace a file or a link instead of writing to it, so the folders above are watched
  // too: the parent for any name, and higher folders only for the name on the way to the file.
  const namesByPath = new Map<string, Set<string> | "any">();
  for (const path of [...targets].flatMap((target) => [target, realPath(target)])) {
    namesByPath.set(path, "any");
    namesByPath.set(paths.dirname(path), "any");
    for (let folder = paths.dirname(path); folder !== paths.dirname(folder); folder = paths.dirname(folder)) {
      const parent = paths.dirname(folder);
      const names = namesByPath.get(parent) ?? new Set<string>();
      if (names !== "any") names.add(paths.basename(folder));
      namesByPath.set(parent, names);
    }
  }
  const watchers = [...namesByPath].flatMap(([path, names]) => {
    try {
      const listener = (_event: string, name: string | null): void => {
        if (names === "any" || !name || names.has(name)) onEvent();
      };
      return fs.watch(path, { persistent: false }, listener).on("error", onEvent);
    } catch {
      // It is not there yet, or cannot be watched. The folder above, or the next poll, notices a change.
      return [];
    }
  });
  return () => {
    for (const watcher of watchers) watcher.close();
  };
}
