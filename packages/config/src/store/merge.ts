// Decides which value wins at one path. Its entries are applied from the bottom layer up, each by its `merge` rule.

import { appendsToList, repeatsMakeList } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import { type LayerEntry, pushTo } from "./index-node.js";
import { isFromEdit, isTransient } from "./origin.js";
import { isIndex } from "./paths.js";
import { matchesKey } from "./rules.js";

/** The entry that gives a path its value. */
export interface MergedValue extends LayerEntry {
  /** The value that it overrode. */
  readonly previous?: MergedValue | undefined;
  /** The items, if it is a list. */
  readonly items?: readonly Entry[] | undefined;
  /** Whether the list was collected from a repeated key. */
  readonly isRepeated?: boolean | undefined;
  /** Set on a `previous` that is not a value but a map: the layer of the value that replaced the map. */
  readonly mapReplacedAt?: number;
}

/** The result of merging the entries of one path. Each number is a layer's position. */
export interface Merged {
  value: MergedValue | undefined;
  /** The entry that makes the path a map. In INI, a path can be both a value and a map. */
  map: LayerEntry | undefined;
  /** The entry that created the path, and so decides its name and its position in a listing. */
  first: LayerEntry | undefined;
  /** The INI sections that it was written as. */
  sections: LayerEntry[] | undefined;
  isLiteralName: boolean;
  /** Whether any entry wrote it inside its parent, as `{ a: { b } }` does and `"a.b"` does not. */
  hasPlainName: boolean;
  /** The entries that repeat the path within their own layer in another spelling, which deserves a warning. */
  duplicates: LayerEntry[] | undefined;
  valueRemovedAt: number;
  mapRemovedAt: number;
  listReplacedAt: number;
  /** Entries inside this path count only from this layer up. */
  childrenVisibleFrom: number;
}

/** A path, as far as merging has to know it. */
export interface MergePath {
  readonly segment: string;
  readonly parent: (MergePath & { readonly merged: Merged }) | undefined;
  /** The lowest layer with a dotted name that starts with this path, as `log.sql` starts with `log`. */
  readonly firstDottedLayer: number;
}

/** Merges the entries of one path, which are given from the bottom layer up. */
export function merge(entries: readonly LayerEntry[], path: MergePath): Merged {
  const merged: Merged = {
    value: undefined,
    map: undefined,
    first: undefined,
    sections: undefined,
    isLiteralName: false,
    hasPlainName: false,
    duplicates: undefined,
    valueRemovedAt: 0,
    mapRemovedAt: 0,
    listReplacedAt: 0,
    childrenVisibleFrom: 0,
  };
  let wasHidden = false;
  for (const next of entries) {
    const isRemoval = !next.entry.children && next.entry.raw === undefined;
    const lowest = lowestVisibleLayer(path, merged.first ?? next, wasHidden && !merged.first);
    if (isRemoval || next.layerIndex >= lowest) applyEntry(merged, next, path);
    else wasHidden = true;
  }
  merged.childrenVisibleFrom = Math.max(merged.mapRemovedAt, lowestVisibleLayer(path, merged.first, false));
  return merged;
}

/**
 * The rule for removals: removing or replacing a map or a list hides the older entries inside it. This gives the lowest
 * layer whose entries still count for a path that `first` has named.
 *
 * After loading `[db] port = 1` and calling `delete("db")`, the entry for `db.port` is hidden. One from a later load is not.
 * A map with a dotted name is not inside the maps that it starts with, so `"example.com"` outlives `delete("example")`.
 * But if it was first written as `{ example: { com } }`, then it `wasHidden` with that, and its later entries go too.
 */
function lowestVisibleLayer(path: MergePath, first: LayerEntry | undefined, wasHidden: boolean): number {
  const { parent, segment } = path;
  if (!parent) return 0;
  let declaredIn = parent;
  for (let count = first?.segmentCount ?? 1; count > 1; count--) declaredIn = declaredIn.parent ?? declaredIn;
  const { childrenVisibleFrom, listReplacedAt } = parent.merged;
  return Math.max(
    declaredIn.merged.childrenVisibleFrom,
    first?.entry.children && !wasHidden ? 0 : childrenVisibleFrom,
    listReplacedAt > 0 && isIndex(segment) ? listReplacedAt : 0,
  );
}

function applyEntry(merged: Merged, next: LayerEntry, path: MergePath): void {
  const { entry, layerIndex } = next;
  const { value, map } = merged;
  const section = path.parent?.segment ?? "";
  if (value && isReset(entry) && matchesKey(entry.origin.rules?.neverResets, { section, key: entry.name }))
    return;

  if (entry.merge === "removeMap" || entry.merge === "replace") removeMap(merged, layerIndex);
  if (entry.merge === "removeValue" || (entry.merge === "replace" && entry.children))
    removeValue(merged, layerIndex);
  if (entry.children) applyMap(merged, next, path);
  else if (entry.raw !== undefined) applyValue(merged, next, section);

  if (entry.section) merged.sections = pushTo(merged.sections, next);
  const exists = merged.value !== undefined || merged.map !== undefined;
  merged.first = exists ? (merged.first ?? next) : undefined;
  merged.isLiteralName = exists && (merged.isLiteralName || entry.isLiteralName === true);
  merged.hasPlainName = exists && (merged.hasPlainName || next.segmentCount === 1);
  const overridden = entry.children ? map : merged.value?.previous === value && value;
  if (overridden && isSecondSpelling(next, overridden)) merged.duplicates = pushTo(merged.duplicates, next);
}

/**
 * A map merges with a map. Over a value, it stays beside that value unless one of them is nested data.
 * `log = on` and then `[log] level = 1` keeps both, but `{ log: { level: 1 } }` replaces the value.
 */
