import type { Paths } from "../layer/paths.js";
import { Lookup } from "./lookup.js";
import { Node } from "./node.js";
import { Routes } from "./routes.js";
import type { Tree } from "./tree.js";

/** A name in a map, and what it holds. */
export type Entry = [name: string, node: Node];

/** The keys that share the start of a dotted name, as a map: the `db` of `db.host` and `db.port`. */
class Group extends Node {}

/** A member of a group, under the rest of its name. Readers never see it, only its original. */
class Alias extends Node {
  readonly original: Node;

  constructor(name: string, group: Group, original: Node) {
    super(name, group);
    this.original = original;
    this.value = original.value;
    this.header = original.header;
  }
}

/** A look-up in which a group's members stand for their originals, and sections may have inherited keys. */
class ReadersLookup extends Lookup {
  readonly #tree: Tree;
  readonly #inherits: boolean;

  constructor(tree: Tree, { inherits }: { inherits: boolean }) {
    super(tree.paths);
    this.#tree = tree;
    this.#inherits = inherits;
  }

  override child(node: Node, name: string): Node | undefined {
    const own = super.child(node, name);
    if (own) return originalOf(own);
    const defaults = this.defaultsOf(node);
    const inherited = defaults && super.child(defaults, name);
    if (!inherited?.value) return undefined;
    // It is a node of the inheriting section, so that its references are looked up there.
    const heir = new Node(inherited.name, node);
    heir.value = inherited.value;
    return heir;
  }

  /** The section whose keys this one inherits. */
  defaultsOf({ section }: Node): Node | undefined {
    return this.#inherits && section?.inherits
      ? this.#tree.find(this.paths.steps(section.inherits))
      : undefined;
  }

  protected override mayHaveDottedNames(node: Node): boolean {
    return node.hasDottedNames || this.defaultsOf(node) !== undefined;
  }
}

/** Walks a tree as its readers see it: with inherited keys, and with groups of dotted names as maps. */
export class Listing {
  readonly #tree: Tree;
  readonly #root: Node;
  readonly #paths: Paths;
  readonly #own: ReadersLookup;
  /** Set only if there is anything to inherit. */
  readonly #inheriting: ReadersLookup | undefined;
  #started: Routes | undefined;

  constructor(tree: Tree, { inherits = tree.inherits }: { inherits?: boolean } = {}) {
    this.#tree = tree;
    this.#root = tree.root;
    this.#paths = tree.paths;
    this.#own = new ReadersLookup(tree, { inherits: false });
    this.#inheriting = inherits ? new ReadersLookup(tree, { inherits: true }) : undefined;
  }

  /** The node at a path, if anything is there. */
  find(steps: readonly string[], from: Node = this.#root): Node | undefined {
    return (
      this.#own.find(from, steps) ??
      this.#inheriting?.find(from, steps) ??
      this.#tree.variables?.find(this.#stepsTo(from, steps)) ??
      this.#group(steps, from) ??
      (this.#tree.hasRoutes || steps.includes("0")
        ? this.#routes.find(this.#stepsTo(from, steps))
        : undefined)
    );
  }

  /** The occurrences of a section that one file repeats. */
  occurrences(node: Node): Node[] | undefined {
    return node.section?.repeats ? this.#routes.occurrences(node) : undefined;
  }

  /**
   * The variables whose names go on after a path, as a map. Only a reader that wants a map asks for this, because
   * `PORT_RANGE` must not make `port` a section.
   */
  variablesBelow(steps: readonly string[], from: Node = this.#root): Node | undefined {
    return this.#groupOf(this.#tree.variables?.below(this.#stepsTo(from, steps)) ?? [], steps, from);
  }

  /** A node as a map, if it is one. Where it holds only a value, the dotted names that go on after it are that map. */
  asMap(node: Node): Node | undefined {
    const routed = this.#tree.hasRoutes && !node.header ? this.#routes.mapOf(node) : undefined;
    if (routed || !node.value || node.header || node.children?.size) return routed ?? node;
    const steps = this.#paths.split(node.name);
    return this.#group(steps, node.parent as Node) ?? this.variablesBelow(steps, node.parent);
  }

