// The loads and edits of one configuration in the order of their calls, and the view of them all.
// Every change builds the next view, lets the guard check it, and only then swaps it in.

import type { ResolvedOptions } from "../options.js";
import { withEdit } from "./applying.js";
import { Declarations, type DeclaredKey } from "./declarations.js";
import { EditLog, type EditOperation, type LoggedEdit, type Reversal } from "./edit-log.js";
import type { Edit } from "./edits.js";
import { EMPTY_LAYER, type Environment, type Layer, type Load, type Loader } from "./layer.js";
import type { WarnOnce } from "./node.js";
import type { Key, Paths } from "./paths.js";
import { extend, type Operation, replay, withDeclaredVariables } from "./replay.js";
import { View } from "./view.js";

/** The operations of a stack. Their ids rise in the order of the calls. */
export type Operations = readonly (LoggedLoad | LoggedEdit)[];

type LoggedLoad = Load & { readonly id: number };

/** What a stack needs from the configuration that owns it. */
export interface StackOwner {
  warnOnce: WarnOnce;
  /** The environment that declared variables are read from if there is no `loadEnv`. */
  environmentOf(options: ResolvedOptions): Environment;
  onChange(): void;
}

export class Stack {
  /** Sees each next view, and refuses it by throwing. The function that it returns is called after the swap. */
  guard: ((next: View) => () => void) | undefined;
  readonly warnOnce: WarnOnce;
  readonly #owner: StackOwner;
  #view: View;
  /** Whether `#view` still has reverted edits, and so has to be built again before it is read. */
  #isOutdated = false;
  /** The view before the latest operation, if that is an edit which can simply be taken off again. */
  #beforeLastEdit: View | undefined;
  #loads: LoggedLoad[] = [];
  #log: EditLog;
  #lastId = 0;
  #hasLoadAfterEdit = false;

  constructor(options: ResolvedOptions, owner: StackOwner) {
    this.warnOnce = owner.warnOnce;
    this.#owner = owner;
    this.#view = View.empty(options, owner.warnOnce, new Declarations([], owner.environmentOf(options)));
    this.#log = new EditLog(this.#view.paths);
  }

