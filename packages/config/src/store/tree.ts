import { place, quote } from "@ini/base";
import { appends, type Dialect } from "@ini/parser/internal";
import type { Settings } from "../options.js";
import type { Data, Field } from "./data.js";
import { type Mark, Node, type Value } from "./node.js";
import type { Origin } from "./origin.js";
import { Paths } from "./paths.js";

/** A run of entries under one INI header. */
export interface Block {
  /** The section as written, or `""` for the top level. */
  section: string;
  origin: Origin;
  line: number;
  /** Key, value and line for each entry in turn. The line is negative for `key[]`. */
  entries: (string | number)[];
}

/** All layers merged. Every rule of merging is here: maps merge by key, lists and scalars are replaced. */
export class Tree {
  readonly root = new Node("");
  readonly settings: Settings;
  readonly paths: Paths;
  /** Gives a warning, unless it, or another on the same topic, was given before. */
  readonly warn: (message: string, topic?: string) => void;
  /** Whether this tree is for a file, and so leaves out the environment and flags. */
  readonly isDurable: boolean;
  /** The place in the stack of the layer being merged. */
  layer = 0;
  /** Whether any section inherits keys. */
  inherits = false;
  #sections = 0;

  constructor(settings: Settings, warn: Tree["warn"], isDurable = false) {
    this.settings = settings;
    this.paths = new Paths(settings);
    this.warn = warn;
    this.isDurable = isDurable;
  }

  /** The node at a path, without inherited keys. */
  find(steps: readonly string[]): Node | undefined {
    let node: Node | undefined = this.root;
    for (const [index, step] of steps.entries())
      node &&= this.paths.step(node, step, index === steps.length - 1);
    return node;
  }

  /** Merges an INI section, under `prefix` if given. Its entries are indexed when first asked for. */
  addBlock(block: Block, dialect: Dialect, prefix: readonly string[]): void {
    const mark = this.#mark(block.origin, block.line);
    const isFlat = this.settings.subsections === false;
    const isTop = block.section === "" || this.paths.isDefault(block.section);
    const written = this.paths.names(block.section);
    const names = isTop ? [] : isFlat ? [this.paths.show(written)] : written;
    let node = this.root;
    for (const name of [...prefix, ...names])
      node = this.#openMap(this.#reachWhole(node, name, undefined), mark);
    if (!isTop) {
      const { inheritFrom } = dialect;
      const inherits = inheritFrom && inheritFrom !== block.section ? [...prefix, inheritFrom] : undefined;
      const name = [...prefix, block.section].join(this.paths.separator);
      node.section ??= { name, order: this.#sections++, inherits };
      node.section.inherits ??= inherits;
      this.inherits ||= inherits !== undefined;
    }
    // A list's items are reached without going through `children`, so what may touch them cannot wait.
    if (node.items) this.#fill(node, block, dialect, mark.layer);
    else node.defer(() => this.#fill(node, block, dialect, mark.layer));
  }

  /** Merges data at a path, and returns its node. The maps on the way are made as needed. */
  put(names: readonly string[], data: Data, origin: Origin): Node {
    const mark = this.#mark(origin, 0);
    // Only the data itself may take a value's place, not the way to it.
    const way = this.#mark({ ...origin, structured: false }, 0);
    let holder = this.root;
    let node = holder;
    for (const [index, name] of names.entries()) {
      // The `date` of `date.timezone` stays part of a name when a sibling is added to it.
      if (node !== this.root && !node.children?.size) this.#openMap(node, way);
      if (node.header) holder = node;
      node = this.#reach(node, name, index === names.length - 1);
    }
    this.#merge(node, holder, data, mark);
    return node;
  }

  /** Removes the value at a path, or else the map there with all below it. */
  remove(steps: readonly string[], isValue?: boolean): void {
    let node = this.find(steps);
    if (node && (isValue ?? node.value)) node.value = undefined;
    else node?.clear();
    while (node?.parent && !node.value && !node.header && !node.children?.size) {
      node.parent.remove(this.paths.fold(node.name), node);
      node = node.parent;
    }
  }

  /** Empties a node, so that the map put there next replaces what it held. */
  empty(steps: readonly string[]): void {
    const node = this.find(steps);
    if (!node) return;
    node.clear();
    node.value = undefined;
  }

  /** Makes a path hold copies of these items, each with its own origin. */
  putItems(names: readonly string[], items: readonly Node[], origin: Origin): void {
    const list = this.put(names, [], origin);
    for (const item of items) {
      const copy = this.copy(item, String(list.items?.length), list);
      if (copy.value || copy.header) list.items?.push(copy);
    }
  }

  /** A deep copy of a node, less what this tree must leave out. */
  copy(node: Node, name: string, parent?: Node): Node {
    const copy = new Node(name, parent);
    let { value } = node;
    while (this.isDurable && value?.origin.transient) value = value.previous;
    const raw = value?.raw;
    copy.header = node.header;
    copy.value = value && {
      ...value,
      raw: Array.isArray(raw) ? raw.map((item) => this.copy(item, item.name, copy)) : value.raw,
    };
    for (const child of node.children?.values() ?? [])
      copy.add(this.paths.fold(child.name), this.copy(child, child.name, copy));
    return copy;
  }

  #mark(origin: Origin, line: number): Mark {
    return { origin, line, layer: this.layer };
  }

  /** The node that a name leads to, made if need be. One past the end of an earlier layer's list is a new item. */
  #reach(from: Node, name: string, isLast: boolean, layer: number = this.layer): Node {
    let node = from;
    for (const step of this.paths.split(name)) {
      const found = this.paths.step(node, step, isLast);
      if (found) node = found;
      else if (node.items && node.value?.layer !== layer && step === String(node.items.length))
        node = append(node);
      else node = node.add(this.paths.fold(step), new Node(step, node));
    }
    return node;
  }

