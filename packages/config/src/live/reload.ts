import { BindError, checkArgument, isRecord } from "@ini/parser/internal";
import { check } from "../bind/bind.js";
import { isSchema } from "../bind/targets.js";
import type { StandardSchema } from "../bind/types.js";
import type { ResolvedOptions } from "../options.js";
import { Reader } from "../read/reader.js";
import type { Layer, Loader } from "../store/layer.js";
import type { Operations, Stack } from "../store/stack.js";
import { changedKeys } from "./changes.js";

/** Checks a reloaded configuration before it is used. To reject it, a function throws or returns `false`. */
export type Validate<Candidate> = StandardSchema | ((candidate: Candidate) => unknown);

const REFUSED = { path: "", message: "validate returned false for the new configuration" };

/** Throws unless the option `validate` is a function or a schema, or is left out. */
export function checkValidate(validate: unknown): void {
  const isValid = !validate || typeof validate === "function" || (isRecord(validate) && isSchema(validate));
  checkArgument(isValid, "a function or a Standard Schema as validate", validate);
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

/** Reads a stack's sources again, and swaps in the result atomically. */
export class Reloader<Candidate> {
  readonly #stack: Stack;
  readonly #environment: EnvironmentSnapshot;
  readonly #wrapCandidate: (candidate: Operations) => Candidate;
  #lastStarted = 0;
  #lastSwapped = 0;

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

  /** Reloads, and calls `announce` with the changed keys right after the swap. Files are read synchronously. */
  async reload(
    validate: Validate<Candidate> | undefined,
    announce: (changed: string[]) => void,
    signal?: AbortSignal,
  ): Promise<string[]> {
    const stack = this.#stack;
    const reloadId = ++this.#lastStarted;
    const read = async (loader: Loader): Promise<[Loader, Layer]> => [loader, await loader.read(signal)];
    const layers = new Map(await Promise.all(stack.loaders.map(read)));
    if (validate && reloadId > this.#lastSwapped) {
      const candidate = stack.reloaded(layers);
      if (isSchema(validate)) await check(stack.viewAfterReload(candidate), validate);
      else if ((await validate(this.#wrapCandidate(candidate))) === false) throw new BindError([REFUSED]);
    }
    signal?.throwIfAborted();
    // A reload that started later has read newer content, so it wins.
    if (reloadId < this.#lastSwapped) return [];
    // Built again, because edits and loads may have come while the candidate was being checked.
    const operations = stack.reloaded(layers);
    const next = stack.viewAfterReload(operations);
    const old = new Reader(stack.view, { options: { ...stack.options, env: this.#environment.take() } });
    const changed = changedKeys(old, new Reader(next));
    stack.replace(operations, next);
    this.#environment.clear();
    this.#environment.take();
    this.#lastSwapped = reloadId;
    if (changed.length > 0) announce(changed);
    return changed;
  }
}
