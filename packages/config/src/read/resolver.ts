import { type ReferenceMarks, toText } from "@ini/parser/internal";
import type { Settings } from "../settings.js";
import { digitsOf, type Entry, type Scalar } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { readsReferences, readsVariables } from "../store/origin.js";
import type { View } from "../store/view.js";
import { Expander, type Intake, type Reach } from "./expander.js";
import type { Use } from "./memory.js";

/** Gives values their text for one read, with their placeholders filled. */
export class Resolver {
  readonly #view: View;
  readonly #settings: Settings;
  #started: Expander | undefined;

  constructor(view: View, settings: Settings) {
    this.#view = view;
    this.#settings = settings;
  }

  /** The variables that the results so far depend on, if there are any. */
  get uses(): Use[] | undefined {
    return this.#started?.uses.size ? [...this.#started.uses] : undefined;
  }

  /** A single value, with its placeholders filled. */
  scalar(found: Found): Scalar {
    return this.resolve(found)?.text ?? (found.raw as Scalar);
  }

  /** A value as text: the last of a key's repeats, or a list's items joined. `undefined` for null or a map. */
  text(found: Found): string | undefined {
    const { value } = found;
    if (!value) return undefined;
    if (value.items) {
      const last = value.isRepeated ? found.items?.at(-1) : undefined;
      return last ? this.text(last) : this.joined(found);
    }
    if (value.entry.text !== undefined && typeof value.entry.raw !== "string") return digitsOf(value.entry);
    const scalar = this.scalar(found);
    return scalar === null ? undefined : toText(scalar);
  }

  /** A value as text, with any list's items joined by commas. `undefined` if the list holds maps. */
  joined(found: Found): string | undefined {
    const { items } = found;
    if (!items) return this.text(found);
    return items.every((item) => item.value)
      ? items.map((item) => this.text(item) ?? "").join(",")
      : undefined;
  }

  /** A text that has placeholders, filled, and what went into it. `undefined` for any other value. */
  resolve(found: Found): { text: string; intake: Intake } | undefined {
    const { value } = found;
    const reach = value && !value.items ? this.reachOf(value.entry) : undefined;
    return reach && this.#expander.resolve(found, reach);
  }

  /** Fills the variables in text that is in no layer, such as a tag's default. */
  expandVariables(text: string, subject: () => string): { text: string; intake: Intake } {
    return this.#expander.fill(text, subject, {
      variables: this.#settings.parseEnv !== false,
      marks: undefined,
    });
  }

  /** Which placeholders of an entry are filled, if it may have any. */
  reachOf({ raw, origin }: Entry): Reach | undefined {
    if (typeof raw !== "string") return undefined;
    const settings = this.#settings;
    const marks = settings.parseVar && readsReferences(origin) ? marksOf(settings) : undefined;
    const variables = raw.includes("$") && readsVariables(origin.expansion, settings);
    const mayRefer = marks !== undefined && (raw.includes("%") || raw.includes(marks.open));
    return variables || mayRefer
      ? { variables, isNpm: followsNpm(origin.rules, settings), marks }
      : undefined;
  }

  get #expander(): Expander {
    this.#started ??= new Expander(this.#view, this.#settings, (found) => this.text(found));
    return this.#started;
  }
}

/** The marks round a reference, if references are on. */
export function marksOf({ parseVar, varOpen, varClose }: Settings): ReferenceMarks | undefined {
  return parseVar ? { open: varOpen, close: varClose } : undefined;
}

/** Whether a file's placeholders are npm's. A shell's syntax is asked for by name, so it counts there too. */
export function followsNpm(
  file: { placeholders?: "npm" | undefined } | undefined,
  { parseEnv }: Settings,
): boolean {
  return file?.placeholders === "npm" && parseEnv !== "shell";
}
