import { looseName } from "@ini/base";
import type { Origin } from "./origin.js";

/** A value that is not a list or a map. */
export type Scalar = string | number | boolean | bigint | Date | null;

/** Where and when something was written. */
export interface Mark {
  origin: Origin;
  /** The line, or 0 if it is not known. */
  line: number;
  /** The layer's place in the stack. */
  layer: number;
}

/** A scalar or a list as it was written, and what it overrode. */
export interface Value extends Mark {
  raw: Scalar | Node[];
  /** Whether the list was collected from repeats of the key. */
  repeated: boolean;
  /** The map that it was written in. */
  holder: Node;
  previous: Value | undefined;
}

/** What an INI header says beyond its path. */
export interface Section {
  /** Its name as written, and its place among all headers. */
  name: string;
  order: number;
  /** The path of the section whose keys it inherits. */
  inherits: string[] | undefined;
}

/** Where a name of several steps was first written whole. */
export interface Spelling {
  holder: Node;
  /** The layer that wrote it, or `undefined` for a section that `subsections: false` keeps whole. */
  layer: number | undefined;
}

/**
 * One step of a key path. Every name is split at the separator, so that two spellings of a path meet in one
 * node. A node may hold a value, be a map, be both, or be neither: the `date` of a key `date.timezone`.
 */
export class Node {
  readonly name: string;
  readonly parent: Node | undefined;
  value: Value | undefined;
  /** Set if the node was written as a section or a map. */
  header: Mark | undefined;
  /** Set if it was written as an INI section. */
  section: Section | undefined;
  spelling: Spelling | undefined;
  /** The nodes whose `spelling` is in this map, by that name. */
  spelled: Map<string, Node> | undefined;
  #children: Map<string, Node> | undefined;
  #alike: Map<string, Node[]> | undefined;
  #deferred: (() => void)[] | undefined;

  constructor(name: string, parent?: Node) {
    this.name = name;
    this.parent = parent;
  }

  /** The items, if the node holds a list. */
  get items(): Node[] | undefined {
    const raw = this.value?.raw;
    return Array.isArray(raw) ? raw : undefined;
  }

  /** The nodes below this one, by name or folded name. */
  get children(): ReadonlyMap<string, Node> | undefined {
    const deferred = this.#deferred;
    this.#deferred = undefined;
    if (deferred) for (const fill of deferred) fill();
    return this.#children;
  }

  /** Puts off adding children until they are asked for. All paths to them lead through `children`. */
  defer(fill: () => void): void {
    if (!this.#deferred?.push(fill)) this.#deferred = [fill];
  }

  /** The children whose names differ from this one only in case and word breaks. */
  alike(name: string): readonly Node[] {
    const { children } = this;
    if (!this.#alike && children) {
      this.#alike = new Map();
      for (const child of children.values()) this.#index(child);
    }
    return this.#alike?.get(looseName(name)) ?? [];
  }

  add(id: string, child: Node): Node {
    this.#children ??= new Map();
    this.#children.set(id, child);
    if (this.#alike) this.#index(child);
    return child;
  }

  remove(id: string, child: Node): void {
    this.#children?.delete(id);
    const loose = looseName(child.name);
    const rest = this.#alike?.get(loose)?.filter((other) => other !== child);
    if (rest?.length) this.#alike?.set(loose, rest);
    else this.#alike?.delete(loose);
  }

  /** Makes the node no map. */
  clear(): void {
    this.header = this.section = this.spelled = this.#children = this.#alike = this.#deferred = undefined;
  }

  #index(child: Node): void {
    const loose = looseName(child.name);
    if (!this.#alike?.get(loose)?.push(child)) this.#alike?.set(loose, [child]);
  }
}
