import { addTo, warn } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import { withEdit } from "./applying.js";
import { checkTop } from "./checks.js";
import { type Edit, effectOf } from "./edits.js";
import type { Entry } from "./entry.js";
import type { Loader } from "./layer.js";
import { EMPTY_LAYER, type Environment, type Layer } from "./layer.js";
import type { Warn } from "./node.js";
import type { DeclaredKey, Variable } from "./variables.js";
import { View } from "./view.js";

/** A load's place in the stack: what it gave, and the loader that can read it again. */
export interface Load {
  layer: Layer;
  loader?: Loader;
}

/** An edit's place in the stack, with the files that it has been saved to. */
export interface EditOperation {
  edit: Edit;
  savedTo: Set<string>;
  /** For each loader of such a file, whether a new layer has another value than the one that was saved. */
  isStaleAfter?: Map<Loader, (layer: Layer) => boolean>;
}

/** One place in the stack. */
export type Operation = Load | EditOperation;

/** Steps by an id, which an edit shares with those that it makes needless. */
export type Operations = ReadonlyMap<unknown, Operation>;

const MOST_WARNINGS = 10_000;

/** The loads and edits in order, and their view. Each change builds the next view, checks it, and only then swaps it in. */
export class Stack {
  view: View;
  /** Sees each next view, and refuses it by throwing. What it returns is called after the swap. */
  guard: ((next: View) => () => void) | undefined;
  #steps = new Map<unknown, Operation>();
  #loadCount = 0;
  /** For each list, the ids of the edits that reach into it. */
  #itemEdits = new Map<string, Set<string>>();
  /** How many edits the view still has that later ones have made needless. */
  #needless = 0;
  #environment: ResolvedOptions["env"];
  #warned = new Set<string>();
  readonly #onSwap: () => void;
  readonly #environmentOf: (options: ResolvedOptions) => Environment;

  /** `environmentOf` gives what declared variables are read from where there is no `loadEnv`. */
  constructor(
    options: ResolvedOptions,
    environmentOf: (options: ResolvedOptions) => Environment,
    onSwap: () => void,
  ) {
    this.view = View.empty(options, this.warnOnce, []);
    this.#environmentOf = environmentOf;
    this.#onSwap = onSwap;
  }

  get options(): ResolvedOptions {
    return this.view.options;
  }

  get operations(): Operation[] {
    return [...this.#steps.values()];
  }

  get loads(): Load[] {
    return this.operations.filter((operation) => "layer" in operation);
  }

  get edits(): EditOperation[] {
    return this.operations.filter((operation) => "edit" in operation);
  }

  get loaders(): Loader[] {
    return this.loads.flatMap((operation) => operation.loader ?? []);
  }

  /** Gives a warning, unless one on the same topic was given before. */
  readonly warnOnce: Warn = (message, topic = message) => {
    if (this.#warned.has(topic)) return;
    if (this.#warned.size >= MOST_WARNINGS) this.#warned.clear();
    this.#warned.add(topic);
    warn(this.options, message);
  };

  /** The environment as it was when first noted since the last reload, so that the next can tell what it has changed. */
  noteEnvironment(): ResolvedOptions["env"] {
    this.#environment ??= { ...(this.options.env ?? process.env) };
    return this.#environment;
  }

  /** The view of some steps, without what definitions add. */
  viewOfOnly(operations: Iterable<Operation>): View {
    let view = View.empty(this.options, this.warnOnce, this.view.declared);
    for (const operation of operations) view = withStep(view, operation);
    return view;
  }

  /** The view of some steps. */
  viewOf(
    operations: Iterable<Operation>,
    options: ResolvedOptions = this.options,
    declared = this.view.declared,
  ): View {
    return this.#withDeclared(operations, options, declared).reduce(
      withStep,
      View.empty(options, this.warnOnce, declared),
    );
  }

  /** The same for loads that have been checked before. */
  viewOfChecked(loads: Load[]): View {
    const { options, declared } = this.view;
    const operations = this.#withDeclared(loads, options, declared);
    return operations.reduce(
      (view, { layer }) => view.with(layer),
      View.empty(options, this.warnOnce, declared),
    );
  }

  /** Declared variables rank where the last `loadEnv` does, or else after the last load. */
  #withDeclared<Given extends Operation>(
    given: Iterable<Given>,
    options: ResolvedOptions,
    declared: readonly DeclaredKey[],
  ): (Given | Load)[] {
    const operations: (Given | Load)[] = [...given];
    if (declared.some(({ env }) => env.length > 0)) {
      const at = operations.findLastIndex((operation) => "layer" in operation && operation.layer.environment);
      const { layer } = (operations[at] ?? { layer: EMPTY_LAYER }) as Load;
      const loaded = operations
        .flatMap((operation) => ("layer" in operation && operation.layer.environment) || [])
        .reverse();
      const environments = loaded.length > 0 ? loaded : [this.#environmentOf(options)];
      const named = declared.flatMap((key) =>
        environments.flatMap((each) => variablesFor(key, each)).slice(0, 1),
      );
      const variables = [...(layer.variables ?? []), ...named];
      const place = at >= 0 ? at : operations.findLastIndex((operation) => "layer" in operation) + 1;
      operations.splice(place, at >= 0 ? 1 : 0, { layer: { ...layer, variables } });
    }
    return operations;
  }

  /** The present view as it would be with more declared keys. */
  viewDeclaring(declared: readonly DeclaredKey[]): View {
    return declared.length === 0
      ? this.view
      : this.viewOf(this.operations, this.options, [...this.view.declared, ...declared]);
  }

  /** Takes on such a view. */
  declare(view: View): void {
    if (view !== this.view) this.#swap(view, () => {});
  }

  /** Changes the options. */
  configure(options: ResolvedOptions): void {
    const hasOtherEnvironment = options.env !== this.options.env;
    this.#swap(this.viewOf(this.#steps.values(), options), () => {
      if (hasOtherEnvironment) this.#environment = undefined;
    });
  }