  /** What is one step below a map: `a` for the keys `a.b` and `a.c`. */
  children(map: Node): Entry[] {
    const names = new Set(this.#all(map).map((child) => this.#firstStep(child.name, child)));
    return [...names].flatMap((name) => this.#entry(map, name));
  }

  /** Those of them that a name matches but for case and word breaks. */
  alike(map: Node, name: string): Entry[] {
    const names = new Set(this.startingLike(map, name).map(([whole, node]) => this.#firstStep(whole, node)));
    return [...names].flatMap((each) => this.#entry(map, each));
  }

  /** What a map lists. A path that is a value and a map lists the value, and beside it the map's keys. */
  entries(map: Node): Entry[] {
    const entries: Entry[] = [];
    const visit = (prefix: string, parent: Node): void => {
      for (const child of this.#all(parent)) {
        const node = originalOf(child);
        const name = prefix + child.name;
        if (node.value || node.header) entries.push([name, node]);
        const listsBeside = node.value !== undefined || node.header === undefined;
        if (listsBeside && (node.children || node.section)) visit(name + this.#paths.separator, node);
      }
    };
    visit("", map);
    return entries;
  }

  /** Every node below this one, parents first, without going into lists. */
  *descendants(node: Node = this.#root): Generator<Node> {
    const pending = this.#all(node).map(originalOf).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      yield next;
      for (const child of this.#all(next).reverse()) pending.push(child);
    }
  }

  /** Every node below this one that holds a value. */
  values(node?: Node): Node[] {
    return [...this.descendants(node)].filter((each) => each.value);
  }

  /** A map's own keys. */
  keys(map: Node): Entry[] {
    return this.#all(map).flatMap((child): Entry[] => (child.value ? [[child.name, originalOf(child)]] : []));
  }

  /** The children whose first steps a name matches but for case and word breaks, under their whole names. */
  startingLike(map: Node, name: string): Entry[] {
    const inherited = this.#inheriting?.defaultsOf(map)?.alike(name, this.#paths) ?? [];
    const heirs = [...inherited].flatMap((each) => this.#heir(map, each.name));
    return [...map.alike(name, this.#paths), ...heirs].map((child) => [child.name, originalOf(child)]);
  }

  /** The keys that were written at the top level, as a section of their own. */
  topLevel(): Node {
    const section = new Group("");
    for (const node of this.values()) {
      if (node.parent !== this.#root && node.value?.holder !== this.#root) continue;
      section.add(new Alias(this.#paths.of(node), section, node), this.#paths);
    }
    return section;
  }

  #group(steps: readonly string[], from: Node): Node | undefined {
    const members = this.#own.members(from, steps);
    if (this.#inheriting) members.push(...this.#inheritedMembers(steps, from));
    return this.#groupOf(members, steps, from);
  }

  #stepsTo(from: Node, steps: readonly string[]): string[] {
    return [...this.#paths.stepsIn(this.#paths.namesOf(from)), ...steps];
  }

  #groupOf(members: Entry[], steps: readonly string[], from: Node): Node | undefined {
    if (members.length === 0) return undefined;
    const group = new Group(this.#paths.join(steps), from);
    for (const [rest, member] of members) group.add(new Alias(rest, group, originalOf(member)), this.#paths);
    return group;
  }

  get #routes(): Routes {
    this.#started ??= new Routes(this.#tree);
    return this.#started;
  }

  #inheritedMembers(steps: readonly string[], from: Node): Entry[] {
    return this.#own.stops(from, steps).flatMap(({ node, left }) => {
      const defaults = left > 0 ? this.#inheriting?.defaultsOf(node) : undefined;
      const members = defaults ? this.#own.members(defaults, steps.slice(-left)) : [];
      return members.flatMap(([rest, { name }]) => this.#heir(node, name).map((heir): Entry => [rest, heir]));
    });
  }

  #entry(map: Node, name: string): Entry[] {
    const node = this.find(this.#paths.split(name), map);
    return node ? [[name, node]] : [];
  }

  #firstStep(name: string, { isWhole }: Node): string {
    return isWhole ? name : (this.#paths.split(name)[0] as string);
  }

  #all(node: Node): Node[] {
    const own = [...(node.children?.values() ?? [])];
    const inherited = this.#inheriting?.defaultsOf(node)?.children;
    if (!inherited) return own;
    return [...own, ...[...inherited.values()].flatMap(({ name }) => this.#heir(node, name))];
  }

  /** The key of this name that a section inherits, unless its path means something else. */
  #heir(section: Node, name: string): Node[] {
    const steps = this.#paths.stepsIn([...this.#paths.namesOf(section), name]);
    if (this.#own.find(this.#root, steps)) return [];
    const heir = this.#inheriting?.find(this.#root, steps);
    return heir?.parent === section ? [heir] : [];
  }
}

function originalOf(node: Node): Node {
  return node instanceof Alias ? node.original : node;
}
