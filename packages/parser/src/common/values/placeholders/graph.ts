import { LimitError, limitError, ResolveError } from "../../report/errors.js";
import { MAX_BYTES, MAX_DEPTH } from "../../report/limits.js";
import { expand, type PlaceholderScope } from "./expand.js";

/** How messages speak of a value. */
export interface ValueLabels<Value> {
  name(value: Value): string;
  /** `file:line`. */
  place(value: Value): string;
}

/** Fills the placeholders of values that refer to each other: each once, and none through itself. */
export class Interpolations<Value> {
  readonly #labels: ValueLabels<Value>;
  readonly #done = new Map<Value, string>();
  readonly #active: Value[] = [];
  #added = 0;

  constructor(labels: ValueLabels<Value>) {
    this.#labels = labels;
  }

  /** A value's text with its placeholders filled. */
  of(value: Value, text: string, scope: PlaceholderScope): string {
    const done = this.#done.get(value);
    if (done !== undefined) return done;
    const active = this.#active;
    if (active.includes(value)) {
      const chain = [...active.slice(active.indexOf(value)), value].map(this.#labels.name);
      throw new ResolveError(`${scope.subject()} refers to itself: ${chain.join(" -> ")}`);
    }
    if (active.length > MAX_DEPTH) {
      throw limitError(this.#labels.place(value), undefined, `nested more than ${MAX_DEPTH} deep`);
    }
    active.push(value);
    try {
      const interpolated = this.interpolate(text, scope);
      this.#done.set(value, interpolated);
      return interpolated;
    } finally {
      active.pop();
    }
  }

  /** The same for a text that nothing can refer to. */
  interpolate(text: string, scope: PlaceholderScope): string {
    const interpolated = expand(text, scope);
    this.#added += interpolated.length - text.length;
    if (this.#added > MAX_BYTES) {
      throw new LimitError(`${scope.subject()}: placeholders add over ${MAX_BYTES} characters in all`);
    }
    return interpolated;
  }
}
