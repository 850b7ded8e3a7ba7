import { addTo, warn } from "@ini/parser/internal";
import type { Settings } from "../settings.js";
import { withEdit } from "./applying.js";
import { checkTop } from "./checks.js";
import { type Edit, effectOf } from "./edits.js";
import type { Entry } from "./entry.js";
import type { Warn } from "./found.js";
import { type Environment, type Layer, NOTHING } from "./layer.js";
import type { Loader } from "./loader.js";
import type { Declared, Variable } from "./variables.js";
import { View } from "./view.js";

/** A load's place in the stack: what it gave, and the loader that can read it again. */
export interface LoadStep {
  layer: Layer;
  loader?: Loader;
}

/** An edit's place in the stack, with the files that it has been saved to. */
export interface EditStep {
  edit: Edit;
  savedTo: Set<string>;
  /** For each loader of such a file, whether a new layer has another value than the one that was saved. */
  givesWay?: Map<Loader, (layer: Layer) => boolean>;
}

/** One place in the stack. */
export type Step = LoadStep | EditStep;

/** Steps by an id, which an edit shares with those that it makes needless. */
export type Steps = ReadonlyMap<unknown, Step>;

const MOST_WARNINGS = 10_000;

/** The loads and edits in order, and their view. Each change builds the next view, checks it, and only then swaps it in. */
export class Stack {
  view: View;
  /** Sees each next view, and refuses it by throwing. What it returns is called after the swap. */
  guard: ((next: View) => () => void) | undefined;
  #steps = new Map<unknown, Step>();
  #loadCount = 0;
  /** For each list, the ids of the edits that reach into it. */
  #itemEdits = new Map<string, Set<string>>();
  /** How many edits the view still has that later ones have made needless. */
  #needless = 0;
  #environment: Settings["env"];
  #warned = new Set<string>();
  readonly #onSwap: () => void;
  readonly #environmentOf: (settings: Settings) => Environment;

  /** `environmentOf` gives what declared variables are read from where there is no `loadEnv`. */
  constructor(settings: Settings, environmentOf: (settings: Settings) => Environment, onSwap: () => void) {
    this.view = View.empty(settings, this.warnOnce, []);
    this.#environmentOf = environmentOf;
    this.#onSwap = onSwap;
  }

  get settings(): Settings {
    return this.view.settings;
  }

  get steps(): Step[] {
    return [...this.#steps.values()];
  }

  get loads(): LoadStep[] {
    return this.steps.filter((step) => "layer" in step);
  }

  get edits(): EditStep[] {
    return this.steps.filter((step) => "edit" in step);
  }

  get loaders(): Loader[] {
    return this.loads.flatMap((step) => step.loader ?? []);
  }

  /** Gives a warning, unless one on the same topic was given before. */
  readonly warnOnce: Warn = (message, topic = message) => {
    if (this.#warned.has(topic)) return;
    if (this.#warned.size >= MOST_WARNINGS) this.#warned.clear();
    this.#warned.add(topic);
    warn(this.settings, message);
  };

  /** The environment as it was when first noted since the last reload, so that the next can tell what it has changed. */
  noteEnvironment(): Settings["env"] {
    this.#environment ??= { ...(this.settings.env ?? process.env) };
    return this.#environment;
  }

  /** The view of some steps, without what definitions add. */
  viewOfOnly(steps: Iterable<Step>): View {
    let view = View.empty(this.settings, this.warnOnce, this.view.declared);
    for (const step of steps) view = withStep(view, step);
    return view;
  }

  /** The view of some steps. */
  viewOf(steps: Iterable<Step>, settings: Settings = this.settings, declared = this.view.declared): View {
    return this.#withDeclared(steps, settings, declared).reduce(
      withStep,
      View.empty(settings, this.warnOnce, declared),
    );
  }

  /** The same for loads that have been checked before. */
  viewOfChecked(loads: LoadStep[]): View {
    const { settings, declared } = this.view;
    const steps = this.#withDeclared(loads, settings, declared);
    return steps.reduce((view, { layer }) => view.with(layer), View.empty(settings, this.warnOnce, declared));
  }

  /** Declared variables rank where the last `loadEnv` does, or else after the last load. */
  #withDeclared<Given extends Step>(
    given: Iterable<Given>,
    settings: Settings,
    declared: readonly Declared[],
  ): (Given | LoadStep)[] {
    const steps: (Given | LoadStep)[] = [...given];
    if (declared.some(({ env }) => env.length > 0)) {
      const at = steps.findLastIndex((step) => "layer" in step && step.layer.environment);
      const { layer } = (steps[at] ?? { layer: NOTHING }) as LoadStep;
      const loaded = steps.flatMap((step) => ("layer" in step && step.layer.environment) || []).reverse();
      const environments = loaded.length > 0 ? loaded : [this.#environmentOf(settings)];
      const named = declared.flatMap((key) =>
        environments.flatMap((each) => variablesFor(key, each)).slice(0, 1),
      );
      const variables = [...(layer.variables ?? []), ...named];
      const place = at >= 0 ? at : steps.findLastIndex((step) => "layer" in step) + 1;
      steps.splice(place, at >= 0 ? 1 : 0, { layer: { ...layer, variables } });
    }
    return steps;
  }

  /** The present view as it would be with more declared keys. */
  viewDeclaring(declared: readonly Declared[]): View {
    return declared.length === 0
      ? this.view
      : this.viewOf(this.steps, this.settings, [...this.view.declared, ...declared]);
  }

  /** Takes on such a view. */
  declare(view: View): void {
    if (view !== this.view) this.#swap(view, () => {});
  }

  /** Changes the options. */
  configure(settings: Settings): void {
    const hasOtherEnvironment = settings.env !== this.settings.env;
    this.#swap(this.viewOf(this.#steps.values(), settings), () => {
      if (hasOtherEnvironment) this.#environment = undefined;
    });
  }

