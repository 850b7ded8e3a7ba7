// Paths that no node has, but that a file's own program would know: the second `[Peer]`, a PHP setting without its
// section, and a key inside an AWS value. They are tried only when a path is not found as it stands.

import { LINE_BREAK } from "@ini/base";
import { Node } from "./node.js";
import { fill } from "./sections.js";
import type { Tree } from "./tree.js";

const INDEX = /^(0|[1-9]\d*)$/;

/** Follows routes for one state of a tree. */
export class Routes {
  readonly #tree: Tree;
  readonly #occurrences = new Map<Node, Node[] | undefined>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** The node that a path leads to by some route. */
  find(steps: readonly string[]): Node | undefined {
    const { lookup, root, paths, wholeKeys } = this.#tree;
    for (const { node, left } of lookup.stops(root, steps).reverse()) {
      const rest = steps.slice(steps.length - left);
      const [first = "", ...inside] = rest;
      const occurrence = INDEX.test(first)
        ? this.occurrence(node, Number(first), { isLast: left === 1 })
        : undefined;
      const map = left > 0 && !INDEX.test(first) ? this.mapOf(node) : undefined;
      const found = occurrence ? lookup.find(occurrence, inside) : map && lookup.find(map, rest);
      if (found) return found;
    }
    if (!wholeKeys) return undefined;
    const [first = "", ...rest] = steps;
    const isHeading = /[A-Z ]/.test(first) || this.#tree.find([first])?.section;
    const key = [
      wholeKeys.get(paths.join(steps)),
      isHeading ? wholeKeys.get(paths.join(rest)) : undefined,
    ].find((node) => node?.value);
    const last = steps.at(-1) ?? "";
    return key ?? (INDEX.test(last) ? this.find(steps.slice(0, -1))?.items?.[Number(last)] : undefined);
  }

  /** A repeated section's occurrences, one by one. */
  occurrences(node: Node): Node[] | undefined {
    if (node.section && node.items) return node.items;
    if (!this.#occurrences.has(node)) this.#occurrences.set(node, this.#split(node));
    return this.#occurrences.get(node);
  }

  /** One occurrence. A section that is not repeated is its own first, unless it has numbered keys. */
  occurrence(node: Node, index: number, { isLast }: { isLast: boolean }): Node | undefined {
    const all = this.occurrences(node);
    if (all) return all[index];
    if (index > 0 || !node.section) return undefined;
    if (node.section.first.origin.dialect.listSections?.test(node.section.name)) return node;
    const hasNumbers = [...(node.children?.keys() ?? [])].some((name) => /^\d/.test(name));
    return isLast || hasNumbers ? undefined : node;
  }

  /** The map that a value also is: the keys in its lines, or the last of each key in a list of sections. */
  mapOf(node: Node): Node | undefined {
    const { value } = node;
    if (!value) return undefined;
    const { paths } = this.#tree;
    const map = new Node(node.name, node.parent);
    map.header = value;
    if (node.section && node.items) {
      if (node.items.length > 1 && value.origin.kind === "ini" && value.origin.dialect.listSections) {
        this.#tree.warn(
          `[${node.section.name}] is a list; name one of them, as in ${paths.join([paths.of(node), 0])}`,
        );
      }
      map.foldsNames = node.items.some((item) => item.foldsNames);
      for (const item of node.items) for (const child of item.children?.values() ?? []) map.add(child, paths);
      return map;
    }
    if (!nestsValues(node) || typeof value.raw !== "string" || !value.raw.startsWith("\n")) return undefined;
    for (const [index, line] of value.raw.split(LINE_BREAK).entries()) {
      const { name, text } = nestedLine(line);
      if (name === undefined) continue;
      const inner = { raw: text, line: value.line && value.line + index, previous: undefined };
      map.add(new Node(name, map), paths).value = { ...value, ...inner };
    }
    return map;
  }

  #split(section: Node): Node[] | undefined {
    const repeats = section.section?.repeats;
    if (!repeats) return undefined;
    const all: Node[] = [];
    for (const block of repeats.blocks) {
      if (block.isHeader || all.length === 0) {
        const occurrence = new Node(String(all.length), section);
        occurrence.header = { origin: block.origin, line: block.line, layer: repeats.layer };
        all.push(occurrence);
      }
      fill(this.#tree, all.at(-1) as Node, block, repeats.layer);
    }
    if (all.length === 1) return undefined;
    this.#addLaterLayers(section, all, repeats.layer);
    return all;
  }

  /** What came after the file: a key of the whole section goes to the last occurrence that has it. */
  #addLaterLayers(section: Node, all: Node[], layer: number): void {
    const { lookup, paths, variables } = this.#tree;
    for (const occurrence of all) {
      for (const child of occurrence.children?.values() ?? []) {
        const variable = variables?.find(paths.stepsIn(paths.namesOf(child)));
        if (variable) child.value = variable.value;
        else if (!lookup.find(section, paths.split(child.name))?.value) occurrence.remove(child, paths);
      }
    }
    for (const { name, value } of section.children?.values() ?? []) {
      if (!value || value.layer <= layer || /^\d/.test(name)) continue;
      const holder = all.findLast((occurrence) => lookup.child(occurrence, name)) ?? (all.at(-1) as Node);
      const child = lookup.child(holder, name) ?? holder.add(new Node(name, holder), paths);
      child.value = value;
    }
  }
}

/** Whether the program of a key's section reads keys inside values. */
function nestsValues({ parent }: Node): boolean {
  return parent?.section?.first.origin.dialect.nestedValues ?? false;
}

/** The two sides of a `name = value` line inside a value. Any other line has no name. */
export function nestedLine(line: string): { name: string | undefined; text: string } {
  const at = line.indexOf("=");
  return { name: at > 0 ? line.slice(0, at).trim() : undefined, text: line.slice(at + 1).trimStart() };
}
