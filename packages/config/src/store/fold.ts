// Which value wins. The entries of one path are taken from the bottom layer up, each as its `merge` says.

import { appends, collects } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import { isTransient, SET } from "./origin.js";
import { isAmong } from "./rules.js";
import { grown, type Placed } from "./slot.js";

/** The entry that gives a path its value, with what the fold knows of it. */
export interface Value extends Placed {
  /** What it overrode. */
  readonly previous?: Value | undefined;
  /** The items, if it is a list. */
  readonly items?: readonly Entry[] | undefined;
  /** Whether the list was collected from repeats of the key. */
  readonly isRepeated?: boolean | undefined;
  /** Set if it is no value, but a map that a value of this rank overrode. */
  readonly mapUntil?: number;
}

/** What the entries of one path come to. */
export class Fold {
  value: Value | undefined;
  /** The entry that makes the path a map. A path can have a value and be a map. */
  header: Placed | undefined;
  /** The entry that gives it its name and its place in a listing, and the latest that named it. */
  first: Placed | undefined;
  last: Placed | undefined;
  /** The INI sections that it was written as. */
  sections: Placed[] | undefined;
  /** Whether its name is one level whatever it holds. */
  isWhole = false;
  /** The rank at which it last lost its value. */
  removedAt = 0;
  /** The ranks below which entries no longer count: any inside it, and those for the items of its list. */
  clearedAt = 0;
  itemsFrom = 0;

  /** Takes the next entry, of a key in `section`. `hasDottedKeys` says that earlier keys start with this path, as `log.sql` does with `log`. */
  protected add(placed: Placed, section: string, hasDottedKeys: boolean): void {
    const { entry, rank } = placed;
    if (
      this.value &&
      isReset(entry) &&
      isAmong(entry.origin.rules?.neverResets, { section, key: entry.name })
    )
      return;
    if (entry.merge === "removeMap" || entry.merge === "replace") this.#dropMap(rank);
    if (entry.merge === "removeValue" || (entry.merge === "replace" && entry.children)) this.#dropValue(rank);

    if (entry.children) this.#open(placed, hasDottedKeys);
    else if (entry.raw !== undefined) this.#assign(placed, section);

    if (entry.section) {
      this.sections = grown(this.sections, placed);
    }
    const isThere = this.value !== undefined || this.header !== undefined;
    this.first = isThere ? (this.first ?? placed) : undefined;
    this.last = placed;
    this.isWhole = isThere && (this.isWhole || entry.isWhole === true);
  }

  #open(placed: Placed, hasDottedKeys: boolean): void {
    const { value, header } = this;
    // `[hosts]` over a list changes its items.
    if (value?.items && !isNested(placed)) return;
    if (value && !header && !hasDottedKeys && excludes(placed, value)) this.#dropValue(placed.rank);
    // A section stays one when nested data is merged into it, and so can go on sharing its path with a value.
    if (!header || (isNested(header) && !isNested(placed))) this.header = placed;
  }

  #assign(placed: Placed, section: string): void {
    const { entry, rank } = placed;
    const { value: held, header } = this;
    if (held && addsTo(held, placed, section)) {
      this.value = appended(held, placed);
      return;
    }
    let previous = held;
    // A variable or a flag is too small a thing to take a whole map away.
    if (header && !held && excludes(placed, header) && !isTransient(entry.origin)) {
      previous = { ...header, mapUntil: rank };
      this.#dropMap(rank);
    }
    // Setting a key again and again must not grow its history, and what a reset drops is no lost repeat.
    const isSetAgain = held?.entry.origin === entry.origin && entry.origin.name === SET.name;
    if (isSetAgain || (held?.rank === rank && isReset(entry))) previous = held?.previous;
    this.value = valueOver(placed, previous);
    if (held?.items || this.value.items) this.itemsFrom = rank;
  }

  #dropValue(rank: number): void {
    if (this.value?.items) this.itemsFrom = rank;
    this.value = undefined;
    this.removedAt = rank;
  }

  #dropMap(rank: number): void {
    this.header = undefined;
    this.sections = undefined;
    this.clearedAt = rank;
  }
}

function valueOver(placed: Placed, over: Value | undefined): Value {
  const { entry, rank, span, order } = placed;
  const { raw, overrode, isListItem, isRepeated } = entry;
  const previous =
    over ?? (overrode && valueOver({ entry: overrode, rank: rank - 1, span, order }, undefined));
  const items = isListItem ? [asItem(entry)] : Array.isArray(raw) ? raw : undefined;
  return previous || items ? { entry, rank, span, order, previous, items, isRepeated } : placed;
}

function isNested({ entry }: Placed): boolean {
  return entry.merge === "nest" || (entry.merge === "replace" && entry.children !== undefined);
}

/** Whether a value takes the place of a lower layer's map, or a map that of a value, instead of joining it. */
function excludes(later: Placed, earlier: Placed): boolean {
  return later.rank !== earlier.rank && (isNested(later) || isNested(earlier));
}

function isReset({ origin, raw }: Entry): boolean {
  return raw === "" && origin.rules?.emptyResets === true;
}

/** Whether an INI key adds an item to what its earlier lines gave. */
function addsTo(held: Value, { entry, rank }: Placed, section: string): boolean {
  const { name, merge, origin, isListItem = false } = entry;
  const { rules } = origin;
  if (merge !== "repeat" || !rules) return false;
  if (rules.emptyResets && (entry.raw === "" || (held.entry.raw === "" && !held.items))) return false;
  const mayAdd =
    held.rank === rank || (held.entry.origin.rules && isAmong(rules.addsAcrossFiles, { section, key: name }));
  return Boolean(mayAdd) && appends(rules, { name, isListItem }, held.items !== undefined);
}

function appended(held: Value, placed: Placed): Value {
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
