import { LimitError, limitError, ResolveError } from "../../report/errors.js";
import { MAX_BYTES, MAX_DEPTH } from "../../report/limits.js";
import { expand, type PlaceholderScope } from "./expand.js";

/** How error messages name and locate a value. */
export interface ValueLabels<Value> {
  name(value: Value): string;
  /** `file:line`. */
  place(value: Value): string;
}

/** Interpolates values that refer to each other. It caches each result and detects cycles. */
export class Interpolations<Value> {
  readonly #labels: ValueLabels<Value>;
  readonly #done = new Map<Value, string>();
  readonly #active: Value[] = [];
  #added = 0;

  constructor(labels: ValueLabels<Value>) {
    this.#labels = labels;
  }

  /** Returns the interpolated text of a value. */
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

  /** Interpolates a text that no other value can refer to, so it needs no cache or cycle check. */
  interpolate(text: string, scope: PlaceholderScope): string {
    const interpolated = expand(text, scope);
    this.#added += interpolated.length - text.length;
    if (this.#added > MAX_BYTES) {
      throw new LimitError(`${scope.subject()}: placeholders add over ${MAX_BYTES} characters in all`);
    }
    return interpolated;
  }
}
