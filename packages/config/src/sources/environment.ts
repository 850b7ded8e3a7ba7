import { checkDepth, quote, SourceError } from "@ini/base";
import { type Settings, variable } from "../options.js";
import type { Layer, Loader } from "../store/layer.js";
import { Listing } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Tree } from "../store/tree.js";

/** A loader for the named variables, each under its own key. */
export function mappedEnvLoader(settings: Settings, keys: Readonly<Record<string, string>>): Loader<Layer> {
  const wanted = new Map(Object.entries(keys));
  return envLoader(
    settings,
    () => [...wanted.keys()],
    (tree, name) => tree.paths.names(wanted.get(name) || name.toLowerCase()),
  );
}

/** A loader for the variables with a prefix, each under the loaded key that it spells, or else a new one. */
export function prefixedEnvLoader(settings: Settings, given: string): Loader<Layer> {
  const prefix = /[a-z\d]$/i.test(given) ? `${given}_` : given;
  const names = (): string[] =>
    Object.keys(settings.env ?? process.env)
      .filter((name) => name.startsWith(prefix) && /[^_]/.test(name.slice(prefix.length)))
      .sort((one, other) => one.localeCompare(other, "en", { numeric: true }));
  return envLoader(settings, names, (tree, name) => pathFor(tree, name, name.slice(prefix.length)));
}

function envLoader(
  settings: Settings,
  names: () => string[],
  locate: (tree: Tree, name: string) => string[],
): Loader<Layer> {
  return {
    transient: true,
    read: () => {
      const values = names().map((name) => [name, variable(settings, name)] as const);
      return {
        apply: (tree) => {
          for (const [name, value] of values) {
            if (value === undefined) continue;
            const path = locate(tree, name);
            checkDepth(tree.paths.steps(path).length, `env:${name}`);
            tree.put(path, value, { name: `env:${name}`, literal: true, transient: true });
          }
        },
      };
    },
  };
}

function pathFor(tree: Tree, variableName: string, name: string): string[] {
  const listing = new Listing(tree);
  const levels = name.split("__").filter(Boolean);
  const words = name.split("_").filter(Boolean);
  checkDepth(words.length, `env:${variableName}`);
  const byLevel = levels.length > 1 ? spelled(listing, tree.root, levels, 1) : [];
  const [match, rival] = byLevel.length > 0 ? byLevel : spelled(listing, tree.root, words, words.length);
  if (match && rival) {
    const keys = `${quote(tree.paths.of(match))} and ${quote(tree.paths.of(rival))}`;
    throw new SourceError(
      `env:${variableName}: matches both ${keys}; separate its levels with __, or use loadOSEnvs`,
    );
  }
  if (match) return tree.paths.split(tree.paths.of(match));
  // A new key still goes into the sections that are there, however they are spelled.
  let node: Node | undefined = tree.root;
  return levels.map((level) => {
    node &&= named(listing, node, level)[0];
    return node?.name ?? level.toLowerCase();
  });
}

/** The values below a node whose paths these words spell, with up to `longest` words to a name. */
function spelled(listing: Listing, node: Node, words: string[], longest: number): Node[] {
  if (words.length === 0) return node.value ? [node] : [];
  return words
    .slice(0, longest)
    .flatMap((_, last) =>
      named(listing, node, words.slice(0, last + 1).join("")).flatMap((child) =>
        spelled(listing, child, words.slice(last + 1), longest),
      ),
    );
}

function named(listing: Listing, node: Node, name: string): Node[] {
  const item = node.items && listing.find([name], node);
  return item ? [item] : listing.alike(node, name);
}
