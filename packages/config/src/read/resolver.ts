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
import type { Scalar } from "../layer/data.js";
import { type Origin, readsReferences, readsVariables } from "../layer/origin.js";
import { type Settings, variable } from "../settings.js";
import type { Listing } from "../store/listing.js";
import type { Node, Value } from "../store/node.js";
import type { Tree } from "../store/tree.js";

interface Resolved {
  text: string;
  /** Whether a secret went into the text. */
  isTainted: boolean;
}

/** Which placeholders of a text are filled, and the node that holds it, if any does. */
interface Reach {
  variables: boolean;
  marks: ReferenceMarks | undefined;
  node?: Node;
}

/** Fills in placeholders for one read. It remembers what it has resolved, so each value costs once. */
export class Resolver {
  /** Whether any result so far depends on the environment. */
  usedEnvironment = false;
  readonly #tree: Tree;
  readonly #listing: Listing;
  readonly #settings: Settings;
  #done: Map<Value | string, Resolved> | undefined;
  readonly #active: { id: Value | string; path: string }[] = [];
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
    if (node.items) return node.items.some((item) => this.isSecret(item));
    return this.#resolve(node)?.isTainted ?? false;
  }

  /** A scalar as a file must hold it to give it back: what its origin took as text, the file must too. */
  written(node: Node, file: Pick<Origin, "kind" | "expansion">): Scalar {
    const { value } = node;
    if (typeof value?.raw !== "string") return value?.raw as Scalar;
    const settings = this.#settings;
    return protect(value.raw, {
      variables:
        readsVariables(file.expansion, settings) && !readsVariables(value.origin.expansion, settings),
      references: readsReferences(file) && !readsReferences(value.origin) ? this.#marks() : undefined,
    });
  }

  /** The start of a message about a node: `app.ini:3: "db.port"`. */
  subject(node: Node): string {
    const mark = node.value ?? node.header;
    const key = quote(this.#tree.paths.of(node));
    return mark ? `${place(mark.origin.name, mark.line)}: ${key}` : key;
  }

  /** Fills the variables in text that is in no layer, such as a tag's default. */
  expandVariables(text: string, subject: () => string): Resolved {
    const variables = this.#settings.parseEnv !== false;
    return this.#expand(text, subject, { variables, marks: undefined });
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

    // An inherited value resolves anew in each section. A .env name may use the value that it had before.
    const path = this.#tree.paths.of(node);
    const id = origin.kind === "dotenv" ? value : path;
    this.#done ??= new Map();
    const done = this.#done.get(id);
    if (done) return done;
    const start = this.#active.findIndex((each) => each.id === id);
    if (start >= 0) {
      const chain = [...this.#active.slice(start).map((each) => each.path), path].join(" -> ");
      throw new ResolveError(`${this.subject(node)} refers to itself: ${chain}`);
    }
    checkDepth(this.#active.length, origin.name, value.line);
    this.#active.push({ id, path });
    try {
      const resolved = this.#expand(raw, () => this.subject(node), { variables, marks, node });
      this.#done.set(id, resolved);
      return resolved;
    } finally {
      this.#active.pop();
    }
  }

  #expand(raw: string, subject: () => string, { variables, marks, node }: Reach): Resolved {
    let isTainted = false;
    const takeIn = (target: Node | undefined): string | undefined => {
      if (!target) return undefined;
      const text = this.text(target) ?? "";
      if (this.isSecret(target)) isTainted = true;
      return text;
    };
    const readVariable = (name: string): string | undefined => {
      const assigned = node && this.#assignedBeside(node, name);
      if (assigned) return takeIn(assigned);
      this.usedEnvironment = true;
      if (this.isSecretName(name)) isTainted = true;
      return variable(this.#settings, name);
    };
    const text = expand(raw, {
      subject,
      variable: variables ? readVariable : undefined,
      references: node && marks && { ...marks, find: (name) => takeIn(this.#target(node, name)) },
      onUnset: (name) => this.#tree.warn(unsetWarning(subject(), name), `unset ${name}`),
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
    const written = node.value?.holder.hasKeysBelow ? node.value.holder : undefined;
    for (const scope of [section, written, lookup.child(root, "DEFAULT"), root]) {
      if (!scope) continue;
      const target = this.#listing.find(scope === root ? paths.steps(name) : paths.split(name), scope);
      if (target?.value) return target;
    }
    return undefined;
  }
}
