// Variables, flags and secret files say which words their key has, but not where its levels end. So each view
// looks for their keys anew, among the names of all its layers, and each then counts there with its own rank.

import { looseName } from "@ini/base";
import type { Entry } from "./entry.js";
import { type Found, isIndex } from "./found.js";
import { endsOf, type Reached, reach, wordsAfter, wordsOf } from "./names.js";
import { isLikeVariable } from "./origin.js";
import { layerAt, layerOver } from "./placing.js";
import type { Slot } from "./slot.js";

/** A value for the key that a name spells. */
export interface Variable {
  /** The name, cut where it says that a level ends: `DB__MAX_CONNS` has two. */
  levels: string[];
  /** Whether a level may end after any word, or only where the name says. */
  reach: "words" | "levels";
  entry: Entry;
}

/** A variable in a stack of layers. */
export interface Ranked extends Variable {
  rank: number;
  order: number;
  words: string[];
}

/** Where a variable went. */
export interface Home {
  variable: Ranked;
  steps: string[];
  /** The keys that it could have meant as well. */
  rivals: Found[];
  /** Whether no layer has its key, so that the name which it is listed under is only a guess. */
  isNew: boolean;
}

/** The variables of one view, each under a key. */
export class Variables {
  /** The variables as entries, for a view to read beside those of its layers. */
  readonly slot: Slot;
  readonly homes: Home[] = [];
  /** By their words, run together. */
  readonly #byWords = new Map<string, Home>();

  /** `rootWith` gives the root of the view, with the variables that have been placed so far. */
  constructor(variables: readonly Ranked[], slot: Slot, rootWith: (slot: Slot) => Found) {
    this.slot = slot;
    // Those that name their levels go first, because they may open the maps that the others belong in.
    const hasLevels = (variable: Ranked): number => Number(variable.levels.length > 1);
    for (const variable of variables.toSorted((one, other) => hasLevels(other) - hasLevels(one))) {
      this.#place(variable, rootWith(slot));
    }
  }

  /** The path of the variable that spells a path. */
  spelling(steps: readonly string[]): string[] | undefined {
    const home = this.#byWords.get(looseName(steps.join("")));
    return home && wordsAfter(steps, home.variable.words) ? home.steps : undefined;
  }

  /** The variables whose names go on after a path: the steps that are left, and the path of each. A number starts a level. */
  below(steps: readonly string[]): { rest: string[]; steps: string[] }[] {
    return [...this.#byWords.values()].flatMap((home) => {
      const [first, ...others] = wordsAfter(steps, home.variable.words) ?? [];
      if (first === undefined) return [];
      const isItem = others.length > 0 && /^\d+$/.test(first);
      return { rest: isItem ? [first, others.join("_")] : [[first, ...others].join("_")], steps: home.steps };
    });
  }

  #place(variable: Ranked, root: Found): void {
    const { entry, rank, words, levels } = variable;
    const isByLevel = levels.length > 1 || variable.reach === "levels";
    const isLowered = isLikeVariable(entry.origin) && variable.reach === "words";
    const written = isLowered ? levels.map((level) => level.toLowerCase()) : levels;
    const places = isByLevel ? reach(root, written, 1) : reach(root, words);

    const [key, ...rivals] = keysFor(variable, root, places);
    if (!key && places.some((place) => isCovered(place, rank))) return;
    const earlier = key ? undefined : this.#byWords.get(words.join(""));
    const names = key?.names ?? earlier?.steps ?? newKey(variable, places, isByLevel) ?? written;
    const layer = key ? layerOver(key, entry) : layerAt(root, names, entry);
    this.slot.add({ entry: layer, rank, span: 1, order: variable.order });

    const home = { variable, steps: root.scope.paths.stepsIn(names), rivals, isNew: !key && !earlier };
    this.homes.push(home);
    if (variable.reach === "words") this.#byWords.set(words.join(""), home);
  }
}

/** A variable with its rank. */
export function ranked(variable: Variable, rank: number, order: number): Ranked {
  return { ...variable, rank, order, words: variable.levels.flatMap(wordsOf) };
}

/** The keys under this very name, else under these levels, else under these words. Those that came before it count first. */
function keysFor(variable: Ranked, root: Found, places: Reached[]): Found[] {
  const { entry, rank, levels, words } = variable;
  const isKey = (found: Found): boolean => found.value !== undefined || found.removedAt > rank;
  const isExact = entry.origin.kind === "flag" || variable.reach === "levels";
  const exact = isExact ? root.along(levels)[levels.length] : undefined;
  if (exact?.first) return [exact];

  let keys = endsOf(places).filter(isKey);
  if (variable.reach === "levels") return keys.length === 1 ? keys : [];
  if (keys.length === 0 && levels.length > 1) keys = endsOf(reach(root, words)).filter(isKey);
  const since = ({ first, removedAt }: Found): number =>
    Math.min(first?.rank ?? Infinity, removedAt > rank ? removedAt : Infinity);
  const earlier = keys.filter((key) => since(key) <= rank);
  return earlier.length > 0 ? earlier : keys.sort((one, other) => since(one) - since(other)).slice(0, 1);
}

/** Whether a later layer has removed or replaced a map or a list that a variable would be in. */
function isCovered({ found, rest: [next] }: Reached, rank: number): boolean {
  return next !== undefined && (found.clearedAt > rank || (found.itemsFrom > rank && isIndex(next)));
}

/** The names of a new key, in the deepest map that the first words or levels spell. */
function newKey({ entry, rank }: Ranked, places: Reached[], isByLevel: boolean): string[] | undefined {
  let home: Reached | undefined;
  for (const place of places) {
    const isEmptyItem = entry.raw === "" && place.found.isList;
    if (canHold(place, rank) && !isEmptyItem && place.rest.length < (home?.rest.length ?? Infinity))
      home = place;
  }
  if (!home) return undefined;
  const { found, rest } = home;
  const names = found.first || found.isItem ? found.names : found.steps;
  if (isByLevel || rest.length === 0) return [...names, ...rest];
  const index = found.isList && isIndex(rest[0] as string) ? rest.slice(0, 1) : [];
  const field = rest.slice(index.length).join("_");
  return [...names, ...index, ...(field ? [field] : [])];
}

/** A map, a null or the start of dotted names takes any new key, and a list only its next item. */
function canHold({ found, rest }: Reached, rank: number): boolean {
  if (found.header || (found.isList && rest[0] === String(found.length))) return true;
  const isEarlierNull = found.raw === null && (found.value?.rank ?? 0) < rank;
  return rest.length > 0 && (isEarlierNull || found.hasChildren);
}
