// A node merges the entries of its path when it is created, and creates its children when they are asked for.

import { quote } from "@ini/parser/internal";
import { type Entry, locationOf, type Scalar } from "./entry.js";
import { IndexNode, type LayerEntry } from "./index-node.js";
import { defaultSectionOf, inheritedChildren } from "./inheritance.js";
import type { LayerIndex } from "./layer-index.js";
import { type Merged, type MergedValue, merge } from "./merge.js";
import { containerOf, declaringMap, nameIn, segmentsOf } from "./naming.js";
import type { Node, WarnOnce } from "./node.js";
import { compareVariables, isTransient, type Origin } from "./origin.js";
import { isIndex, type Paths } from "./paths.js";

/** What all the nodes of one view share. */
export interface ViewScope {
  readonly paths: Paths;
  readonly warn: WarnOnce;
  readonly layers: Pick<LayerIndex, "end" | "includes">;
  /** Whether sections show the keys that they inherit. */
  readonly inherits: boolean;
}

const NO_NODES: readonly Node[] = [];

/** The implementation of `Node`, whose members are described there. */
export class ViewNode implements Node {
  readonly parent: ViewNode | undefined;
  readonly segment: string;
  readonly depth: number;
  readonly indexNodes: readonly IndexNode[];
  readonly merged: Merged;
  inheritsFrom = NO_NODES;
  isInherited = false;
  readonly #scope: ViewScope;
  #children: Map<string, ViewNode> | undefined;
  #overridden: ViewNode | undefined;
  /** For an overridden value: the index nodes of the present one. */
  #presentIndexNodes: readonly IndexNode[] | undefined;
  #length: number | undefined;

  constructor(
    scope: ViewScope,
    parent: ViewNode | undefined,
    segment: string,
    indexNodes: readonly IndexNode[],
  ) {
    this.#scope = scope;
    this.parent = parent;
    this.segment = segment;
    this.depth = parent ? parent.depth + 1 : 0;
    this.indexNodes = indexNodes;
    this.merged = merge(parent ? entriesIn(indexNodes, scope) : [], this);
  }

  get paths(): Paths {
    return this.#scope.paths;
  }

  // What it holds

  get exists(): boolean {
    return this.merged.first !== undefined || !this.parent || this.hasChildren;
  }

  get hasValue(): boolean {
    return this.merged.value !== undefined;
  }

  get isMap(): boolean {
    return this.merged.map !== undefined;
  }

  get isList(): boolean {
    return this.merged.value?.items !== undefined;
  }

  get isRepeated(): boolean {
    return this.merged.value?.isRepeated === true;
  }

  get isItem(): boolean {
    const { parent, segment } = this;
    const items = parent?.merged.value?.items;
    if (!items || !isIndex(segment)) return false;
    return Number(segment) < items.length || Number(segment) < parent.length;
  }

  get canHoldKeys(): boolean {
    return this.isMap || this.isList;
  }

  get hasChildren(): boolean {
    for (const child of this.children()) {
      // git's `[branch "v1.2"]` does not make `branch.v1` exist.
      const isPartOfName = child.merged.isLiteralName && child.declaredIn !== this;
      if (child.exists && !child.isItem && !isPartOfName) return true;
    }
    return false;
  }

  get isDottedPrefix(): boolean {
    return this.firstDottedLayer < Infinity || this.inheritsFrom.length > 0;
  }

