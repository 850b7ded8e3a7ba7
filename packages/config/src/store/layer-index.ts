// Every load and edit makes a new view, so indexing all the layers for each would make n edits cost n² steps. The views
// of a stack share one index instead. That is safe because the index only grows, every entry in it has the position of
// its layer, and each view ignores the positions that it does not `include`.

import type { Entry } from "./entry.js";
import { IndexNode } from "./index-node.js";
import type { Load } from "./layer.js";
import type { Paths } from "./paths.js";

/** What the index keeps of a layer. An edit has no `load`. */
export interface IndexedLayer {
  root: Entry | undefined;
  load: Load | undefined;
}

interface SharedIndex {
  readonly root: IndexNode;
  readonly layers: Map<number, IndexedLayer>;
  /** For each layer of an edit that was refused or reverted: the position of the first layer that was added without it. */
  readonly abandonedAt: Map<number, number>;
  nextPosition: number;
}

/** The layers of one view, as its part of a shared index. It never changes. */
export class LayerIndex {
  /** One more than the position of the top layer. */
  readonly end: number;
  readonly #paths: Paths;
  readonly #shared: SharedIndex;

  constructor(paths: Paths, shared: SharedIndex = emptyIndex(paths, 0)) {
    this.end = shared.nextPosition;
    this.#paths = paths;
    this.#shared = shared;
  }

  get root(): IndexNode {
    return this.#shared.root;
  }

  includes(layerIndex: number): boolean {
    return layerIndex < this.end && (this.#shared.abandonedAt.get(layerIndex) ?? this.end) >= this.end;
  }

  loadAt(layerIndex: number): Load | undefined {
    return this.#shared.layers.get(layerIndex)?.load;
  }

  /** Returns these layers with one more on top. */
  with(layer: IndexedLayer): LayerIndex {
    const shared = this.#abandonLaterLayers() ? this.#shared : this.#copy();
    addLayer(shared, shared.nextPosition++, layer);
    return new LayerIndex(this.#paths, shared);
  }

  /** The layers that were added on top of an earlier index, or `undefined` if this one is not built on that. */
  layersAfter(earlier: LayerIndex): IndexedLayer[] | undefined {
    if (earlier.#shared !== this.#shared || !this.includes(earlier.end - 1)) return undefined;
    return this.#positionsFrom(earlier.end).map(
      (position) => this.#shared.layers.get(position) as IndexedLayer,
    );
  }

  /**
   * If another view has been built on this one, marks its layers as ignored by all views from now on. Returns false if
   * the index has to be copied instead: a load leaves its program's naming rules behind, and abandoned layers add up.
   */
  #abandonLaterLayers(): boolean {
    const { root, layers, abandonedAt, nextPosition } = this.#shared;
    if (nextPosition === this.end) return true;
    if (abandonedAt.has(this.end - 1) || isWorthRebuilding(abandonedAt.size, root.size)) return false;
    const later = Array.from({ length: nextPosition - this.end }, (_, offset) => this.end + offset);
    if (later.some((position) => layers.get(position)?.load)) return false;
    for (const position of later) if (!abandonedAt.has(position)) abandonedAt.set(position, nextPosition);
    return true;
  }

  #copy(): SharedIndex {
    const copy = emptyIndex(this.#paths, this.end);
    for (const [position, layer] of this.#shared.layers)
      if (this.includes(position)) addLayer(copy, position, layer);
    return copy;
  }

  #positionsFrom(start: number): number[] {
    const positions = Array.from({ length: this.end - start }, (_, offset) => start + offset);
    return positions.filter((position) => this.includes(position));
  }
}

/**
 * Whether to build an index anew without its useless layers. Each of those slows every read of its key a little, and a
 * rebuild costs about as much as the index has entries. The sum is least if there are about 10 * sqrt(size) of them.
 */
export function isWorthRebuilding(uselessLayers: number, size: number): boolean {
  return uselessLayers > 10 * Math.sqrt(size + 10);
}

function emptyIndex(paths: Paths, nextPosition: number): SharedIndex {
  return { root: new IndexNode("", paths), layers: new Map(), abandonedAt: new Map(), nextPosition };
}

function addLayer({ root: index, layers }: SharedIndex, layerIndex: number, layer: IndexedLayer): void {
  const { root } = layer;
  layers.set(layerIndex, layer);
  if (!root) return;
  index.add({
    entry: root.merge === "pass" ? root : { ...root, merge: "pass" },
    layerIndex,
    segmentCount: 1,
    order: 0,
  });
}
