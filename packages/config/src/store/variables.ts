// Variables, flags and secret files say which words their key has, but not where its levels end. So each view
// looks for their keys anew, among the names of all its layers, and each then counts there with its own rank.

import { looseName } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import type { Value } from "./fold.js";
import { type Found, isIndex } from "./found.js";
import { endsOf, type Reached, reach, wordsAfter, wordsOf } from "./names.js";
import { isLikeVariable, SET } from "./origin.js";
import { layerAt, layerOver } from "./placing.js";
import type { Slot } from "./slot.js";
import { entryOver } from "./typing.js";

/** A value for the key that a name spells. */
export interface Variable {
  /** The name less its prefix, cut where it says that a level ends: `DB__MAX_CONNS` has two. */
  levels: string[];
  /** Whether a level may end after any word, or only where the name says, or is that of a declared key. */
  reach: "words" | "levels" | "declared";
  /** Its `name` is the whole name. */
  entry: Entry;
  /** Whether it takes the type of the value that it overrides. */
  isTyped?: boolean | undefined;
  /** Set for one that a .env file gives below the process's own: the lower, the earlier the file. */
  tier?: number | undefined;
}

/** A variable in a stack of layers. */
export interface Ranked extends Variable {
  rank: number;
  order: number;
  words: string[];
}

/** One key of a definition, with what holds for it in the whole configuration. */
export interface Declared {
  steps: string[];
  /** The variables that set it, whatever the prefix. The first that is set wins. */
  env: readonly string[];
  isSecret: boolean;
}

/** Where a variable went. */
export interface Home {
  variable: Ranked;
  steps: string[];
  /** The keys that it could have meant as well. */
  rivals: Found[];
  /** The variable of the same layer that spells its key more exactly. */
  beatenBy?: Ranked | undefined;
  /** Whether its key is a map, which its text cannot stand for. */
  isOverMap?: boolean;
}

/** What the names of variables are matched against, besides the keys. */
export interface Naming {
  declared: readonly Declared[];
  prefixes: readonly string[];
}

/** The variables of one view, each under a key. */
export class Variables {
  /** The variables as entries, for a view to read beside those of its layers. */
  readonly slot: Slot;
  readonly homes: Home[] = [];
  /** By their words, run together. */
  readonly #byWords = new Map<string, { words: string[]; steps: string[] }>();
  /** By their rank and path. */
  readonly #byKey = new Map<string, Home>();

  /** `rootWith` gives the root of the view, with the variables that have been placed so far. */
  constructor(variables: readonly Ranked[], naming: Naming, slot: Slot, rootWith: (slot: Slot) => Found) {
    this.slot = slot;
    const meant = variables.map((variable) => ({
      given: variable,
      meant: asMeant(variable, naming, () => rootWith(slot)),
    }));
    // Those that name their levels go first, because they may open the maps that the others belong in.
    const hasLevels = (each: { meant: Ranked }): number => Number(each.meant.levels.length > 1);
    for (const each of meant.sort((one, other) => hasLevels(other) - hasLevels(one))) {
      const steps = this.#place(each.meant, rootWith(slot));
      for (const { words, reach } of steps ? [each.given, each.meant] : []) {
        if (reach !== "levels") this.#byWords.set(words.join(""), { words, steps: steps as string[] });
      }
    }
  }

  /** The path of the variable that spells a path. */
  spelling(steps: readonly string[]): string[] | undefined {
    const known = this.#byWords.get(looseName(steps.join("")));
    return known && wordsAfter(steps, known.words) ? known.steps : undefined;
  }

  /** The variables whose names go on after a path: the steps that are left, and the path of each. A number starts a level. */
  below(steps: readonly string[]): { rest: string[]; steps: string[] }[] {
    return this.homes.flatMap(({ variable, steps: home }) => {
      const [first, ...others] = (variable.reach !== "levels" && wordsAfter(steps, variable.words)) || [];
      if (first === undefined || this.#byWords.get(variable.words.join(""))?.steps !== home) return [];
      const isItem = others.length > 0 && /^\d+$/.test(first);
      const name = lastWords(variable, isItem ? others : [first, ...others]);
      return { rest: isItem ? [first, name] : [name], steps: home };
    });
  }

  /** Puts a variable under its key, and gives the steps of that. */
  #place(variable: Ranked, root: Found): string[] | undefined {
    const { rank, words, levels } = variable;
    const isByLevel = levels.length > 1 || variable.reach !== "words";
    const written = isLowered(variable) ? levels.map((level) => level.toLowerCase()) : levels;
    const places = isByLevel ? reach(root, written, 1) : reach(root, words);

    const [key, ...others] = keysFor(variable, root, places);
    if (!key && places.some((place) => isCovered(place, rank))) return undefined;
    const names =
      key?.names ??
      this.#byWords.get(words.join(""))?.steps ??
      newKey(variable, places, isByLevel) ??
      written;
    // A key that is named as the variable is, as in a loaded .env file, is no other meaning of it.
    const twins = others.filter((other) => [other, key].some((each) => each?.path === levels.join("__")));
    const home: Home = {
      variable,
      steps: root.scope.paths.stepsIn(names),
      rivals: others.filter((each) => !twins.includes(each)),
    };
    this.homes.push(home);

    const order = this.#contest(home);
    const there = key ?? root.at(home.steps);
    const entry = order === undefined ? undefined : entryFor(home, there);
    if (!entry || order === undefined) return home.isOverMap ? undefined : home.steps;
    for (const layer of [
      key ? layerOver(key, entry) : layerAt(root, names, entry),
      ...twins.map((twin) => layerOver(twin, entry)),
    ]) {
      this.slot.add({ entry: layer, rank, span: 1, order });
    }
    return home.steps;
  }

