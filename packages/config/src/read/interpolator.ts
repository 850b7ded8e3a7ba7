import { Interpolations, isSecret, type PlaceholderScope, type ReferenceMarks } from "@ini/parser/internal";
import { envVariable, type ResolvedOptions } from "../options.js";
import { type Entry, locationOf } from "../store/entry.js";
import { mapOfValue } from "../store/naming.js";
import type { Node } from "../store/node.js";
import { history } from "../store/node.js";
import { find } from "../store/routes.js";
import type { View } from "../store/view.js";
import { subjectOf } from "./keys.js";

/** Which placeholders of a text are interpolated. */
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

/** Interpolates placeholders for one read. It caches its results, so each value is interpolated once. */
export class Interpolator {
  /** The variables that the results so far depend on. */
  readonly usedVariables = new Map<string, string | undefined>();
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

  /** Interpolates a key's text, and tells what went into it. */
  resolve(node: Node, enabled: EnabledPlaceholders): { text: string; dependencies: Dependencies } {
    const dependencies = this.#dependencies.get(node) ?? { keys: [], variables: [] };
    this.#dependencies.set(node, dependencies);
    const scope = this.#scope(() => subjectOf(node), enabled, dependencies, node);
    return { text: this.#interpolations.of(node, node.raw as string, scope), dependencies };
  }

  /** Interpolates a text that belongs to no key, and so cannot refer to other keys. */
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
    const textOfKey = (key: Node | undefined): string | undefined => {
      if (!key) return undefined;
      dependencies.keys.push(key);
      return this.#textOf(key) ?? "";
    };
    const readVariable = (name: string): string | undefined => {
      const assigned = node && assignedInFile(node, name);
      if (assigned) return textOfKey(assigned);
      const value = envVariable(options, name);
      dependencies.variables.push(name);
      this.usedVariables.set(name, value);
      return value ?? (this.#view.envFileVariable(name)?.raw as string | undefined);
    };
    const isKnown = (name: string): boolean =>
      Boolean(node && assignedInFile(node, name)) ||
      (envVariable(options, name) ?? this.#view.envFileVariable(name)) !== undefined;
    return {
      subject,
      isShell: options.parseEnv === "shell",
      isNpm: enabled.isNpm ?? false,
      option: "parseEnv",
      isKnown: node?.origin?.kind === "dotenv" ? isKnown : undefined,
      // For a text that belongs to no key, only the subject can show that it is a secret.
      isSecret: () => isSecret(node ? node.path : subject(), options.secrets),
      secrets: options.secrets,
      variable: enabled.variables ? readVariable : undefined,
      references: node &&
        enabled.marks && { ...enabled.marks, find: (name) => textOfKey(this.#target(node, name)) },
      warn: this.#view.warn,
    };
  }

  /** Finds the key that `%(name)s` refers to: in the same section, in `[DEFAULT]`, or from the root. */
  #target(node: Node, name: string): Node | undefined {
    const { root, paths } = this.#view;
    const key = node.isItem && node.parent?.isList ? node.parent : node;
    let section = key.container ?? root;
    while (section.container && section.isList) section = section.container;
    // A dotted key that is listed in a subsection still refers to the keys that it was written among.
    const written = key.origin?.rules ? mapOfValue(key) : undefined;
    for (const scope of [section, written, root.at(["DEFAULT"]), root]) {
      const target =
        scope &&
        find(
          this.#view,
          scope.parent ? paths.split(name) : paths.segments(name),
          scope.parent ? scope : root,
        );
      if (target?.hasValue) return target;
    }
    return undefined;
  }
}

/** In a .env file, `${NAME}` refers to the key that such a file sets. In `PATH=${PATH}:x`, it is the key's earlier value. */
function assignedInFile(node: Node, name: string): Node | undefined {
  if (node.origin?.kind !== "dotenv") return undefined;
  const key = mapOfValue(node).at([name]);
  const isItself = key?.segment === node.segment && key.parent === node.parent;
  const target = isItself ? node.overridden : key;
  return target && [target, ...history(target)].some(({ origin }) => origin?.kind === "dotenv")
    ? target
    : undefined;
}
