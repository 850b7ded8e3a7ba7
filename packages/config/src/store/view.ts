import type { ResolvedOptions } from "../options.js";
import { paths as filePaths } from "../system.js";
import { copyValue } from "./copies.js";
import type { Declarations } from "./declarations.js";
import { createMapEntry, type Entry } from "./entry.js";
import type { IndexNode } from "./index-node.js";
import type { Environment, Layer, Load, Routes } from "./layer.js";
import { LayerIndex } from "./layer-index.js";
import { valuesIn } from "./listing.js";
import type { Node, WarnOnce } from "./node.js";
import { SET } from "./origin.js";
import { Paths } from "./paths.js";
import type { Rules } from "./rules.js";
import { inLayer, type LayerVariable, nameOfLastWords } from "./variable-keys.js";
import { MatchedVariables } from "./variables.js";
import { ViewNode, type ViewScope } from "./view-node.js";

/** All that a view is made of. */
interface ViewState extends ViewScope {
  readonly options: ResolvedOptions;
  readonly layers: LayerIndex;
  readonly declarations: Declarations;
  readonly variables: readonly LayerVariable[];
  readonly environments: readonly Environment[];
  readonly routes: readonly Routes[];
  readonly rules: Rules | undefined;
  readonly lastFile: string | undefined;
}

/** A variable whose name continues a path. */
export interface VariableBelow {
  node: Node;
  /** The rest of its name, as a key would spell it, and the words of that. */
  name: string;
  words: string[];
  /** Its whole name without the prefix, split at each `__`. */
  levels: string[];
}

/** Some layers, read as one. It never changes: a load or an edit creates a new view. */
export class View {
  readonly options: ResolvedOptions;
  readonly paths: Paths;
  readonly warn: WarnOnce;
  readonly declarations: Declarations;
  /** What each `loadEnv` could see. */
  readonly environments: readonly Environment[];
  /** The routes of all the INI texts, and the rules of the last one. */
  readonly routes: readonly Routes[];
  readonly rules: Rules | undefined;
  /** The file to which a message suggests adding a missing key. */
  readonly lastFile: string | undefined;
  readonly #state: ViewState;
  #matched: MatchedVariables | undefined;
  #root: Node | undefined;
  #withoutInheritance: View | undefined;

  private constructor(state: ViewState, matched?: MatchedVariables) {
    this.options = state.options;
    this.paths = state.paths;
    this.warn = state.warn;
    this.declarations = state.declarations;
    this.environments = state.environments;
    this.routes = state.routes;
    this.rules = state.rules;
    this.lastFile = state.lastFile;
    this.#state = state;
    this.#matched = matched;
  }

  static empty(options: ResolvedOptions, warn: WarnOnce, declarations: Declarations): View {
    const paths = new Paths(options);
    const nothing = { variables: [], environments: [], routes: [], rules: undefined, lastFile: undefined };
    return new View({
      paths,
      warn,
      inherits: false,
      options,
      layers: new LayerIndex(paths),
      declarations,
      ...nothing,
    });
  }

