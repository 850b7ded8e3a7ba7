import { Expansions, isSecret, type PlaceholderScope, type ReferenceMarks } from "@ini/parser/internal";
import { type Settings, variable } from "../settings.js";
import { type Entry, placeOf } from "../store/entry.js";
import type { Found } from "../store/found.js";
import { find } from "../store/routes.js";
import type { View } from "../store/view.js";
import { subjectOf } from "./keys.js";

/** Which placeholders of a text are filled. */
export interface Reach {
  variables: boolean;
  /** Whether variables follow npm's rules. */
  isNpm?: boolean;
  marks: ReferenceMarks | undefined;
}

/** What went into a text through its placeholders. */
export interface Intake {
  keys: Found[];
  variables: string[];
}

/** Fills placeholders for one read. It remembers what it has filled, so each value costs once. */
export class Expander {
  /** The variables that the results so far depend on. */
  readonly uses = new Map<string, string | undefined>();
  readonly #view: View;
  readonly #settings: Settings;
  readonly #textOf: (found: Found) => string | undefined;
  readonly #intakes = new Map<Found, Intake>();
  readonly #expansions = new Expansions<Found>({
    name: ({ path }) => path,
    place: ({ entry }) => placeOf(entry as Entry),
  });

  constructor(view: View, settings: Settings, textOf: (found: Found) => string | undefined) {
    this.#view = view;
    this.#settings = settings;
    this.#textOf = textOf;
  }

  /** Fills a key's text, and tells what went into it. */
  resolve(found: Found, reach: Reach): { text: string; intake: Intake } {
    const intake = this.#intakes.get(found) ?? { keys: [], variables: [] };
    this.#intakes.set(found, intake);
    const scope = this.#scope(() => subjectOf(found), reach, intake, found);
    return { text: this.#expansions.of(found, found.raw as string, scope), intake };
  }

  /** The same for a text that no key holds, and that so cannot refer to any. */
  fill(raw: string, subject: () => string, reach: Reach): { text: string; intake: Intake } {
    const intake = { keys: [], variables: [] };
    return { text: this.#expansions.fill(raw, this.#scope(subject, reach, intake)), intake };
  }

  #scope(subject: () => string, reach: Reach, intake: Intake, found?: Found): PlaceholderScope {
    const settings = this.#settings;
    const takeIn = (key: Found | undefined): string | undefined => {
      if (!key) return undefined;
      intake.keys.push(key);
      return this.#textOf(key) ?? "";
    };
    const readVariable = (name: string): string | undefined => {
      const assigned = found && assignedBeside(found, name);
      if (assigned) return takeIn(assigned);
      const value = variable(settings, name);
      intake.variables.push(name);
      this.uses.set(name, value);
      return value ?? (this.#view.fromFiles(name)?.raw as string | undefined);
    };
    const isKnown = (name: string): boolean =>
      Boolean(found && assignedBeside(found, name)) ||
      (variable(settings, name) ?? this.#view.fromFiles(name)) !== undefined;
    return {
      subject,
      isShell: settings.parseEnv === "shell",
      isNpm: reach.isNpm ?? false,
      option: "parseEnv",
      isKnown: found?.origin?.kind === "dotenv" ? isKnown : undefined,
      // Text that no key holds has its key only in its subject.
      isSecret: () => isSecret(found ? found.path : subject(), settings.secrets),
      secrets: settings.secrets,
      variable: reach.variables ? readVariable : undefined,
      references: found &&
        reach.marks && { ...reach.marks, find: (name) => takeIn(this.#target(found, name)) },
      warn: this.#view.warn,
    };
  }

  /** What a reference names: a key of the same section, of `[DEFAULT]`, or from the top. */
  #target(found: Found, name: string): Found | undefined {
    const { root, paths } = this.#view;
    const key = found.isItem && found.up?.isList ? found.up : found;
    let section = key.parent ?? root;
    while (section.parent && section.isList) section = section.parent;
    // A dotted key that is listed in a subsection still refers to the keys that it was written among.
    const written = key.origin?.rules ? key.above(key.value?.span ?? 1) : undefined;
    for (const scope of [section, written, root.at(["DEFAULT"]), root]) {
      const target =
        scope && find(this.#view, scope.up ? paths.split(name) : paths.steps(name), scope.up ? scope : root);
      if (target?.value) return target;
    }
    return undefined;
  }
}

/** In a .env file, a variable that such a file sets is that key. In its own value it is what it was before. */
function assignedBeside(found: Found, name: string): Found | undefined {
  const { value } = found;
  if (value?.entry.origin.kind !== "dotenv") return undefined;
  const target = found.above(value.span).at([name]);
  const isItself = target?.step === found.step && target.up === found.up;
  const latest = isItself ? value.previous : target?.value;
  for (let at = latest; latest && at; at = at.previous) {
    if (at.entry.origin.kind === "dotenv") return isItself ? target.asOf(latest) : target;
  }
  return undefined;
}
