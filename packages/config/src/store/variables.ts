// Variables, flags and secret files say which words their key has, but not where its levels end. So each view
// looks for their keys anew, among the names of all its layers, and each then counts there with its own rank.

import { looseName } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import type { IndexNode } from "./layer-index.js";
import type { MergedValue } from "./merge.js";
import { findByWords, fullMatches, type WordMatch, wordsAfter, wordsOf } from "./names.js";
import { isIndex, type Node } from "./node.js";
import { isLikeVariable, SET } from "./origin.js";
import { layerAt, layerOver } from "./placing.js";
import { entryOver } from "./typing.js";

/** A value for the key that a name spells. */
export interface Variable {
  /** The name less its prefix, cut where it says that a level ends: `DB__MAX_CONNS` has two. */
  levels: string[];
  /** Whether a level may end after any word, or only where the name says, or is that of a declared key. */
  matching: "words" | "levels" | "declared";
  /** Its `name` is the whole name. */
  entry: Entry;
  /** Whether it takes the type of the value that it overrides. */
  isTyped?: boolean | undefined;
  /** Set for one that a .env file gives below the process's own: the lower, the earlier the file. */
  envFileIndex?: number | undefined;
}

/** A variable in a stack of layers. */
export interface LayerVariable extends Variable {
  layerIndex: number;
  order: number;
  words: string[];
}

/** One key of a definition, with what holds for it in the whole configuration. */
export interface DeclaredKey {
  segments: string[];
  /** The variables that set it, whatever the prefix. The first that is set wins. */
  env: readonly string[];
  isSecret: boolean;
}

/** Where a variable went. */
export interface VariableMatch {
  variable: LayerVariable;
  segments: string[];
  /** The keys that it could have meant as well. */
  rivals: Node[];
  /** The variable of the same layer that spells its key more exactly. */
  beatenBy?: LayerVariable | undefined;
  /** Whether its key is a map, which its text cannot stand for. */
  isOverMap?: boolean;
}

/** What the names of variables are matched against, besides the keys. */
export interface Naming {
  declared: readonly DeclaredKey[];
  prefixes: readonly string[];
}

/** The variables of one view, each under a key. */
export class MatchedVariables {
  /** The variables as entries, for a view to read beside those of its layers. */
  readonly slot: IndexNode;
  readonly homes: VariableMatch[] = [];
  /** By their words, run together. */
  readonly #byWords = new Map<string, { words: string[]; segments: string[] }>();
  /** By their rank and path. */
  readonly #byKey = new Map<string, VariableMatch>();

  /** `rootWith` gives the root of the view, with the variables that have been placed so far. */
  constructor(
    variables: readonly LayerVariable[],
    naming: Naming,
    slot: IndexNode,
    rootWith: (slot: IndexNode) => Node,
  ) {
    this.slot = slot;
    const meant = variables.map((variable) => ({
      given: variable,
      meant: asMeant(variable, naming, () => rootWith(slot)),
    }));
    // Those that name their levels go first, because they may open the maps that the others belong in.
    const hasLevels = (each: { meant: LayerVariable }): number => Number(each.meant.levels.length > 1);
    for (const each of meant.sort((one, other) => hasLevels(other) - hasLevels(one))) {
      const segments = this.#place(each.meant, rootWith(slot));
      for (const { words, matching } of segments ? [each.given, each.meant] : []) {
        if (matching !== "levels")
          this.#byWords.set(words.join(""), { words, segments: segments as string[] });
      }
    }
  }

  /** The path of the variable that spells a path. */
  spelling(segments: readonly string[]): string[] | undefined {
    const known = this.#byWords.get(looseName(segments.join("")));
    return known && wordsAfter(segments, known.words) ? known.segments : undefined;
  }

