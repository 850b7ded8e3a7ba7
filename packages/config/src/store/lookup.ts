import { folded } from "../layer/folding.js";
import type { Paths } from "../layer/paths.js";
import type { Node } from "./node.js";

/** A node on the way along a path, and how many steps are left after it. */
export interface Stop {
  node: Node;
  left: number;
}

/** A dotted name that a path ends inside of, and what is left of that name. */
export type Member = [rest: string, node: Node];

const INDEX = /^(0|[1-9]\d*)$/;

/** Matches the steps of a path against names that are kept whole. Reading and merging both ask here. */
export class Lookup {
  protected readonly paths: Paths;

  constructor(paths: Paths) {
    this.paths = paths;
  }

  /** The item or child with exactly this name. */
  child(node: Node, name: string): Node | undefined {
    const item = node.items && INDEX.test(name) ? node.items[Number(name)] : undefined;
    return (
      item ??
      node.children?.get(this.paths.fold(name)) ??
      (node.foldsNames ? this.#foldedChild(node, name) : undefined)
    );
  }

  /** The node at a path below another, however its source spread the steps over names. */
  find(from: Node, steps: readonly string[]): Node | undefined {
    const found = this.#descend(from, steps, 0);
    if (found) return found;
    // The key `port` of `db` may have been written `db.port`, beside `db`.
    const rival = this.rivalOf(from);
    return (
      rival && this.#descend(rival, [...this.paths.stepsIn(this.paths.namesOf(from, rival)), ...steps], 0)
    );
  }

  /** Every node whose path is the start of this one, from `from` itself to the deepest. */
  stops(from: Node, steps: readonly string[]): Stop[] {
    const stops: Stop[] = [];
    this.#descend(from, steps, 0, stops);
    return stops.sort((one, other) => other.left - one.left);
  }

  /** The dotted names that go on after a path, as `db.host` and `db.port` do after `db`. */
  members(from: Node, steps: readonly string[]): Member[] {
    const { paths } = this;
    const members: Member[] = [];
    for (const { node, left } of this.stops(from, steps)) {
      if (left === 0 || !node.hasDottedNames) continue;
      const rest = steps.slice(-left);
      const start = paths.fold(paths.join([...rest, ""]));
      for (const child of node.dotted(paths.fold(rest[0] as string))) {
        if (child.isWhole || !paths.fold(child.name).startsWith(start)) continue;
        members.push([paths.join(paths.split(child.name).slice(left)), child]);
      }
    }
    return members;
  }

  /** The highest ancestor in which another name starts as the way to this node does, and so may reach below it. */
  rivalOf(node: Node): Node | undefined {
    let rival: Node | undefined;
    for (let at = node; at.parent; at = at.parent) {
      if (!at.parent.hasDottedNames) continue;
      const first = this.paths.fold(this.paths.split(at.name)[0] as string);
      const count = at.parent.dotted(first).size + (at.parent.children?.has(first) ? 1 : 0);
      const isCounted = at.parent.children?.get(this.paths.fold(at.name)) === at;
      if (count > (isCounted ? 1 : 0)) rival = at.parent;
    }
    return rival;
  }

  /** Whether a node is a key that a name finds only by its program's folding. Nothing nests below such a name. */
  isFoldedKey(node: Node, name: string): boolean {
    if (!node.parent?.foldsNames || node.header || node.section) return false;
    return this.paths.fold(node.name) !== this.paths.fold(name);
  }

  /** The child that its own program would take for this name. git does so for all but its subsections. */
  #foldedChild(node: Node, name: string): Node | undefined {
    const { paths } = this;
    for (const child of [...node.alike(name, paths), ...node.alike(paths.split(name)[0] as string, paths)]) {
      const isKey = child.value !== undefined && !(child.section && child.items);
      // An edit keeps the rules of the file whose key it changed.
      let mark = isKey ? child.value : (child.header ?? child.value);
      for (let value = child.value; value && mark?.origin.kind !== "ini"; value = value.previous)
        mark = value;
      const origin = mark?.origin.kind === "ini" ? mark.origin : node.header?.origin;
      if (origin?.kind !== "ini" || (!isKey && child.isWhole && origin.dialect.nesting === "subsection"))
        continue;
      const folding = isKey ? origin.dialect.keyFolding : origin.dialect.sectionFolding;
      if (folding && folded(child.name, folding) === folded(name, folding)) return child;
    }
    return undefined;
  }

  #descend(node: Node, steps: readonly string[], at: number, stops?: Stop[]): Node | undefined {
    stops?.push({ node, left: steps.length - at });
    if (at === steps.length) return node;
    let name = steps[at] as string;
    for (let end = at + 1; ; end++) {
      const child = this.child(node, name);
      const isWayOn = child && (end === steps.length || !this.isFoldedKey(child, name));
      const found = isWayOn && this.#descend(child, steps, end, stops);
      if (found) return found;
      if (end === steps.length || !this.mayHaveDottedNames(node)) return undefined;
      name += this.paths.separator + steps[end];
    }
  }

  protected mayHaveDottedNames(node: Node): boolean {
    return node.hasDottedNames;
  }
}
