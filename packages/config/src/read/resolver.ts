import {
  fromNpmSyntax,
  isSecret,
  isSecretFlag,
  maskText,
  protect,
  protectForNpm,
  quote,
  type ReferenceMarks,
  refusal,
  toNpmSyntax,
  toText,
  unprotect,
} from "@ini/base";
import type { Traits } from "../formats/format.js";
import type { Scalar } from "../layer/data.js";
import { type Origin, placeOf, readsReferences, readsVariables } from "../layer/origin.js";
import type { Settings } from "../settings.js";
import type { Listing } from "../store/listing.js";
import type { Node } from "../store/node.js";
import type { Tree } from "../store/tree.js";
import { Expander, type Resolved } from "./expander.js";
import type { Use } from "./memory.js";

/** Gives values their text for one read, with their placeholders filled. */
export class Resolver {
  readonly #tree: Tree;
  readonly #listing: Listing;
  readonly #settings: Settings;
  #started: Expander | undefined;
  #secretKeys: Map<Node, boolean> | undefined;

  constructor(tree: Tree, listing: Listing, settings: Settings) {
    this.#tree = tree;
    this.#listing = listing;
    this.#settings = settings;
  }

  /** The variables that the results so far depend on, if there are any. */
  get uses(): Use[] | undefined {
    return this.#started?.uses.size ? [...this.#started.uses] : undefined;
  }

  /** A scalar's value, with its placeholders filled. */
  scalar(node: Node): Scalar {
    return this.#resolve(node)?.text ?? (node.value?.raw as Scalar);
  }

  /** A value as text: the last of a key's repeats, or a list's items joined. `undefined` for null or a map. */
  text(node: Node): string | undefined {
    const { items, value } = node;
    if (items && !value?.repeated) return this.joined(node);
    if (value?.written !== undefined && !items && typeof value.raw !== "string") return value.written;
    const scalar = value && this.scalar(items?.at(-1) ?? node);
    return scalar === undefined || scalar === null ? undefined : toText(scalar);
  }

  /** A value as text, with any list's items joined by commas. `undefined` if the list holds maps. */
  joined(node: Node): string | undefined {
    const { items } = node;
    if (!items) return this.text(node);
    return items.every((item) => item.value)
      ? items.map((item) => this.text(item) ?? "").join(",")
      : undefined;
  }