  /**
   * Returns this view with one more layer on top, which comes from a `load` or else from an edit.
   * `keepsKeys` says that it only changes a value, so that the variables need not be matched again.
   */
  with(layer: Layer, { load, keepsKeys }: { load?: Load; keepsKeys?: boolean } = {}): View {
    const state = this.#state;
    const { variables, environments, routes } = state;
    const root =
      (layer.root && layer.routes?.arrange?.(layer.root, this.withoutInheritance.root)) ?? layer.root;
    const layers = state.layers.with({ root, load });
    const added = layer.variables?.map((variable, order) => inLayer(variable, layers.end - 1, order));
    const isConfigFile = root && layer.files?.[0] === root.origin.name && root.origin.kind !== "dotenv";
    // This runs for every edit, and a spread of `state` would take a third of its time.
    const next: ViewState = {
      paths: state.paths,
      warn: state.warn,
      options: state.options,
      declarations: state.declarations,
      layers,
      inherits: state.inherits || root?.origin.rules?.inheritFrom !== undefined,
      variables: added ? [...variables, ...added] : variables,
      environments: layer.environment ? [...environments, layer.environment] : environments,
      routes: layer.routes && !routes.includes(layer.routes) ? [...routes, layer.routes] : routes,
      rules: root?.origin.rules ?? state.rules,
      lastFile: isConfigFile ? root.origin.name : state.lastFile,
    };
    return new View(next, keepsKeys ? this.#matched : undefined);
  }

  /** The top-level map. */
  get root(): Node {
    this.#root ??= this.#rootWith(this.variables?.index);
    return this.#root;
  }

  /** The top-level map without the variables, which saves matching them. */
  get rootWithoutVariables(): Node {
    return this.#state.variables.length === 0 ? this.root : this.#rootWith(undefined);
  }

  /** The same view, in which each section has only the keys that are written in it. Edits and files work on this. */
  get withoutInheritance(): View {
    if (!this.#state.inherits) return this;
    this.#withoutInheritance ??= new View({ ...this.#state, inherits: false }, this.variables);
    return this.#withoutInheritance;
  }

  /** The same view without the variables that settings name in `env`. */
  get withoutDeclaredVariables(): View {
    const variables = this.#state.variables.filter(({ matching }) => matching !== "declared");
    return new View({ ...this.#state, variables });
  }

  get hasOneLayer(): boolean {
    return this.layers.end === 1;
  }

  /** Only the store may read this. */
  get layers(): LayerIndex {
    return this.#state.layers;
  }

  /** The variables and flags under their keys, if there are any. */
  get variables(): MatchedVariables | undefined {
    const { variables, paths, declarations, environments } = this.#state;
    if (variables.length === 0 || this.#matched) return this.#matched;
    const prefixes = environments.flatMap(({ prefix }) => prefix ?? []);
    const rootWith = (index: IndexNode): Node => this.#rootWith(index);
    this.#matched = new MatchedVariables(variables, { paths, declarations, prefixes, rootWith });
    return this.#matched;
  }

  /** Gets a variable of the .env files that `loadEnv` has read. */
  envFileVariable(name: string): Entry | undefined {
    return this.environments.findLast(({ fromFiles }) => fromFiles.has(name))?.fromFiles.get(name);
  }

  /** The load that a node's value comes from. */
  loadOf({ merged: { value } }: Node): Load | undefined {
    return value && this.layers.loadAt(value.layerIndex);
  }

  /** The folder of the config or .env file that holds a node's value. */
  folderOf(node: Node): string | undefined {
    const { files, directory = "." } = this.loadOf(node)?.layer ?? {};
    const { name = "", kind, envFileIndex } = node.origin ?? {};
    const isInFile = envFileIndex !== undefined || (kind !== "secret" && files?.includes(name));
    return isInFile ? filePaths.dirname(filePaths.resolve(directory, name)) : undefined;
  }

  /** The loads that have written a map or any value in it, the latest first, each with the name of its file. */
  contributorsTo(map: Node): { load: Load | undefined; source: string }[] {
    const entries = [
      map.merged.map,
      ...(map.merged.sections ?? []),
      ...valuesIn(map).map(({ merged }) => merged.value),
    ];
    return entries
      .filter((each) => each !== undefined)
      .sort((one, other) => other.layerIndex - one.layerIndex)
      .map(({ layerIndex, entry }) => ({ load: this.layers.loadAt(layerIndex), source: entry.origin.name }));
  }

  /** The keys that have been added since an earlier view, as a top-level map. If that is not known, it is the whole `root`. */
  addedSince(earlier: View): Node {
    const added = this.layers.layersAfter(earlier.layers);
    const variables = added?.flatMap(({ load }) => load?.layer.variables ?? []);
    if (!added || variables?.some(({ matching }) => matching !== "declared")) return this.root;
    const layers = added.reduce((index, layer) => index.with(layer), new LayerIndex(this.paths));
    return new ViewNode({ ...this.#state, layers, inherits: false }, undefined, "", [layers.root]);
  }

  /** Finds the key or map at a path, or else the key of a variable whose words match the path. */
  at(segments: readonly string[], from: Node = this.root): Node | undefined {
    const node = from.at(segments);
    if (node?.merged.first || !this.variables) return node;
    return this.variableAt([...from.segments, ...segments]) ?? node;
  }

  /** Finds the key of the variable whose words match a path. */
  variableAt(segments: readonly string[]): Node | undefined {
    const path = this.variables?.pathMatching(segments);
    const node = path && this.root.at(path);
    return node?.hasValue ? node : undefined;
  }

  /** Finds a variable that only a declared field with this path would read. `namedByField` has examples. */
  variableOfField(segments: readonly string[]): Node[] {
    const named = this.variables?.namedByField(segments);
    const node = named && this.root.at(named.match.segments);
    return named && node ? [node.withEntries([named.entry], named.match.variable.layerIndex), node] : [];
  }

  /** Finds the variables that name a map, and that the view ignores because their text is not JSON. */
  variablesOverMap(segments: readonly string[]): Node[] {
    return (this.variables?.overMap(segments) ?? []).flatMap(
      ({ variable: { entry, layerIndex }, segments }) => {
        return this.root.at(segments)?.withEntries([entry], layerIndex) ?? [];
      },
    );
  }

  /** Finds the variables whose names continue a path. */
  variablesAfter(segments: readonly string[]): VariableBelow[] {
    return (this.variables?.below(segments) ?? []).flatMap(({ match: { variable, segments }, rest }) => {
      const node = this.root.at(segments);
      return node?.hasValue
        ? { node, name: nameOfLastWords(variable, rest), words: rest, levels: variable.levels }
        : [];
    });
  }

  /**
   * Collects the variables whose names continue a path into a map: `DB_HOST` and `DB_PORT` for `db`.
   * Only a reader that wants a map asks for this, because `PORT_RANGE` must not turn `port` into a section.
   */
  variablesBelow(segments: readonly string[], from: Node = this.root): Node | undefined {
    const entries = this.variablesAfter([...from.segments, ...segments]).map(({ node, name }) => {
      // A number starts a level, so that `HOSTS_0_NAME` is the `name` of the item `0`.
      const rest = /^(\d+)[\s_.-]+(.+)$/s.exec(name)?.slice(1) ?? [name];
      return copyValue(node, this.paths.join([...segments, ...rest]));
    });
    return entries.length > 0
      ? from.withEntries([createMapEntry("", "pass", SET, entries)]).at(segments)
      : undefined;
  }

  #rootWith(variables: IndexNode | undefined): Node {
    const { root } = this.layers;
    return new ViewNode(this.#state, undefined, "", variables ? [root, variables] : [root]);
  }
}
