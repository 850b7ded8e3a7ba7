// What `define` and tags say about keys for the whole configuration: which variables set them, and which are secret.

import { addTo, looseName } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import type { Environment, Variable } from "./layer.js";
import { compareVariables } from "./origin.js";
import { wordsAfter, wordsOf } from "./words.js";

/** A key that has `env` or `secret` in its declaration. */
export interface DeclaredKey {
  segments: string[];
  /** For a field in the items of a map: its path after each of the map's own keys, which may be anything. */
  itemPaths?: string[][] | undefined;
  /** The variables that set it, whatever the prefix. */
  env: readonly string[];
  /** Whether an empty variable sets it, if no other does. */
  keepsEmpty?: boolean;
  isSecret: boolean;
}

/** A key's variables are read once from each environment, so that they change only with a reload, as a layer does. */
const variablesRead = new WeakMap<DeclaredKey, WeakMap<Environment, Variable[]>>();

/** The declared keys of a view. */
export class Declarations {
  readonly keys: readonly DeclaredKey[];
  /** The environment that their variables come from if there is no `loadEnv`. */
  readonly environment: Environment;
  readonly #byVariable = new Map<string, Set<DeclaredKey>>();
  readonly #secretsByPath = new Map<string, Set<DeclaredKey>>();

  constructor(keys: readonly DeclaredKey[], environment: Environment) {
    this.keys = keys;
    this.environment = environment;
    for (const key of keys) {
      for (const name of key.env) addTo(this.#byVariable, looseName(name), key);
      if (key.isSecret) addTo(this.#secretsByPath, looseName(key.segments.join("")), key);
    }
  }

  get hasVariables(): boolean {
    return this.#byVariable.size > 0;
  }

  /** The keys that name a variable in `env`. */
  keysOfVariable(name: string, { isLoose = false } = {}): DeclaredKey[] {
    const keys = [...(this.#byVariable.get(looseName(name)) ?? [])];
    return isLoose ? keys : keys.filter(({ env }) => env.includes(name));
  }

  /** Whether some words name a secret key, or a path inside one. */
  isSecret(words: readonly string[]): boolean {
    let start = "";
    for (const word of ["", ...words]) {
      start += word;
      for (const { segments, itemPaths = [] } of this.#secretsByPath.get(start) ?? []) {
        if (startsWithPaths(words, [segments, ...itemPaths])) return true;
      }
    }
    return false;
  }

  /** Whether a secret key may be inside the map or list at a path. */
  hasSecretInside(path: readonly string[]): boolean {
    return this.keys.some(({ segments, itemPaths, isSecret }) => {
      const isInItem = itemPaths && wordsAfter(segments, path.flatMap(wordsOf));
      return isSecret && (isInItem || wordsAfter(path, segments.flatMap(wordsOf)));
    });
  }

  /** The variable that sets each key. Of several `loadEnv` calls, the last that sees one counts. */
  variablesIn(environments: readonly Environment[]): Variable[] {
    const latestFirst = environments.length > 0 ? environments.toReversed() : [this.environment];
    return this.keys.flatMap((key) => {
      const variables = latestFirst.flatMap((environment) => readOnce(key, environment));
      return variables.find(({ entry }) => entry.raw !== "") ?? (key.keepsEmpty ? variables.slice(0, 1) : []);
    });
  }
}

/** Whether words start with some paths, with at least one other word between each two. */
function startsWithPaths(words: readonly string[], [path = [], ...others]: string[][]): boolean {
  const rest = wordsAfter(path, words);
  return (
    rest !== undefined &&
    (others.length === 0 || rest.some((_, index) => startsWithPaths(rest.slice(index + 1), others)))
  );
}

/** A key's variables: those of the process, then those of later and of earlier .env files, each in the order declared. */
function readOnce(key: DeclaredKey, environment: Environment): Variable[] {
  const read = variablesRead.get(key) ?? new WeakMap<Environment, Variable[]>();
  const known = read.get(environment);
  if (known) return known;
  const { get, isTyped } = environment;
  const variables = key.env
    .flatMap((name) => get(name) ?? [])
    .map((entry): Entry => (entry.raw === "" && entry.overrode) || entry)
    .sort((one, other) => compareVariables(other.origin, one.origin))
    .map((entry): Variable => ({ levels: key.segments, matching: "declared", entry, isTyped }));
  variablesRead.set(key, read.set(environment, variables));
  return variables;
}
