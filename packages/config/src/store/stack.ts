import { addTo, warn } from "@ini/base";
import { type Layer, type LoadedText, NOTHING } from "../layer/layer.js";
import type { Settings } from "../settings.js";
import type { Edit } from "./edits.js";
import type { Loader } from "./loader.js";
import { mergeLayer } from "./merge.js";
import { Tree } from "./tree.js";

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

const MOST_REMEMBERED = 10_000;
const SHAPING = ["ignoreCase", "sectionSep", "subsections", "defSection"] as const;

/** The loads and edits in order, and the tree that they merge to. A change that fails leaves both as they were. */
export class Stack {
  settings: Settings;
  tree: Tree;
  /** Sees the stack after each change, and undoes that by throwing. What it returns is called once the change stands. */
  guard: (() => () => void) | undefined;
  readonly #onChange: (() => void) | undefined;
  #steps = new Map<unknown, Step>();
  #loadCount = 0;
  #environment: Settings["env"];
  /** For each list, the edits that reach into it. */
  #itemEdits = new Map<string, Set<string>>();
  #warned = new Set<string>();

  /** `onChange` is called after every change to the tree or the settings. */
  constructor(settings: Settings, onChange?: () => void) {
    this.settings = settings;
    this.tree = this.build([]);
    this.#onChange = onChange;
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

  /** The loaded texts of one format, in order. */
  textsIn(format: string): LoadedText[] {
    return this.loads.flatMap(({ layer }) => (layer.text?.format === format ? layer.text : []));
  }

  /** The environment as it was when first noted since the last reload, so that the next can tell what it has changed. */
  noteEnvironment(): Settings["env"] {
    this.#environment ??= { ...(this.settings.env ?? process.env) };
    return this.#environment;
  }

  /** Changes the options, and merges again if they shape the tree. */
  configure(settings: Settings): void {
    const isReshaped = SHAPING.some((name) => settings[name] !== this.settings[name]);
    const tree = isReshaped ? this.build(this.steps, { settings }) : this.tree;
    if (settings.env !== this.settings.env) this.#environment = undefined;
    this.#guarded(() => {
      this.settings = settings;
      this.#show(tree);
    });
  }

  /** Adds layers on top. */
  push(steps: LoadStep[]): void {
    this.#guarded(() => this.#push(steps));
  }

  #push(steps: LoadStep[]): void {
    try {
      for (const step of steps) merge(this.tree, step);
    } catch (error) {
      this.#show(this.build(this.steps));
      throw error;
    }
    for (const step of steps) this.#steps.set(step, step);
    this.#loadCount++;
    if (steps.some(({ layer }) => layer.mayUseEnvironment)) this.noteEnvironment();
    this.#show(this.tree);
  }

  /** Adds a layer that takes time to read. It keeps the place of its call, whatever is loaded meanwhile. */
  async pushLater(loader: Loader): Promise<void> {
    const place: LoadStep = { layer: NOTHING };
    this.#push([place]);
    try {
      const layer = await loader.read();
      if (!this.#steps.has(place)) return;
      this.#guarded(() => {
        this.#steps.set(place, { loader, layer });
        this.#show(this.build(this.steps));
      });
    } catch (error) {
      this.#steps.delete(place);
      throw error;
    }
  }

  /** Adds an edit on top, in place of those that it makes needless, so that repeats do not grow memory. */
  edit(edit: Edit): void {
    this.#guarded(() => this.#edit(edit));
  }

  #edit(edit: Edit): void {
    const step = { edit, savedTo: new Set<string>() };
    merge(this.tree, step);
    // A load in between may have built on an earlier edit, so only those since the last load can go.
    const placeOf = (path: string): string => `${this.#loadCount} ${path}`;
    const place = placeOf(edit.path);
    const id = `${edit.kind} ${place}`;
    for (const needless of [id, ...(this.#itemEdits.get(place) ?? [])]) this.#steps.delete(needless);
    this.#itemEdits.delete(place);
    for (const list of edit.lists) addTo(this.#itemEdits, placeOf(list), id);
    this.#steps.set(id, step);
    this.#show(this.tree);
  }

  /** Replaces each edit by what `revised` makes of it, or drops it. Says whether any has changed. */
  revise(revised: (edit: Edit) => Edit | undefined): boolean {
    const steps = new Map<unknown, Step>();
    for (const [id, step] of this.#steps) {
      const edit = "edit" in step && revised(step.edit);
      if (edit === false || edit === (step as EditStep).edit) steps.set(id, step);
      else if (edit) steps.set(id, { ...step, edit });
    }
    if ([...this.#steps].every(([id, step]) => steps.get(id) === step)) return false;
    this.#guarded(() => {
      this.#steps = steps;
      this.#show(this.build(this.steps));
    });
    return true;
  }

  /** Forgets every step, and may start again with an edit. */
  clear(first?: Edit): void {
    this.#guarded(() => {
      this.#steps = new Map();
      this.#warned = new Set();
      this.#itemEdits = new Map();
      this.#show(this.build([]));
      if (first) this.#edit(first);
    });
  }

  /** A separate stack with the same steps, in which some loaders have new layers. */
  fork(fresh: ReadonlyMap<Loader, Layer>): Stack {
    const fork = new Stack(this.settings);
    fork.#warned = this.#warned;
    for (const [id, step] of this.#steps) {
      if ("edit" in step && givesWay(step, fresh)) continue;
      const layer = "layer" in step && step.loader ? fresh.get(step.loader) : undefined;
      fork.#steps.set(id, layer ? { ...step, layer } : step);
    }
    fork.#show(this.build(fork.steps));
    return fork;
  }

  /** Takes on the steps of a fork. */
  adopt(fork: Stack): void {
    this.#guarded(() => {
      this.#steps = fork.#steps;
      this.#show(fork.tree);
    });
    this.#environment = undefined;
    this.noteEnvironment();
  }

  /** Merges steps into a new tree. A durable one leaves out the environment and flags. */
  build(steps: Step[], { durable = false, settings = this.settings } = {}): Tree {
    const tree = new Tree(settings, (message, topic) => this.warnOnce(message, topic), { durable });
    for (const step of steps) merge(tree, step);
    return tree;
  }

  #guarded(change: () => void): void {
    const { guard, settings } = this;
    if (!guard) {
      change();
      return;
    }
    const steps = new Map(this.#steps);
    const itemEdits = structuredClone(this.#itemEdits);
    const warned = this.#warned;
    let commit: () => void;
    try {
      change();
      commit = guard();
    } catch (error) {
      this.settings = settings;
      this.#steps = steps;
      this.#itemEdits = itemEdits;
      this.#warned = warned;
      this.#show(this.build(this.steps));
      throw error;
    }
    commit();
  }

  #show(tree: Tree): void {
    this.tree = tree;
    this.#onChange?.();
  }

  /** Gives a warning, unless one on the same topic was given before. */
  warnOnce(message: string, topic: string = message): void {
    if (this.#warned.has(topic)) return;
    if (this.#warned.size >= MOST_REMEMBERED) this.#warned.clear();
    this.#warned.add(topic);
    warn(this.settings, message);
  }
}

/** A saved edit gives way once its file's own value changes, so that an operator's later edit is seen. */
function givesWay(step: EditStep, fresh: ReadonlyMap<Loader, Layer>): boolean {
  return [...(step.givesWay ?? [])].some(([loader, hasChanged]) => {
    const layer = fresh.get(loader);
    return layer !== undefined && hasChanged(layer);
  });
}

function merge(tree: Tree, step: Step): void {
  const { mapCount } = tree;
  if ("layer" in step) {
    mergeLayer(tree, step.layer);
  } else {
    tree.layer++;
    step.edit.apply(tree);
  }
  if (tree.mapCount > mapCount) tree.variables?.settle();
}
