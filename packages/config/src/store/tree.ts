import { looseName, quote } from "@ini/base";
import type { Dialect } from "@ini/parser/internal";
import type { Data, Field } from "../layer/data.js";
import type { Spelled } from "../layer/layer.js";
import { isTransient, lineOf, type Origin, placeOf, SET } from "../layer/origin.js";
import { Paths } from "../layer/paths.js";
import type { Settings } from "../settings.js";
import { Lookup } from "./lookup.js";
import { type Mark, Node, type Value } from "./node.js";
import { Placing } from "./placing.js";

const IN_CODE = ["<data>", SET.name];

/** Gives a warning, unless it, or another on the same topic, was given before. */
export type Warn = (message: string, topic?: string) => void;

/** What a tree asks of its variables and flags, which are in `variables.ts`. */
export interface TreeVariables {
  add(part: Spelled): void;
  find(steps: readonly string[]): Node | undefined;
  below(steps: readonly string[]): [name: string, node: Node][];
  guessesAt(steps: readonly string[]): Node[];
  giveWayTo(node: Node, layer: number): Value | undefined;
  settle(): void;
}

/** All layers merged. Maps merge by key, and lists and scalars are replaced. `Placing` finds each name its node. */
export class Tree {
  readonly root = new Node("");
  readonly settings: Settings;
  readonly paths: Paths;
  readonly lookup: Lookup;
  readonly placing: Placing;
  readonly warn: Warn;
  /** Whether this tree is for a file, and so leaves out the environment and flags. */
  readonly isDurable: boolean;
  /** The place in the stack of the layer being merged. */
  layer = 0;
  /** Whether any section inherits keys. */
  inherits = false;
  /** How many maps have been opened, or begun by a dotted name. */
  mapCount = 0;
  /** Set once a variable or a flag is merged. */
  variables: TreeVariables | undefined;
  /** How many sections there are. */
  sectionCount = 0;
  /** The dialect of the last INI text. */
  dialect: Dialect | undefined;
  /** Whether a path may be found by a route: see `routes.ts`. */
  hasRoutes = false;
  /** The keys of files whose sections mean nothing, by their names. */
  wholeKeys: Map<string, Node> | undefined;

  constructor(settings: Settings, warn: Warn, { durable }: { durable: boolean }) {
    this.settings = settings;
    this.paths = new Paths(settings);
    this.lookup = new Lookup(this.paths);
    this.warn = warn;
    this.isDurable = durable;
    this.placing = new Placing(this.paths, this.lookup);
  }

  /** The node at a path, without inherited keys. */
  find(steps: readonly string[]): Node | undefined {
    return this.lookup.find(this.root, steps);
  }

  /** Whether a path has a node, is the start of dotted names, or is spelled by a variable. */
  has(steps: readonly string[]): boolean {
    if (this.variables?.find(steps)) return true;
    return this.find(steps) !== undefined || this.lookup.members(this.root, steps).length > 0;
  }

  /** Merges data at a path, and returns its node. The maps on the way are made as needed. */
  put(names: readonly string[], data: Data, origin: Origin, line = 0): Node {
    const mark = this.#mark(origin, line);
    const node = this.find(this.paths.stepsIn(names)) ?? this.#make(names, data, mark);
    this.#merge(node, node.parent ?? node, data, mark);
    return node;
  }

  /** Removes the value at a path, or else the map there with all below it. `only` rules one of them out. */
  remove(steps: readonly string[], only?: "value" | "map"): void {
    const node = this.find(steps);
    const valued = node ?? this.variables?.find(steps);
    if (only === "value" || (only === undefined && valued?.value)) {
      if (valued) this.removeValue(valued);
      return;
    }
    if (node?.header || node?.children?.size) node.clear();
    else this.#removeMembers(steps);
    this.#removeGuesses(steps);
    if (node) this.#prune(node);
  }

  /** Removes a node's value, and the node too unless it is a map. */
  removeValue(node: Node): void {
    node.value = undefined;
    this.#prune(node);
  }

  /** Empties a path, so that the map put there next replaces what it held. */
  empty(steps: readonly string[]): void {
    const node = this.find(steps);
    if (!node?.header) this.#removeMembers(steps);
    this.#removeGuesses(steps);
    if (!node) return;
    node.clear();
    node.value = undefined;
  }

  /** Adds copies of these nodes to a list, each with its own origin. */
  addCopies(list: Node, nodes: readonly Node[]): void {
    const items = list.items as Node[];
    for (const node of nodes) {
      const copy = this.copy(node, String(items.length), list);
      if (copy.value || copy.header) items.push(copy);
    }
  }

