import { BindError, checkArgument, isRecord } from "@ini/parser/internal";
import { check } from "../bind/schema/bind.js";
import { isSchema } from "../bind/targets.js";
import type { StandardSchema } from "../bind/types.js";
import type { ResolvedOptions } from "../options.js";
import { Reader } from "../read/reader.js";
import type { Layer, Loader } from "../store/layer.js";
import type { Operations, Stack } from "../store/stack.js";
import { changedKeys } from "./changes.js";

/** Refuses a candidate by throwing, by returning `false`, or by not fitting a schema. */
export type Validate<Candidate> = StandardSchema | ((candidate: Candidate) => unknown);

const REFUSED = { path: "", message: "validate returned false for the new configuration" };

/** Throws unless the option `validate` is a function or a schema, or is left out. */
export function checkValidate(validate: unknown): void {
  const isRight = !validate || typeof validate === "function" || (isRecord(validate) && isSchema(validate));
  checkArgument(isRight, "a function or a Standard Schema as validate", validate);
}

/** The environment as it was at the last load or reload. A reload compares with it to see which placeholders have changed. */
export class EnvironmentSnapshot {
  readonly #options: () => ResolvedOptions;
  #taken: { source: ResolvedOptions["env"]; copy: ResolvedOptions["env"] } | undefined;

  constructor(options: () => ResolvedOptions) {
    this.#options = options;
  }

  /** Copies the environment, unless there is a copy of it already. Returns the copy. */
  take(): ResolvedOptions["env"] {
    const source = this.#options().env ?? process.env;
    if (this.#taken?.source !== source) this.#taken = { source, copy: { ...source } };
    return this.#taken.copy;
  }

  clear(): void {
    this.#taken = undefined;
  }
}

/** Reads a stack's sources again, and swaps the result in whole or not at all. */
export class Reloader<Candidate> {
  readonly #stack: Stack;
  readonly #environment: EnvironmentSnapshot;
  readonly #wrapCandidate: (candidate: Operations) => Candidate;
  #started = 0;
  #swapped = 0;

  /** `wrapCandidate` wraps a candidate for the application's `validate` function. */
  constructor(
    stack: Stack,
    environment: EnvironmentSnapshot,
    wrapCandidate: (candidate: Operations) => Candidate,
  ) {
    this.#stack = stack;
    this.#environment = environment;
    this.#wrapCandidate = wrapCandidate;
  }

  /** Reloads, and calls `announce` at the swap with the keys that changed. Files are read before it returns. */
  async reload(
    validate: Validate<Candidate> | undefined,
    announce: (changed: string[]) => void,
    signal?: AbortSignal,
  ): Promise<string[]> {
    const stack = this.#stack;
    const turn = ++this.#started;
    const read = async (loader: Loader): Promise<[Loader, Layer]> => [loader, await loader.read(signal)];
    const fresh = new Map(await Promise.all(stack.loaders.map(read)));
    if (validate && turn > this.#swapped) {
      const candidate = stack.reloaded(fresh);
      if (isSchema(validate)) await check(stack.viewOf(candidate), validate);
      else if ((await validate(this.#wrapCandidate(candidate))) === false) throw new BindError([REFUSED]);
    }
    signal?.throwIfAborted();
    // A reload that started later has read newer content, so it wins.
    if (turn < this.#swapped) return [];
    // Built again, because edits and loads may have come while the candidate was being checked.
    const operations = stack.reloaded(fresh);
    const next = stack.viewOf(operations);
    const old = new Reader(stack.view, { options: { ...stack.options, env: this.#environment.take() } });
    const changed = changedKeys(old, new Reader(next));
    stack.replace(operations, next);
    this.#environment.clear();
    this.#environment.take();
    this.#swapped = turn;
    if (changed.length > 0) announce(changed);
    return changed;
  }
}