  /** Adds layers on top. */
  push(operations: Load[]): void {
    // A load may move the place of the declared variables.
    const isOnTop = this.view.declared.every(({ env }) => env.length === 0);
    this.#swap(
      isOnTop ? operations.reduce(withStep, this.view) : this.viewOf([...this.operations, ...operations]),
      () => {
        for (const operation of operations) this.#steps.set(operation, operation);
        this.#loadCount++;
        if (operations.some(({ layer }) => layer.mayUseEnvironment)) this.noteEnvironment();
      },
    );
  }

  /** Adds a layer that takes time to read. It keeps the place of its call, whatever is loaded meanwhile. */
  async pushLater(loader: Loader): Promise<void> {
    const place: Load = { layer: EMPTY_LAYER };
    this.#steps.set(place, place);
    this.#loadCount++;
    try {
      const layer = await loader.read();
      if (this.#steps.has(place)) this.adopt(new Map(this.#steps).set(place, { loader, layer }));
    } catch (error) {
      this.#steps.delete(place);
      throw error;
    }
  }

  /** Adds an edit on top, in place of those that it makes needless, so that repeats do not grow memory. */
  edit(edit: Edit): void {
    this.#swap(withEdit(this.view, edit), () => this.#record(edit));
    // Each needless edit slows the reading of its key a little, and a new view costs as much as there are steps.
    if (this.#needless ** 2 > 100 * (this.#steps.size + 10)) this.#show(this.viewOf(this.#steps.values()), 0);
  }

  /** Replaces each edit by what `revised` makes of it, or drops it. Says whether any has changed. */
  revise(revised: (edit: Edit) => Edit | undefined): boolean {
    const operations = new Map(this.#steps);
    let hasChanged = false;
    for (const [id, operation] of operations) {
      if (!("edit" in operation)) continue;
      const edit = revised(operation.edit);
      if (edit === operation.edit) continue;
      hasChanged = true;
      if (edit) operations.set(id, { ...operation, edit });
      else operations.delete(id);
    }
    if (hasChanged) this.adopt(operations);
    return hasChanged;
  }

  /** Forgets every step, and may start again with an edit. */
  clear(first?: Edit, declared = this.view.declared): void {
    const empty = this.viewOf([], this.options, declared);
    this.#swap(first ? withEdit(empty, first) : empty, () => {
      this.#steps = new Map();
      this.#warned = new Set();
      this.#itemEdits = new Map();
      if (first) this.#record(first);
    });
  }

  /** The same steps, where some loaders have new layers. A saved edit gives way once its file's own value changes. */
  reloaded(fresh: ReadonlyMap<Loader, Layer>): Operations {
    const operations = new Map(this.#steps);
    for (const [id, operation] of operations) {
      if ("layer" in operation) {
        const layer = operation.loader && fresh.get(operation.loader);
        if (layer) operations.set(id, { ...operation, layer });
        continue;
      }
      for (const [loader, hasChanged] of operation.isStaleAfter ?? []) {
        if (fresh.has(loader) && hasChanged(fresh.get(loader) as Layer)) operations.delete(id);
      }
    }
    return operations;
  }

  /** Takes on other steps, whose view may have been built already. */
  adopt(operations: Operations, view: View = this.viewOf(operations.values())): void {
    this.#swap(view, () => {
      this.#steps = new Map(operations);
    });
  }

  /** The same after a reload, from which on changes to the environment count anew. */
  adoptReloaded(operations: Operations, view: View): void {
    this.adopt(operations, view);
    this.#environment = undefined;
    this.noteEnvironment();
  }

  #swap(next: View, record: () => void): void {
    const announce = this.guard?.(next);
    record();
    this.#show(next, this.#needless);
    announce?.();
  }

  #show(view: View, needless: number): void {
    this.view = view;
    this.#needless = needless;
    this.#onSwap();
  }

  #record(edit: Edit): void {
    // A load in between may have built on an earlier edit, so only those since the last load can go.
    const placeOf = (path: string): string => `${this.#loadCount} ${path}`;
    const place = placeOf(edit.path);
    const id = `${effectOf(edit)} ${place}`;
    for (const earlier of [id, ...(this.#itemEdits.get(place) ?? [])]) {
      if (this.#steps.delete(earlier)) this.#needless++;
    }
    this.#itemEdits.delete(place);
    for (const list of edit.lists) addTo(this.#itemEdits, placeOf(list), id);
    this.#steps.set(id, { edit, savedTo: new Set() });
  }
}

/** A key's variables that are set: the process's own before those of .env files, and else in the order declared. */
function variablesFor(
  { segments, env }: DeclaredKey,
  { get, envFileIndexOf, isTyped }: Environment,
): Variable[] {
  const isSet = (entry: Entry | undefined): entry is Entry => entry !== undefined && entry.raw !== "";
  const entries = env.map((name) => get(name)).map((entry) => (entry?.raw === "" ? entry.overrode : entry));
  return entries
    .filter(isSet)
    .map(
      (entry): Variable => ({
        levels: segments,
        matching: "declared",
        entry,
        isTyped,
        envFileIndex: envFileIndexOf(entry),
      }),
    )
    .sort((one, other) => Number(one.envFileIndex !== undefined) - Number(other.envFileIndex !== undefined));
}

function withStep(view: View, operation: Operation): View {
  if ("edit" in operation) return withEdit(view, operation.edit);
  const next = view.with(operation.layer);
  checkTop(next, operation.layer);
  return next;
}