  /** The variables whose names go on after a path: the steps that are left, and the path of each. A number starts a level. */
  below(segments: readonly string[]): { rest: string[]; segments: string[] }[] {
    return this.homes.flatMap(({ variable, segments: home }) => {
      const [first, ...others] =
        (variable.matching !== "levels" && wordsAfter(segments, variable.words)) || [];
      if (first === undefined || this.#byWords.get(variable.words.join(""))?.segments !== home) return [];
      const isItem = others.length > 0 && /^\d+$/.test(first);
      const name = lastWords(variable, isItem ? others : [first, ...others]);
      return { rest: isItem ? [first, name] : [name], segments: home };
    });
  }

  /** Puts a variable under its key, and gives the steps of that. */
  #place(variable: LayerVariable, root: Node): string[] | undefined {
    const { layerIndex, words, levels } = variable;
    const isByLevel = levels.length > 1 || variable.matching !== "words";
    const written = isLowered(variable) ? levels.map((level) => level.toLowerCase()) : levels;
    const places = isByLevel ? findByWords(root, written, 1) : findByWords(root, words);

    const [key, ...others] = keysFor(variable, root, places);
    if (!key && places.some((place) => isCovered(place, layerIndex))) return undefined;
    const names =
      key?.names ??
      this.#byWords.get(words.join(""))?.segments ??
      newKey(variable, places, isByLevel) ??
      written;
    // A key that is named as the variable is, as in a loaded .env file, is no other meaning of it.
    const twins = others.filter((other) => [other, key].some((each) => each?.path === levels.join("__")));
    const home: VariableMatch = {
      variable,
      segments: root.scope.paths.segmentsOfNames(names),
      rivals: others.filter((each) => !twins.includes(each)),
    };
    this.homes.push(home);

    const order = this.#contest(home);
    const there = key ?? root.at(home.segments);
    const entry = order === undefined ? undefined : entryFor(home, there);
    if (!entry || order === undefined) return home.isOverMap ? undefined : home.segments;
    for (const layer of [
      key ? layerOver(key, entry) : layerAt(root, names, entry),
      ...twins.map((twin) => layerOver(twin, entry)),
    ]) {
      this.slot.add({ entry: layer, layerIndex, segmentCount: 1, order });
    }
    return home.segments;
  }

  /** A variable's place among those of its layer, or `undefined` if another that spells the same key wins. */
  #contest(home: VariableMatch): number | undefined {
    const { variable, segments } = home;
    const id = `${variable.layerIndex} ${segments.join("\0")}`;
    const other = this.#byKey.get(id);
    const isBeaten = other && claimOf(other) > claimOf(home);
    const [winner, loser] = isBeaten ? [other, home] : [home, other];
    this.#byKey.set(id, winner);
    const isPlainCase =
      winner.variable.matching === "declared" ||
      winner.variable.envFileIndex !== loser?.variable.envFileIndex;
    if (loser && !isPlainCase && loser.variable.entry.raw !== "") loser.beatenBy = winner.variable;
    return isBeaten ? undefined : Math.max(variable.order, other?.variable.order ?? 0);
  }
}

/** A variable with its rank. */
export function ranked(variable: Variable, layerIndex: number, order: number): LayerVariable {
  return { ...variable, layerIndex, order, words: variable.levels.flatMap(wordsOf) };
}

/** A name that a definition declares means that key, and a secret's file may be named with the variables' prefix. */
function asMeant(variable: LayerVariable, { declared, prefixes }: Naming, root: () => Node): LayerVariable {
  const { entry, levels, layerIndex, order } = variable;
  if (variable.matching !== "words" || !isLikeVariable(entry.origin)) return variable;
  const isFile = entry.origin.kind === "secret";
  const names = (each: string): boolean =>
    isFile ? looseName(each) === looseName(entry.name) : each === entry.name;
  const key = declared.find(({ env }) => env.some(names));
  // A `_FILE` variable has lost its prefix already.
  const isLiteralName = looseName(levels.join("")) === looseName(entry.name);
  const prefix =
    isFile &&
    prefixes.find((each) => each && isLiteralName && entry.name.toUpperCase().startsWith(each.toUpperCase()));
  if (!key && !prefix) return variable;
  if (fullMatches(findByWords(root(), variable.words)).some((node) => node.value)) return variable;
  if (key) return ranked({ ...variable, levels: key.segments, matching: "levels" }, layerIndex, order);
  return ranked(
    { ...variable, levels: levels.join("__").slice(String(prefix).length).split("__") },
    layerIndex,
    order,
  );
}

/** How strong a variable's claim to its key is, as text that sorts: by each of these, and then by the next. */
function claimOf({ variable, segments }: VariableMatch): string {
  const { entry, levels, matching, envFileIndex = Infinity } = variable;
  const hasSameLevels = levels.length === segments.length;
  const isExact = hasSameLevels && levels.every((level, index) => level === segments[index]);
  const tierText = String(Math.min(envFileIndex, 999)).padStart(3, "0");
  return [
    Number(entry.raw !== ""),
    tierText,
    Number(matching === "declared"),
    Number(hasSameLevels),
    Number(isExact),
  ].join();
}