  get firstDottedLayer(): number {
    let lowest = Infinity;
    for (const { dottedLayers } of this.indexNodes) {
      for (const layerIndex of dottedLayers ?? []) {
        if (layerIndex < lowest && this.#scope.layers.includes(layerIndex)) lowest = layerIndex;
      }
    }
    return lowest;
  }

  get raw(): Scalar | undefined {
    return this.isList ? undefined : (this.merged.value?.entry.raw as Scalar | undefined);
  }

  get items(): Node[] | undefined {
    if (!this.isList) return undefined;
    const items = Array.from({ length: this.length }, (_, index) => this.child(String(index)) as Node);
    return items.filter((item) => item.exists);
  }

  /** A later layer adds an item by naming the next index: `hosts.2 = c` over a list of two. */
  get length(): number {
    const { value } = this.merged;
    if (!value?.items) return 0;
    if (this.#length !== undefined) return this.#length;
    let length = value.items.length;
    for (let next = this.child(String(length)); next?.exists; next = this.child(String(++length))) {
      // A numbered key in the list's own layer does not extend it.
      if ((next.merged.first?.layerIndex ?? next.firstDottedLayer) === value.layerIndex) break;
    }
    this.#length = length;
    return length;
  }

  // Where that came from

  get entry(): Entry | undefined {
    return (this.merged.value ?? this.merged.map)?.entry;
  }

  get origin(): Origin | undefined {
    return this.merged.value?.entry.origin;
  }

  get mapEntry(): Entry | undefined {
    return this.merged.map?.entry;
  }

  get firstEntry(): Entry | undefined {
    return this.merged.first?.entry;
  }

  get section(): Entry | undefined {
    return this.merged.sections?.[0]?.entry;
  }

  get overridden(): Node | undefined {
    const previous = this.merged.value?.previous;
    if (previous) this.#overridden ??= this.#asOf(previous);
    return this.#overridden;
  }

  // Its place and its names

  get segments(): string[] {
    return segmentsOf(this);
  }

  get path(): string {
    return this.paths.join(this.segments);
  }

  get container(): Node | undefined {
    return containerOf(this);
  }

  get declaredIn(): Node {
    return declaringMap(this);
  }

  get name(): string {
    return nameIn(this, this.container ?? this);
  }

  get names(): string[] {
    const { container } = this;
    return container ? [...container.names, nameIn(this, container)] : [];
  }

  nameIn(ancestor: Node): string {
    return nameIn(this, ancestor);
  }

  ancestor(count: number): Node {
    return count > 0 && this.parent ? this.parent.ancestor(count - 1) : this;
  }

  // The paths below it

  at(segments: readonly string[]): Node | undefined {
    const node = this.along(segments)[segments.length];
    return node?.exists ? node : undefined;
  }

  along(segments: readonly string[]): Node[] {
    const nodes: Node[] = [this];
    for (const segment of segments) {
      const next = (nodes.at(-1) as Node).child(segment);
      if (!next) break;
      nodes.push(next);
    }
    return nodes;
  }

  child(segment: string): ViewNode | undefined {
    const { paths } = this;
    const known = this.#children?.get(paths.normalizeCase(segment));
    if (known) return known;

    const indexNodes = this.#indexNodesOfChild(segment);
    const [own] = indexNodes;
    const maps = this.#inheritedMaps();
    const defaults = maps.length > 0 ? inheritedChildren(this, maps, own?.segment ?? segment, own) : NO_NODES;
    const spelling = (own ?? defaults[0])?.segment;
    if (spelling === undefined) return undefined;

    this.#children ??= new Map();
    let child = this.#children.get(paths.normalizeCase(spelling));
    if (!child) {
      child = new ViewNode(this.#scope, this, spelling, indexNodes);
      if (defaults.length > 0) child.#inherit(defaults);
      this.#children.set(paths.normalizeCase(spelling), child);
      if (child.merged.duplicates) child.#warnOfDuplicates(child.merged.duplicates);
    }
    return child;
  }

  *children(): Generator<Node> {
    const sources = [
      ...this.indexNodes.map((each) => each.children().values()),
      ...this.#inheritedMaps().map((each) => each.children()),
    ];
    const seen = sources.length > 1 ? new Set<Node>() : undefined;
    for (const source of sources) {
      for (const { segment } of source) {
        const child = this.child(segment);
        if (!child || seen?.has(child)) continue;
        seen?.add(child);
        yield child;
      }
    }
  }

  similar(name: string): Node[] {
    const names = this.isList && isIndex(name) ? [name] : [];
    for (const indexNode of this.indexNodes) names.push(...indexNode.similarNames(name));
    for (const map of this.#inheritedMaps()) names.push(...map.similar(name).map(({ segment }) => segment));
    const nodes: Node[] = [];
    for (const each of names) {
      const segments = this.paths.split(each);
      const node = this.along(segments)[segments.length];
      if (node && !nodes.includes(node)) nodes.push(node);
    }
    return nodes;
  }

  // The same path with other content

  withEntries(entries: readonly Entry[], layerIndex = this.#scope.layers.end - 1): Node {
    const named = entries.map((entry) => ({ ...entry, name: this.segment }));
    const indexNode = this.#indexOf(this.segment, named, layerIndex);
    return new ViewNode(this.#scope, this.parent, this.segment, [indexNode]);
  }

  /** This path as it was with an overridden value, or as the map that a value replaced. */
  #asOf(value: MergedValue): ViewNode {
    const { layers } = this.#scope;
    const indexNodes = this.#presentIndexNodes ?? this.indexNodes;
    const end = value.mapReplacedAt;
    if (end !== undefined) {
      const includes = (layerIndex: number): boolean => layerIndex < end && layers.includes(layerIndex);
      return new ViewNode(
        { ...this.#scope, layers: { end, includes } },
        this.parent,
        this.segment,
        indexNodes,
      );
    }
    const earlier = new ViewNode(this.#scope, this.parent, this.segment, []);
    earlier.merged.value = value;
    earlier.merged.first = this.merged.first;
    earlier.#presentIndexNodes = indexNodes;
    return earlier;
  }

  /** A child's entries are its item of the list, if this is one, and whatever the layers have for its path. */
  #indexNodesOfChild(segment: string): IndexNode[] {
    const { value, listReplacedAt } = this.merged;
    const item =
      value?.items && !this.isInherited && isIndex(segment) ? value.items[Number(segment)] : undefined;
    let nodes =
      value && item ? [this.#indexOf(segment, [item], listReplacedAt || this.#itemLayer(value))] : [];
    for (const indexNode of this.indexNodes) {
      const child = indexNode.child(nodes[0]?.segment ?? segment);
      if (child) nodes = nodes.length === 0 ? [child] : [...nodes, child];
    }
    return nodes;
  }

  /** A value that was overridden before it reached the store counts as one layer lower, which this view may lack. */
  #itemLayer({ layerIndex }: MergedValue): number {
    return this.#scope.layers.includes(layerIndex) ? layerIndex : this.#scope.layers.end - 1;
  }

  #indexOf(segment: string, entries: readonly Entry[], layerIndex: number): IndexNode {
    const indexNode = new IndexNode(segment, this.paths);
    for (const entry of entries) indexNode.add({ entry, layerIndex, segmentCount: 1, order: 0 });
    return indexNode;
  }

  /** The maps whose keys this one shows where it has none of its own. */
  #inheritedMaps(): readonly Node[] {
    const section = this.#scope.inherits && defaultSectionOf(this);
    return section ? [section, ...this.inheritsFrom] : this.inheritsFrom;
  }

  #inherit(defaults: readonly Node[]): void {
    this.inheritsFrom = defaults.filter((each) => !each.section || each.isList);
    const source = this.merged.first ? undefined : defaults.find((each) => each.merged.first);
    if (!source) return;
    const { value, map, first } = source.merged;
    Object.assign(this.merged, { value, map: value ? undefined : map, first });
    this.#length = source.length;
    this.isInherited = true;
  }

  #warnOfDuplicates(duplicates: LayerEntry[]): void {
    for (const { entry } of duplicates) {
      // If a key is in both maps, its own warning says more.
      if (entry.children && [...this.children()].some((child) => child.merged.duplicates)) continue;
      const result = entry.children ? "the two maps are merged" : "the later one wins";
      this.#scope.warn(`${locationOf(entry)}: ${quote(this.path)} is spelled in two ways; ${result}`);
    }
  }
}

/** The entries that a view includes, from the bottom layer up. */
function entriesIn(indexNodes: readonly IndexNode[], { layers }: ViewScope): LayerEntry[] {
  const entries: LayerEntry[] = [];
  for (const indexNode of indexNodes) {
    for (const each of indexNode.entries ?? []) if (layers.includes(each.layerIndex)) entries.push(each);
  }
  return entries.length > 1 ? entries.sort(byLayer) : entries;
}

/** Within a layer, entries are indexed in their order, except for variables. */
function byLayer(one: LayerEntry, other: LayerEntry): number {
  if (one.layerIndex !== other.layerIndex) return one.layerIndex - other.layerIndex;
  const [first, second] = [one.entry.origin, other.entry.origin];
  return isTransient(first) && isTransient(second)
    ? compareVariables(first, second) || one.order - other.order
    : 0;
}
