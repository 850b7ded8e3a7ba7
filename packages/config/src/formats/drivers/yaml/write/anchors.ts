import { cannotWrite } from "@ini/parser/internal";
import { type Alias, type Document, isAlias, isMap, isNode, isScalar, isSeq, type Node, visit } from "yaml";

/** Resolves a document's aliases, and detects edits that would change their values as a side effect. */
export class Anchors {
  readonly #targets = new Map<Alias, Node | undefined>();
  /** Each edited or removed node, with the path of the change responsible. */
  readonly #changed = new Map<unknown, string>();

  readonly #mayChangeAliases: boolean;

  /** Pass no document for a text without aliases, to skip the search. */
  constructor(document: Document | undefined, mayChangeAliases: boolean) {
    this.#mayChangeAliases = mayChangeAliases;
    const latest = new Map<string, Node>();
    visit(document ?? null, {
      Node: (_, node) => {
        if (isAlias(node)) this.#targets.set(node, latest.get(node.source));
        else if (node.anchor) latest.set(node.anchor, node);
      },
    });
  }

  /** Returns a key's name in the data, or `undefined` for a merge key. */
  nameOf(key: unknown): string | undefined {
    if (isScalar(key) && key.source === "<<" && key.type === "PLAIN") return undefined;
    const node = this.#resolve(key);
    return isScalar(node) ? node.source : undefined;
  }

  /** The names that a map's merge keys bring in. */
  mergedInto(map: unknown): string[] {
    if (!isMap(map)) return [];
    const merges = map.items.filter(({ key }) => this.nameOf(key) === undefined);
    return merges.flatMap(({ value }) => this.#namesIn(value));
  }

  /** Records a change inside a node. */
  touch(node: unknown, path: string): void {
    if (!this.#mayChangeAliases) this.#changed.set(node, path);
  }

  /** Records that a node's value is replaced. Its own anchor stays. */
  replace(node: unknown, path: string): void {
    this.drop(node, path);
    if (this.#mayChangeAliases && !isAlias(node)) this.#changed.delete(node);
  }

  /** Records that a node is removed, with everything in it. */
  drop(node: unknown, path: string): void {
    if (isNode(node)) visit(node, { Node: (_, inner) => void this.#changed.set(inner, path) });
  }

  /** Throws if an edit changed an anchored node that a remaining alias refers to. */
  check(): void {
    for (const [alias, target] of this.#targets) {
      const path = this.#changed.get(target);
      if (path === undefined || this.#changed.has(alias)) continue;
      const why = `the alias *${alias.source} repeats it elsewhere; edit the file by hand to change both`;
      throw cannotWrite(path, why);
    }
  }

  #namesIn(source: unknown): string[] {
    const node = this.#resolve(source);
    if (isSeq(node)) return node.items.flatMap((item) => this.#namesIn(item));
    if (!isMap(node)) return [];
    return node.items.flatMap(({ key, value }) => this.nameOf(key) ?? this.#namesIn(value));
  }

  #resolve(node: unknown): unknown {
    return isAlias(node) ? this.#targets.get(node) : node;
  }
}
