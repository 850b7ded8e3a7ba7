// What the rest of the library can ask about one path. `view-node.ts` implements it.

import type { Entry, Scalar } from "./entry.js";
import type { IndexNode } from "./index-node.js";
import type { Merged } from "./merge.js";
import type { Origin } from "./origin.js";
import type { Paths } from "./paths.js";

/** One path in one view, after all layers are merged. It never changes. */
export interface Node {
  readonly paths: Paths;

  // What it holds

  /** Whether it is a value, a map, or the start of dotted names, as `db` is of `db.host`. */
  readonly exists: boolean;
  /** Whether it holds a single value or a list. */
  readonly hasValue: boolean;
  /** Whether a source wrote it as a map. In INI, a map can also have a value. */
  readonly isMap: boolean;
  readonly isList: boolean;
  /** Whether its list was collected from a repeated key. */
  readonly isRepeated: boolean;
  /** Whether it is an item of its parent's list. */
  readonly isItem: boolean;
  /** Whether its value is inherited from a section such as Python's `[DEFAULT]`. */
  readonly isInherited: boolean;
  /** Whether it is a map or a list. A list can have named keys beside its items. */
  readonly canHoldKeys: boolean;
  /** Whether anything but list items exists below it. */
  readonly hasChildren: boolean;
  /** Whether a dotted name starts with this path. */
  readonly isDottedPrefix: boolean;
  /** The single value before interpolation, or `undefined` for a list or a map. */
  readonly raw: Scalar | undefined;
  readonly items: Node[] | undefined;
  /** The length of its list, or 0. */
  readonly length: number;

  // Where that came from

  /** The entry of its value, or else of its map. Messages name this one. */
  readonly entry: Entry | undefined;
  /** The origin of its value. */
  readonly origin: Origin | undefined;
  readonly mapEntry: Entry | undefined;
  /** The entry that created the path. */
  readonly firstEntry: Entry | undefined;
  /** The first INI section that it was written as. */
  readonly section: Entry | undefined;
  /** The same path as it was before its value overrode another value or a map. */
  readonly overridden: Node | undefined;

  // Its place and its names. `naming.ts` has examples.

  /** The path that is one segment shorter. Only the root has none. */
  readonly parent: Node | undefined;
  readonly segment: string;
  readonly depth: number;
  /** The segments from the root, as its source spelled them, and the same joined by the separator. */
  readonly segments: string[];
  readonly path: string;
  /** The map or list that lists it, as `data()` does. */
  readonly container: Node | undefined;
  /** The map in which its name was first written. */
  readonly declaredIn: Node;
  /** Its name in its container, and the names of all the containers from the root down to itself. */
  readonly name: string;
  readonly names: string[];
  nameIn(ancestor: Node): string;
  /** The path that is `count` segments shorter. */
  ancestor(count: number): Node;

  // The paths below it

  /** The node at a relative path, if it exists. */
  at(segments: readonly string[]): Node | undefined;
  /** This node, and then one for each segment of a relative path, as far as any layer has named them. */
  along(segments: readonly string[]): Node[];
  /** The child for a segment that any layer has named. It may not exist any more. */
  child(segment: string): Node | undefined;
  children(): Iterable<Node>;
  /** The children whose names differ from a name only in case and word breaks. */
  similar(name: string): Node[];

  /** The same path with only these entries. By default they count as part of the top layer. */
  withEntries(entries: readonly Entry[], layerIndex?: number): Node;

  // Only the store may read these. `.ci/imports.js` checks that.

  readonly merged: Merged;
  /** The sources of its entries. There are several if it is inside a list, or if variables set it. */
  readonly indexNodes: readonly IndexNode[];
  /** The same path below the sections that it inherits from. */
  readonly inheritsFrom: readonly Node[];
}

/** Gives a warning, unless one on the same topic was given before. The topic defaults to the message. */
export type WarnOnce = (message: string, topic?: string) => void;

/** The values and maps that a node's value overrode, the latest first. */
export function history(node: Node): Node[] {
  const earlier: Node[] = [];
  for (let each = node.overridden; each; each = each.overridden) earlier.push(each);
  return earlier;
}

/** Whether two nodes have values from the same layer. */
export function isFromSameLayer({ merged: one }: Node, { merged: other }: Node): boolean {
  return one.value !== undefined && one.value.layerIndex === other.value?.layerIndex;
}
