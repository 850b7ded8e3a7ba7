import { warn } from "@ini/base";
import type { Settings } from "../options.js";
import { View } from "../read/view.js";
import type { Edit } from "./edits.js";
import { type Layer, type Loader, NOTHING } from "./layer.js";
import { Tree } from "./tree.js";

/** One place in the stack: a load, or an edit. */
export interface Step {
  layer: Layer;
  loader?: Loader;
  /** For an edit, the files that it has been saved to. */
  savedTo?: Set<string>;
}

const SHAPING = ["ignoreCase", "sectionSep", "subsections", "defSection"] as const;

/** The loads and edits in order, and their merged view. A change that fails leaves both as they were. */
export class Stack {
  settings: Settings;
  tree: Tree;
  view: View;
  #steps = new Map<unknown, Step>();
  #loads = 0;
  /** For each list, the edits that reach into it. */
  readonly #itemEdits = new Map<string, Set<string>>();
  #warned = new Set<string>();

  constructor(settings: Settings) {
    this.settings = settings;
    this.tree = this.build([]);
    this.view = new View(this.tree, settings);
  }

  get steps(): Step[] {
    return [...this.#steps.values()];
  }

  get loaders(): Loader[] {
    return this.steps.flatMap((step) => step.loader ?? []);
  }

  /** Changes the options, and merges again if they shape the tree. */
  configure(settings: Settings): void {
    const isReshaped = SHAPING.some((name) => settings[name] !== this.settings[name]);
    const tree = isReshaped ? this.build(this.steps, false, settings) : this.tree;
    this.settings = settings;
    this.#show(tree);
  }

  /** Adds layers on top. */
  push(steps: Step[]): void {
    try {
      for (const { layer } of steps) merge(this.tree, layer);
    } catch (error) {
      this.#show(this.build(this.steps));
      throw error;
    }
    for (const step of steps) this.#steps.set(step, step);
    this.#loads++;
    this.#show(this.tree);
  }

  /** Adds a layer that takes time to read. It keeps the place of its call, whatever is loaded meanwhile. */
  async pushLater(loader: Loader): Promise<void> {
    const place: Step = { layer: NOTHING };
    this.push([place]);
    try {
      const layer = await loader.read();
      if (this.#steps.has(place))
        this.#show(this.build([...this.#steps.set(place, { loader, layer }).values()]));
    } catch (error) {
      this.#steps.delete(place);
      throw error;
    }
  }

  /** Adds an edit on top, in place of those that it makes needless, so that repeats do not grow memory. */
  edit(layer: Edit): void {
    merge(this.tree, layer);
    // A load in between may have built on an earlier edit, so only those since the last load can go.
    const place = `${this.#loads} ${layer.path}`;
    const id = `${layer.kind} ${place}`;
    for (const needless of [id, ...(this.#itemEdits.get(place) ?? [])]) this.#steps.delete(needless);
    this.#itemEdits.delete(place);
    for (const list of layer.lists.map((path) => `${this.#loads} ${path}`)) {
      this.#itemEdits.set(list, (this.#itemEdits.get(list) ?? new Set<string>()).add(id));
    }
    this.#steps.set(id, { layer, savedTo: new Set() });
    this.#show(this.tree);
  }

  clear(): void {
    this.#steps = new Map();
    this.#warned = new Set();
    this.#itemEdits.clear();
    this.#show(this.build([]));
  }

  /** A separate stack with the same steps, in which some loaders have new layers. */
  fork(fresh: ReadonlyMap<Loader, Layer>): Stack {
    const fork = new Stack(this.settings);
    fork.#warned = this.#warned;
    for (const [id, step] of this.#steps) {
      fork.#steps.set(id, { ...step, layer: (step.loader && fresh.get(step.loader)) ?? step.layer });
    }
    fork.#show(this.build(fork.steps));
    return fork;
  }

  /** Takes on the steps of a fork. */
  adopt(fork: Stack): void {
    this.#steps = fork.#steps;
    this.#show(fork.tree);
  }

  /** Merges steps into a new tree. */
  build(steps: Step[], isDurable = false, settings: Settings = this.settings): Tree {
    const tree = new Tree(settings, (message, topic) => this.#warnOnce(message, topic), isDurable);
    for (const { layer, loader } of steps) if (!(isDurable && loader?.transient)) merge(tree, layer);
    return tree;
  }

  #show(tree: Tree): void {
    this.tree = tree;
    this.view = new View(tree, this.settings);
  }

  #warnOnce(message: string, topic: string = message): void {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    warn(this.settings, message);
  }
}

function merge(tree: Tree, layer: Layer): void {
  tree.layer++;
  layer.apply(tree, []);
}
