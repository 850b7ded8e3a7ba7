// Puts the variables, flags and secret files of a view under their keys. Every view does this anew, among the keys of
// all its layers. That is why a variable finds a key that is loaded after it, and still loses to that later layer.

import { looseName } from "@ini/parser/internal";
import type { Declarations } from "./declarations.js";
import type { Entry } from "./entry.js";
import { IndexNode, pushTo } from "./index-node.js";
import type { Node } from "./node.js";
import { compareVariables } from "./origin.js";
import type { Paths } from "./paths.js";
import { layerAt, layerOver } from "./placing.js";
import { keyFor, type LayerVariable, withIntendedName } from "./variable-keys.js";
import { entryOfVariable, targetsMap } from "./variable-values.js";
import { wordsAfter } from "./words.js";

/** A variable and the key that it was matched to. */
export interface VariableMatch {
  variable: LayerVariable;
  segments: string[];
  /** Other keys that it matches equally well. */
  ambiguousWith: Node[];
  /** The variable of the same layer that sets the same key and wins, if that deserves a warning. */
  losesTo?: LayerVariable | undefined;
  /** Whether it is ignored because its key is a map. */
  isOverMap?: boolean;
}

/** What the names of variables are matched against. */
export interface VariableContext {
  paths: Paths;
  declarations: Declarations;
  /** The prefixes of all `loadEnv` calls. */
  prefixes: readonly string[];
  /** Creates a root for the view's layers and the variables that have been placed so far. */
  rootWith(placed: IndexNode): Node;
}

/** The variables of one view, each under a key. */
export class MatchedVariables {
  /** The variables as entries, which the view merges with those of its layers. */
  readonly index: IndexNode;
  readonly matches: VariableMatch[] = [];
  /** The path of each variable, by its words run together. */
  readonly #byWords = new Map<string, { words: string[]; segments: string[] }>();
  /** The winning variable for each layer and path. */
  readonly #winners = new Map<string, VariableMatch>();

  /** The matches by each start of their words, run together. */
  #byStart: Map<string, VariableMatch[]> | undefined;

  constructor(
    variables: readonly LayerVariable[],
    { paths, declarations, prefixes, rootWith }: VariableContext,
  ) {
    this.index = new IndexNode("", paths);
    const root = (): Node => rootWith(this.index);
    const named = variables.map((given) => ({
      given,
      intended: withIntendedName(given, declarations, prefixes, root),
    }));
    // Names with explicit levels go first, because they may create the maps that the others belong in.
    named.sort(
      (one, other) => Number(other.intended.levels.length > 1) - Number(one.intended.levels.length > 1),
    );
    for (const { given, intended } of named) {
      const match = this.#add(intended, root());
      if (!match || match.isOverMap) continue;
      for (const { words, matching } of [given, intended]) {
        if (matching === "words" || matching === "declared")
          this.#byWords.set(words.join(""), { words, segments: match.segments });
      }
    }
  }

  /** Finds the variable whose words match a path, and returns the path that it was put at. */
  pathMatching(segments: readonly string[]): string[] | undefined {
    const known = this.#byWords.get(looseName(segments.join("")));
    return known && wordsAfter(segments, known.words) ? known.segments : undefined;
  }

