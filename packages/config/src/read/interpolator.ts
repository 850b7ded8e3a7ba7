import { Interpolations, isSecret, type PlaceholderScope, type ReferenceMarks } from "@ini/parser/internal";
import { envVariable, type ResolvedOptions } from "../options.js";
import { type Entry, locationOf } from "../store/entry.js";
import type { Node } from "../store/node.js";
import { find } from "../store/routes.js";
import type { View } from "../store/view.js";
import { subjectOf } from "./keys.js";

/** Which placeholders of a text are filled. */
export interface EnabledPlaceholders {
  variables: boolean;
  /** Whether variables follow npm's rules. */
  isNpm?: boolean;
  marks: ReferenceMarks | undefined;
}

/** What went into a text through its placeholders. */
export interface Dependencies {
  keys: Node[];
  variables: string[];
}

/** Fills placeholders for one read. It remembers what it has filled, so each value costs once. */
export class Interpolator {
  /** The variables that the results so far depend on. */
  readonly uses = new Map<string, string | undefined>();
  readonly #view: View;
  readonly #options: ResolvedOptions;
  readonly #textOf: (node: Node) => string | undefined;
  readonly #dependencies = new Map<Node, Dependencies>();
  readonly #interpolations = new Interpolations<Node>({
    name: ({ path }) => path,
    place: ({ entry }) => locationOf(entry as Entry),
  });

  constructor(view: View, options: ResolvedOptions, textOf: (node: Node) => string | undefined) {
    this.#view = view;
    this.#options = options;
    this.#textOf = textOf;
  }

  /** Fills a key's text, and tells what went into it. */
  resolve(node: Node, enabled: EnabledPlaceholders): { text: string; dependencies: Dependencies } {
    const dependencies = this.#dependencies.get(node) ?? { keys: [], variables: [] };
    this.#dependencies.set(node, dependencies);
    const scope = this.#scope(() => subjectOf(node), enabled, dependencies, node);
    return { text: this.#interpolations.of(node, node.raw as string, scope), dependencies };
  }

  /** The same for a text that no key holds, and that so cannot refer to any. */
  interpolate(
    raw: string,
    subject: () => string,
    enabled: EnabledPlaceholders,
  ): { text: string; dependencies: Dependencies } {
    const dependencies = { keys: [], variables: [] };
    return {
      text: this.#interpolations.interpolate(raw, this.#scope(subject, enabled, dependencies)),
      dependencies,
    };
  }

  #scope(
    subject: () => string,
    enabled: EnabledPlaceholders,
    dependencies: Dependencies,
    node?: Node,
  ): PlaceholderScope {
    const options = this.#options;
    const takeIn = (key: Node | undefined): string | undefined => {
      if (!key) return undefined;
      dependencies.keys.push(key);
      return this.#textOf(key) ?? "";
    };
    const readVariable = (name: string): string | undefined => {
      const assigned = node && assignedBeside(node, name);
      if (assigned) return takeIn(assigned);
      const value = envVariable(options, name);
      dependencies.variables.push(name);
      this.uses.set(name, value);
      return value ?? (this.#view.fromFiles(name)?.raw as string | undefined);
    };
    const isKnown = (name: string): boolean =>
      Boolean(node && assignedBeside(node, name)) ||
      (envVariable(options, name) ?? this.#view.fromFiles(name)) !== undefined;
    return {
      subject,
      isShell: options.parseEnv === "shell",
      isNpm: enabled.isNpm ?? false,
      option: "parseEnv",
      isKnown: node?.origin?.kind === "dotenv" ? isKnown : undefined,
      // Text that no key holds has its key only in its subject.
      isSecret: () => isSecret(node ? node.path : subject(), options.secrets),
      secrets: options.secrets,
      variable: enabled.variables ? readVariable : undefined,
      references: node &&
        enabled.marks && { ...enabled.marks, find: (name) => takeIn(this.#target(node, name)) },
      warn: this.#view.warn,
    };
  }

  /** What a reference names: a key of the same section, of `[DEFAULT]`, or from the top. */
  #target(node: Node, name: string): Node | undefined {
    const { root, paths } = this.#view;
    const key = node.isItem && node.parent?.isList ? node.parent : node;
    let section = key.container ?? root;
    while (section.container && section.isList) section = section.container;
    // A dotted key that is listed in a subsection still refers to the keys that it was written among.
    const written = key.origin?.rules ? key.above(key.value?.segmentCount ?? 1) : undefined;
    for (const scope of [section, written, root.at(["DEFAULT"]), root]) {
      const target =
        scope &&
        find(
          this.#view,
          scope.parent ? paths.split(name) : paths.segments(name),
          scope.parent ? scope : root,
        );
      if (target?.value) return target;
    }
    return undefined;
  }
}

/** In a .env file, a variable that such a file sets is that key. In its own value it is what it was before. */
function assignedBeside(node: Node, name: string): Node | undefined {
  const { value } = node;
  if (value?.entry.origin.kind !== "dotenv") return undefined;
  const target = node.above(value.segmentCount).at([name]);
  const isItself = target?.segment === node.segment && target.parent === node.parent;
  const latest = isItself ? value.previous : target?.value;
  for (let at = latest; latest && at; at = at.previous) {
    if (at.entry.origin.kind === "dotenv") return isItself ? target.asOf(latest) : target;
  }
  return undefined;
}
