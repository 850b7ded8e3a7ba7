// Which value wins. The entries of one path are taken from the bottom layer up, each as its `merge` says.

import { appends, collects } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import { grown, type LayerEntry } from "./layer-index.js";
import { isTransient, SET } from "./origin.js";
import { matchesKey } from "./rules.js";

/** The entry that gives a path its value, with what the fold knows of it. */
export interface MergedValue extends LayerEntry {
  /** What it overrode. */
  readonly previous?: MergedValue | undefined;
  /** The items, if it is a list. */
  readonly items?: readonly Entry[] | undefined;
  /** Whether the list was collected from repeats of the key. */
  readonly isRepeated?: boolean | undefined;
  /** Set if it is no value, but a map that a value of this rank overrode. */
  readonly mapUntil?: number;
}

/** What the entries of one path come to. */
export class Fold {
  value: MergedValue | undefined;
  /** The entry that makes the path a map. A path can have a value and be a map. */
  mapEntry: LayerEntry | undefined;
  /** The entry that gives it its name and its place in a listing, and the latest that named it. */
  first: LayerEntry | undefined;
  last: LayerEntry | undefined;
  /** The INI sections that it was written as. */
  sections: LayerEntry[] | undefined;
  /** Whether its name is one level whatever it holds. */
  isLiteralName = false;
  /** The rank at which it last lost its value. */
  removedAt = 0;
  /** The ranks below which entries no longer count: any inside it, and those for the items of its list. */
  clearedAt = 0;
  itemsFrom = 0;

  /** Takes the next entry, of a key in `section`. `hasDottedKeys` says that earlier keys start with this path, as `log.sql` does with `log`. */
  protected add(placed: LayerEntry, section: string, hasDottedKeys: boolean): void {
    const { entry, layerIndex } = placed;
    if (
      this.value &&
      isReset(entry) &&
      matchesKey(entry.origin.rules?.neverResets, { section, key: entry.name })
    )
      return;
    if (entry.merge === "removeMap" || entry.merge === "replace") this.#dropMap(layerIndex);
    if (entry.merge === "removeValue" || (entry.merge === "replace" && entry.children))
      this.#dropValue(layerIndex);

    if (entry.children) this.#open(placed, hasDottedKeys);
    else if (entry.raw !== undefined) this.#assign(placed, section);

    if (entry.section) {
      this.sections = grown(this.sections, placed);
    }
    const isThere = this.value !== undefined || this.mapEntry !== undefined;
    this.first = isThere ? (this.first ?? placed) : undefined;
    this.last = placed;
    this.isLiteralName = isThere && (this.isLiteralName || entry.isLiteralName === true);
  }

  #open(placed: LayerEntry, hasDottedKeys: boolean): void {
    const { value, mapEntry } = this;
    // `[hosts]` over a list changes its items.
    if (value?.items && !isNested(placed)) return;
    if (value && !mapEntry && !hasDottedKeys && excludes(placed, value)) this.#dropValue(placed.layerIndex);
    // A section stays one when nested data is merged into it, and so can go on sharing its path with a value.
    if (!mapEntry || (isNested(mapEntry) && !isNested(placed))) this.mapEntry = placed;
  }

  #assign(placed: LayerEntry, section: string): void {
    const { entry, layerIndex } = placed;
    const { value: held, mapEntry } = this;
    if (held && addsTo(held, placed, section)) {
      this.value = appended(held, placed);
      return;
    }
    let previous = held;
    // A variable or a flag is too small a thing to take a whole map away.
    if (mapEntry && !held && excludes(placed, mapEntry) && !isTransient(entry.origin)) {
      previous = { ...mapEntry, mapUntil: layerIndex };
      this.#dropMap(layerIndex);
    }
    // Setting a key again and again must not grow its history, and what a reset drops is no lost repeat.
    const isSetAgain = held?.entry.origin === entry.origin && entry.origin.name === SET.name;
    if (isSetAgain || (held?.layerIndex === layerIndex && isReset(entry))) previous = held?.previous;
    this.value = valueOver(placed, previous);
    if (held?.items || this.value.items) this.itemsFrom = layerIndex;
  }

  #dropValue(layerIndex: number): void {
    if (this.value?.items) this.itemsFrom = layerIndex;
    this.value = undefined;
    this.removedAt = layerIndex;
  }

  #dropMap(layerIndex: number): void {
    this.mapEntry = undefined;
    this.sections = undefined;
    this.clearedAt = layerIndex;
  }
}

function valueOver(placed: LayerEntry, over: MergedValue | undefined): MergedValue {
  const { entry, layerIndex, segmentCount, order } = placed;
  const { raw, overrode, isListItem, isRepeated } = entry;
  const previous =
    over ??
    (overrode && valueOver({ entry: overrode, layerIndex: layerIndex - 1, segmentCount, order }, undefined));
  const items = isListItem ? [asItem(entry)] : Array.isArray(raw) ? raw : undefined;
  return previous || items ? { entry, layerIndex, segmentCount, order, previous, items, isRepeated } : placed;
}

function isNested({ entry }: LayerEntry): boolean {
  return entry.merge === "nest" || (entry.merge === "replace" && entry.children !== undefined);
}

/** Whether a value takes the place of a lower layer's map, or a map that of a value, instead of joining it. */
function excludes(later: LayerEntry, earlier: LayerEntry): boolean {
  return later.layerIndex !== earlier.layerIndex && (isNested(later) || isNested(earlier));
}

function isReset({ origin, raw }: Entry): boolean {
  return raw === "" && origin.rules?.emptyResets === true;
}

/** Whether an INI key adds an item to what its earlier lines gave. */
function addsTo(held: MergedValue, { entry, layerIndex }: LayerEntry, section: string): boolean {
  const { name, merge, origin, isListItem = false } = entry;
  const { rules } = origin;
  if (merge !== "repeat" || !rules) return false;
  if (rules.emptyResets && (entry.raw === "" || (held.entry.raw === "" && !held.items))) return false;
  const mayAdd =
    held.layerIndex === layerIndex ||
    (held.entry.origin.rules && matchesKey(rules.addsAcrossFiles, { section, key: name }));
  return Boolean(mayAdd) && appends(rules, { name, isListItem }, held.items !== undefined);
}

function appended(held: MergedValue, placed: LayerEntry): MergedValue {
  const { entry } = placed;
  // A list that this fold has made may grow in place. That of an entry may not.
  const isOurs = held.items && held.items !== held.entry.raw;
  const items = isOurs ? (held.items as Entry[]) : [...(held.items ?? [asItem(held.entry)])];
  items.push(asItem(entry));
  const isRepeat = !entry.isListItem && entry.origin.rules && collects(entry.origin.rules, entry.name);
  // Of a key's repeats, a reader of one value gets the last, and so that is where it is said to be.
  return isRepeat ? { ...placed, previous: held.previous, items, isRepeated: true } : { ...held, items };
}

function asItem(entry: Entry): Entry {
  return { ...entry, isListItem: false, overrode: undefined };
}
