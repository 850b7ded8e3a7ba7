import type { Paths } from "../layer/paths.js";
import type { Lookup, Stop } from "./lookup.js";
import { type Mark, Node } from "./node.js";

/** What a name is about to hold. */
export type Shape = "value" | "map";

/** How to make a new path: the names still to be made in the deepest map that is there. */
export interface Plan {
  home: Node;
  rest: string[];
  /** Whether the new map's name is one level. */
  isWhole?: boolean;
}

/** Where names go in a tree. A path that has a node keeps it, so no path ever has two. */
export class Placing {
  readonly #paths: Paths;
  readonly #lookup: Lookup;

  constructor(paths: Paths, lookup: Lookup) {
    this.#paths = paths;
    this.#lookup = lookup;
  }

  /** The node for a name that a source wrote in a map, made if need be. */
  reach(holder: Node, name: string, shape: Shape, mark: Mark): Node {
    const steps = this.#paths.split(name);
    const found = this.#lookup.find(holder, steps);
    const isOtherKey = shape === "map" && found?.parent === holder && this.#lookup.isFoldedKey(found, name);
    if (found && !isOtherKey) return found;
    if (steps.length === 1) return this.#create(holder, name, mark);

    // A new key `db.port` joins the map `db`. A new map `example.com.au` does not join `example.com`.
    const stops = this.#lookup.stops(holder, steps);
    const mayJoin = shape === "value" || stops.some(({ node }) => node !== holder && node.items);
    const home = mayJoin ? stops.findLast((stop) => takes(stop, steps, mark)) : undefined;
    if (!home || home.node === holder) return this.#create(holder, name, mark);
    const rest = steps.slice(-home.left);
    if (!isNextIndex(home.node, rest[0], mark)) return this.#create(home.node, this.#paths.join(rest), mark);
    const item = this.append(home.node);
    if (rest.length === 1) return item;
    item.header = mark;
    return this.#create(item, this.#paths.join(rest.slice(1)), mark);
  }

  /** Moves keys such as `db.port` into the map `db` that has just been opened beside them. */
  gather(map: Node, mark: Mark): void {
    const paths = this.#paths;
    const { parent } = map;
    if (!parent?.hasDottedNames) return;
    for (const node of parent.dotted(paths.fold(map.name))) {
      const { value } = node;
      if (!value || node.header || staysApart(value, mark)) continue;
      parent.remove(node, paths);
      node.name = paths.join(paths.split(node.name).slice(1));
      node.parent = map;
      map.add(node, paths);
    }
  }

  /** Plans a path that no source gave levels to, such as that of a `set`. It follows the names beside it. */
  plan(root: Node, names: readonly string[], shape: Shape): Plan {
    const paths = this.#paths;
    const stops = this.#lookup.stops(root, paths.stepsIn(names));
    let home = root;
    let rest = [...names];
    for (let taken = 1; taken < names.length; taken++) {
      const left = paths.stepsIn(names.slice(taken)).length;
      const node = stops.find((stop) => stop.left === left)?.node;
      if (!node?.header && !node?.items) continue;
      home = node;
      rest = names.slice(taken);
    }

    const mapNames = shape === "map" ? rest : rest.slice(0, -1);
    const keyName = rest.slice(mapNames.length);
    if (mapNames.length === 0) return { home, rest };
    const [sibling] = home.dotted(paths.fold(rest[0] as string));
    // Beside the key `date.timezone`, `date.lat` is one key too.
    if (sibling && !sibling.header) return { home, rest: [paths.join(rest)] };
    // Beside the map `example.com`, `example.org.port` is the `port` of `example.org`.
    if (sibling) return { home, rest: [paths.join(mapNames), ...keyName], isWhole: sibling.isWhole };
    const origin = home.header?.origin;
    const hasSubsections = origin?.kind === "ini" && origin.dialect.nesting === "subsection";
    // In git, `branch.v2.0.remote` is the `remote` of the subsection `v2.0`.
    if (hasSubsections && !home.isWhole)
      return { home, rest: [paths.join(mapNames), ...keyName], isWhole: true };
    if (!home.isWhole) return { home, rest };
    // Where a section's name is one level and keys have dots, `global.fruit.model` is a key of `global`.
    if (origin?.kind === "ini" && origin.dialect.sectionDepth === 1 && shape === "value")
      return { home, rest: [paths.join(rest)] };
    // Nothing nests in the git branch `v1`, so `v1.2.remote` is the `remote` of `v1.2`.
    return {
      home: home.parent as Node,
      rest: [paths.join([home.name, ...mapNames]), ...keyName],
      isWhole: true,
    };
  }

  /** Adds an item to a list. */
  append(list: Node): Node {
    const items = list.items as Node[];
    const item = new Node(String(items.length), list);
    // An item takes its path over from a key such as `hooks.0`.
    const hidden = this.#lookup.find(list, [item.name]);
    hidden?.parent?.remove(hidden, this.#paths);
    items.push(item);
    return item;
  }

  #create(parent: Node, name: string, mark: Mark): Node {
    return isNextIndex(parent, name, mark)
      ? this.append(parent)
      : parent.add(new Node(name, parent), this.#paths);
  }
}

/** Whether the rest of a dotted name may go into the node at a stop. */
function takes({ node, left }: Stop, steps: readonly string[], mark: Mark): boolean {
  if (node.header) return !staysApart(node.header, mark);
  return isNextIndex(node, steps.at(-left), mark);
}

/** Nested data has its own way to nest, so its names that stand side by side are meant that way. */
function staysApart(earlier: Mark, later: Mark): boolean {
  return earlier.layer === later.layer && later.origin.kind === "data";
}

/** One past the end of an earlier layer's list is a new item. */
function isNextIndex(node: Node, step: string | undefined, mark: Mark): boolean {
  return node.items !== undefined && node.value?.layer !== mark.layer && step === String(node.items.length);
}
