// Changes are gathered on the parsed tree and spliced together, so that any number of them needs one parse.

import { getOwn, isRecord, refusal, setOwn } from "@ini/base";
import { isAlias, isCollection, isMap } from "yaml";
import type { Change } from "../../../driver.js";
import type { Anchors } from "./anchors.js";
import { type Collection, type Spot, spotsOf } from "./layout.js";

/** A key or item as it is to be. One that is new has no spot. */
export interface Entry {
  name?: string | undefined;
  spot?: Spot;
  /** The value that replaces the written one. */
  value?: unknown;
  /** The changes inside the written value. */
  inner?: Draft | undefined;
}

/** A written entry, with the new ones that follow it. */
export interface Slot {
  spot: Spot;
  /** Missing if the entry is removed. */
  entry: Entry | undefined;
  added: Entry[];
}

const MERGED = "it comes through a merge key (<<)";

/** A map or list in the text, with the changes to make in it. */
export class Draft {
  readonly node: Collection;
  readonly spots: Spot[];
  readonly #text: string;
  readonly #anchors: Anchors;
  readonly #entries: Entry[];
  readonly #named = new Map<string | undefined, Entry>();
  readonly #merged: Set<string | undefined>;
  /** A removed key keeps its place, in case it is set again. Each has the path that removed it. */
  readonly #removed = new Map<Entry, string>();

  constructor(text: string, node: Collection, anchors: Anchors) {
    this.node = node;
    this.spots = spotsOf(text, node);
    this.#text = text;
    this.#anchors = anchors;
    this.#entries = this.spots.map((spot) => ({ name: anchors.nameOf(spot.key), spot }));
    this.#merged = new Set(anchors.mergedInto(node));
    for (const entry of this.#entries) this.#named.set(entry.name, entry);
  }

  /** Takes a change whose path leads here in `depth` steps. */
  apply(change: Change, depth = 0): void {
    const path = change.path.join(".");
    const step = change.path[depth] as string | number;
    const rest = change.path.slice(depth + 1);
    this.#anchors.touch(this.node, path);
    if (rest.length === 0 && change.kind !== "set" && !isMap(this.node)) {
      if (change.kind === "insert")
        this.#entries.splice(Number(step), 0, { value: changed(null, [], change) });
      else this.#anchors.drop(this.#entries.splice(Number(step), 1)[0]?.spot?.node, path);
      return;
    }
    const entry = this.#entryAt(step);
    const isAsWritten = entry.value === undefined && !this.#removed.has(entry);
    if (rest.length > 0 && isAsWritten && this.#enter(entry, path)) {
      entry.inner?.apply(change, depth + 1);
      return;
    }
    this.#anchors.drop(entry.spot?.node, path);
    entry.inner = undefined;
    if (rest.length === 0 && change.kind === "remove") {
      this.#anchors.drop(entry.spot?.key, path);
      this.#removed.set(entry, path);
      entry.value = undefined;
    } else {
      this.#removed.delete(entry);
      entry.value = changed(entry.value, rest, change);
    }
  }

  /** What is to become of each written entry, and the new entries that come before them all. */
  outcome(): { first: Entry[]; slots: Slot[] } {
    for (const [{ name }, path] of this.#removed) {
      if (this.#merged.has(name)) throw refusal(path, `${MERGED}, so it can be set here but not removed`);
    }
    const slots = new Map<Spot, Slot>(
      this.spots.map((spot) => [spot, { spot, entry: undefined, added: [] }]),
    );
    const first: Entry[] = [];
    let added = first;
    for (const entry of this.#entries) {
      if (this.#removed.has(entry)) continue;
      const slot = entry.spot && slots.get(entry.spot);
      if (slot) {
        slot.entry = entry;
        added = slot.added;
      } else {
        added.push(entry);
      }
    }
    return { first, slots: [...slots.values()] };
  }

  /** The entry that a step names, which is added if it is missing. */
  #entryAt(step: string | number): Entry {
    const name = isMap(this.node) ? String(step) : undefined;
    const found = name === undefined ? this.#entries[Number(step)] : this.#named.get(name);
    if (found) return found;
    const entry = { name };
    this.#entries.push(entry);
    this.#named.set(name, entry);
    return entry;
  }

  /** Opens an entry's written value for changes inside it, and says whether it is a map or list. */
  #enter(entry: Entry, path: string): boolean {
    const node = entry.spot?.node;
    if (!entry.spot && this.#merged.has(entry.name)) {
      throw refusal(path, `${MERGED}; write out the key above it in this map first`);
    }
    if (isAlias(node))
      throw refusal(path, `it comes through the alias *${node.source}; write that out first`);
    if (!isCollection(node)) return false;
    if (!node.srcToken) throw refusal(path, "it is a pair in a [list]; put braces around the pair first");
    entry.inner ??= new Draft(this.#text, node, this.#anchors);
    return true;
  }
}

/** A value that is not in the text yet, after a change at a path in it. It may be changed in place. */
export function changed(value: unknown, [step, ...rest]: Change["path"], change: Change): unknown {
  if (step === undefined) return change.kind === "remove" ? undefined : structuredClone(change.value);
  if (Array.isArray(value)) {
    const index = Number(step);
    const item = changed(value[index], rest, change);
    if (item === undefined) value.splice(index, 1);
    else if (change.kind === "insert" && rest.length === 0) value.splice(index, 0, item);
    else value[index] = item;
    return value;
  }
  const map = isRecord(value) ? value : {};
  const field = changed(getOwn(map, String(step)), rest, change);
  if (field === undefined) delete map[step];
  else setOwn(map, String(step), field);
  return map;
}