  /** Finds the variables whose names continue a path, each with its remaining words. */
  below(prefix: readonly string[]): { match: VariableMatch; rest: string[] }[] {
    return this.#startingWith(prefix).flatMap((match) => {
      const { words } = match.variable;
      const rest = wordsAfter(prefix, words);
      return rest?.length && this.#byWords.get(words.join(""))?.segments === match.segments
        ? { match, rest }
        : [];
    });
  }

  /**
   * Finds a variable that names a declared path, although its value is not at that path: `APP_CERT_FILE` for `certFile`,
   * which has loaded the secret `cert`, or `SITE_NAME` for `SITE_NAME`, which has lost to `site_name`.
   */
  namedByField(path: readonly string[]): { match: VariableMatch; entry: Entry } | undefined {
    for (const match of this.#startingWith(path)) {
      const { entry, levels, words, pointer } = match.variable;
      if (pointer && wordsAfter(path, [...words, "file"])?.length === 0) return { match, entry: pointer };
      if (match.losesTo && levels.join("_") === path.join("_")) return { match, entry };
    }
    return undefined;
  }

  /** Finds the variables that name a path, and are ignored because it is a map. */
  overMap(path: readonly string[]): VariableMatch[] {
    return this.#startingWith(path).filter(
      ({ isOverMap, variable }) => isOverMap && wordsAfter(path, variable.words)?.length === 0,
    );
  }

  #startingWith(path: readonly string[]): VariableMatch[] {
    if (!this.#byStart) {
      this.#byStart = new Map();
      for (const match of this.matches) {
        const { words, pointer } = match.variable;
        let start = "";
        for (const word of ["", ...words, ...(pointer ? ["file"] : [])]) {
          start += word;
          this.#byStart.set(start, pushTo(this.#byStart.get(start), match));
        }
      }
    }
    return this.#byStart.get(looseName(path.join(""))) ?? [];
  }

  #add(variable: LayerVariable, root: Node): VariableMatch | undefined {
    const key = keyFor(variable, root, this.#byWords.get(variable.words.join(""))?.segments);
    if (!key) return undefined;
    // If `.env` is also loaded as a file, it has a key named `DB_PORT` beside `db.port`. The variable sets both.
    const hasVariableName = (node: Node | undefined): boolean => node?.path === variable.levels.join("__");
    // `db.maxConns` and `db.max_conns` are one field to a binding, so the variable sets both of those too.
    const isSameField = ({ segments }: Node): boolean =>
      segments.map(looseName).join() === key.node?.segments.map(looseName).join();
    const alsoSets = key.others.filter(
      (other) => hasVariableName(other) || hasVariableName(key.node) || isSameField(other),
    );
    const ambiguousWith = key.others.filter((other) => !alsoSets.includes(other));
    const match: VariableMatch = { variable, segments: root.paths.segmentsOfNames(key.names), ambiguousWith };
    this.matches.push(match);

    const competitor = this.#compete(match);
    if (competitor && winnerOf(competitor, match) !== match) return match;
    const node = key.node ?? root.at(match.segments);
    const entry = entryOfVariable(variable, node);
    match.isOverMap = !entry && targetsMap(variable, node);
    if (!entry) return match;

    const { layerIndex } = variable;
    const order = Math.max(variable.order, competitor?.variable.order ?? 0);
    const own = key.node ? layerOver(key.node, entry) : layerAt(root, key.names, entry);
    for (const layer of [own, ...alsoSets.map((other) => layerOver(other, entry))]) {
      this.index.add({ entry: layer, layerIndex, segmentCount: 1, order });
    }
    return match;
  }

  /** Returns the previous winner for a match's key in its layer, and records the new winner. */
  #compete(match: VariableMatch): VariableMatch | undefined {
    const id = `${match.variable.layerIndex} ${match.segments.join("\0")}`;
    const earlier = this.#winners.get(id);
    const winner = earlier ? winnerOf(earlier, match) : match;
    this.#winners.set(id, winner);
    if (!earlier) return undefined;
    const loser = winner === match ? earlier : match;
    const isExpected =
      winner.variable.matching === "declared" ||
      compareVariables(winner.variable.entry.origin, loser.variable.entry.origin) !== 0;
    if (!isExpected && loser.variable.entry.raw !== "") loser.losesTo = winner.variable;
    return earlier;
  }
}

/**
 * Decides between two variables of one layer that set the same key. The first of these comparisons that differs counts.
 * For `db.port`, the process's `APP_DB_PORT` beats `APP_DB__PORT` from a .env file, but not `APP_DB__PORT` of the process.
 */
function winnerOf(earlier: VariableMatch, later: VariableMatch): VariableMatch {
  const compare = (score: (match: VariableMatch) => boolean | number): number =>
    Number(score(earlier)) - Number(score(later));
  const difference =
    compare(({ variable }) => variable.entry.raw !== "") ||
    compareVariables(earlier.variable.entry.origin, later.variable.entry.origin) ||
    compare(({ variable }) => variable.matching === "declared") ||
    compare(marksEveryLevel) ||
    compare(hasExactSpelling);
  return difference > 0 ? earlier : later;
}

function marksEveryLevel({ variable, segments }: VariableMatch): boolean {
  return variable.levels.length === segments.length;
}

function hasExactSpelling({ variable, segments }: VariableMatch): boolean {
  return variable.levels.join("\0") === segments.join("\0");
}