  /** The same for a name as a source wrote it, which may have to be listed whole again. */
  #reachWhole(holder: Node, name: string, layer: number | undefined): Node {
    const node = this.#reach(holder, name, layer !== undefined, layer);
    if (node.parent !== holder && !node.value && !node.header && !node.parent?.items) {
      node.spelling = { holder, layer };
      holder.spelled = (holder.spelled ?? new Map<string, Node>()).set(this.paths.fold(name), node);
    }
    return node;
  }

  #openMap(node: Node, mark: Mark): Node {
    if (node.items && !mark.origin.structured) return node;
    const isOnlyValue = !node.header && !node.children?.size;
    if (node.value && isOnlyValue && excludes(mark, node.value)) node.value = undefined;
    // A section stays one when data is merged into it, and so goes on sharing its path with a value.
    if (!node.header || (node.header.origin.structured && !mark.origin.structured)) node.header = mark;
    return node;
  }

  #assign(node: Node, holder: Node, raw: Value["raw"], mark: Mark): void {
    let previous = node.value;
    if (node.header && !previous && excludes(mark, node.header)) node.clear();
    if (previous?.layer === mark.layer && previous.holder !== holder) {
      const key = quote(this.paths.of(node));
      this.warn(`${place(mark.origin.name, mark.line)}: ${key} is spelled in two ways; the later one wins`);
    }
    // Setting a key again and again must not grow its history.
    if (previous?.origin === mark.origin && mark.origin.literal) previous = previous.previous;
    const { origin, line, layer } = mark;
    node.value = { origin, line, layer, raw, repeated: false, holder, previous };
  }

  #merge(node: Node, holder: Node, data: Data, mark: Mark): void {
    const markOf = ({ line }: Field): Mark => (line ? { ...mark, line } : mark);
    if (data instanceof Map) {
      if (node !== this.root) this.#openMap(node, mark);
      for (const [name, field] of data) {
        const isTop = node === this.root && field.data instanceof Map && this.paths.isDefault(name);
        this.#merge(isTop ? node : this.#reachWhole(node, name, mark.layer), node, field.data, markOf(field));
      }
    } else if (Array.isArray(data)) {
      this.#assign(node, holder, [], mark);
      for (const field of data) this.#merge(append(node), holder, field.data, markOf(field));
    } else this.#assign(node, holder, data, mark);
  }

  #fill(section: Node, { entries, origin }: Block, dialect: Dialect, layer: number): void {
    for (let at = 0; at < entries.length; at += 3) {
      const node = this.#reachWhole(section, entries[at] as string, layer);
      const line = entries[at + 2] as number;
      const mark = { origin, line: Math.abs(line), layer };
      const held = node.value;
      const isListItem = line < 0;
      const isAppended = held?.layer === layer && appends(dialect, !!node.items, isListItem);
      if (isAppended && !node.items) {
        node.value = { ...held, raw: [] };
        append(node).value = { ...held, previous: undefined };
      } else if (isListItem && !isAppended) this.#assign(node, section, [], mark);
      if (isAppended && dialect.duplicates === "array" && !isListItem) {
        Object.assign(node.value as Value, mark, { repeated: true });
      }
      this.#assign(isAppended || isListItem ? append(node) : node, section, entries[at + 1] as string, mark);
    }
  }
}

/** Whether a new value or map takes the place of an older one of the other kind, instead of joining it. */
function excludes(later: Mark, earlier: Mark): boolean {
  return later.layer !== earlier.layer && !!(later.origin.structured || earlier.origin.structured);
}

function append(list: Node): Node {
  const item = new Node(String(list.items?.length), list);
  // An item takes its path over from a key such as `hooks.0`.
  const hidden = list.children?.get(item.name);
  if (hidden) list.remove(item.name, hidden);
  list.items?.push(item);
  return item;
}