function applyMap(merged: Merged, next: LayerEntry, { firstDottedLayer }: MergePath): void {
  const { value, map } = merged;
  // The list stays under a section, as in `[hosts] 0 = a`. `ViewNode` merges the section's keys into its items.
  if (value?.items && !isNestedData(next)) return;
  const hasDottedKeys = firstDottedLayer < next.layerIndex;
  if (value && !map && !hasDottedKeys && cannotCoexist(next, value)) removeValue(merged, next.layerIndex);
  // A section counts as the path's map even if nested data came first, so that a later INI value can stand beside it.
  if (!map || (isNestedData(map) && !isNestedData(next))) merged.map = next;
}

/**
 * A value overrides a value. Over a map, it stays beside that map unless one of them is nested data.
 * `{ db: null }` removes `[db]`, but the variable `APP_DB=x` never removes a whole map.
 */
function applyValue(merged: Merged, next: LayerEntry, section: string): void {
  const { entry, layerIndex } = next;
  const { value, map } = merged;
  if (value && addsItem(value, next, section)) {
    merged.value = withItemAppended(value, next);
    return;
  }
  let previous = value;
  if (map && !value && cannotCoexist(next, map) && !isTransient(entry.origin)) {
    previous = { ...map, mapReplacedAt: layerIndex };
    removeMap(merged, layerIndex);
  }
  // Setting a key again and again must not grow its history. Lines that a reset has cleared leave the history
  // too, so that they cause no warning about a lost repeat.
  const isSetAgain = value?.entry.origin === entry.origin && isFromEdit(entry.origin);
  if (isSetAgain || (value?.layerIndex === layerIndex && isReset(entry))) previous = value?.previous;
  merged.value = valueOver(next, previous);
  if (value?.items || merged.value.items) merged.listReplacedAt = layerIndex;
}

function removeValue(merged: Merged, layerIndex: number): void {
  if (merged.value?.items) merged.listReplacedAt = layerIndex;
  merged.value = undefined;
  merged.valueRemovedAt = layerIndex;
}

function removeMap(merged: Merged, layerIndex: number): void {
  merged.map = undefined;
  merged.sections = undefined;
  merged.mapRemovedAt = layerIndex;
}

function valueOver(next: LayerEntry, overridden: MergedValue | undefined): MergedValue {
  const { entry, layerIndex, segmentCount, order } = next;
  const { raw, overrode, isListItem, isRepeated } = entry;
  const previous =
    overridden ??
    (overrode && valueOver({ ...next, entry: overrode, layerIndex: layerIndex - 1 }, undefined));
  const items = isListItem ? [asItem(entry)] : Array.isArray(raw) ? raw : undefined;
  return previous || items ? { entry, layerIndex, segmentCount, order, previous, items, isRepeated } : next;
}

function isNestedData({ entry }: LayerEntry): boolean {
  return entry.merge === "nest" || (entry.merge === "replace" && entry.children !== undefined);
}

function cannotCoexist(later: LayerEntry, earlier: LayerEntry): boolean {
  return later.layerIndex !== earlier.layerIndex && (isNestedData(later) || isNestedData(earlier));
}

/** Whether one source has written a path in two ways, as in `{ "a.b": 1, a: { b: 2 } }`. A plain repeat in INI is not that. */
function isSecondSpelling({ entry, layerIndex, segmentCount }: LayerEntry, earlier: LayerEntry): boolean {
  const { origin } = entry;
  if (earlier.layerIndex !== layerIndex || isTransient(origin) || isFromEdit(origin)) return false;
  const isSplitOtherwise = earlier.segmentCount !== segmentCount;
  // Nested data cannot repeat a name, so a second value there is always a second spelling.
  return entry.children
    ? isSplitOtherwise && origin.kind === "data"
    : isSplitOtherwise || origin.kind === "data";
}

/** Whether a line is an empty value that resets its key, as systemd's `ExecStart=` does. */
function isReset({ origin, raw }: Entry): boolean {
  return raw === "" && origin.rules?.emptyResets === true;
}

/**
 * Whether an INI key adds an item to its earlier lines, as a second `hosts[] = b` does.
 * A later file starts the list anew, unless the key is one that its program `addsAcrossFiles`.
 */
function addsItem(value: MergedValue, { entry, layerIndex }: LayerEntry, section: string): boolean {
  const { name, origin, isListItem = false } = entry;
  const { rules } = origin;
  if (entry.merge !== "repeat" || !rules) return false;
  if (rules.emptyResets && (entry.raw === "" || (value.entry.raw === "" && !value.items))) return false;
  const mayAppend =
    value.layerIndex === layerIndex ||
    (value.entry.origin.rules && matchesKey(rules.addsAcrossFiles, { section, key: name }));
  return Boolean(mayAppend) && appendsToList(rules, { name, isListItem }, value.items !== undefined);
}

function withItemAppended(value: MergedValue, next: LayerEntry): MergedValue {
  const { entry } = next;
  // A list that this merge has created may grow in place. The list of an entry must not change.
  const mayGrow = value.items && value.items !== value.entry.raw;
  const items = mayGrow ? (value.items as Entry[]) : [...(value.items ?? [asItem(value.entry)])];
  items.push(asItem(entry));
  const isRepeat = !entry.isListItem && entry.origin.rules && repeatsMakeList(entry.origin.rules, entry.name);
  // A getter for one value returns the last of a key's repeats, so that line is the value's location.
  return isRepeat ? { ...next, previous: value.previous, items, isRepeated: true } : { ...value, items };
}

function asItem(entry: Entry): Entry {
  return { ...entry, isListItem: false, overrode: undefined };
}
