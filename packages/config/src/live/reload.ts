import { BindError, checkArgument, isRecord } from "@ini/base";
import noop from "lodash-es/noop.js";
import { isSchema } from "../bind/bind.js";
import { check } from "../bind/schema/bind.js";
import type { StandardSchema } from "../bind/types.js";
import type { Layer } from "../layer/layer.js";
import { View } from "../read/view.js";
import type { Loader } from "../store/loader.js";
import type { Stack } from "../store/stack.js";
import { changedKeys } from "./changes.js";

/** Refuses a candidate by throwing, by returning `false`, or by not fitting a schema. */
export type Validate<Candidate> = StandardSchema | ((candidate: Candidate) => unknown);

const REFUSED = { path: "", message: "validate returned false for the new configuration" };

/** Throws unless this can validate, or is left out. */
export function checkValidate(validate: unknown): void {
  const isRight = !validate || typeof validate === "function" || (isRecord(validate) && isSchema(validate));
  checkArgument(isRight, "a function or a Standard Schema as validate", validate);
}

/** Reads a stack's sources again, and swaps the result in whole or not at all. */
export class Reloader<Candidate> {
  readonly #stack: Stack;
  readonly #present: (candidate: Stack) => Candidate;
  #started = 0;
  #swapped = 0;

  /** `present` wraps a candidate for the application's `validate` function. */
  constructor(stack: Stack, present: (candidate: Stack) => Candidate) {
    this.#stack = stack;
    this.#present = present;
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
      const candidate = stack.fork(fresh);
      if (isSchema(validate)) await check(viewOf(candidate), validate);
      else if ((await validate(this.#present(candidate))) === false) throw new BindError([REFUSED]);
    }
    signal?.throwIfAborted();
    // A reload that started later has read newer content, so it has the last word.
    if (turn < this.#swapped) return [];
    // Forked again, because edits and loads may have come while the candidate was being checked.
    const next = stack.fork(fresh);
    const changed = changedKeys(
      new View(stack.tree, { ...stack.settings, env: stack.noteEnvironment(), onWarning: noop }),
      viewOf(next),
    );
    stack.adopt(next);
    this.#swapped = turn;
    if (changed.length > 0) announce(changed);
    return changed;
  }
}

function viewOf({ tree, settings }: Stack): View {
  return new View(tree, settings);
}
