// An edit names a key as a reader would, so it takes the same routes. See `routes.ts`.

import { hasText, refusal, toText } from "@ini/base";
import type { Data } from "../layer/data.js";
import { type Origin, SET } from "../layer/origin.js";
import type { Node } from "./node.js";
import { nestedLine, Routes } from "./routes.js";
import type { Tree } from "./tree.js";

/** Puts data where a path leads by its program's rules. `isInSection` says that the first name is a section's. */
export function putRouted(
  tree: Tree,
  names: string[],
  data: Data,
  origin: Origin,
  { isInSection = false } = {},
): void {
  const { paths, wholeKeys } = tree;
  if (tree.find(paths.stepsIn(names))) {
    tree.put(names, data, origin);
  } else if (wholeKeys && !(data instanceof Map)) {
    const routed = settingNames(tree, names, isInSection);
    wholeKeys.set(routed.at(-1) as string, tree.put(routed, data, origin));
  } else if (!hasText(data) || !editInsideValue(tree, names, toText(data))) {
    tree.put(throughOccurrence(tree, names), data, origin);
  }
}

/** Removes what a path leads to by its program's rules. */
export function removeRouted(tree: Tree, steps: string[], only?: "value" | "map"): void {
  const node = tree.has(steps) ? undefined : new Routes(tree).find(steps);
  if (!node) tree.remove(steps, only);
  else if (!editInsideValue(tree, steps, undefined)) {
    tree.remove(tree.paths.stepsIn(throughOccurrence(tree, tree.paths.namesOf(node))), only);
  }
}

/** Turns a repeated section into the list of its occurrences, so that each can be edited by itself. */
export function splitSection(tree: Tree, section: Node): void {
  const occurrences = new Routes(tree).occurrences(section);
  if (section.items || !section.header) return;
  const items = occurrences ?? [tree.copy(section, "0", section)];
  const { header } = section;
  for (const child of [...(section.children?.values() ?? [])]) {
    if (child.value || !occurrences) section.remove(child, tree.paths);
  }
  section.header = undefined;
  section.value = {
    ...header,
    raw: items,
    repeated: false,
    holder: section.parent as Node,
    previous: undefined,
  };
  tree.hasRoutes = true;
}

/** The names of a path through a repeated section, which is split if the path names one occurrence. */
function throughOccurrence(tree: Tree, names: string[]): string[] {
  const { paths } = tree;
  const routes = new Routes(tree);
  for (let count = names.length - 1; count > 0; count--) {
    const section = tree.find(paths.stepsIn(names.slice(0, count)));
    if (!section?.section) continue;
    const start = names.slice(0, count);
    const [first = "", ...rest] = names.slice(count);
    if (!/^\d+$/.test(first)) {
      if (!section.items) return names;
      const steps = paths.stepsIn(names.slice(count));
      const index = section.items.findLastIndex((item) => tree.lookup.find(item, steps));
      return [...start, String(index < 0 ? section.items.length - 1 : index), first, ...rest];
    }
    const isListed = section.section.first.origin.dialect.listSections?.test(section.section.name);
    const length = routes.occurrences(section)?.length ?? 1;
    if (length === 1 && first === "0" && rest.length > 0 && (isListed || routes.find(paths.stepsIn(names)))) {
      return section.items ? names : [...start, ...rest];
    }
    if (length === 1 && !isListed) return names;
    if (Number(first) > length) throw refusal(paths.join(names), `there are only ${length} such sections`);
    splitSection(tree, section);
    return names;
  }
  return names;
}

/**
 * PHP's names are whole. A first step is a section only if it cannot be the start of a setting's name, as `PHP` and
 * `Date` cannot, whereas `opcache` is both a section and such a start.
 */
function settingNames(tree: Tree, names: string[], isInSection: boolean): string[] {
  const { paths, root, dialect } = tree;
  const [first = "", ...rest] = isInSection ? names : paths.stepsIn(names);
  const other = tree.find([first]);
  const isOurs =
    !other?.header || (other.header.origin.kind === "ini" && other.header.origin.dialect.realSections);
  if (!isOurs || dialect?.realSections?.test(first)) return names;
  const isHeading = rest.length > 0 && (isInSection || /[A-Z ]/.test(first) || first === rest[0]);
  const key = paths.join(isHeading ? rest : [first, ...rest]);
  const known = tree.wholeKeys?.get(key);
  if (known?.value) return paths.namesOf(known);
  if (isHeading) return [first, key];
  const home = rest.length > 0 ? [...root.alike(first, paths)].find((node) => node.section) : undefined;
  return home ? [home.name, key] : [key];
}

/** Sets or removes the line of `section.key.inner` in that key's value, if its program nests values. */
function editInsideValue(tree: Tree, names: string[], text: string | undefined): boolean {
  const { paths } = tree;
  const steps = paths.stepsIn(names);
  const stop = tree.lookup.stops(tree.root, steps).findLast(({ node }) => node.section);
  const dialect = stop ? stop.node.section?.first.origin.dialect : tree.dialect;
  if (!dialect?.nestedValues || (stop ? stop.left !== 2 : steps.length !== 3)) return false;
  // Where there is no such section yet, `profile a.b.region` is likelier to have a dot in its name.
  if (!stop && steps[0]?.includes(" ") && steps[1] !== "s3") return false;
  const outer = steps.slice(0, -1);
  const name = steps.at(-1) as string;
  const held = tree.find(outer)?.value?.raw ?? "";
  if (typeof held !== "string" || !/^(\n|$)/.test(held)) return false;
  if (text !== undefined && (text !== text.trim() || /[\r\n]/.test(text))) {
    throw refusal(paths.join(steps), "a value inside another is one line, with no blanks at its ends");
  }

  const lines = held.split("\n");
  const index = lines.findLastIndex((line) => nestedLine(line).name === name);
  const old = lines[index];
  if (text === undefined) lines.splice(index, index < 0 ? 0 : 1);
  else if (old === undefined) lines.push(`${name} = ${text}`);
  else lines[index] = old.slice(0, old.length - nestedLine(old).text.length) + text;
  if (lines.length > 1) tree.put(outer, lines.join("\n"), SET);
  else tree.remove(outer, "value");
  return true;
}
