import type { Settings } from "../settings.js";
import { copyValue } from "./copies.js";
import { type Entry, mapEntry } from "./entry.js";
import { Found, type Scope, type Warn } from "./found.js";
import type { Environment, Layer, Routes } from "./layer.js";
import { SET } from "./origin.js";
import { Paths } from "./paths.js";
import type { Rules } from "./rules.js";
import { Slot } from "./slot.js";
import { type Declared, type Ranked, ranked, Variables } from "./variables.js";

/** All that a view is made of. */
interface Stacked {
  readonly settings: Settings;
  readonly scope: Scope;
  /** The roots of the layers, and their index. Later views share both, and add to them. */
  readonly roots: (Entry | undefined)[];
  readonly index: Slot;
  readonly variables: readonly Ranked[];
  readonly routes: readonly Routes[];
  readonly rules?: Rules | undefined;
  readonly declared: readonly Declared[];
  readonly environments: readonly Environment[];
  /** The last file that was loaded by itself. */
  readonly file?: string | undefined;
  /** Where the variables go, if that is known already. */
  readonly placed?: Variables | undefined;
}

/** Some layers, read as one. It never changes: a load or an edit makes a new one. */
export class View {
  readonly settings: Settings;
  readonly paths: Paths;
  readonly warn: Warn;
  readonly #stacked: Stacked;
  #placed: Variables | undefined;
  #root: Found | undefined;
  #own: View | undefined;

  private constructor(stacked: Stacked) {
    this.settings = stacked.settings;
    this.paths = stacked.scope.paths;
    this.warn = stacked.scope.warn;
    this.#stacked = stacked;
    this.#placed = stacked.placed;
  }

  /** The view of no layers. */
  static empty(settings: Settings, warn: Warn, declared: readonly Declared[]): View {
    const paths = new Paths(settings);
    const scope = { paths, warn, layers: 0, inherits: false };
    return new View({
      settings,
      scope,
      roots: [],
      index: new Slot("", paths),
      variables: [],
      routes: [],
      declared,
      environments: [],
    });
  }

  /** This view with one more layer on top. `keepsKeys` says that it only changes the value of a key. */
  with(layer: Layer, keepsKeys = false): View {
    const { settings, scope, variables, routes, rules, declared, environments, file } = this.#stacked;
    const rank = scope.layers;
    const root = (layer.root && layer.routes?.arrange?.(layer.root, this.own.root)) ?? layer.root;
    let { roots, index } = this.#stacked;
    // Another view has been built on this one, and perhaps refused, so its index cannot be shared any more.
    if (roots.length > rank) {
      roots = roots.slice(0, rank);
      index = new Slot("", this.paths);
      for (const [each, entry] of roots.entries()) addRoot(index, entry, each);
    }
    roots.push(root);
    addRoot(index, root, rank);
    const inherits = scope.inherits || root?.origin.rules?.inheritFrom !== undefined;
    return new View({
      settings,
      scope: { paths: scope.paths, warn: scope.warn, layers: rank + 1, inherits },
      roots,
      index,
      variables: layer.variables
        ? [...variables, ...layer.variables.map((each, order) => ranked(each, rank, order))]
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
  get declared(): readonly Declared[] {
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
  get root(): Found {
    this.#root ??= this.#rootWith(this.variables?.slot);
    return this.#root;
  }

  /** The same without the variables, which is quicker to come by. */
  get rootOfFiles(): Found {
    return this.#stacked.variables.length === 0 ? this.root : this.#rootWith(undefined);
  }

  /** The same view, in which sections have only their own keys. */
  get own(): View {
    const stacked = this.#stacked;
    if (!stacked.scope.inherits) return this;
    this.#own ??= new View({
      ...stacked,
      scope: { ...stacked.scope, inherits: false },
      placed: this.variables,
    });
    return this.#own;
  }

  /** The variables and flags under their keys, if there are any. */
  get variables(): Variables | undefined {
    const { variables, declared, environments } = this.#stacked;
    if (variables.length === 0 || this.#placed) return this.#placed;
    const naming = { declared, prefixes: environments.map(({ prefix }) => prefix) };
    this.#placed = new Variables(variables, naming, new Slot("", this.paths), (slot) => this.#rootWith(slot));
    return this.#placed;
  }

  /** What is at a path: a key or map of that name, or else the key of the variable that spells it. */
  at(steps: readonly string[], from: Found = this.root): Found | undefined {
    const found = from.at(steps);
    if (found?.first || !this.variables) return found;
    return this.variableAt([...from.steps, ...steps]) ?? found;
  }

  /** The key of the variable that spells a path. */
  variableAt(steps: readonly string[]): Found | undefined {
    const home = this.variables?.spelling(steps);
    const found = home && this.root.at(home);
    return found?.value ? found : undefined;
  }

  /**
   * The variables whose names go on after a path, as a map. Only a reader that wants a map asks for this, because
   * `PORT_RANGE` must not make `port` a section.
   */
  variablesBelow(steps: readonly string[], from: Found = this.root): Found | undefined {
    const below = this.variables?.below([...from.steps, ...steps]) ?? [];
    const entries = below.flatMap((variable) => {
      const found = this.root.at(variable.steps);
      return found?.value ? copyValue(found, this.paths.join([...steps, ...variable.rest])) : [];
    });
    return entries.length > 0 ? from.holding([mapEntry("", "pass", SET, entries)]).at(steps) : undefined;
  }

  #rootWith(variables: Slot | undefined): Found {
    const { scope, index } = this.#stacked;
    return new Found(scope, undefined, "", variables ? [index, variables] : [index]);
  }
}

function addRoot(index: Slot, root: Entry | undefined, rank: number): void {
  if (root)
    index.add({ entry: root.merge === "pass" ? root : { ...root, merge: "pass" }, rank, span: 1, order: 0 });
}
