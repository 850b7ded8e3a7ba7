import { checkDepth, checkExpansion, expand, type ReferenceMarks, ResolveError } from "@ini/base";
import { type Settings, variable } from "../settings.js";
import type { Listing } from "../store/listing.js";
import type { Node, Value } from "../store/node.js";
import type { Tree } from "../store/tree.js";

/** A text with its placeholders filled. */
export interface Resolved {
  text: string;
  /** Whether a secret went into the text. */
  isTainted: boolean;
}

/** Which placeholders of a text are filled. */
export interface Reach {
  variables: boolean;
  /** Whether variables follow npm's rules. */
  isNpm?: boolean;
  marks: ReferenceMarks | undefined;
}

/** What filling a placeholder asks about the values that it takes in. */
export interface Values {
  text(node: Node): string | undefined;
  subject(node: Node): string;
  isSecret(node: Node): boolean;
  isSecretName(name: string): boolean;
}

/** Fills placeholders for one read. It remembers what it has filled, so each value costs once. */
export class Expander {
  /** The variables that the results so far depend on. */
  readonly uses = new Map<string, string | undefined>();
  readonly #values: Values;
  readonly #tree: Tree;
  readonly #listing: Listing;
  readonly #settings: Settings;
  readonly #done = new Map<string, Resolved>();
  readonly #active: { id: string; path: string }[] = [];
  #added = 0;

  constructor(values: Values, tree: Tree, listing: Listing, settings: Settings) {
    this.#values = values;
    this.#tree = tree;
    this.#listing = listing;
    this.#settings = settings;
  }

  /** Fills the text that a node holds. */
  resolve(node: Node, reach: Reach): Resolved {
    const value = node.value as Value;
    const { origin } = value;
    // An inherited value resolves anew in each section, and a path may be asked for a value that it had before.
    const path = this.#tree.paths.of(node);
    const id = `${value.layer} ${value.line} ${path}`;
    const done = this.#done.get(id);
    if (done) return done;
    const start = this.#active.findIndex((each) => each.id === id);
    if (start >= 0) {
      const chain = [...this.#active.slice(start).map((each) => each.path), path].join(" -> ");
      throw new ResolveError(`${this.#values.subject(node)} refers to itself: ${chain}`);
    }
    checkDepth(this.#active.length, origin.name, Math.max(value.line, 0));
    this.#active.push({ id, path });
    try {
      const resolved = this.fill(value.raw as string, () => this.#values.subject(node), reach, node);
      this.#done.set(id, resolved);
      return resolved;
    } finally {
      this.#active.pop();
    }
  }

  /** Fills any text. Only one that a node holds can refer to other keys. */
  fill(
    raw: string,
    subject: () => string,
    { variables, isNpm = false, marks }: Reach,
    node?: Node,
  ): Resolved {
    let isTainted = false;
    const takeIn = (target: Node | undefined): string | undefined => {
      if (!target) return undefined;
      const text = this.#values.text(target) ?? "";
      if (this.#values.isSecret(target)) isTainted = true;
      return text;
    };
    const readVariable = (name: string): string | undefined => {
      const assigned = node && this.#assignedBeside(node, name);
      if (assigned) return takeIn(assigned);
      if (this.#values.isSecretName(name)) isTainted = true;
      const value = variable(this.#settings, name);
      this.uses.set(name, value);
      return value;
    };
    const isKnown = (name: string): boolean =>
      Boolean(node && this.#assignedBeside(node, name)) || variable(this.#settings, name) !== undefined;
    const text = expand(raw, {
      subject,
      isShell: this.#settings.parseEnv === "shell",
      isNpm,
      option: "parseEnv",
      isKnown: node?.value?.origin.kind === "dotenv" ? isKnown : undefined,
      // Text that no node holds has its key only in its subject.
      isSecret: () => this.#values.isSecretName(node ? this.#tree.paths.of(node) : subject()),
      secrets: this.#settings.secrets,
      variable: variables ? readVariable : undefined,
      references: node && marks && { ...marks, find: (name) => takeIn(this.#target(node, name)) },
      warn: (message, topic) => this.#tree.warn(message, topic),
    });
    this.#added += text.length - raw.length;
    checkExpansion(this.#added, subject);
    return { text, isTainted };
  }

  /** In a .env file, a variable that such a file sets is that key. In its own value it is what it was before. */
  #assignedBeside(node: Node, name: string): Node | undefined {
    const { value } = node;
    if (value?.origin.kind !== "dotenv") return undefined;
    const target = this.#tree.lookup.child(value.holder, name);
    const isItself = target?.name === node.name && target.parent === node.parent;
    const latest = isItself ? value.previous : target?.value;
    for (let at = latest; latest && at; at = at.previous) {
      if (at.origin.kind === "dotenv") return target?.holding(latest);
    }
    return undefined;
  }

  /** What a reference names: a key of the same section, of `[DEFAULT]`, or from the top. */
  #target(node: Node, name: string): Node | undefined {
    const { root, paths, lookup } = this.#tree;
    let section = node.parent ?? root;
    while (section.parent && !section.header) section = section.parent;
    // A dotted key that is listed in a subsection still refers to the keys that it was written among.
    const written = node.value?.origin.kind === "ini" ? node.value.holder : undefined;
    for (const scope of [section, written, lookup.child(root, "DEFAULT"), root]) {
      if (!scope) continue;
      const target = this.#listing.find(scope === root ? paths.steps(name) : paths.split(name), scope);
      if (target?.value) return target;
    }
    return undefined;
  }
}
