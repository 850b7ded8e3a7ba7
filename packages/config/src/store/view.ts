import type { ResolvedOptions } from "../options.js";
import { copyValue } from "./copies.js";
import { createMapEntry, type Entry } from "./entry.js";
import type { Environment, Layer, Routes } from "./layer.js";
import { IndexNode } from "./layer-index.js";
import { Node, type ViewScope, type Warn } from "./node.js";
import { SET } from "./origin.js";
import { Paths } from "./paths.js";
import type { Rules } from "./rules.js";
import { type DeclaredKey, type LayerVariable, MatchedVariables, ranked } from "./variables.js";

/** All that a view is made of. */
interface Stacked {
  readonly options: ResolvedOptions;
  readonly scope: ViewScope;
  /** The roots of the layers, and their index. Later views share both, and add to them. */
  readonly roots: (Entry | undefined)[];
  readonly index: IndexNode;
  readonly variables: readonly LayerVariable[];
  readonly routes: readonly Routes[];
  readonly rules?: Rules | undefined;
  readonly declared: readonly DeclaredKey[];
  readonly environments: readonly Environment[];
  /** The last file that was loaded by itself. */
  readonly file?: string | undefined;
  /** Where the variables go, if that is known already. */
  readonly placed?: MatchedVariables | undefined;
}

/** Some layers, read as one. It never changes: a load or an edit makes a new one. */
export class View {
  readonly options: ResolvedOptions;
  readonly paths: Paths;
  readonly warn: Warn;
  readonly #stacked: Stacked;
  #placed: MatchedVariables | undefined;
  #root: Node | undefined;
  #withoutInheritance: View | undefined;

  private constructor(stacked: Stacked) {
    this.options = stacked.options;
    this.paths = stacked.scope.paths;
    this.warn = stacked.scope.warn;
    this.#stacked = stacked;
    this.#placed = stacked.placed;
  }

  /** The view of no layers. */
  static empty(options: ResolvedOptions, warn: Warn, declared: readonly DeclaredKey[]): View {
    const paths = new Paths(options);
    const scope = { paths, warn, layers: 0, inherits: false };
    return new View({
      options,
      scope,
      roots: [],
      index: new IndexNode("", paths),
      variables: [],
      routes: [],
      declared,
      environments: [],
    });
  }

  /** This view with one more layer on top. `keepsKeys` says that it only changes the value of a key. */
  with(layer: Layer, keepsKeys = false): View {
    const { options, scope, variables, routes, rules, declared, environments, file } = this.#stacked;
    const layerIndex = scope.layers;
    const root =
      (layer.root && layer.routes?.arrange?.(layer.root, this.withoutInheritance.root)) ?? layer.root;
    let { roots, index } = this.#stacked;
    // Another view has been built on this one, and perhaps refused, so its index cannot be shared any more.
    if (roots.length > layerIndex) {
      roots = roots.slice(0, layerIndex);
      index = new IndexNode("", this.paths);
      for (const [each, entry] of roots.entries()) addRoot(index, entry, each);
    }
    roots.push(root);
    addRoot(index, root, layerIndex);
    const inherits = scope.inherits || root?.origin.rules?.inheritFrom !== undefined;
    return new View({
      options,
      scope: { paths: scope.paths, warn: scope.warn, layers: layerIndex + 1, inherits },
      roots,
      index,
      variables: layer.variables
        ? [...variables, ...layer.variables.map((each, order) => ranked(each, layerIndex, order))]
        : variables,
      routes: layer.routes && !routes.includes(layer.routes) ? [...routes, layer.routes] : routes,
      rules: root?.origin.rules ?? rules,
      declared,
      environments: layer.environment ? [...environments, layer.environment] : environments,
      file:
        root && layer.files?.[0] === root.origin.name && root.origin.kind !== "dotenv"
          ? root.origin.name
          : file,
      placed: keepsKeys ? this.#placed : undefined,
    });
  }

