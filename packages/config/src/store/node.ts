import { quote } from "@ini/parser/internal";
import { type Entry, locationOf, type Scalar } from "./entry.js";
import { IndexNode, type LayerEntry } from "./layer-index.js";
import { Fold, type MergedValue } from "./merge.js";
import { isTransient, type Origin } from "./origin.js";
import type { Paths } from "./paths.js";

/** Gives a warning, unless it, or another on the same topic, was given before. */
export type Warn = (message: string, topic?: string) => void;

/** What all the paths of one view share. */
export interface ViewScope {
  readonly paths: Paths;
  readonly warn: Warn;
  /** How many layers count. The index may have later ones. */
  readonly layers: number;
  /** Whether sections show the keys that they inherit. */
  readonly inherits: boolean;
}

const INDEX = /^(0|[1-9]\d*)$/;
const NONE: readonly Node[] = [];

/** Whether a step is a number that could count the items of a list. */
export function isIndex(segment: string): boolean {
  return INDEX.test(segment);
}

/** One path as one view sees it. It folds the path's entries when it is made, and those below when they are asked for. */
export class Node extends Fold {
  readonly scope: ViewScope;
  /** The path that is one step shorter, which only the root lacks. */
  readonly parent: Node | undefined;
  readonly segment: string;
  readonly depth: number;
  /** Whether its value is that of the section which its own inherits from. */
  isInherited = false;
  /** Its entries are in several slots if it is inside a list, or if variables lead to it. */
  readonly #slots: readonly IndexNode[];
  /** The same path below the sections that are inherited from. */
  #defaults: readonly Node[] = NONE;
  /** The rank below which the entries inside it no longer count. */
  #floor = 0;
  #known: Map<string | MergedValue, Node> | undefined;
  #length: number | undefined;

  constructor(scope: ViewScope, parent: Node | undefined, segment: string, slots: readonly IndexNode[]) {
    super();
    this.scope = scope;
    this.parent = parent;
    this.segment = segment;
    this.depth = parent ? parent.depth + 1 : 0;
    this.#slots = slots;
    if (parent) this.#fold(parent);
  }

  // What is here

  /** The entry that is named in messages: that of the value, or else that of the map. */
  get entry(): Entry | undefined {
    return (this.value ?? this.mapEntry)?.entry;
  }

  /** The value, if it is a single one. */
  get raw(): Scalar | undefined {
    return this.value?.items ? undefined : (this.value?.entry.raw as Scalar | undefined);
  }

  /** The origin of the value. */
  get origin(): Origin | undefined {
    return this.value?.entry.origin;
  }

  /** The first INI section that it was written as. */
  get section(): Entry | undefined {
    return this.sections?.[0]?.entry;
  }

  /** Whether it is a value, a map, or the start of dotted names, as `db` is of `db.host` and `db.port`. */
  get exists(): boolean {
    return this.first !== undefined || !this.parent || this.hasChildren;
  }

  /** Whether anything but items is below it. No shorter path leads into a whole name. */
  get hasChildren(): boolean {
    for (const child of this.children()) {
      if (child.exists && !child.isItem && !(child.isLiteralName && child.declaredIn !== this)) return true;
    }
    return false;
  }

  /** Whether names can be written in it. Those in a list that are no index stand beside its items. */
  get canHoldKeys(): boolean {
    return this.mapEntry !== undefined || this.isList;
  }

  /** Whether a dotted name leads through it. */
  get isPassed(): boolean {
    return this.#passedAt < this.scope.layers || this.#defaults.length > 0;
  }

  /** The map that everything below comes from, if it is one map that nothing has touched. */
  get onlyMap(): Entry | undefined {
    const [slot, other] = this.#slots;
    const only = other || this.#inherited().length > 0 ? undefined : slot?.onlyMap;
    return only && only === this.mapEntry ? only.entry : undefined;
  }

  // Lists

