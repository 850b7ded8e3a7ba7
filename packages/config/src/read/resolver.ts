import { type ReferenceMarks, toText } from "@ini/parser/internal";
import type { ResolvedOptions } from "../options.js";
import { digitsOf, type Entry, type Scalar } from "../store/entry.js";
import type { Node } from "../store/node.js";
import { readsReferences, readsVariables } from "../store/origin.js";
import type { View } from "../store/view.js";
import type { Use } from "./cache.js";
import { type Dependencies, type EnabledPlaceholders, Interpolator } from "./interpolator.js";

/** Gives values their text for one read, with their placeholders filled. */
export class Resolver {
  readonly #view: View;
  readonly #options: ResolvedOptions;
  #started: Interpolator | undefined;

  constructor(view: View, options: ResolvedOptions) {
    this.#view = view;
    this.#options = options;
  }

  /** The variables that the results so far depend on, if there are any. */
  get uses(): Use[] | undefined {
    return this.#started?.uses.size ? [...this.#started.uses] : undefined;
  }

  /** A single value, with its placeholders filled. */
  scalar(node: Node): Scalar {
    return this.resolve(node)?.text ?? (node.raw as Scalar);
  }

  /** A value as text: the last of a key's repeats, or a list's items joined. `undefined` for null or a map. */
  text(node: Node): string | undefined {
    const { value } = node;
    if (!value) return undefined;
    if (value.items) {
      const last = value.isRepeated ? node.items?.at(-1) : undefined;
      return last ? this.text(last) : this.joined(node);
    }
    if (value.entry.text !== undefined && typeof value.entry.raw !== "string") return digitsOf(value.entry);
    const scalar = this.scalar(node);
    return scalar === null ? undefined : toText(scalar);
  }

  /** A value as text, with any list's items joined by commas. `undefined` if the list holds maps. */
  joined(node: Node): string | undefined {
    const { items } = node;
    if (!items) return this.text(node);
    return items.every((item) => item.value)
      ? items.map((item) => this.text(item) ?? "").join(",")
      : undefined;
  }

  /** A text that has placeholders, filled, and what went into it. `undefined` for any other value. */
  resolve(node: Node): { text: string; dependencies: Dependencies } | undefined {
    const { value } = node;
    const enabled = value && !value.items ? this.placeholdersOf(value.entry) : undefined;
    return enabled && this.#interpolator.resolve(node, enabled);
  }

  /** Fills the variables in text that is in no layer, such as a tag's default. */
  expandVariables(text: string, subject: () => string): { text: string; dependencies: Dependencies } {
    return this.#interpolator.interpolate(text, subject, {
      variables: this.#options.parseEnv !== false,
      marks: undefined,
    });
  }

  /** Which placeholders of an entry are filled, if it may have any. */
  placeholdersOf({ raw, origin }: Entry): EnabledPlaceholders | undefined {
    if (typeof raw !== "string") return undefined;
    const options = this.#options;
    const marks = options.parseVar && readsReferences(origin) ? marksOf(options) : undefined;
    const variables = raw.includes("$") && readsVariables(origin.interpolation, options);
    const mayRefer = marks !== undefined && (raw.includes("%") || raw.includes(marks.open));
    return variables || mayRefer ? { variables, isNpm: followsNpm(origin.rules, options), marks } : undefined;
  }

  get #interpolator(): Interpolator {
    this.#started ??= new Interpolator(this.#view, this.#options, (node) => this.text(node));
    return this.#started;
  }
}

/** The marks round a reference, if references are on. */
export function marksOf({ parseVar, varOpen, varClose }: ResolvedOptions): ReferenceMarks | undefined {
  return parseVar ? { open: varOpen, close: varClose } : undefined;
}

/** Whether a file's placeholders are npm's. A shell's syntax is asked for by name, so it counts there too. */
export function followsNpm(
  file: { placeholders?: "npm" | undefined } | undefined,
  { parseEnv }: ResolvedOptions,
): boolean {
  return file?.placeholders === "npm" && parseEnv !== "shell";
}
