// Which values are secrets, and what may be shown of each.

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
import type { Found } from "../store/found.js";
import { wordsAfter, wordsOf } from "../store/names.js";
import type { Origin } from "../store/origin.js";
import type { View } from "../store/view.js";
import type { Intake } from "./expander.js";
import type { Resolver } from "./resolver.js";

/** What a read gives, or `fallback` if the configuration makes it fail. */
export function attempt<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof IniError) return fallback;
    throw error;
  }
}

/** Judges the values of one read. */
export class Secrecy {
  readonly #resolver: Resolver;
  readonly #view: View;
  readonly #names: Secrets | undefined;
  readonly #keys = new Map<Found, boolean>();
  readonly #intakes = new Map<Intake, boolean>();

  constructor(resolver: Resolver, view: View) {
    this.#resolver = resolver;
    this.#view = view;
    this.#names = view.settings.secrets;
  }

  /** Whether a key path or a variable's name is that of a secret. */
  isSecretName(name: string): boolean {
    if (isSecret(name, this.#names)) return true;
    const { declared, environments } = this.#view;
    if (declared.length === 0) return false;
    const prefixes = ["", ...environments.map(({ prefix }) => prefix)].filter((each) =>
      name.startsWith(each),
    );
    const spellings = prefixes.flatMap((prefix) => this.#wordsIn(name.slice(prefix.length)));
    return declared.some(
      (key) =>
        key.isSecret && (key.env.includes(name) || spellings.some((words) => wordsAfter(key.steps, words))),
    );
  }

  /** Whether every value of a key is a secret: by its name, by its label, or by where any of them came from. */
  isSecretKey(found: Found): boolean {
    const known = this.#keys.get(found);
    if (known !== undefined) return known;
    let isHidden =
      this.isSecretName(found.path) || this.#hasSecretLabel(found) || this.#hasSecretField(found);
    for (let value = found.value; value && !isHidden; value = value.previous) {
      isHidden = this.#isSecretOrigin(value.entry.origin) || this.#hasSecretTwin(value.entry);
    }
    if (found.isItem) isHidden ||= this.isSecretKey(found.up as Found);
    this.#keys.set(found, isHidden);
    return isHidden;
  }

  /** Whether a secret went into a text through a placeholder. */
  isTainted(intake: Intake | undefined): boolean {
    if (!intake) return false;
    const isTainted =
      this.#intakes.get(intake) ??
      (intake.variables.some((name) => this.#isSecretVariable(name)) ||
        intake.keys.some((key) => this.holdsSecret(key)));
    this.#intakes.set(intake, isTainted);
    return isTainted;
  }

  /** Whether nothing of a value may be shown: it is a secret, takes one in, or cannot be shown not to. */
  isHidden(found: Found): boolean {
    return attempt(
      () => this.isSecretKey(found) || this.isTainted(this.#resolver.resolve(found)?.intake),
      true,
    );
  }

  /** Whether a value is a secret or has one inside it, so that no message may quote any piece of it. */
  holdsSecret(found: Found): boolean {
    if (this.isHidden(found)) return true;
    if (found.isList) return (found.items ?? []).some((item) => this.holdsSecret(item));
    const scalar = this.#resolver.scalar(found);
    return typeof scalar === "string" && this.maskInside(scalar) !== scalar;
  }

  /** A single value of a key as it may be shown. */
  mask(found: Found, scalar: Scalar): Scalar {
    if (this.isHidden(found)) return MASK;
    return typeof scalar === "string" ? this.maskInside(scalar) : scalar;
  }

  /** A text with the secrets inside it masked, such as the password of a connection string. */
  maskInside(text: string): string {
    return maskText(text, this.#names);
  }

  /** A name's words, also without its numbers, because a field of a list's items is declared for all of them. */
  #wordsIn(name: string): string[][] {
    const words = this.#view.paths.split(name).flatMap(wordsOf);
    return [words, words.filter((word) => !/^\d+$/.test(word))];
  }

  /** Whether a variable's JSON stands for a map or a list in which a secret is declared. */
  #hasSecretField({ value, steps }: Found): boolean {
    if (!value?.entry.asData) return false;
    return this.#view.declared.some((key) => key.isSecret && wordsAfter(steps, key.steps.flatMap(wordsOf)));
  }

  #hasSecretTwin({ twins }: Entry): boolean {
    const { paths, root } = this.#view;
    return (twins?.() ?? []).some((path) => {
      const twin = root.at(paths.stepsIn(path.map(String)));
      return this.isSecretName(paths.join(path)) || (twin !== undefined && this.#hasSecretLabel(twin));
    });
  }

  #isSecretVariable(name: string): boolean {
    const { env = process.env } = this.#view.settings;
    const origin = this.#view.fromFiles(name)?.origin;
    return (
      this.isSecretName(name) ||
      Boolean((origin && this.#isSecretOrigin(origin)) || assignmentOf(env, name)?.isSecret)
    );
  }

  #isSecretOrigin({ kind, name, variable, isSecret, takesIn }: Origin): boolean {
    if (isSecret || kind === "secret" || takesIn?.some((other) => this.isSecretName(other))) return true;
    return kind === "variable" && this.isSecretName(variable ?? name.slice("env:".length));
  }

  /** Whether the name of a secret stands beside a value: `["--password", x]`, `{ name: "TOKEN", value: x }` or `kind: Secret`. */
  #hasSecretLabel({ step, up, isItem }: Found): boolean {
    if (isItem) {
      const flag = up?.child(String(Number(step) - 1))?.raw;
      return typeof flag === "string" && isSecretFlag(flag, this.#names);
    }
    if (/^(?:data|stringData)$/.test(up?.step ?? "") && up?.up?.child("kind")?.raw === "Secret") return true;
    const label = step === "value" && up?.child("name")?.raw;
    return typeof label === "string" && this.isSecretName(label);
  }
}