  /** Whether a key path or a variable's name is that of a secret. */
  isSecretName(name: string): boolean {
    return isSecret(name, this.#settings.secrets);
  }

  /** Whether a value is a secret or has one inside it, so that no message may quote any piece of it. */
  isSecret(node: Node): boolean {
    if (this.isSecretKey(node) || this.takesInSecret(node)) return true;
    if (node.items) return node.items.some((item) => this.isSecret(item));
    const scalar = this.scalar(node);
    return typeof scalar === "string" && this.maskInside(scalar) !== scalar;
  }

  /** Whether every value of a key is a secret: by its name, by its label, or by where any of them came from. */
  isSecretKey(node: Node): boolean {
    this.#secretKeys ??= new Map();
    const known = this.#secretKeys.get(node);
    if (known !== undefined) return known;
    let isHidden = this.isSecretName(this.#tree.paths.of(node)) || this.#hasSecretLabel(node);
    for (let value = node.value; value && !isHidden; value = value.previous) {
      isHidden = this.#isSecretOrigin(value.origin);
    }
    if (node.parent?.items) isHidden ||= this.isSecretKey(node.parent);
    this.#secretKeys.set(node, isHidden);
    return isHidden;
  }

  /** Whether a secret goes into a scalar through a placeholder. */
  takesInSecret(node: Node): boolean {
    return this.#resolve(node)?.isTainted ?? false;
  }

  /** A text with the secrets inside it masked, such as the password of a connection string. */
  maskInside(text: string): string {
    return maskText(text, this.#settings.secrets);
  }

  /** A scalar as a file must hold it to give it back: what its origin took as text, the file must too. */
  written(node: Node, file: Traits): Scalar {
    const { value } = node;
    if (typeof value?.raw !== "string") return value?.raw as Scalar;
    const { raw, origin } = value;
    const settings = this.#settings;
    const fileFills = readsVariables(file.expansion, settings);
    const originFills = readsVariables(origin.expansion, settings);
    const isToNpm = this.#followsNpm(file);
    const isFromNpm = origin.kind === "ini" && this.#followsNpm(origin.dialect);
    const isShell = settings.parseEnv === "shell";
    let text: string | undefined = raw;
    // A file that fills nothing would take an escape for text.
    if (originFills && !fileFills) text = unprotect(isFromNpm ? (fromNpmSyntax(raw) ?? raw) : raw, isShell);
    else if (fileFills && isToNpm && !originFills) text = protectForNpm(raw);
    else if (fileFills && originFills && isToNpm !== isFromNpm)
      text = isToNpm ? toNpmSyntax(raw) : fromNpmSyntax(raw);
    if (text === undefined) {
      throw refusal(
        this.#tree.paths.of(node),
        "npm and this library would read a $ in it differently; set parseEnv: false to write it as it is",
      );
    }
    return protect(text, {
      variables: fileFills && !originFills && !isToNpm,
      isShell,
      references: readsReferences(file) && !readsReferences(origin) ? this.#marks() : undefined,
    });
  }

  /** Gives a warning, once. */
  warn(message: string): void {
    this.#tree.warn(message);
  }

  /** The start of a message about a node: `app.ini:3: "db.port"`. */
  subject(node: Node): string {
    const mark = node.value ?? node.header;
    const key = quote(this.#tree.paths.of(node));
    return mark ? `${placeOf(mark)}: ${key}` : key;
  }

  /** Fills the variables in text that is in no layer, such as a tag's default. */
  expandVariables(text: string, subject: () => string): Resolved {
    const variables = this.#settings.parseEnv !== false;
    return this.#expander.fill(text, subject, { variables, marks: undefined });
  }

  #isSecretOrigin({ kind, name }: Origin): boolean {
    return kind === "secret" || (kind === "variable" && this.isSecretName(name.slice("env:".length)));
  }

  /** Whether the name of a secret stands beside a value: `["--password", x]` or `{ name: "TOKEN", value: x }`. */
  #hasSecretLabel({ name, parent }: Node): boolean {
    if (parent?.items) {
      const flag = parent.items[Number(name) - 1]?.value?.raw;
      return typeof flag === "string" && isSecretFlag(flag, this.#settings.secrets);
    }
    const label = parent && name === "value" && this.#tree.lookup.child(parent, "name")?.value?.raw;
    return typeof label === "string" && this.isSecretName(label);
  }

  /** A shell's syntax is asked for by name, so it counts in npm's files too. */
  #followsNpm({ placeholders }: Pick<Traits, "placeholders">): boolean {
    return placeholders === "npm" && this.#settings.parseEnv !== "shell";
  }

  #marks(): ReferenceMarks | undefined {
    const { parseVar, varOpen, varClose } = this.#settings;
    return parseVar ? { open: varOpen, close: varClose } : undefined;
  }

  #resolve(node: Node): Resolved | undefined {
    const { value } = node;
    if (typeof value?.raw !== "string") return undefined;
    const { raw, origin } = value;
    const marks = readsReferences(origin) ? this.#marks() : undefined;
    const variables = raw.includes("$") && readsVariables(origin.expansion, this.#settings);
    const mayRefer = marks !== undefined && (raw.includes("%") || raw.includes(marks.open));
    if (!variables && !mayRefer) return undefined;
    const isNpm = origin.kind === "ini" && this.#followsNpm(origin.dialect);
    return this.#expander.resolve(node, { variables, isNpm, marks });
  }

  get #expander(): Expander {
    this.#started ??= new Expander(this, this.#tree, this.#listing, this.#settings);
    return this.#started;
  }
}
