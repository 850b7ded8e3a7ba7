// What `define` and tags say about keys for the whole configuration: which variables set them, and which are secret.

import { addTo, looseName } from "@ini/parser/internal";
import type { Entry } from "./entry.js";
import type { Environment, Variable } from "./layer.js";
import { wordsAfter } from "./words.js";

/** A key that has `env` or `secret` in its declaration. */
export interface DeclaredKey {
  segments: string[];
  /** The variables that set it, whatever the prefix. The first that is set wins. */
  env: readonly string[];
  isSecret: boolean;
}

/** The declared keys of a view. */
export class Declarations {
  readonly keys: readonly DeclaredKey[];
  readonly #byVariable = new Map<string, Set<DeclaredKey>>();
  readonly #secretsByPath = new Map<string, Set<DeclaredKey>>();

  constructor(keys: readonly DeclaredKey[] = []) {
    this.keys = keys;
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
      for (const key of this.#secretsByPath.get(start) ?? [])
        if (wordsAfter(key.segments, words)) return true;
    }
    return false;
  }

  /** The variable that sets each key, from the first of these environments that has one. */
  variablesIn(environments: readonly Environment[]): Variable[] {
    return this.keys.flatMap((key) => environments.flatMap((each) => variablesFor(key, each)).slice(0, 1));
  }
}

/** A key's variables that are set and not empty. Those of the process come first, and then those of .env files. */
function variablesFor(
  { segments, env }: DeclaredKey,
  { get, envFileIndexOf, isTyped }: Environment,
): Variable[] {
  const entries = env.map((name) => get(name)).map((entry) => (entry?.raw === "" ? entry.overrode : entry));
  const isFromFile = ({ envFileIndex }: Variable): number => Number(envFileIndex !== undefined);
  return entries
    .filter((entry): entry is Entry => entry !== undefined && entry.raw !== "")
    .map(
      (entry): Variable => ({
        levels: segments,
        matching: "declared",
        entry,
        isTyped,
        envFileIndex: envFileIndexOf(entry),
      }),
    )
    .sort((one, other) => isFromFile(one) - isFromFile(other));
}
