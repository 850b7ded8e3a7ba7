// Finds the key that a variable sets. `APP_DB_MAX_CONNS` may mean `db.maxConns`, `db.max.conns` or `db_max_conns`,
// and the keys that the other layers have decide which.

import { looseName } from "@ini/parser/internal";
import type { Declarations } from "./declarations.js";
import type { Variable } from "./layer.js";
import type { Node } from "./node.js";
import { isLikeVariable } from "./origin.js";
import { isIndex } from "./paths.js";
import { findByWords, fullMatches, keysMatchingWords, type WordMatch, wordsOf } from "./words.js";

/** A variable, with its position in the stack of layers and the words of its name. */
export interface LayerVariable extends Variable {
  layerIndex: number;
  order: number;
  words: string[];
}

/** The key that a variable sets. */
export interface VariableKey {
  names: string[];
  /** The key's node, unless the variable creates it. */
  node: Node | undefined;
  /** Other keys that its name matches equally well. */
  others: Node[];
}

export function inLayer(variable: Variable, layerIndex: number, order: number): LayerVariable {
  return { ...variable, layerIndex, order, words: variable.levels.flatMap(wordsOf) };
}

/**
 * Finds the key for a variable: an existing key that it matches, or else the key of an earlier variable with the same
 * words (`known`), or else a new one. It has none if a later layer has removed the map that it would be in: after
 * `loadEnv("APP_")` and `delete("db")`, `APP_DB_PORT` must not come back as the top-level key `db_port`.
 */
export function keyFor(
  variable: LayerVariable,
  root: Node,
  known: string[] | undefined,
): VariableKey | undefined {
  const { layerIndex, words, levels } = variable;
  if (variable.matching === "exact") return exactKey(variable, root);
  const isByLevel = levels.length > 1 || variable.matching !== "words";
  const written = isAllCapitals(variable) ? levels.map((level) => level.toLowerCase()) : levels;
  const matches = isByLevel ? findByWords(root, written, 1) : findByWords(root, words);

  const [node, ...others] = existingKeys(variable, root, matches);
  if (node) return { names: node.names, node, others };
  if (matches.some((match) => isRemovedLater(match, layerIndex))) return undefined;
  return { names: known ?? newKeyNames(variable, matches, isByLevel) ?? written, node, others };
}

function exactKey({ levels }: LayerVariable, root: Node): VariableKey {
  const node = root.at(root.paths.segmentsOfNames(levels));
  return node?.firstEntry
    ? { names: node.names, node, others: [] }
    : { names: levels, node: undefined, others: [] };
}

/**
 * The existing keys that a variable matches: by its exact name, or else by its levels, or else by its words.
 * A key that was loaded before the variable is preferred to one that came later.
 */
function existingKeys(variable: LayerVariable, root: Node, matches: WordMatch[]): Node[] {
  const { entry, layerIndex, levels, words, matching } = variable;
  const exact =
    entry.origin.kind === "flag" || matching !== "words" ? root.along(levels)[levels.length] : undefined;
  if (exact?.merged.first) return [exact];

  // A key that a later layer has removed still takes the variable, so that the removal hides it.
  const removalOf = ({ merged }: Node): number =>
    merged.valueRemovedAt > layerIndex ? merged.valueRemovedAt : Infinity;
  const isKey = (node: Node): boolean => node.hasValue || removalOf(node) < Infinity;
  let keys = fullMatches(matches).filter(isKey);
  // `loadOSEnvs({ A: "dbUrl", B: "dburl" })` names two keys, so neither may take the other's.
  const isNamedBeside = ({ merged }: Node): boolean =>
    matching === "levels" && merged.first?.layerIndex === layerIndex;
  if (matching !== "words") return keys.length === 1 ? keys.filter((key) => !isNamedBeside(key)) : [];
  if (keys.length === 0 && levels.length > 1) keys = fullMatches(findByWords(root, words)).filter(isKey);

  const firstLayerOf = (key: Node): number =>
    Math.min(key.merged.first?.layerIndex ?? Infinity, removalOf(key));
  const earlier = keys.filter((key) => firstLayerOf(key) <= layerIndex);
  return earlier.length > 0
    ? earlier
    : keys.sort((one, other) => firstLayerOf(one) - firstLayerOf(other)).slice(0, 1);
}

