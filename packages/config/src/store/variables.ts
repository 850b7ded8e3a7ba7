import { checkDepth, looseName, quote, SourceError } from "@ini/base";
import type { Spelled } from "../layer/layer.js";
import { isLikeVariable } from "../layer/origin.js";
import type { Paths } from "../layer/paths.js";
import { type Entry, Listing } from "./listing.js";
import type { Node, Value } from "./node.js";
import { after, type Reached, reach, wordsOf } from "./spelling.js";
import type { Tree, TreeVariables } from "./tree.js";

/** A variable or flag, and the node that holds its value. */
interface Variable {
  part: Spelled;
  words: string[];
  node: Node;
  /** Whether no source has named its key yet, so that the node's name is only a guess. */
  isLoose: boolean;
}

/** The variables and flags of a tree. Each answers for every key that its name spells, loaded or not. */
export class Variables implements TreeVariables {
  readonly #tree: Tree;
  readonly #paths: Paths;
  /** By their words, run together. */
  readonly #all = new Map<string, Variable>();
  #isPutting = false;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#paths = tree.paths;
  }

  /** Puts a value under the loaded key that its name spells, or else under a new one. */
  add(part: Spelled): void {
    const words = part.levels.flatMap(wordsOf);
    checkDepth(Math.max(words.length, part.levels.length), part.origin.name);
    const earlier = this.#spelling(words);
    const match = this.#loadedKey(part, words) ?? earlier?.node;
    const isLoose = !match || (match === earlier?.node && earlier.isLoose);
    const node = this.#put(match ? this.#paths.namesOf(match) : this.#newKey(part, words), part);
    if (!match && node.header && isLikeVariable(part.origin) && part.data !== "") {
      const key = quote(this.#paths.of(node));
      this.#tree.warn(
        `${part.origin.name}: ${key} is a section, whose keys stay; give each a variable of its own`,
      );
    }
    if (part.reach === "words") this.#all.set(words.join(""), { part, words, node, isLoose });
  }

  /** The node of the variable that spells a path. */
  find(steps: readonly string[]): Node | undefined {
    return this.#spelling(steps)?.node;
  }

  /** The variables whose names go on after a path, each under the rest of its name. A number starts a level. */
  below(steps: readonly string[]): Entry[] {
    const entries: Entry[] = [];
    for (const variable of this.#all.values()) {
      const rest = after(steps, variable.words);
      if (!rest?.length || !this.#isThere(variable)) continue;
      const isItem = rest.length > 1 && /^\d+$/.test(rest[0] as string);
      const names = isItem ? [rest[0] as string, rest.slice(1).join("_")] : [rest.join("_")];
      entries.push([this.#paths.join(names), variable.node]);
    }
    return entries;
  }

  /** The nodes of the loose variables whose names go on after a path. */
  guessesAt(steps: readonly string[]): Node[] {
    const loose = [...this.#all.values()].filter((variable) => variable.isLoose && this.#isThere(variable));
    return loose.filter(({ words }) => after(steps, words)?.length).map(({ node }) => node);
  }

  /** Tells that a later layer has a new key. If a loose variable spells it, that gives way, and its value is returned. */
  giveWayTo(node: Node, layer: number): Value | undefined {
    const variable = this.#isPutting
      ? undefined
      : this.#spelling(this.#paths.stepsIn(this.#paths.namesOf(node)));
    const value = variable?.node.value;
    if (!variable?.isLoose || !value || value.layer >= layer) return undefined;
    this.#tree.removeValue(variable.node);
    variable.node = node;
    variable.isLoose = false;
    return value;
  }

  /** Moves each loose variable into the maps that have been opened since it came. */
  settle(): void {
    for (const variable of this.#all.values()) {
      const { part, words, node } = variable;
      const { value } = node;
      if (!variable.isLoose || !value || !this.#isThere(variable)) continue;
      const names = this.#newKey(part, words);
      if (this.#tree.find(this.#paths.stepsIn(names))) continue;
      this.#tree.removeValue(node);
      variable.node = this.#put(names, part);
      const moved = variable.node.value as Value;
      variable.node.value = Array.isArray(value.raw) ? moved : { ...value, holder: moved.holder };
    }
  }

  #put(names: string[], { data, origin }: Spelled): Node {
    this.#isPutting = true;
    const node = this.#tree.put(names, data, origin);
    this.#isPutting = false;
    return node;
  }

  #spelling(steps: readonly string[]): Variable | undefined {
    const variable = this.#all.get(looseName(steps.join("")));
    return variable && after(steps, variable.words) && this.#isThere(variable) ? variable : undefined;
  }

  #isThere({ node }: Variable): boolean {
    return (
      node.value !== undefined && this.#tree.find(this.#paths.stepsIn(this.#paths.namesOf(node))) === node
    );
  }

  /** The key that is loaded under this very name, else under these levels, else under these words. */
  #loadedKey({ levels, origin, reach: how }: Spelled, words: string[]): Node | undefined {
    const tree = this.#tree;
    const exact = origin.kind === "flag" || how === "levels" ? tree.find(levels) : undefined;
    if (exact) return exact;
    let matches = levels.length > 1 || how === "levels" ? valuesIn(this.#reach(levels, 1)) : [];
    if (how === "levels") return matches.length === 1 ? matches[0] : undefined;
    if (matches.length === 0) matches = valuesIn(this.#reach(words));
    const [match, rival] = matches;
    if (!match || !rival) return match;
    const keys = `${quote(this.#paths.of(match))} and ${quote(this.#paths.of(rival))}`;
    let cure = "separate its levels with __";
    if (origin.kind === "flag") cure = "declare it as one of them";
    if (origin.kind === "variable") cure += ", or use loadOSEnvs";
    throw new SourceError(`${origin.name}: matches both ${keys}; ${cure}`);
  }

  /** The names of a new key: in the deepest map that its first words or levels spell. */
  #newKey({ levels, origin, data, reach: how }: Spelled, words: string[]): string[] {
    const isByLevel = levels.length > 1 || how === "levels";
    const written =
      isLikeVariable(origin) && how === "words" ? levels.map((level) => level.toLowerCase()) : levels;
    const places = isByLevel ? this.#reach(written, 1) : this.#reach(words);
    let home: Reached | undefined;
    for (const place of places) {
      const isEmptyItem = data === "" && place.node.items !== undefined;
      if (canHold(place) && !isEmptyItem && place.rest.length < (home?.rest.length ?? Infinity)) home = place;
    }
    if (!home) return written;
    const { names, node, rest } = home;
    if (isByLevel || rest.length === 0) return [...names, ...rest];
    const index = node.items && !home.isInside ? rest.slice(0, 1) : [];
    const field = rest.slice(index.length).join("_");
    return [...names, ...index, ...(field ? [field] : [])];
  }

  #reach(words: string[], longest?: number): Reached[] {
    return reach(new Listing(this.#tree), this.#paths, this.#tree.root, words, longest);
  }
}

/** Whether a name spells a key that has a value in a tree. */
export function spellsLoadedKey(tree: Tree, name: string): boolean {
  return valuesIn(reach(new Listing(tree), tree.paths, tree.root, wordsOf(name))).length > 0;
}

function valuesIn(places: Reached[]): Node[] {
  return places
    .filter(({ node, rest, isInside }) => node.value && rest.length === 0 && !isInside)
    .map(({ node }) => node);
}

/** A map or a null takes any new key, and a list only its next item. */
function canHold({ node, isInside, rest }: Reached): boolean {
  if (isInside || node.value?.raw === null) return rest.length > 0;
  return node.header !== undefined || (node.items !== undefined && rest[0] === String(node.items.length));
}