/** What a variable gives the path that it has found, if anything. Its text never takes a map's place. */
function entryFor(home: VariableMatch, there: Node | undefined): Entry | undefined {
  const { entry, layerIndex, isTyped = false } = home.variable;
  let below: MergedValue | undefined = there?.value;
  while (below && below.layerIndex >= layerIndex) below = below.previous;
  const isMap = there?.mapEntry ? there.mapEntry.entry.origin !== SET : there?.hasChildren && entry.asData;
  if (there?.value || !isMap || entry.children || !isLikeVariable(entry.origin))
    return entryOver(below, entry, isTyped);
  const data = entry.asData?.();
  home.isOverMap = !data?.children;
  return data?.children && data;
}

/** Capitals say nothing of a key's case, but any other name keeps its own. */
function isLowered({ entry, levels, matching }: LayerVariable): boolean {
  return matching === "words" && isLikeVariable(entry.origin) && !/[a-z]/.test(levels.join(""));
}

/** The last words of a variable's name, as the name of a key. */
function lastWords(variable: LayerVariable, words: string[]): string {
  const name = variable.levels.join("_");
  if (isLowered(variable) || !isLikeVariable(variable.entry.origin)) return words.join("_");
  let start = name.length;
  while (start > 0 && looseName(name.slice(start)).length < words.join("").length) start--;
  return name.slice(start);
}

/** The keys under this very name, else under these levels, else under these words. Those that came before it count first. */
function keysFor(variable: LayerVariable, root: Node, places: WordMatch[]): Node[] {
  const { entry, layerIndex, levels, words } = variable;
  const isKey = (node: Node): boolean => node.value !== undefined || node.removedAt > layerIndex;
  const isExact = entry.origin.kind === "flag" || variable.matching !== "words";
  const exact = isExact ? root.along(levels)[levels.length] : undefined;
  if (exact?.first) return [exact];

  let keys = fullMatches(places).filter(isKey);
  if (variable.matching !== "words") return keys.length === 1 ? keys : [];
  if (keys.length === 0 && levels.length > 1) keys = fullMatches(findByWords(root, words)).filter(isKey);
  const since = ({ first, removedAt }: Node): number =>
    Math.min(first?.layerIndex ?? Infinity, removedAt > layerIndex ? removedAt : Infinity);
  const earlier = keys.filter((key) => since(key) <= layerIndex);
  return earlier.length > 0 ? earlier : keys.sort((one, other) => since(one) - since(other)).slice(0, 1);
}

/** Whether a later layer has removed or replaced a map or a list that a variable would be in. */
function isCovered({ node, rest: [next] }: WordMatch, layerIndex: number): boolean {
  return (
    next !== undefined && (node.clearedAt > layerIndex || (node.itemsFrom > layerIndex && isIndex(next)))
  );
}

/** The names of a new key, in the deepest map that the first words or levels spell. */
function newKey(variable: LayerVariable, places: WordMatch[], isByLevel: boolean): string[] | undefined {
  const { entry, layerIndex } = variable;
  let home: WordMatch | undefined;
  for (const place of places) {
    const isEmptyItem = entry.raw === "" && place.node.isList;
    if (canHold(place, layerIndex) && !isEmptyItem && place.rest.length < (home?.rest.length ?? Infinity))
      home = place;
  }
  if (!home) return undefined;
  const { node, rest } = home;
  const names = node.first || node.isItem ? node.names : node.segments;
  if (isByLevel || rest.length === 0) return [...names, ...rest];
  const index = node.isList && isIndex(rest[0] as string) ? rest.slice(0, 1) : [];
  const field = lastWords(variable, rest.slice(index.length));
  return [...names, ...index, ...(field ? [field] : [])];
}

/** A map, a null or the start of dotted names takes any new key, and a list only its next item. */
function canHold({ node, rest }: WordMatch, layerIndex: number): boolean {
  if (node.mapEntry || (node.isList && rest[0] === String(node.length))) return true;
  const isEarlierNull = node.raw === null && (node.value?.layerIndex ?? 0) < layerIndex;
  return rest.length > 0 && (isEarlierNull || node.hasChildren);
}