  /** A variable's place among those of its layer, or `undefined` if another that spells the same key wins. */
  #contest(home: Home): number | undefined {
    const { variable, steps } = home;
    const id = `${variable.rank} ${steps.join("\0")}`;
    const other = this.#byKey.get(id);
    const isBeaten = other && claimOf(other) > claimOf(home);
    const [winner, loser] = isBeaten ? [other, home] : [home, other];
    this.#byKey.set(id, winner);
    const isPlainCase = winner.variable.reach === "declared" || winner.variable.tier !== loser?.variable.tier;
    if (loser && !isPlainCase && loser.variable.entry.raw !== "") loser.beatenBy = winner.variable;
    return isBeaten ? undefined : Math.max(variable.order, other?.variable.order ?? 0);
  }
}

/** A variable with its rank. */
export function ranked(variable: Variable, rank: number, order: number): Ranked {
  return { ...variable, rank, order, words: variable.levels.flatMap(wordsOf) };
}

/** A name that a definition declares means that key, and a secret's file may be named with the variables' prefix. */
function asMeant(variable: Ranked, { declared, prefixes }: Naming, root: () => Found): Ranked {
  const { entry, levels, rank, order } = variable;
  if (variable.reach !== "words" || !isLikeVariable(entry.origin)) return variable;
  const isFile = entry.origin.kind === "secret";
  const names = (each: string): boolean =>
    isFile ? looseName(each) === looseName(entry.name) : each === entry.name;
  const key = declared.find(({ env }) => env.some(names));
  // A `_FILE` variable has lost its prefix already.
  const isWhole = looseName(levels.join("")) === looseName(entry.name);
  const prefix =
    isFile &&
    prefixes.find((each) => each && isWhole && entry.name.toUpperCase().startsWith(each.toUpperCase()));
  if (!key && !prefix) return variable;
  if (endsOf(reach(root(), variable.words)).some((found) => found.value)) return variable;
  if (key) return ranked({ ...variable, levels: key.steps, reach: "levels" }, rank, order);
  return ranked(
    { ...variable, levels: levels.join("__").slice(String(prefix).length).split("__") },
    rank,
    order,
  );
}

/** How strong a variable's claim to its key is, as text that sorts: by each of these, and then by the next. */
function claimOf({ variable, steps }: Home): string {
  const { entry, levels, reach, tier = Infinity } = variable;
  const hasSameLevels = levels.length === steps.length;
  const isExact = hasSameLevels && levels.every((level, index) => level === steps[index]);
  const tierText = String(Math.min(tier, 999)).padStart(3, "0");
  return [
    Number(entry.raw !== ""),
    tierText,
    Number(reach === "declared"),
    Number(hasSameLevels),
    Number(isExact),
  ].join();
}

/** What a variable gives the path that it has found, if anything. Its text never takes a map's place. */
function entryFor(home: Home, there: Found | undefined): Entry | undefined {
  const { entry, rank, isTyped = false } = home.variable;
  let below: Value | undefined = there?.value;
  while (below && below.rank >= rank) below = below.previous;
  const isMap = there?.header ? there.header.entry.origin !== SET : there?.hasChildren && entry.asData;
  if (there?.value || !isMap || entry.children || !isLikeVariable(entry.origin))
    return entryOver(below, entry, isTyped);
  const data = entry.asData?.();
  home.isOverMap = !data?.children;
  return data?.children && data;
}

/** Capitals say nothing of a key's case, but any other name keeps its own. */
function isLowered({ entry, levels, reach }: Ranked): boolean {
  return reach === "words" && isLikeVariable(entry.origin) && !/[a-z]/.test(levels.join(""));
}

/** The last words of a variable's name, as the name of a key. */
function lastWords(variable: Ranked, words: string[]): string {
  const name = variable.levels.join("_");
  if (isLowered(variable) || !isLikeVariable(variable.entry.origin)) return words.join("_");
  let start = name.length;
  while (start > 0 && looseName(name.slice(start)).length < words.join("").length) start--;
  return name.slice(start);
}

/** The keys under this very name, else under these levels, else under these words. Those that came before it count first. */
function keysFor(variable: Ranked, root: Found, places: Reached[]): Found[] {
  const { entry, rank, levels, words } = variable;
  const isKey = (found: Found): boolean => found.value !== undefined || found.removedAt > rank;
  const isExact = entry.origin.kind === "flag" || variable.reach !== "words";
  const exact = isExact ? root.along(levels)[levels.length] : undefined;
  if (exact?.first) return [exact];

  let keys = endsOf(places).filter(isKey);
  if (variable.reach !== "words") return keys.length === 1 ? keys : [];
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
function newKey(variable: Ranked, places: Reached[], isByLevel: boolean): string[] | undefined {
  const { entry, rank } = variable;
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
  const field = lastWords(variable, rest.slice(index.length));
  return [...names, ...index, ...(field ? [field] : [])];
}

/** A map, a null or the start of dotted names takes any new key, and a list only its next item. */
function canHold({ found, rest }: Reached, rank: number): boolean {
  if (found.header || (found.isList && rest[0] === String(found.length))) return true;
  const isEarlierNull = found.raw === null && (found.value?.rank ?? 0) < rank;
  return rest.length > 0 && (isEarlierNull || found.hasChildren);
}