  /** Adds data to a list. */
  addItem(list: Node, data: Data, origin: Origin): void {
    this.#merge(this.placing.append(list), list, data, this.#mark(origin, 0));
  }

  /** A deep copy of a node, less what this tree must leave out. */
  copy(node: Node, name: string, parent?: Node): Node {
    const copy = new Node(name, parent);
    copy.header = node.header;
    copy.foldsNames = node.foldsNames;
    let { value } = node;
    while (this.isDurable && value && isTransient(value.origin)) value = value.previous;
    if (value && !value.map) {
      const { raw } = value;
      copy.value = {
        ...value,
        raw: Array.isArray(raw) ? raw.map((item) => this.copy(item, item.name, copy)) : raw,
      };
    }
    for (const child of node.children?.values() ?? []) {
      const inner = this.copy(child, child.name, copy);
      if (inner.value || inner.header) copy.add(inner, this.paths);
    }
    return copy;
  }

  #mark(origin: Origin, line: number): Mark {
    return { origin, line, layer: this.layer };
  }

  /** The node for a new path that has no levels of its own. */
  #make(names: readonly string[], data: Data, mark: Mark): Node {
    const shape = data instanceof Map ? "map" : "value";
    const { home, rest, isWhole } = this.placing.plan(this.root, names, shape);
    // The maps on the way to an object are no part of it, so they open as for a plain `set`, beside any value.
    const way = mark.origin.kind === "data" ? { ...mark, origin: { ...SET, name: mark.origin.name } } : mark;
    let holder = home;
    for (const name of rest.slice(0, -1)) {
      holder = this.openMap(this.placing.reach(holder, name, "map", way), way);
    }
    const node = this.placing.reach(holder, rest.at(-1) as string, shape, mark);
    if (isWhole) (shape === "map" ? node : holder).keepWhole(this.paths);
    return node;
  }

  /** Makes a node a map. A list stays one, unless nested data replaces it. */
  openMap(node: Node, mark: Mark): Node {
    const isData = mark.origin.kind === "data";
    if (node.items && !isData) return node;
    if (node.value && excludes(mark, node.value) && !this.#isParent(node)) node.value = undefined;
    if (!node.header) {
      node.header = mark;
      this.mapCount++;
      this.placing.gather(node, mark);
    } else if (node.header.origin.kind === "data" && !isData) {
      // A section stays one when data is merged into it, and so goes on sharing its path with a value.
      node.header = mark;
    }
    return node;
  }

  /** Whether a node is a map already, or the start of dotted names beside it. */
  #isParent(node: Node): boolean {
    if (node.header || node.children?.size) return true;
    return this.lookup.members(node.parent as Node, this.paths.split(node.name)).length > 0;
  }

  /** Gives a node a value, over what it held. */
  assign(node: Node, holder: Node, raw: Value["raw"], mark: Mark): void {
    const { origin, line, layer, written } = mark;
    let previous = node.value;
    // A variable or a flag is too small a thing to take a whole map away.
    if (node.header && !previous && excludes(mark, node.header) && !isTransient(origin)) {
      previous = this.#replaceMap(node, raw, mark);
    }
    previous ??= this.variables?.giveWayTo(node, layer);
    if (!node.value && node.name.includes(this.paths.separator)) this.mapCount++;
    if (!previous && layer > 1 && !isTransient(origin)) this.#checkSpelling(node, mark);
    // Nested data cannot repeat a name, so there a second value for a path is always a second spelling.
    if (
      previous?.layer === layer &&
      origin.name !== SET.name &&
      (previous.holder !== holder || origin.kind === "data")
    ) {
      // A list's getter names the line of what was dropped, if it is known.
      previous.line = lineOf(previous);
      const key = quote(this.paths.of(node));
      this.warn(`${placeOf({ origin, line })}: ${key} is spelled in two ways; the later one wins`);
    }
    // Setting a key again and again must not grow its history.
    if (previous?.origin === origin && origin.name === SET.name) previous = previous.previous;
    node.value = { origin, line, layer, written, raw, repeated: false, holder, previous };
  }

  /** Warns if a new key was surely meant to override an earlier layer's, which it spells in another way. */
  #checkSpelling(node: Node, { origin, line, layer }: Mark): void {
    const { parent, name } = node;
    if (!parent?.children || parent.header?.layer === layer || name.includes(this.paths.separator)) return;
    for (const other of parent.alike(name, this.paths)) {
      const { value } = other;
      if (!value || value.layer >= layer || looseName(other.name) !== looseName(name)) continue;
      if (value.origin.kind !== origin.kind && [value.origin.kind, origin.kind].includes("dotenv")) continue;
      const keys = `${quote(this.paths.of(node))} does not override ${quote(this.paths.of(other))}`;
      this.warn(`${placeOf({ origin, line })}: ${keys} of ${placeOf(value)}; match its spelling`);
    }
  }

  /** Takes a map away for a value, and returns it as what the value overrode. */
  #replaceMap(node: Node, raw: Value["raw"], { origin, line }: Mark): Value {
    const header = node.header as Mark;
    // In YAML, a key whose children are all commented out is null.
    if (raw === null && node.children?.size && !IN_CODE.includes(origin.name)) {
      const lost = `all that ${placeOf(header)} has in it`;
      const cure = "remove the key, or write {} to keep them";
      this.warn(
        `${placeOf({ origin, line })}: ${quote(this.paths.of(node))} is null, and so drops ${lost}; ${cure}`,
      );
    }
    return { ...header, raw: null, repeated: false, holder: node, previous: undefined, map: node.takeMap() };
  }

  #merge(node: Node, holder: Node, data: Data, mark: Mark): void {
    if (data instanceof Map) {
      this.#mergeMap(node, data, mark);
    } else if (Array.isArray(data)) {
      this.assign(node, holder, [], mark);
      for (const item of data) this.#merge(this.placing.append(node), holder, item.data, markOf(item, mark));
    } else {
      this.assign(node, holder, data, mark);
    }
  }

  #mergeMap(node: Node, fields: Map<string, Field>, mark: Mark): void {
    const isNew = !node.header && node !== this.root;
    if (node !== this.root) this.openMap(node, mark);
    for (const [name, field] of fields) {
      const isUndottedMap = field.absentSeparator === this.paths.separator;
      const shape = isUndottedMap || field.data instanceof Map ? "map" : "value";
      const isTopLevel = node === this.root && shape === "map" && this.paths.isDefault(name);
      const child = isTopLevel ? node : this.placing.reach(node, name, shape, mark);
      if (isUndottedMap && this.#mayWait(child)) this.#defer(child, field, markOf(field, mark));
      else this.#merge(child, node, field.data, markOf(field, mark));
    }
    // All its fields met names that are written whole further up, as `{ a: { b } }` meets `"a.b"`.
    if (isNew && fields.size > 0 && !node.children?.size && !node.parent?.items) {
      node.header = undefined;
      this.#prune(node);
    }
  }

  /** Whether undotted names below a node can meet nothing, not even each other, and so have nothing to warn of. */
  #mayWait(node: Node): boolean {
    const isNew = node !== this.root && !node.header && !node.value && !node.children;
    return isNew && !this.variables && !this.settings.ignoreCase && !this.lookup.rivalOf(node);
  }

  /** Makes a new node a map whose fields get their nodes when they are asked for. */
  #defer(node: Node, map: Field, mark: Mark): void {
    this.openMap(node, mark);
    node.defer(() => this.#grow(node, node, map.data, mark));
  }

  /** Does what `#merge` would for data that meets nothing. It runs late, so it must not ask what the tree holds. */
  #grow(node: Node, holder: Node, data: Data, mark: Mark): void {
    if (data instanceof Map) {
      node.header ??= mark;
      for (const [name, field] of data) {
        this.#grow(node.add(new Node(name, node), this.paths), node, field.data, markOf(field, mark));
      }
      return;
    }
    const raw = Array.isArray(data)
      ? data.map((field, index) => {
          const item = new Node(String(index), node);
          this.#grow(item, holder, field.data, markOf(field, mark));
          return item;
        })
      : data;
    const { origin, line, layer, written } = mark;
    node.value = { origin, line, layer, written, raw, repeated: false, holder, previous: undefined };
  }

  #removeGuesses(steps: readonly string[]): void {
    for (const node of this.variables?.guessesAt(steps) ?? []) this.removeValue(node);
  }

  #removeMembers(steps: readonly string[]): void {
    for (const [, member] of this.lookup.members(this.root, steps)) member.parent?.remove(member, this.paths);
  }

  /** Takes a node that holds nothing out of its map, and so on upwards. */
  #prune(node: Node): void {
    for (let at = node; at.parent && !at.value && !at.header && !at.children?.size; at = at.parent) {
      at.parent.remove(at, this.paths);
    }
  }
}

function markOf({ line, written }: Field, outer: Mark): Mark {
  return line || written
    ? { origin: outer.origin, line: line || outer.line, layer: outer.layer, written }
    : outer;
}

/** Whether a new value or map takes the place of an older one of the other kind, instead of joining it. */
function excludes(later: Mark, earlier: Mark): boolean {
  return later.layer !== earlier.layer && (later.origin.kind === "data" || earlier.origin.kind === "data");
}
