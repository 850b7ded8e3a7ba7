// The entries of all layers, grouped by path. It is filled on demand, one level at a time, and only ever grows.

import { addTo, looseName } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import { isTransient } from "./origin.js";
import type { Paths } from "./paths.js";
import { type NameNormalization, normalizeName } from "./rules.js";

/** An entry, with its position in the stack of layers. */
export interface LayerEntry {
  readonly entry: Entry;
  /** The position of its layer, counted from 0 at the bottom. */
  readonly layerIndex: number;
  /** How many segments its name has: two for `db.port`. */
  readonly segmentCount: number;
  /** Its position in the map that it was written in. */
  readonly order: number;
}

const NO_SEGMENTS: readonly string[] = [];
const NO_CHILDREN: ReadonlyMap<string, IndexNode> = new Map();

/** All the entries of one path. `[db] port`, `db.port` and `{ db: { port } }` all end up in the same one. */
export class IndexNode {
  /** The last segment of the path, as it was first spelled. */
  readonly segment: string;
  entries: LayerEntry[] | undefined;
  /** The layers with a dotted name that starts with this path, as `db.port` starts with `db`. */
  dottedLayers: number[] | undefined;
  /** How many entries have been distributed to the children. */
  size = 0;
  readonly #paths: Paths;
  /** The maps, and the dotted names with their remaining segments, that are not yet distributed to the children. */
  #pending: { added: LayerEntry; rest: readonly string[] }[] | undefined;
  #children: Map<string, IndexNode> | undefined;
  /** The names of the children, by their `looseName`. */
  #byLooseName: Map<string, Set<string>> | undefined;
  #literalNames: string[] | undefined;
  /** How its program compares this name with others, as git ignores the case of keys. */
  #normalization: { rule: NameNormalization; isKey: boolean; layerIndex: number } | undefined;
  #hasNormalizedChildren = false;

  constructor(segment: string, paths: Paths) {
    this.segment = segment;
    this.#paths = paths;
  }

  /** Adds an entry of this path, or one whose dotted name continues from here with the segments `rest`. */
  add(added: LayerEntry, rest: readonly string[] = NO_SEGMENTS): void {
    const { entry, layerIndex } = added;
    if (rest.length === 0 && entry.merge !== "pass") this.entries = pushTo(this.entries, added);
    if (rest.length > 0 && this.dottedLayers?.at(-1) !== layerIndex) {
      this.dottedLayers = pushTo(this.dottedLayers, layerIndex);
    }
    if (rest.length > 0 || entry.children) this.#pending = pushTo(this.#pending, { added, rest });
  }

  /** The map that all the children come from, if there is only one and they have not been indexed yet. */
  get onlyMap(): LayerEntry | undefined {
    const [first, second] = this.#pending ?? [];
    return this.#children || second || first?.rest.length ? undefined : first?.added;
  }

  children(): ReadonlyMap<string, IndexNode> {
    const pending = this.#pending;
    this.#pending = undefined;
    for (const { added, rest } of pending ?? []) {
      if (rest.length > 0) this.#addToChild(added, rest[0] as string, rest.slice(1));
      else for (const entry of added.entry.children?.(this.#paths) ?? []) this.#distribute(entry, added);
    }
    return this.#children ?? NO_CHILDREN;
  }

  /** The child for a segment, in any spelling that the child's program accepts. */
  child(segment: string): IndexNode | undefined {
    return this.children().get(this.#paths.normalizeCase(segment)) ?? this.#normalizedChild(segment);
  }

  /** The names of the children that differ from a name only in case and word breaks. */
  similarNames(name: string): Iterable<string> {
    const children = this.children();
    if (!this.#byLooseName) {
      this.#byLooseName = new Map();
      for (const { segment } of children.values()) this.#addName(segment);
      for (const literalName of this.#literalNames ?? []) this.#addName(literalName);
    }
    return this.#byLooseName.get(looseName(name)) ?? NO_SEGMENTS;
  }

  #addName(name: string): void {
    if (this.#byLooseName) addTo(this.#byLooseName, looseName(name), name);
  }

  #distribute(entry: Entry, map: LayerEntry): void {
    const { name } = entry;
    const { layerIndex } = map;
    // Each variable is added in a map of its own, which carries its position among the other variables.
    const order = isTransient(entry.origin) ? map.order : this.size++;
    if (!name.includes(this.#paths.separator)) {
      this.#addToChild({ entry, layerIndex, segmentCount: 1, order }, name, NO_SEGMENTS);
      return;
    }
    const [first = "", ...rest] = this.#paths.split(name);
    this.#addToChild({ entry, layerIndex, segmentCount: rest.length + 1, order }, first, rest);
    if (!entry.isLiteralName) return;
    this.#literalNames = pushTo(this.#literalNames, name);
    this.#addName(name);
  }

  #addToChild(added: LayerEntry, segment: string, rest: readonly string[]): void {
    const { entry, layerIndex } = added;
    const id = this.#paths.normalizeCase(segment);
    this.#children ??= new Map();
    let child = this.#children.get(id) ?? this.#normalizedChild(segment, added);
    if (!child) {
      child = new IndexNode(segment, this.#paths);
      this.#children.set(id, child);
      this.#addName(segment);
    }
    child.add(added, rest);

    // A key that `set` adds to a program's section follows that program's rules too.
    const rules = entry.origin.rules ?? this.entries?.[0]?.entry.origin.rules;
    if (!rules || entry.merge === "pass") return;
    const isKey = !entry.children && !entry.section;
    const isSubsection = entry.isLiteralName && rules.nesting === "subsection";
    const rule = isKey ? rules.keyNormalization : !isSubsection && rules.sectionNormalization;
    if (!rule) return;
    child.#normalization = { rule, isKey, layerIndex };
    this.#hasNormalizedChildren = true;
  }

  /**
   * Finds the child that its program considers to have this name. `added` is the entry that is being indexed, if any.
   * In git's files, `autoCRLF` in one file and `autocrlf` in the next are one key. `Key` and `key` in the *same* file
   * stay apart, because some Python programs do keep the case. A section never shares a child with a key in this way.
   */
  #normalizedChild(segment: string, added?: LayerEntry): IndexNode | undefined {
    for (const name of this.#hasNormalizedChildren ? this.similarNames(segment) : NO_SEGMENTS) {
      const child = this.#children?.get(this.#paths.normalizeCase(name));
      const normalization = child ? child.#normalization : undefined;
      if (!normalization) continue;
      const { rule, isKey, layerIndex } = normalization;
      if (normalizeName(name, rule) !== normalizeName(segment, rule)) continue;
      const isInSameFile = isKey && rule === "case" && added?.layerIndex === layerIndex;
      const isOtherKind = isKey ? added?.entry.children : added?.entry.merge === "repeat";
      if (!isOtherKind && !isInSameFile) return child;
    }
    return undefined;
  }
}

/** Pushes to a list that may not exist yet. Most of these hold one item, and pushing to `[]` reserves room for 17. */
export function pushTo<Item>(list: Item[] | undefined, item: Item): Item[] {
  if (!list) return [item];
  list.push(item);
  return list;
}
