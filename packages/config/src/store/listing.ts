import { Node } from "./node.js";
import type { Tree } from "./tree.js";

/** A name in a map, and what it holds. */
export type Entry = [name: string, node: Node];

/** An inherited key. It is a node of the inheriting section, so that its references are looked up there. */
class Heir extends Node {
  readonly #own: Node | undefined;

  /** `own` is the section's step of the same name, if it has dotted keys that start with it. */
  constructor(inherited: Node, section: Node, own: Node | undefined) {
    super(own?.name ?? inherited.name, section);
    this.value = inherited.value;
    this.#own = own;
  }

  override get children(): ReadonlyMap<string, Node> | undefined {
    return this.#own?.children;
  }
}

/** Walks a tree as its readers see it: with inherited keys, and with dotted names whole again. */
export class Listing {
  readonly #tree: Tree;
  readonly #inherits: boolean;

  constructor(tree: Tree, inherits: boolean = tree.inherits) {
    this.#tree = tree;
    this.#inherits = inherits;
  }

  /** The node at a path, if anything is there. */
  find(steps: readonly string[], from: Node = this.#tree.root): Node | undefined {
    let node: Node | undefined = from;
    for (let at = 0; node && at < steps.length; at++)
      node = this.#child(node, steps[at] as string, at === steps.length - 1);
    return node && isPresent(node) ? node : undefined;
  }

  /** The nodes one step below a map, and those further down that it lists under their whole names. */
  children(node: Node): Node[] {
    return [
      ...this.#all(node).filter((child) => !isDetached(child) && isPresent(child)),
      ...this.#detached(node),
    ];
  }

  /** The children that a name matches but for case and word breaks. */
  alike(node: Node, name: string): Node[] {
    const names = [...node.alike(name), ...(this.#defaults(node)?.alike(name) ?? [])].map(
      (child) => child.name,
    );
    return [...new Set(names)].flatMap((each) => this.find([each], node) ?? []);
  }

  /** What a map lists. Below a step that is not itself a map, or is a value too, names stay whole. */
  entries(map: Node): Entry[] {
    const { paths } = this.#tree;
    const entries: Entry[] = [];
    const add = (name: string, node: Node): void => {
      if (node.value || node.header) entries.push([name, node]);
      if (node.value || !node.header) visit(name + paths.separator, node);
    };
    const visit = (prefix: string, parent: Node): void => {
      for (const node of this.#all(parent)) if (!isDetached(node)) add(prefix + node.name, node);
      for (const node of this.#detached(parent)) add(prefix + paths.of(node, parent), node);
    };
    visit("", map);
    return entries;
  }

  /** Every node below this one, parents first, without going into lists. */
  *descendants(node: Node = this.#tree.root): Generator<Node> {
    const pending = this.#all(node).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      yield next;
      for (const child of this.#all(next).reverse()) pending.push(child);
    }
  }

  /** Every node below this one that holds a value. */
  values(node?: Node): Node[] {
    return [...this.descendants(node)].filter((each) => each.value);
  }

  /** The top-level keys, as a section of their own. */
  topLevel(): Node {
    const { root, paths } = this.#tree;
    const section = new Node("");
    for (const child of this.#all(root)) {
      if (child.value || !child.header) section.add(paths.fold(child.name), child);
    }
    section.spelled = new Map([...(root.spelled ?? [])].filter(([, node]) => node.value));
    return section;
  }

  #detached(holder: Node): Node[] {
    if (!holder.spelled) return [];
    const { paths } = this.#tree;
    return [...holder.spelled].flatMap(([name, node]) => {
      const home = holder.parent ? holder : this.#tree.root;
      const isCurrent = node.spelling?.holder === home && this.find(paths.split(name), home) === node;
      return isCurrent && isDetached(node) ? [node] : [];
    });
  }

  #child(node: Node, name: string, isLast = true): Node | undefined {
    const own = this.#tree.paths.step(node, name, isLast);
    if (own?.value || own?.header) return own;
    const defaults = this.#defaults(node);
    const inherited = defaults && this.#tree.paths.step(defaults, name);
    return inherited && !inherited.section ? new Heir(inherited, node, own) : own;
  }

  #all(node: Node): Node[] {
    const inherited = this.#defaults(node)?.children;
    if (!inherited) return [...(node.children?.values() ?? [])];
    const ids = new Set([...(node.children?.keys() ?? []), ...inherited.keys()]);
    return [...ids].flatMap((id) => this.#child(node, id) ?? []);
  }

  /** The node whose children this one inherits. */
  #defaults(node: Node): Node | undefined {
    if (!this.#inherits || !node.parent) return undefined;
    const { paths } = this.#tree;
    if (node.section?.inherits) return this.#tree.find(paths.steps(node.section.inherits));
    const above = node.header ? undefined : this.#defaults(node.parent);
    return above && paths.step(above, node.name);
  }
}

/**
 * Whether a node is listed under its whole name although there is a map on its path. That is so where one file
 * wrote both, as with the hosts `example.com` and `example.com.au`; another layer's dotted name means that map.
 */
export function isDetached(node: Node): boolean {
  if (!node.spelling || !(node.value || node.header)) return false;
  const { holder, layer } = node.spelling;
  if (layer === undefined) return !node.value;
  for (let at = node.parent; at && at !== holder; at = at.parent) {
    if (at.header && !at.value) return at.header.layer === layer;
    if (at.spelling && at.spelling.holder !== holder && at.spelling.layer === layer) return true;
  }
  return false;
}

function isPresent(node: Node): boolean {
  if (node.value || node.header || !node.parent || node instanceof Heir) return true;
  for (const child of node.children?.values() ?? []) if (!isDetached(child) && isPresent(child)) return true;
  return false;
}