  get view(): View {
    if (this.#isOutdated) this.#rebuild();
    return this.#view;
  }

  get options(): ResolvedOptions {
    return this.#view.options;
  }

  get paths(): Paths {
    return this.#view.paths;
  }

  get loads(): readonly Load[] {
    return this.#loads;
  }

  get edits(): EditOperation[] {
    return this.#log.edits;
  }

  get operations(): Operations {
    return [...this.#loads, ...this.#log.edits].sort((one, other) => one.id - other.id);
  }

  get loaders(): Loader[] {
    return this.#loads.flatMap(({ loader }) => loader ?? []);
  }

  /** The position of a load among the loads. A file that is not loaded, and the declared variables, come after all. */
  positionOf(load: Load | undefined): number {
    const index = this.loads.indexOf(load as Load);
    return index < 0 ? this.#loads.length : index;
  }

  // Other views

  /** The view of some operations, with the variables that settings name in `env`. */
  viewOf(
    operations: readonly Operation[],
    options = this.options,
    declarations = this.#view.declarations,
  ): View {
    const empty = View.empty(options, this.warnOnce, declarations);
    return replay(empty, withDeclaredVariables(empty, operations));
  }

  /** The view of some operations alone, such as one file and its edits. */
  viewOfOnly(operations: readonly Operation[]): View {
    return replay(this.#emptyView(), operations);
  }

  /** The view of all the loads, or only of the first `count`, each with the layer that `layerOf` gives. */
  viewOfLoads(layerOf: (load: Load) => Layer, count?: number): View {
    const empty = this.#emptyView();
    const loads = this.#loads.slice(0, count).map((load) => ({ layer: layerOf(load), original: load }));
    const all = count === undefined ? withDeclaredVariables(empty, loads) : loads;
    return replay(empty, all, { skipChecks: true });
  }

  /** The present view as it would be with more declared keys. */
  viewDeclaring(keys: readonly DeclaredKey[]): View {
    if (keys.length === 0) return this.view;
    const { keys: earlier, environment } = this.#view.declarations;
    return this.viewOf(this.operations, this.options, new Declarations([...earlier, ...keys], environment));
  }

  /** The view of some operations, for which the declared variables are read anew. */
  viewAfterReload(operations: Operations, options = this.options): View {
    const declarations = new Declarations(this.#view.declarations.keys, this.#owner.environmentOf(options));
    return this.viewOf(operations, options, declarations);
  }

  // Changes

  /** Swaps in a view that `viewDeclaring` has made. */
  declare(view: View): void {
    if (view !== this.#view) this.#swap(view, () => {});
  }

  /** Takes over only the secrets that such a view declares. */
  declareSecretsOf({ declarations: { keys } }: View): void {
    const added = keys.slice(this.#view.declarations.keys.length).filter(({ isSecret }) => isSecret);
    // A secret's variables would change values, so they count as secrets under their own names.
    const names = added.flatMap(({ env }) =>
      env.map((name) => ({ segments: [name], env: [], isSecret: true })),
    );
    this.declare(this.viewDeclaring([...added.map((key) => ({ ...key, env: [] })), ...names]));
  }

  configure(options: ResolvedOptions): void {
    const { operations } = this;
    const hasSameEnvironment = options.env === this.options.env;
    this.replace(
      operations,
      hasSameEnvironment ? this.viewOf(operations, options) : this.viewAfterReload(operations, options),
    );
  }

  /** Adds loads on top. */
  push(loads: Load[]): void {
    const logged = loads.map((load, index) => ({ ...load, id: this.#lastId + index + 1 }));
    const endsWithLoad = this.#loads.at(-1)?.id === this.#lastId;
    const extended = extend(this.view, logged, endsWithLoad);
    this.#swap(extended ?? this.viewOf([...this.operations, ...logged]), () => this.#addLoads(logged));
  }

  /** Adds a load that takes time to read. It keeps the position of its call, whatever is loaded meanwhile. */
  async pushLater(loader: Loader): Promise<void> {
    const placeholder: LoggedLoad = { layer: EMPTY_LAYER, id: this.#lastId + 1 };
    this.#addLoads([placeholder]);
    try {
      const load = { ...placeholder, loader, layer: await loader.read() };
      if (this.#loads.includes(placeholder))
        this.replace(this.operations.map((each) => (each === placeholder ? load : each)));
    } catch (error) {
      this.#loads = this.#loads.filter((each) => each !== placeholder);
      throw error;
    }
  }

  /** Adds an edit on top. */
  edit(edit: Edit): void {
    const before = this.view;
    this.#swap(withEdit(before, edit), () => {
      const hasSuperseded = this.#log.add(++this.#lastId, edit, this.#loads.at(-1)?.id ?? 0);
      if (!hasSuperseded) this.#beforeLastEdit = before;
    });
    if (this.#log.shouldCompact(this.#view.layers.root.size + this.#loads.length)) this.#rebuild();
  }

  /** Takes back the edits of a key, and says whether there were any. */
  revert(key: Key): boolean {
    const reversal = this.#log.planRevert(key, () => this.view.withoutInheritance);
    if (reversal.size === 0) return false;
    const record = (): void => this.#log.revert(reversal);
    const isLastEditAlone = [...reversal].every(([{ id }, rest]) => id === this.#lastId && !rest);
    if (isLastEditAlone && this.#beforeLastEdit) this.#swap(this.#beforeLastEdit, record);
    else if (this.#mayReplayFail()) this.#swap(this.viewOf(withReversal(this.operations, reversal)), record);
    else {
      // The view is built when it is next read, so that a run of reverts builds it once.
      this.#swap(this.#view, record);
      this.#isOutdated = true;
    }
    return true;
  }

  /** Forgets every load and edit, and may start again with an edit. */
  clear(first?: Edit, keys = this.#view.declarations.keys): void {
    const empty = this.viewOf([], this.options, new Declarations(keys, this.#view.declarations.environment));
    const operations = first ? [{ id: ++this.#lastId, edit: first, savedTo: new Set<string>() }] : [];
    this.replace(operations, first ? withEdit(empty, first) : empty);
  }

  /** The present operations, with new layers for some loaders. A saved edit is dropped once its file has another value. */
  reloaded(fresh: ReadonlyMap<Loader, Layer>): Operations {
    return this.operations.flatMap((operation): Operations => {
      if ("layer" in operation) {
        const layer = operation.loader && fresh.get(operation.loader);
        return [layer ? { ...operation, layer } : operation];
      }
      const checks = [...(operation.isStaleAfter ?? [])];
      return checks.some(([loader, isStale]) => fresh.has(loader) && isStale(fresh.get(loader) as Layer))
        ? []
        : [operation];
    });
  }

  /** Replaces all the operations. Their view may have been built already. */
  replace(operations: Operations, view: View = this.viewOf(operations)): void {
    this.#swap(view, () => {
      const edits = operations.filter((each) => "edit" in each);
      this.#loads = operations.filter((each) => "layer" in each);
      this.#log = new EditLog(view.paths, edits);
      this.#lastId = Math.max(this.#lastId, operations.at(-1)?.id ?? 0);
      this.#hasLoadAfterEdit = (this.#loads.at(-1)?.id ?? 0) > (edits[0]?.id ?? Infinity);
    });
  }

  #swap(next: View, record: () => void): void {
    const announce = this.guard?.(next);
    this.#beforeLastEdit = undefined;
    record();
    this.#show(next);
    announce?.();
  }

  #rebuild(): void {
    this.#beforeLastEdit = undefined;
    this.#log.markCompacted();
    this.#show(this.viewOf(this.operations));
  }

  #show(view: View): void {
    this.#view = view;
    this.#isOutdated = false;
    this.#owner.onChange();
  }

  #addLoads(loads: LoggedLoad[]): void {
    this.#hasLoadAfterEdit ||= !this.#log.isEmpty;
    for (const load of loads) this.#loads.push(load);
    this.#lastId += loads.length;
  }

  /** Whether building the view again might throw, which has to happen in the call that caused it. */
  #mayReplayFail(): boolean {
    return (
      this.guard !== undefined ||
      this.#hasLoadAfterEdit ||
      this.#log.mayBeRefused ||
      this.#view.routes.length > 0
    );
  }

  #emptyView(): View {
    return View.empty(this.options, this.warnOnce, this.#view.declarations);
  }
}

function withReversal(operations: Operations, reversal: Reversal): Operation[] {
  return operations.flatMap((operation): Operation[] => {
    if ("layer" in operation || !reversal.has(operation)) return [operation];
    const edit = reversal.get(operation);
    return edit ? [{ ...operation, edit }] : [];
  });
}
