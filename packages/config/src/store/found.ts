import { quote } from "@ini/parser/internal";
import { type Entry, placeOf, type Scalar } from "./entry.js";
import { Fold, type Value } from "./fold.js";
import { isTransient, type Origin } from "./origin.js";
import type { Paths } from "./paths.js";
import { type Placed, Slot } from "./slot.js";

/** Gives a warning, unless it, or another on the same topic, was given before. */
export type Warn = (message: string, topic?: string) => void;

/** What all the paths of one view share. */
export interface Scope {
  readonly paths: Paths;
  readonly warn: Warn;
  /** How many layers count. The index may have later ones. */
  readonly layers: number;
  /** Whether sections show the keys that they inherit. */
  readonly inherits: boolean;
}

const INDEX = /^(0|[1-9]\d*)$/;
const NONE: readonly Found[] = [];

/** Whether a step is a number that could count the items of a list. */
export function isIndex(step: string): boolean {
  return INDEX.test(step);
}

/** One path as one view sees it. It folds the path's entries when it is made, and those below when they are asked for. */
export class Found extends Fold {
  readonly scope: Scope;
  /** The path that is one step shorter, which only the root lacks. */
  readonly up: Found | undefined;
  readonly step: string;
  readonly depth: number;
  /** Whether its value is that of the section which its own inherits from. */
  isInherited = false;
  /** Its entries are in several slots if it is inside a list, or if variables lead to it. */
  readonly #slots: readonly Slot[];
  /** The same path below the sections that are inherited from. */
  #defaults: readonly Found[] = NONE;
  /** The rank below which the entries inside it no longer count. */
  #floor = 0;
  #known: Map<string | Value, Found> | undefined;
  #length: number | undefined;

  constructor(scope: Scope, up: Found | undefined, step: string, slots: readonly Slot[]) {
    super();
    this.scope = scope;
    this.up = up;
    this.step = step;
    this.depth = up ? up.depth + 1 : 0;
    this.#slots = slots;
    if (up) this.#fold(up);
  }

  // What is here

  /** The entry that is named in messages: that of the value, or else that of the map. */
  get entry(): Entry | undefined {
    return (this.value ?? this.header)?.entry;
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
    return this.first !== undefined || !this.up || this.hasChildren;
  }

  /** Whether anything but items is below it. No shorter path leads into a whole name. */
  get hasChildren(): boolean {
    for (const child of this.children()) {
      if (child.exists && !child.isItem && !(child.isWhole && child.holder !== this)) return true;
    }
    return false;
  }

  /** Whether names can be written in it. Those in a list that are no index stand beside its items. */
  get holdsNames(): boolean {
    return this.header !== undefined || this.isList;
  }

  /** Whether a dotted name leads through it. */
  get isPassed(): boolean {
    return this.#passedAt < this.scope.layers || this.#defaults.length > 0;
  }

  /** The map that everything below comes from, if it is one map that nothing has touched. */
  get onlyMap(): Entry | undefined {
    const [slot, other] = this.#slots;
    const only = other || this.#inherited().length > 0 ? undefined : slot?.onlyMap;
    return only && only === this.header ? only.entry : undefined;
  }

  // Lists

