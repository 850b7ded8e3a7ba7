import {
  checkDepth,
  checkExpansion,
  expand,
  isSecret,
  place,
  protect,
  quote,
  type ReferenceMarks,
  ResolveError,
  toText,
  unsetWarning,
} from "@ini/base";
import { type Settings, variable } from "../options.js";
import type { Listing } from "../store/listing.js";
import type { Node, Scalar } from "../store/node.js";
import { readsEnvironment } from "../store/origin.js";
import type { Tree } from "../store/tree.js";

interface Resolved {
  text: string;
  /** Whether a secret went into the text. */
  isTainted: boolean;
}

/** Fills in placeholders for one read. It remembers what it has resolved, so each value costs once. */
export class Resolver {
  /** Whether any result so far depends on the environment. */
  usedEnvironment = false;
  readonly #tree: Tree;
  readonly #listing: Listing;
  readonly #settings: Settings;
  #done: Map<string, Resolved> | undefined;
  readonly #active: string[] = [];
  #added = 0;

  constructor(tree: Tree, listing: Listing, settings: Settings) {
    this.#tree = tree;
    this.#listing = listing;
    this.#settings = settings;
  }

  /** A scalar's value, with its placeholders filled. */
  scalar(node: Node): Scalar {
    return this.#resolve(node)?.text ?? (node.value?.raw as Scalar);
  }

  /** A value as text: the last of a key's repeats, or a list's items joined. `undefined` for null or a map. */
  text(node: Node): string | undefined {
    const { items, value } = node;
    if (items && !value?.repeated) return this.joined(node);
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

  /** Whether a value is under a secret's name or takes one in. */
  isSecret(node: Node): boolean {
    if (this.isSecretName(this.#tree.paths.of(node))) return true;
    return node.items ? node.items.some((item) => this.isSecret(item)) : !!this.#resolve(node)?.isTainted;
  }

  /** A scalar as it must be written so that a file, which reads the environment or not, gives it back. */
  written(node: Node, fileReadsEnvironment: boolean): Scalar {
    const { value } = node;
    if (typeof value?.raw !== "string") return value?.raw as Scalar;
    const hidesVariables = fileReadsEnvironment && !readsEnvironment(value.origin, this.#settings);
    return protect(value.raw, hidesVariables, value.origin.literal ? this.#marks() : undefined);
  }

  /** The start of a message about a node: `app.ini:3: "db.port"`. */
  subject(node: Node): string {
    const mark = node.value ?? node.header;
    return `${mark ? `${place(mark.origin.name, mark.line)}: ` : ""}${quote(this.#tree.paths.of(node))}`;
  }

  /** Fills the variables in text that is in no layer, such as a tag's default. */
  expandVariables(text: string, subject: () => string): Resolved {
    return this.#expand(text, subject, this.#settings.parseEnv !== false);
  }

  #marks(): ReferenceMarks | undefined {
    const { parseVar, varOpen, varClose } = this.#settings;
    return parseVar ? { open: varOpen, close: varClose } : undefined;
  }

  #resolve(node: Node): Resolved | undefined {
    const { value } = node;
    if (typeof value?.raw !== "string" || value.origin.literal) return undefined;
    const { raw } = value;
    const marks = this.#marks();
    const hasVariables = raw.includes("$") && readsEnvironment(value.origin, this.#settings);
    if (!hasVariables && !(marks && (raw.includes("%") || raw.includes(marks.open)))) return undefined;
    const path = this.#tree.paths.of(node);
    this.#done ??= new Map();
    const done = this.#done.get(path);
    if (done) return done;
    if (this.#active.includes(path)) {
      const chain = [...this.#active.slice(this.#active.indexOf(path)), path].join(" -> ");
      throw new ResolveError(`${this.subject(node)} refers to itself: ${chain}`);
    }
    checkDepth(this.#active.length, value.origin.name, value.line);
    this.#active.push(path);
    try {
      const resolved = this.#expand(raw, () => this.subject(node), hasVariables, node);
      this.#done.set(path, resolved);
      return resolved;
    } finally {
      this.#active.pop();
    }
  }

  #expand(raw: string, subject: () => string, hasVariables: boolean, node?: Node): Resolved {
    const marks = this.#marks();
    let isTainted = false;
    const readVariable = (name: string): string | undefined => {
      this.usedEnvironment = true;
      isTainted ||= this.isSecretName(name);
      return variable(this.#settings, name);
    };
    const find = (name: string): string | undefined => {
      const target = this.#target(node as Node, name);
      const text = target && (this.text(target) ?? "");
      isTainted ||= !!target && this.isSecret(target);
      return text;
    };
    const text = expand(raw, {
      subject,
      variable: hasVariables ? readVariable : undefined,
      references: node && marks && { ...marks, find },
      onUnset: (name) => this.#tree.warn(unsetWarning(subject(), name), `unset ${name}`),
    });
    this.#added += text.length - raw.length;
    checkExpansion(this.#added, subject);
    return { text, isTainted };
  }

  /** What a reference names: a key of the same section, of `[DEFAULT]`, or from the top. */
  #target(node: Node, name: string): Node | undefined {
    const { root, paths } = this.#tree;
    let section = node.parent ?? root;
    while (section.parent && !section.header) section = section.parent;
    for (const scope of [section, paths.step(root, "DEFAULT"), root]) {
      const target =
        scope && this.#listing.find(scope === root ? paths.steps(name) : paths.split(name), scope);
      if (target?.value) return target;
    }
    return undefined;
  }
}