  /** How many items its list has. A later layer adds one by naming the index after the last. */
  get length(): number {
    const { value } = this;
    if (!value?.items) return 0;
    if (this.#length !== undefined) return this.#length;
    let length = value.items.length;
    for (let next = this.child(String(length)); next; next = this.child(String(++length))) {
      if ((next.first?.layerIndex ?? next.#passedAt) === value.layerIndex || !next.exists) break;
    }
    this.#length = length;
    return length;
  }

  /** The items, if it holds a list. */
  get items(): Node[] | undefined {
    if (!this.value?.items) return undefined;
    const items = Array.from({ length: this.length }, (_, index) => this.child(String(index)) as Node);
    return items.filter((item) => item.exists);
  }

  get isList(): boolean {
    return this.value?.items !== undefined;
  }

  get isItem(): boolean {
    const items = this.parent?.value?.items;
    if (!items || !isIndex(this.segment)) return false;
    return Number(this.segment) < items.length || Number(this.segment) < (this.parent as Node).length;
  }

  // Going down

  /** What is at a path below, if anything is. */
  at(segments: readonly string[]): Node | undefined {
    const node = this.along(segments)[segments.length];
    return node?.exists ? node : undefined;
  }

  /** This and each step of a path below it, as far as any layer has named them. */
  along(segments: readonly string[]): Node[] {
    const stops: Node[] = [this];
    for (const segment of segments) {
      const next = (stops.at(-1) as Node).child(segment);
      if (!next) break;
      stops.push(next);
    }
    return stops;
  }

  /** One step below, if any layer has named that. It may hold nothing any more. */
  child(segment: string): Node | undefined {
    const { paths } = this.scope;
    const known = this.#known?.get(paths.normalizeCase(segment));
    if (known) return known;

    const item =
      this.isInherited || !this.isList || !isIndex(segment) ? undefined : this.value?.items?.[+segment];
    let slots = item
      ? [this.#slotFor(segment, [item], this.itemsFrom || (this.value as MergedValue).layerIndex)]
      : [];
    for (const slot of this.#slots) {
      const below = slot.child(slots[0]?.segment ?? segment);
      if (below) slots = slots.length === 0 ? [below] : [...slots, below];
    }
    const defaults = this.#defaultsFor(slots[0]?.segment ?? segment, slots[0]);
    const spelled = (slots[0] ?? defaults[0])?.segment;
    if (spelled === undefined) return undefined;

    this.#known ??= new Map();
    let child = this.#known.get(paths.normalizeCase(spelled));
    if (!child) {
      child = new Node(this.scope, this, spelled, slots);
      child.#inherit(defaults);
      this.#known.set(paths.normalizeCase(spelled), child);
    }
    return child;
  }

  /** Every step below that a layer has named. */
  *children(): Generator<Node> {
    const inherited = this.#inherited();
    const seen = this.#slots.length + inherited.length > 1 ? new Set<Node>() : undefined;
    for (const source of inherited.length > 0 ? [...this.#slots, ...inherited] : this.#slots) {
      for (const { segment } of source instanceof IndexNode
        ? source.children().values()
        : source.children()) {
        const child = this.child(segment);
        if (!child || seen?.has(child)) continue;
        seen?.add(child);
        yield child;
      }
    }
  }

  /** What the steps and whole names below lead to that differ from a name only in case and word breaks. */
  alike(name: string): Node[] {
    const names = this.isList && isIndex(name) ? [name] : [];
    for (const slot of this.#slots) names.push(...slot.alike(name));
    for (const defaults of this.#inherited())
      names.push(...defaults.alike(name).map(({ segment }) => segment));
    const node: Node[] = [];
    for (const each of names) {
      const segments = this.scope.paths.split(each);
      const last = this.along(segments)[segments.length];
      if (last && !node.includes(last)) node.push(last);
    }
    return node;
  }

  // Going up

  /** The map that its name was written in. That of `db.port` is the root, even if there is a map `db`. */
  get declaredIn(): Node {
    return this.above(this.first?.segmentCount ?? 1);
  }

  /** The map or list that lists it. A dotted key joins the maps that it names, and a dotted map stays beside them. */
  get container(): Node | undefined {
    if (!this.parent || this.isItem) return this.parent;
    const { depth } = this.declaredIn;
    let at = this.parent;
    const lists = (map: Node): boolean => (map.depth <= depth ? map.canHoldKeys : this.#joins(map, depth));
    while (at.parent && !at.isItem && !lists(at)) at = at.parent;
    return at;
  }

  /** The path that is some steps shorter. */
  above(segments: number): Node {
    return segments > 0 && this.parent ? this.parent.above(segments - 1) : this;
  }

  /** The steps from the root, as its source spelled them. */
  get segments(): string[] {
    if (!this.parent) return [];
    const { first } = this;
    if (!first || this.isItem) return [...this.parent.segments, this.segment];
    if (first.segmentCount === 1) return [...this.parent.segments, first.entry.name];
    const count = Math.min(first.segmentCount, this.depth - (this.container as Node).depth);
    return [...this.above(count).segments, ...this.scope.paths.split(first.entry.name).slice(-count)];
  }

  get path(): string {
    return this.scope.paths.join(this.segments);
  }

  /** Its name in the map that lists it. */
  get name(): string {
    return this.nameIn(this.container ?? this);
  }

  /** The names of the maps on the way from the root, and its own. */
  get names(): string[] {
    return this.container ? [...this.container.names, this.name] : [];
  }

  /** Its name in a map above it. */
  nameIn(map: Node): string {
    const { first } = this;
    if (first && first.segmentCount === this.depth - map.depth && !this.isItem) return first.entry.name;
    return this.scope.paths.join(this.segments.slice(map.depth));
  }

  // The same path with other content

  /** This path as it would be with only these entries. */
  holding(entries: readonly Entry[]): Node {
    const named = entries.map((entry) => ({ ...entry, name: this.segment }));
    return new Node(this.scope, this.parent, this.segment, [
      this.#slotFor(this.segment, named, this.scope.layers - 1),
    ]);
  }

  /** This map merged with others beside it, as if they had one name. */
  mergedWith(others: readonly Node[]): Node {
    const slots = [this, ...others].flatMap((node) => node.#slots);
    return new Node(this.scope, this.parent, this.segment, slots);
  }

  /** This path as it was with a value that has been overridden since. */
  asOf(value: MergedValue): Node {
    this.#known ??= new Map();
    let earlier = this.#known.get(value);
    if (earlier) return earlier;
    if (value.mapUntil === undefined) {
      earlier = new Node(this.scope, this.parent, this.segment, []);
      earlier.value = value;
      earlier.first = this.first;
    } else {
      earlier = new Node({ ...this.scope, layers: value.mapUntil }, this.parent, this.segment, this.#slots);
    }
    this.#known.set(value, earlier);
    return earlier;
  }

  #fold(parent: Node): void {
    const slots = this.#slots;
    const all = slots.length === 1 ? (slots[0] as IndexNode).placed : slots.flatMap((slot) => slot.placed);
    const isInOrder = all.every(
      (placed, index) => index === 0 || byRank(all[index - 1] as LayerEntry, placed) <= 0,
    );
    const inOrder = isInOrder ? all : all.toSorted(byRank);
    const itemFloor = parent.itemsFrom > 0 && isIndex(this.segment) ? parent.itemsFrom : 0;
    let wasInside = false;
    for (const placed of inOrder) {
      if (placed.layerIndex >= this.scope.layers) break;
      const isRemoval = !placed.entry.children && placed.entry.raw === undefined;
      const floor = this.#floorFor(this.first ?? placed, wasInside && !this.first);
      if (isRemoval || placed.layerIndex >= Math.max(floor, itemFloor)) this.#take(placed);
      else wasInside = true;
    }
    this.#floor = Math.max(
      this.clearedAt,
      itemFloor,
      this.first ? this.#floorFor(this.first) : parent.#floor,
    );
  }

  /** What is in a map goes with it. A dotted map is not in the maps that it names: `example.com.au` outlives `example.com`. */
  #floorFor({ entry, segmentCount }: LayerEntry, wasInside = false): number {
    const holderFloor = this.above(segmentCount).#floor;
    return entry.children && !wasInside ? holderFloor : Math.max(holderFloor, this.above(1).#floor);
  }

  #take(placed: LayerEntry): void {
    const held = this.value;
    this.add(placed, (this.parent as Node).segment, this.#passedAt < placed.layerIndex);
    const { entry, layerIndex, segmentCount } = placed;
    if (held?.layerIndex !== layerIndex || this.value?.previous !== held || isTransient(entry.origin)) return;
    // Nested data cannot repeat a name, so there a second value for a path is always a second spelling.
    if ((held.segmentCount !== segmentCount || entry.origin.kind === "data") && entry.origin.name !== "set") {
      this.scope.warn(`${locationOf(entry)}: ${quote(this.path)} is spelled in two ways; the later one wins`);
    }
  }

  get #passedAt(): number {
    let layerIndex = Infinity;
    for (const slot of this.#slots) layerIndex = Math.min(layerIndex, slot.passedAt);
    return layerIndex;
  }

  /** Whether this dotted key is listed in a map that its name passes. In nested data, what is side by side is meant so. */
  #joins(map: Node, holderDepth: number): boolean {
    const { first } = this;
    if (!map.mapEntry || !first || first.entry.children || map.declaredIn.depth < holderDepth) return false;
    return !(first.entry.origin.kind === "data" && first.layerIndex === map.mapEntry.layerIndex);
  }

  #slotFor(segment: string, entries: readonly Entry[], layerIndex: number): IndexNode {
    const slot = new IndexNode(segment, this.scope.paths);
    for (const entry of entries) slot.add({ entry, layerIndex, segmentCount: 1, order: 0 });
    return slot;
  }

  /** The maps whose values this one shows where it has none of its own. */
  #inherited(): readonly Node[] {
    if (!this.sections || !this.scope.inherits) return this.#defaults;
    for (const { entry } of this.sections) {
      const name = entry.origin.rules?.inheritFrom;
      if (!name || !entry.section || name === entry.section.name) continue;
      const defaults = this.above(entry.section.segments).child(name);
      if (defaults && defaults !== this) return [defaults, ...this.#defaults];
    }
    return this.#defaults;
  }

  #defaultsFor(segment: string, own: IndexNode | undefined): readonly Node[] {
    const inherited = this.#inherited();
    if (inherited.length === 0 || (this.isList && !this.isInherited)) return NONE;
    const all = inherited.flatMap((defaults) => defaults.child(segment) ?? []);
    // Of two keys that differ only by case, the one that is spelled as the default is overrides it.
    const isOurs = (each: Node): boolean => (this.#slots[0]?.child(each.segment) ?? own) === own;
    return all.filter(
      (each) => each.#slots.length > 0 && isOurs(each) && (this.isInherited || each.value || !each.mapEntry),
    );
  }

  #inherit(defaults: readonly Node[]): void {
    const given = this.first ? undefined : defaults.find((each) => each.first);
    // The keys of a subsection are not inherited.
    this.#defaults = defaults.filter((each) => !each.sections || each.isList);
    if (!given) return;
    this.#length = given.length;
    this.value = given.value;
    this.mapEntry = given.value ? undefined : given.mapEntry;
    this.first = given.first;
    this.isInherited = true;
  }
}

/** Variables are not indexed in their order. All else in one layer is. */
function byRank(one: LayerEntry, other: LayerEntry): number {
  const areVariables =
    one.layerIndex === other.layerIndex && isTransient(one.entry.origin) && isTransient(other.entry.origin);
  return areVariables ? one.order - other.order : one.layerIndex - other.layerIndex;
}