  /** How many items its list has. A later layer adds one by naming the index after the last. */
  get length(): number {
    const { value } = this;
    if (!value?.items) return 0;
    if (this.#length !== undefined) return this.#length;
    let length = value.items.length;
    for (let next = this.child(String(length)); next; next = this.child(String(++length))) {
      if ((next.first?.rank ?? next.#passedAt) === value.rank || !next.exists) break;
    }
    this.#length = length;
    return length;
  }

  /** The items, if it holds a list. */
  get items(): Found[] | undefined {
    if (!this.value?.items) return undefined;
    const items = Array.from({ length: this.length }, (_, index) => this.child(String(index)) as Found);
    return items.filter((item) => item.exists);
  }

  get isList(): boolean {
    return this.value?.items !== undefined;
  }

  get isItem(): boolean {
    const items = this.up?.value?.items;
    if (!items || !isIndex(this.step)) return false;
    return Number(this.step) < items.length || Number(this.step) < (this.up as Found).length;
  }

  // Going down

  /** What is at a path below, if anything is. */
  at(steps: readonly string[]): Found | undefined {
    const found = this.along(steps)[steps.length];
    return found?.exists ? found : undefined;
  }

  /** This and each step of a path below it, as far as any layer has named them. */
  along(steps: readonly string[]): Found[] {
    const stops: Found[] = [this];
    for (const step of steps) {
      const next = (stops.at(-1) as Found).child(step);
      if (!next) break;
      stops.push(next);
    }
    return stops;
  }

  /** One step below, if any layer has named that. It may hold nothing any more. */
  child(step: string): Found | undefined {
    const { paths } = this.scope;
    const known = this.#known?.get(paths.fold(step));
    if (known) return known;

    const item = this.isInherited || !this.isList || !isIndex(step) ? undefined : this.value?.items?.[+step];
    let slots = item ? [this.#slotFor(step, [item], this.itemsFrom || (this.value as Value).rank)] : [];
    for (const slot of this.#slots) {
      const below = slot.child(slots[0]?.step ?? step);
      if (below) slots = slots.length === 0 ? [below] : [...slots, below];
    }
    const defaults = this.#defaultsFor(slots[0]?.step ?? step, slots[0]);
    const spelled = (slots[0] ?? defaults[0])?.step;
    if (spelled === undefined) return undefined;

    this.#known ??= new Map();
    let child = this.#known.get(paths.fold(spelled));
    if (!child) {
      child = new Found(this.scope, this, spelled, slots);
      child.#inherit(defaults);
      this.#known.set(paths.fold(spelled), child);
    }
    return child;
  }

  /** Every step below that a layer has named. */
  *children(): Generator<Found> {
    const inherited = this.#inherited();
    const seen = this.#slots.length + inherited.length > 1 ? new Set<Found>() : undefined;
    for (const source of inherited.length > 0 ? [...this.#slots, ...inherited] : this.#slots) {
      for (const { step } of source instanceof Slot ? source.children().values() : source.children()) {
        const child = this.child(step);
        if (!child || seen?.has(child)) continue;
        seen?.add(child);
        yield child;
      }
    }
  }

  /** What the steps and whole names below lead to that differ from a name only in case and word breaks. */
  alike(name: string): Found[] {
    const names = this.isList && isIndex(name) ? [name] : [];
    for (const slot of this.#slots) names.push(...slot.alike(name));
    for (const defaults of this.#inherited()) names.push(...defaults.alike(name).map(({ step }) => step));
    const found: Found[] = [];
    for (const each of names) {
      const steps = this.scope.paths.split(each);
      const last = this.along(steps)[steps.length];
      if (last && !found.includes(last)) found.push(last);
    }
    return found;
  }

  // Going up

  /** The map that its name was written in. That of `db.port` is the root, even if there is a map `db`. */
  get holder(): Found {
    return this.above(this.first?.span ?? 1);
  }

  /** The map or list that lists it. A dotted key joins the maps that it names, and a dotted map stays beside them. */
  get parent(): Found | undefined {
    if (!this.up || this.isItem) return this.up;
    const { depth } = this.holder;
    let at = this.up;
    const lists = (map: Found): boolean => (map.depth <= depth ? map.holdsNames : this.#joins(map, depth));
    while (at.up && !at.isItem && !lists(at)) at = at.up;
    return at;
  }

  /** The path that is some steps shorter. */
  above(steps: number): Found {
    return steps > 0 && this.up ? this.up.above(steps - 1) : this;
  }

  /** The steps from the root, as its source spelled them. */
  get steps(): string[] {
    if (!this.up) return [];
    const { first } = this;
    if (!first || this.isItem) return [...this.up.steps, this.step];
    if (first.span === 1) return [...this.up.steps, first.entry.name];
    const count = Math.min(first.span, this.depth - (this.parent as Found).depth);
    return [...this.above(count).steps, ...this.scope.paths.split(first.entry.name).slice(-count)];
  }

  get path(): string {
    return this.scope.paths.join(this.steps);
  }

  /** Its name in the map that lists it. */
  get name(): string {
    return this.nameIn(this.parent ?? this);
  }

  /** The names of the maps on the way from the root, and its own. */
  get names(): string[] {
    return this.parent ? [...this.parent.names, this.name] : [];
  }

  /** Its name in a map above it. */
  nameIn(map: Found): string {
    const { first } = this;
    if (first && first.span === this.depth - map.depth && !this.isItem) return first.entry.name;
    return this.scope.paths.join(this.steps.slice(map.depth));
  }

  // The same path with other content

  /** This path as it would be with only these entries. */
  holding(entries: readonly Entry[]): Found {
    const named = entries.map((entry) => ({ ...entry, name: this.step }));
    return new Found(this.scope, this.up, this.step, [
      this.#slotFor(this.step, named, this.scope.layers - 1),
    ]);
  }

  /** This map merged with others beside it, as if they had one name. */
  mergedWith(others: readonly Found[]): Found {
    const slots = [this, ...others].flatMap((found) => found.#slots);
    return new Found(this.scope, this.up, this.step, slots);
  }

  /** This path as it was with a value that has been overridden since. */
  asOf(value: Value): Found {
    this.#known ??= new Map();
    let earlier = this.#known.get(value);
    if (earlier) return earlier;
    if (value.mapUntil === undefined) {
      earlier = new Found(this.scope, this.up, this.step, []);
      earlier.value = value;
      earlier.first = this.first;
    } else {
      earlier = new Found({ ...this.scope, layers: value.mapUntil }, this.up, this.step, this.#slots);
    }
    this.#known.set(value, earlier);
    return earlier;
  }

  #fold(up: Found): void {
    const slots = this.#slots;
    const all = slots.length === 1 ? (slots[0] as Slot).placed : slots.flatMap((slot) => slot.placed);
    const isInOrder = all.every(
      (placed, index) => index === 0 || byRank(all[index - 1] as Placed, placed) <= 0,
    );
    const inOrder = isInOrder ? all : all.toSorted(byRank);
    const itemFloor = up.itemsFrom > 0 && isIndex(this.step) ? up.itemsFrom : 0;
    let wasInside = false;
    for (const placed of inOrder) {
      if (placed.rank >= this.scope.layers) break;
      const isRemoval = !placed.entry.children && placed.entry.raw === undefined;
      const floor = this.#floorFor(this.first ?? placed, wasInside && !this.first);
      if (isRemoval || placed.rank >= Math.max(floor, itemFloor)) this.#take(placed);
      else wasInside = true;
    }
    this.#floor = Math.max(this.clearedAt, itemFloor, this.first ? this.#floorFor(this.first) : up.#floor);
  }

  /** What is in a map goes with it. A dotted map is not in the maps that it names: `example.com.au` outlives `example.com`. */
  #floorFor({ entry, span }: Placed, wasInside = false): number {
    const holderFloor = this.above(span).#floor;
    return entry.children && !wasInside ? holderFloor : Math.max(holderFloor, this.above(1).#floor);
  }

  #take(placed: Placed): void {
    const held = this.value;
    this.add(placed, (this.up as Found).step, this.#passedAt < placed.rank);
    const { entry, rank, span } = placed;
    if (held?.rank !== rank || this.value?.previous !== held || isTransient(entry.origin)) return;
    // Nested data cannot repeat a name, so there a second value for a path is always a second spelling.
    if ((held.span !== span || entry.origin.kind === "data") && entry.origin.name !== "set") {
      this.scope.warn(`${placeOf(entry)}: ${quote(this.path)} is spelled in two ways; the later one wins`);
    }
  }

  get #passedAt(): number {
    let rank = Infinity;
    for (const slot of this.#slots) rank = Math.min(rank, slot.passedAt);
    return rank;
  }

  /** Whether this dotted key is listed in a map that its name passes. In nested data, what is side by side is meant so. */
  #joins(map: Found, holderDepth: number): boolean {
    const { first } = this;
    if (!map.header || !first || first.entry.children || map.holder.depth < holderDepth) return false;
    return !(first.entry.origin.kind === "data" && first.rank === map.header.rank);
  }

  #slotFor(step: string, entries: readonly Entry[], rank: number): Slot {
    const slot = new Slot(step, this.scope.paths);
    for (const entry of entries) slot.add({ entry, rank, span: 1, order: 0 });
    return slot;
  }

  /** The maps whose values this one shows where it has none of its own. */
  #inherited(): readonly Found[] {
    if (!this.sections || !this.scope.inherits) return this.#defaults;
    for (const { entry } of this.sections) {
      const name = entry.origin.rules?.inheritFrom;
      if (!name || !entry.section || name === entry.section.name) continue;
      const defaults = this.above(entry.section.steps).child(name);
      if (defaults && defaults !== this) return [defaults, ...this.#defaults];
    }
    return this.#defaults;
  }

  #defaultsFor(step: string, own: Slot | undefined): readonly Found[] {
    const inherited = this.#inherited();
    if (inherited.length === 0 || (this.isList && !this.isInherited)) return NONE;
    const all = inherited.flatMap((defaults) => defaults.child(step) ?? []);
    // Of two keys that differ only by case, the one that is spelled as the default is overrides it.
    const isOurs = (each: Found): boolean => (this.#slots[0]?.child(each.step) ?? own) === own;
    return all.filter(
      (each) => each.#slots.length > 0 && isOurs(each) && (this.isInherited || each.value || !each.header),
    );
  }

  #inherit(defaults: readonly Found[]): void {
    const given = this.first ? undefined : defaults.find((each) => each.first);
    // The keys of a subsection are not inherited.
    this.#defaults = defaults.filter((each) => !each.sections || each.isList);
    if (!given) return;
    this.#length = given.length;
    this.value = given.value;
    this.header = given.value ? undefined : given.header;
    this.first = given.first;
    this.isInherited = true;
  }
}

/** Variables are not indexed in their order. All else in one layer is. */
function byRank(one: Placed, other: Placed): number {
  const areVariables =
    one.rank === other.rank && isTransient(one.entry.origin) && isTransient(other.entry.origin);
  return areVariables ? one.order - other.order : one.rank - other.rank;
}