  /** How many layers it has. */
  get layers(): number {
    return this.#stacked.scope.layers;
  }

  /** Whether any section inherits keys. */
  get inherits(): boolean {
    return this.#stacked.scope.inherits;
  }

  /** The rules of the last INI text, and the routes of all. */
  get rules(): Rules | undefined {
    return this.#stacked.rules;
  }

  get routes(): readonly Routes[] {
    return this.#stacked.routes;
  }

  /** The keys that definitions have given variables, or have called secret. */
  get declared(): readonly DeclaredKey[] {
    return this.#stacked.declared;
  }

  /** What each `loadEnv` could see. */
  get environments(): readonly Environment[] {
    return this.#stacked.environments;
  }

  /** The file that a missing key would best be added to. */
  get lastFile(): string | undefined {
    return this.#stacked.file;
  }

  /** A variable of the .env files that `loadEnv` has read. */
  fromFiles(name: string): Entry | undefined {
    return this.environments.findLast(({ fromFiles }) => fromFiles.has(name))?.fromFiles.get(name);
  }

  /** The map at the top. */
  get root(): Node {
    this.#root ??= this.#rootWith(this.variables?.slot);
    return this.#root;
  }

  /** The same without the variables, which is quicker to come by. */
  get rootOfFiles(): Node {
    return this.#stacked.variables.length === 0 ? this.root : this.#rootWith(undefined);
  }

  /** The same view, in which sections have only their own keys. */
  get withoutInheritance(): View {
    const stacked = this.#stacked;
    if (!stacked.scope.inherits) return this;
    this.#withoutInheritance ??= new View({
      ...stacked,
      scope: { ...stacked.scope, inherits: false },
      placed: this.variables,
    });
    return this.#withoutInheritance;
  }

  /** The variables and flags under their keys, if there are any. */
  get variables(): MatchedVariables | undefined {
    const { variables, declared, environments } = this.#stacked;
    if (variables.length === 0 || this.#placed) return this.#placed;
    const naming = { declared, prefixes: environments.map(({ prefix }) => prefix) };
    this.#placed = new MatchedVariables(variables, naming, new IndexNode("", this.paths), (slot) =>
      this.#rootWith(slot),
    );
    return this.#placed;
  }

  /** What is at a path: a key or map of that name, or else the key of the variable that spells it. */
  at(segments: readonly string[], from: Node = this.root): Node | undefined {
    const node = from.at(segments);
    if (node?.first || !this.variables) return node;
    return this.variableAt([...from.segments, ...segments]) ?? node;
  }

  /** The key of the variable that spells a path. */
  variableAt(segments: readonly string[]): Node | undefined {
    const home = this.variables?.spelling(segments);
    const node = home && this.root.at(home);
    return node?.value ? node : undefined;
  }

  /**
   * The variables whose names go on after a path, as a map. Only a reader that wants a map asks for this, because
   * `PORT_RANGE` must not make `port` a section.
   */
  variablesBelow(segments: readonly string[], from: Node = this.root): Node | undefined {
    const below = this.variables?.below([...from.segments, ...segments]) ?? [];
    const entries = below.flatMap((variable) => {
      const node = this.root.at(variable.segments);
      return node?.value ? copyValue(node, this.paths.join([...segments, ...variable.rest])) : [];
    });
    return entries.length > 0
      ? from.holding([createMapEntry("", "pass", SET, entries)]).at(segments)
      : undefined;
  }

  #rootWith(variables: IndexNode | undefined): Node {
    const { scope, index } = this.#stacked;
    return new Node(scope, undefined, "", variables ? [index, variables] : [index]);
  }
}

function addRoot(index: IndexNode, root: Entry | undefined, layerIndex: number): void {
  if (root)
    index.add({
      entry: root.merge === "pass" ? root : { ...root, merge: "pass" },
      layerIndex,
      segmentCount: 1,
      order: 0,
    });
}
