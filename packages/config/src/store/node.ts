import { addTo, looseName } from "@ini/base";
import type { Scalar } from "../layer/data.js";
import type { Block } from "../layer/layer.js";
import type { Origin } from "../layer/origin.js";
import type { Paths } from "../layer/paths.js";

/** Where and when something was written. */
export interface Mark {
  origin: Origin;
  /** The line, or 0 if it is not known. */
  line: number;
  /** The layer's place in the stack. */
  layer: number;
  /** For a number, its text, if the format tells it. */
  written?: string | undefined;
}

/** A scalar or a list as it was written, and what it overrode. */
export interface Value extends Mark {
  raw: Scalar | Node[];
  /** Whether the list was collected from repeats of the key. */
  repeated: boolean;
  /** The map that it was written in. */
  holder: Node;
  previous: Value | undefined;
  /** Set if what was overridden is no value but this map. */
  map?: Node;
}

/** What an INI header says beyond its path. */
export interface Section {
  /** Its name as written, and its place among all headers. */
  name: string;
  order: number;
  /** The path of the section whose keys it inherits. */
  inherits: string[] | undefined;
  /** Its first block in the latest layer that has it. */
  first: Block;
  layer: number;
  /** Its blocks in the latest layer that has several. */
  repeats: { blocks: Block[]; layer: number } | undefined;
}

const NONE: ReadonlySet<Node> = new Set();

/** One name in a map, as its source wrote it. It holds a value, or is a map, or both. */
export class Node {
  /** These two change when a key such as `db.port` moves into a map `db` that comes after it. */
  name: string;
  parent: Node | undefined;
  value: Value | undefined;
  /** Set if the node was written as a section or a map. */
  header: Mark | undefined;
  /** Set if it was written as an INI section. */
  section: Section | undefined;
  /** Whether its name is one level whatever it holds, as a git subsection's is. No shorter path leads into it. */
  isWhole = false;
  /** Whether some children answer to other spellings too, as their program has it. */
  foldsNames = false;
  #children: Map<string, Node> | undefined;
  /** The children with dotted names, by their first step. */
  #dotted: Map<string, Set<Node>> | undefined;
  /** All children, by their first step without its case and word breaks. Made when first asked for. */
  #alike: Map<string, Set<Node>> | undefined;
  #deferred: (() => void)[] | undefined;

  constructor(name: string, parent?: Node) {
    this.name = name;
    this.parent = parent;
  }

  /** The items, if the node holds a list. */
  get items(): Node[] | undefined {
    const raw = this.value?.raw;
    return Array.isArray(raw) ? raw : undefined;
  }

  /** The nodes below this one, by name or folded name. */
  get children(): ReadonlyMap<string, Node> | undefined {
    if (this.#deferred) this.#settle();
    return this.#children;
  }

  /** Whether any child has a dotted name. */
  get hasDottedNames(): boolean {
    if (this.#deferred) this.#settle();
    return this.#dotted !== undefined;
  }

  /** A node with this path and another value, which is in no tree. */
  holding(value: Value): Node {
    if (value.map) return value.map;
    const node = new Node(this.name, this.parent);
    node.value = value;
    return node;
  }

  /** Puts off adding children until they are asked for. */
  defer(fill: () => void): void {
    this.#deferred ??= [];
    this.#deferred.push(fill);
  }

  /** The children whose names go on after this folded step. */
  dotted(step: string): ReadonlySet<Node> {
    return (this.hasDottedNames ? this.#dotted?.get(step) : undefined) ?? NONE;
  }

  /** The children whose first steps, or whole names, differ from this name only in case and word breaks. */
  alike(name: string, paths: Paths): ReadonlySet<Node> {
    const { children } = this;
    if (!this.#alike && children) {
      this.#alike = new Map();
      for (const child of children.values()) addTo(this.#alike, looseIdOf(child, paths), child);
    }
    return this.#alike?.get(looseName(name)) ?? NONE;
  }

  add(child: Node, paths: Paths): Node {
    const id = paths.fold(child.name);
    this.#children ??= new Map();
    this.#children.set(id, child);
    const end = id.indexOf(paths.separator);
    if (end >= 0) {
      this.#dotted ??= new Map();
      addTo(this.#dotted, id.slice(0, end), child);
    }
    if (this.#alike) addTo(this.#alike, looseIdOf(child, paths), child);
    return child;
  }

  remove(child: Node, paths: Paths): void {
    const id = paths.fold(child.name);
    this.#children?.delete(id);
    takeFrom(this.#dotted, paths.split(id)[0] as string, child);
    takeFrom(this.#alike, looseIdOf(child, paths), child);
  }

  /** Marks the name as one level. */
  keepWhole(paths: Paths): void {
    const siblings = (this.parent as Node).#alike;
    takeFrom(siblings, looseIdOf(this, paths), this);
    this.isWhole = true;
    if (siblings) addTo(siblings, looseIdOf(this, paths), this);
  }

  /** Makes the node no map, and returns the map as a node that is in no tree. */
  takeMap(): Node {
    const map = new Node(this.name, this.parent);
    map.header = this.header;
    if (this.#deferred) this.#settle();
    map.#children = this.#children;
    this.clear();
    return map;
  }

  /** Makes the node no map. */
  clear(): void {
    this.header = undefined;
    this.section = undefined;
    this.#children = undefined;
    this.#dotted = undefined;
    this.#alike = undefined;
    this.#deferred = undefined;
  }

  #settle(): void {
    const deferred = this.#deferred ?? [];
    this.#deferred = undefined;
    for (const fill of deferred) fill();
  }
}

function looseIdOf({ name, isWhole }: Node, paths: Paths): string {
  return looseName(isWhole ? name : (paths.split(name)[0] as string));
}

function takeFrom(index: Map<string, Set<Node>> | undefined, id: string, node: Node): void {
  const nodes = index?.get(id);
  nodes?.delete(node);
  if (nodes?.size === 0) index?.delete(id);
}