  /** Adds layers on top. */
  push(steps: LoadStep[]): void {
    // A load may move the place of the declared variables.
    const isOnTop = this.view.declared.every(({ env }) => env.length === 0);
    this.#swap(isOnTop ? steps.reduce(withStep, this.view) : this.viewOf([...this.steps, ...steps]), () => {
      for (const step of steps) this.#steps.set(step, step);
      this.#loadCount++;
      if (steps.some(({ layer }) => layer.mayUseEnvironment)) this.noteEnvironment();
    });
  }

  /** Adds a layer that takes time to read. It keeps the place of its call, whatever is loaded meanwhile. */
  async pushLater(loader: Loader): Promise<void> {
    const place: LoadStep = { layer: NOTHING };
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
    const steps = new Map(this.#steps);
    let hasChanged = false;
    for (const [id, step] of steps) {
      if (!("edit" in step)) continue;
      const edit = revised(step.edit);
      if (edit === step.edit) continue;
      hasChanged = true;
      if (edit) steps.set(id, { ...step, edit });
      else steps.delete(id);
    }
    if (hasChanged) this.adopt(steps);
    return hasChanged;
  }

  /** Forgets every step, and may start again with an edit. */
  clear(first?: Edit, declared = this.view.declared): void {
    const empty = this.viewOf([], this.settings, declared);
    this.#swap(first ? withEdit(empty, first) : empty, () => {
      this.#steps = new Map();
      this.#warned = new Set();
      this.#itemEdits = new Map();
      if (first) this.#record(first);
    });
  }

  /** The same steps, where some loaders have new layers. A saved edit gives way once its file's own value changes. */
  reloaded(fresh: ReadonlyMap<Loader, Layer>): Steps {
    const steps = new Map(this.#steps);
    for (const [id, step] of steps) {
      if ("layer" in step) {
        const layer = step.loader && fresh.get(step.loader);
        if (layer) steps.set(id, { ...step, layer });
        continue;
      }
      for (const [loader, hasChanged] of step.givesWay ?? []) {
        if (fresh.has(loader) && hasChanged(fresh.get(loader) as Layer)) steps.delete(id);
      }
    }
    return steps;
  }

  /** Takes on other steps, whose view may have been built already. */
  adopt(steps: Steps, view: View = this.viewOf(steps.values())): void {
    this.#swap(view, () => {
      this.#steps = new Map(steps);
    });
  }

  /** The same after a reload, from which on changes to the environment count anew. */
  adoptReloaded(steps: Steps, view: View): void {
    this.adopt(steps, view);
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
function variablesFor({ steps, env }: Declared, { get, tierOf, isTyped }: Environment): Variable[] {
  const isSet = (entry: Entry | undefined): entry is Entry => entry !== undefined && entry.raw !== "";
  const entries = env.map((name) => get(name)).map((entry) => (entry?.raw === "" ? entry.overrode : entry));
  return entries
    .filter(isSet)
    .map((entry): Variable => ({ levels: steps, reach: "declared", entry, isTyped, tier: tierOf(entry) }))
    .sort((one, other) => Number(one.tier !== undefined) - Number(other.tier !== undefined));
}

function withStep(view: View, step: Step): View {
  if ("edit" in step) return withEdit(view, step.edit);
  const next = view.with(step.layer);
  checkTop(next, step.layer);
  return next;
}
