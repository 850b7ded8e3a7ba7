// Decides which values are secrets, and what may be shown of each.

import {
  assignmentOf,
  IniError,
  isSecret,
  isSecretFlag,
  MASK,
  maskText,
  type Secrets,
} from "@ini/parser/internal";
import type { Entry, Scalar } from "../store/entry.js";
import type { Node } from "../store/node.js";
import { history } from "../store/node.js";
import type { Origin } from "../store/origin.js";
import { variableNameOf } from "../store/origin.js";
import type { View } from "../store/view.js";
import { wordsOf } from "../store/words.js";
import type { Dependencies } from "./interpolator.js";
import type { Resolver } from "./resolver.js";

/** Returns the result of a read, or `fallback` if it fails because of the configuration. */
export function readOr<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof IniError) return fallback;
    throw error;
  }
}

/** Finds the secrets among the values of one read. */
export class Secrecy {
  readonly #resolver: Resolver;
  readonly #view: View;
  readonly #names: Secrets | undefined;
  readonly #keys = new Map<Node, boolean>();
  readonly #dependencies = new Map<Dependencies, boolean>();

  constructor(resolver: Resolver, view: View) {
    this.#resolver = resolver;
    this.#view = view;
    this.#names = view.options.secrets;
  }

  /** Whether a key path or a variable's name is that of a secret. */
  isSecretName(name: string): boolean {
    if (isSecret(name, this.#names)) return true;
    const { declarations, environments } = this.#view;
    if (declarations.keys.length === 0) return false;
    if (declarations.keysOfVariable(name).some((key) => key.isSecret)) return true;
    const prefixes = ["", ...environments.flatMap(({ prefix }) => prefix ?? [])].filter((each) =>
      name.startsWith(each),
    );
    return prefixes
      .flatMap((prefix) => this.#wordsIn(name.slice(prefix.length)))
      .some((words) => declarations.isSecret(words));
  }

  /** Whether every value of a key is a secret: by its name, by a label beside it, or by the origin of any of them. */
  isSecretKey(node: Node): boolean {
    const known = this.#keys.get(node);
    if (known !== undefined) return known;
    const entries = node.hasValue ? [node, ...history(node)].flatMap(({ entry }) => entry ?? []) : [];
    let isHidden =
      this.isSecretName(node.path) ||
      this.#hasSecretLabel(node) ||
      this.#hasSecretField(node) ||
      entries.some((entry) => this.#isSecretOrigin(entry.origin) || this.#hasSecretAlias(entry));
    if (node.isItem) isHidden ||= this.isSecretKey(node.parent as Node);
    this.#keys.set(node, isHidden);
    return isHidden;
  }

  /** Whether a secret went into a text through a placeholder. */
  isTainted(dependencies: Dependencies | undefined): boolean {
    if (!dependencies) return false;
    const isTainted =
      this.#dependencies.get(dependencies) ??
      (dependencies.variables.some((name) => this.#isSecretVariable(name)) ||
        dependencies.keys.some((key) => this.holdsSecret(key)));
    this.#dependencies.set(dependencies, isTainted);
    return isTainted;
  }

  /** Whether nothing of a value may be shown: it is a secret, has one interpolated, or cannot be interpolated. */
  isHidden(node: Node): boolean {
    return readOr(
      () => this.isSecretKey(node) || this.isTainted(this.#resolver.resolve(node)?.dependencies),
      true,
    );
  }

  /** Whether a value is a secret or has one inside it, so that no message may quote any piece of it. */
  holdsSecret(node: Node): boolean {
    if (this.isHidden(node)) return true;
    if (node.isList) return (node.items ?? []).some((item) => this.holdsSecret(item));
    const scalar = this.#resolver.scalar(node);
    return typeof scalar === "string" && this.maskInside(scalar) !== scalar;
  }

  /** A single value of a key as it may be shown. */
  mask(node: Node, scalar: Scalar): Scalar {
    if (this.isHidden(node)) return MASK;
    return typeof scalar === "string" ? this.maskInside(scalar) : scalar;
  }

  /** A text with the secrets inside it masked, such as the password of a connection string. */
  maskInside(text: string): string {
    return maskText(text, this.#names);
  }

  /** A name's words, with and without its numbers: a secret field of a list's items is secret at every index. */
  #wordsIn(name: string): string[][] {
    const words = this.#view.paths.split(name).flatMap(wordsOf);
    return [words, words.filter((word) => !/^\d+$/.test(word))];
  }

  /** Whether a variable's JSON stands for a map or a list in which a secret is declared. */
  #hasSecretField({ entry, segments }: Node): boolean {
    return entry?.asData !== undefined && this.#view.declarations.hasSecretInside(segments);
  }

  #hasSecretAlias({ aliases }: Entry): boolean {
    const { paths, root } = this.#view;
    return (aliases?.() ?? []).some((path) => {
      const alias = root.at(paths.segmentsOfNames(path.map(String)));
      return this.isSecretName(paths.join(path)) || (alias !== undefined && this.#hasSecretLabel(alias));
    });
  }

  #isSecretVariable(name: string): boolean {
    const { env = process.env } = this.#view.options;
    const origin = this.#view.envFileVariable(name)?.origin;
    return (
      this.isSecretName(name) ||
      Boolean((origin && this.#isSecretOrigin(origin)) || assignmentOf(env, name)?.isSecret)
    );
  }

  #isSecretOrigin(origin: Origin): boolean {
    const { kind, isSecret, interpolatedVariables } = origin;
    if (isSecret || kind === "secret" || interpolatedVariables?.some((other) => this.isSecretName(other)))
      return true;
    const variable = variableNameOf(origin);
    return variable !== undefined && this.isSecretName(variable);
  }

  /** Whether the name of a secret stands beside a value: `["--password", x]`, `{ name: "TOKEN", value: x }` or `kind: Secret`. */
  #hasSecretLabel({ segment, parent, isItem }: Node): boolean {
    if (isItem) {
      const flag = parent?.child(String(Number(segment) - 1))?.raw;
      return typeof flag === "string" && isSecretFlag(flag, this.#names);
    }
    if (
      /^(?:data|stringData)$/.test(parent?.segment ?? "") &&
      parent?.parent?.child("kind")?.raw === "Secret"
    )
      return true;
    const label = segment === "value" && parent?.child("name")?.raw;
    return typeof label === "string" && this.isSecretName(label);
  }
}
