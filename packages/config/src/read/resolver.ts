import { type ReferenceMarks, toText } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import { digitsOf, type Entry, type Scalar } from "../store/entry.js";
import type { Node } from "../store/node.js";
import { readsReferences, readsVariables } from "../store/origin.js";
import type { View } from "../store/view.js";
import type { UsedVariable } from "./cache.js";
import { type Dependencies, type EnabledPlaceholders, Interpolator } from "./interpolator.js";

/** Gets the interpolated text of values, for one read. */
export class Resolver {
  readonly #view: View;
  readonly #options: ResolvedOptions;
  #lazyInterpolator: Interpolator | undefined;

  constructor(view: View, options: ResolvedOptions) {
    this.#view = view;
    this.#options = options;
  }

  /** The variables that the results so far depend on, if there are any. */
  get usedVariables(): UsedVariable[] | undefined {
    return this.#lazyInterpolator?.usedVariables.size ? [...this.#lazyInterpolator.usedVariables] : undefined;
  }

  /** A single value after interpolation. */
  scalar(node: Node): Scalar {
    if (node.entry?.failure) throw node.entry.failure;
    return this.resolve(node)?.text ?? (node.raw as Scalar);
  }

  /** A value as text: the last of a key's repeats, or a list's items joined. `undefined` for null or a map. */
  text(node: Node): string | undefined {
    if (!node.hasValue) return undefined;
    if (node.isList) {
      const last = node.isRepeated ? node.items?.at(-1) : undefined;
      return last ? this.text(last) : this.joined(node);
    }
    if (node.entry?.text !== undefined && typeof node.raw !== "string") return digitsOf(node.entry);
    const scalar = this.scalar(node);
    return scalar === null ? undefined : toText(scalar);
  }

  /** A value as text, with any list's items joined by commas. `undefined` if the list holds maps. */
  joined(node: Node): string | undefined {
    const { items } = node;
    if (!items) return this.text(node);
    return items.every((item) => item.hasValue)
      ? items.map((item) => this.text(item) ?? "").join(",")
      : undefined;
  }

  /** Interpolates a value, and tells what went into it. The result is `undefined` if it can have no placeholders. */
  resolve(node: Node): { text: string; dependencies: Dependencies } | undefined {
    const enabled = node.entry && !node.isList ? this.enabledPlaceholders(node.entry) : undefined;
    return enabled && this.#interpolator.resolve(node, enabled);
  }

  /** Interpolates the variables in a text that is in no layer, such as a tag's default. */
  expandVariables(text: string, subject: () => string): { text: string; dependencies: Dependencies } {
    return this.#interpolator.interpolate(text, subject, {
      variables: this.#options.parseEnv !== false,
      marks: undefined,
    });
  }

  /** Which placeholders are enabled for an entry, if its text may contain any. */
  enabledPlaceholders({ raw, origin }: Entry): EnabledPlaceholders | undefined {
    if (typeof raw !== "string") return undefined;
    const options = this.#options;
    const marks = options.parseVar && readsReferences(origin) ? marksOf(options) : undefined;
    const variables = raw.includes("$") && readsVariables(origin.interpolation, options);
    const mayRefer = marks !== undefined && (raw.includes("%") || raw.includes(marks.open));
    return variables || mayRefer ? { variables, isNpm: followsNpm(origin.rules, options), marks } : undefined;
  }

  get #interpolator(): Interpolator {
    this.#lazyInterpolator ??= new Interpolator(this.#view, this.#options, (node) => this.text(node));
    return this.#lazyInterpolator;
  }
}

/** The delimiters of a reference, if references are on. */
export function marksOf({ parseVar, varOpen, varClose }: ResolvedOptions): ReferenceMarks | undefined {
  return parseVar ? { open: varOpen, close: varClose } : undefined;
}

/** Whether a file's placeholders follow npm's rules. `parseEnv: "shell"` overrides those. */
export function followsNpm(
  file: { placeholders?: "npm" | undefined } | undefined,
  { parseEnv }: ResolvedOptions,
): boolean {
  return file?.placeholders === "npm" && parseEnv !== "shell";
}
