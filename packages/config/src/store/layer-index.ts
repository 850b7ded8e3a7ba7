// An index of all the layers' entries by path. It only ever grows, so the views of one stack can share it.

import { addTo, looseName } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import { isTransient } from "./origin.js";
import type { Paths } from "./paths.js";
import { type NameNormalization, normalizeName } from "./rules.js";

/** An entry in a stack of layers. */
export interface LayerEntry {
  readonly entry: Entry;
  /** The place of its layer, from 0 at the bottom. */
  readonly layerIndex: number;
  /** How many steps its name has: two for `db.port`. */
  readonly segmentCount: number;
  /** Its place in the map that it was written in. */
  readonly order: number;
}

const NO_STEPS: readonly string[] = [];
const NOTHING: LayerEntry[] = [];
const NO_SLOTS: ReadonlyMap<string, IndexNode> = new Map();

/** All the entries that have one path, however their sources spread its steps over names. */
export class IndexNode {
  /** The last step of the path, as it was first spelled. */
  readonly segment: string;
  placed: LayerEntry[] = NOTHING;
  /** The rank of the first dotted name that leads through here, as `db.port` does through `db`. */
  passedAt = Infinity;
  readonly #paths: Paths;
  /** The maps, and the dotted names with their remaining steps, that the slots below have not been given yet. */
  #waiting: { placed: LayerEntry; rest: readonly string[] }[] | undefined;
  #children: Map<string, IndexNode> | undefined;
  #count = 0;
  /** The names below, by what is left of them without case and word breaks. Made when first asked for. */
  #alike: Map<string, Set<string>> | undefined;
  #wholeNames: string[] | undefined;
  /** Which other spellings of the step its program takes, and whether any slot below has such a rule. */
  #folding: { how: NameNormalization; isKey: boolean; layerIndex: number } | undefined;
  #hasFoldings = false;

  constructor(segment: string, paths: Paths) {
    this.segment = segment;
    this.#paths = paths;
  }

  /** Adds an entry that has this path, or whose name goes on from here by `rest`. */
  add(placed: LayerEntry, rest: readonly string[] = NO_STEPS): void {
    if (rest.length > 0) this.passedAt = Math.min(this.passedAt, placed.layerIndex);
    else if (placed.entry.merge !== "pass") this.placed = grown(this.placed, placed);
    if (rest.length === 0 && !placed.entry.children) return;
    this.#waiting = grown(this.#waiting, { placed, rest });
  }

  /** The one map that all below here comes from, if nothing has been asked of it yet. */
  get onlyMap(): LayerEntry | undefined {
    const [first, second] = this.#waiting ?? [];
    return this.#children || second || first?.rest.length ? undefined : first?.placed;
  }

  /** The slots one step below. */
  children(): ReadonlyMap<string, IndexNode> {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    for (const { placed, rest } of waiting ?? []) {
      if (rest.length > 0) this.#handDown(placed, rest[0] as string, rest.slice(1));
      else for (const entry of placed.entry.children?.(this.#paths) ?? []) this.#index(entry, placed);
    }
    return this.#children ?? NO_SLOTS;
  }

  /** The slot for a step, or for what the step's own program takes for the same. */
  child(segment: string): IndexNode | undefined {
    return this.children().get(this.#paths.normalizeCase(segment)) ?? this.#folded(segment);
  }

  /** The steps and whole names below that differ from a name only in case and word breaks. */
  alike(name: string): Iterable<string> {
    const children = this.children();
    if (!this.#alike) {
      this.#alike = new Map();
      for (const { segment } of children.values()) this.#note(segment);
      for (const whole of this.#wholeNames ?? []) this.#note(whole);
    }
    return this.#alike.get(looseName(name)) ?? NO_STEPS;
  }

  #note(name: string): void {
    if (this.#alike) addTo(this.#alike, looseName(name), name);
  }

  #index(entry: Entry, { layerIndex, order: outer }: LayerEntry): void {
    const { name } = entry;
    // Each variable comes by itself, and brings its place among the others.
    const order = isTransient(entry.origin) ? outer : this.#count++;
    if (!name.includes(this.#paths.separator)) {
      this.#handDown({ entry, layerIndex, segmentCount: 1, order }, name, NO_STEPS);
      return;
    }
    const [first = "", ...rest] = this.#paths.split(name);
    this.#handDown({ entry, layerIndex, segmentCount: rest.length + 1, order }, first, rest);
    if (!entry.isLiteralName) return;
    this.#wholeNames ??= [];
    this.#wholeNames.push(name);
    this.#note(name);
  }

  #handDown(placed: LayerEntry, segment: string, rest: readonly string[]): void {
    const { entry, layerIndex } = placed;
    const id = this.#paths.normalizeCase(segment);
    this.#children ??= new Map();
    let child = this.#children.get(id) ?? this.#folded(segment, placed);
    if (!child) {
      child = new IndexNode(segment, this.#paths);
      this.#children.set(id, child);
      this.#note(segment);
    }
    child.add(placed, rest);

    // A key that is set in a program's section follows that program too.
    const rules = entry.origin.rules ?? this.placed[0]?.entry.origin.rules;
    if (!rules || entry.merge === "pass") return;
    const isKey = !entry.children && !entry.section;
    const isSubsection = entry.isLiteralName && rules.nesting === "subsection";
    const how = isKey ? rules.keyNormalization : !isSubsection && rules.sectionNormalization;
    if (!how) return;
    child.#folding = { how, isKey, layerIndex };
    this.#hasFoldings = true;
  }

  /** The slot whose program takes a step for its own. `coming` is the entry that is looking for its slot. */
  #folded(segment: string, coming?: LayerEntry): IndexNode | undefined {
    for (const name of this.#hasFoldings ? this.alike(segment) : NO_STEPS) {
      const child = this.#children?.get(this.#paths.normalizeCase(name));
      const folding = child ? child.#folding : undefined;
      if (!folding) continue;
      const { how, isKey, layerIndex } = folding;
      if (normalizeName(name, how) !== normalizeName(segment, how)) continue;
      // Keys that one file tells apart only by case stay apart, since some of Python's programs keep the case.
      const isTwin = how === "case" && coming?.layerIndex === layerIndex;
      const isOtherKind = isKey ? coming?.entry.children : coming?.entry.merge === "repeat";
      if (!isOtherKind && !(isKey && isTwin)) return child;
    }
    return undefined;
  }
}

/** A list with one more item. Most of these lists have one, and an empty array that is pushed to takes room for many. */
export function grown<Item>(list: Item[] | undefined, item: Item): Item[] {
  if (!list?.length) return [item];
  list.push(item);
  return list;
}