function isRemovedLater({ node: { merged }, rest: [next] }: WordMatch, layerIndex: number): boolean {
  if (next === undefined) return false;
  return merged.mapRemovedAt > layerIndex || (merged.listReplacedAt > layerIndex && isIndex(next));
}

/** A new key goes into the deepest map that its first words match: with `[db]` loaded, `APP_DB_POOL_SIZE` is `db.pool_size`. */
function newKeyNames(
  variable: LayerVariable,
  matches: WordMatch[],
  isByLevel: boolean,
): string[] | undefined {
  let deepest: WordMatch | undefined;
  for (const match of matches) {
    const isEmptyItem = variable.entry.raw === "" && match.node.isList;
    const isDeeper = match.rest.length < (deepest?.rest.length ?? Infinity);
    if (isDeeper && !isEmptyItem && acceptsNewKey(match, variable.layerIndex)) deepest = match;
  }
  if (!deepest) return undefined;
  const { node, rest } = deepest;
  const names = node.merged.first || node.isItem ? node.names : node.segments;
  if (isByLevel || rest.length === 0) return [...names, ...rest];
  const index = node.isList && isIndex(rest[0] as string) ? rest.slice(0, 1) : [];
  const field = nameOfLastWords(variable, rest.slice(index.length));
  return [...names, ...index, ...(field ? [field] : [])];
}

/** A map, a null or the start of dotted names accepts any new key. A list accepts only its next index. */
function acceptsNewKey({ node, rest }: WordMatch, layerIndex: number): boolean {
  if (node.isMap || (node.isList && rest[0] === String(node.length))) return true;
  const isEarlierNull = node.raw === null && (node.merged.value?.layerIndex ?? 0) < layerIndex;
  return rest.length > 0 && (isEarlierNull || node.hasChildren);
}

/** The last words of a variable's name as a key's name: `pool_size` for `DB_POOL_SIZE`, but `poolSize` for `db_poolSize`. */
export function nameOfLastWords(variable: LayerVariable, words: string[]): string {
  const name = variable.levels.join("_");
  if (isAllCapitals(variable) || !isLikeVariable(variable.entry.origin)) return words.join("_");
  let start = name.length;
  while (start > 0 && looseName(name.slice(start)).length < words.join("").length) start--;
  return name.slice(start);
}

/** A name in capitals says nothing about the case of its key. Any other name keeps its case. */
function isAllCapitals({ entry, levels, matching }: LayerVariable): boolean {
  return matching === "words" && isLikeVariable(entry.origin) && !/[a-z]/.test(levels.join(""));
}

/**
 * Renames a variable that matches no loaded key. One that a setting names in `env` means that setting, and a secret file
 * may have the prefix of `loadEnv`: the file `APP_DB_PASSWORD` sets `db.password`.
 */
export function withIntendedName(
  variable: LayerVariable,
  declarations: Declarations,
  prefixes: readonly string[],
  root: () => Node,
): LayerVariable {
  const { entry, levels, layerIndex, order } = variable;
  if (variable.matching !== "words" || !isLikeVariable(entry.origin)) return variable;
  const isFile = entry.origin.kind === "secret";
  const [key] = declarations.keysOfVariable(entry.name, { isLoose: isFile });
  // The levels of a `_FILE` variable are without its prefix already.
  const mayHavePrefix = isFile && looseName(levels.join("")) === looseName(entry.name);
  const isPrefix = (prefix: string): boolean =>
    prefix !== "" && entry.name.toUpperCase().startsWith(prefix.toUpperCase());
  const prefix = mayHavePrefix ? prefixes.find(isPrefix) : undefined;
  if ((!key && !prefix) || keysMatchingWords(root(), variable.words).length > 0) return variable;
  if (key) return inLayer({ ...variable, levels: key.segments, matching: "levels" }, layerIndex, order);
  return inLayer(
    { ...variable, levels: levels.join("__").slice(prefix?.length).split("__") },
    layerIndex,
    order,
  );
}
