import { checkArgument, getOwn, nearest, quote } from "@ini/base";
import { callSafely, whenChanged } from "../read/listeners.js";
import { isSame } from "../store/comparing.js";
import type { Key } from "../store/paths.js";
import type { View } from "../store/view.js";
import { maskedValue } from "./masking.js";
import type { Settings } from "./types.js";

type Listener = (next: unknown, previous: unknown) => unknown;
type Inspect = (value: unknown, options: object) => string;

/** Where a definition's warnings go, and who hears of its end. */
export interface Owner {
  warn(message: string): void;
  onClose(): void;
}

/** One bound value over time. The application holds only its `settings`. */
export class Definition {
  readonly key: Key;
  readonly settings: Settings<unknown>;
  readonly #owner: Owner;
  readonly #listeners = new Set<() => unknown>();
  #current: unknown;
  #masked: () => unknown;

  constructor(key: Key, value: unknown, view: View, owner: Owner) {
    this.key = key;
    this.#owner = owner;
    this.#current = value;
    this.#masked = () => maskedValue(value, view, key);
    const members = {
      get: (path: string) => valueAt(this.#current, path),
      onChange: (...args: unknown[]) => this.#listen(args),
      close: () => this.#close(),
      toJSON: () => this.#masked(),
      [Symbol.for("nodejs.util.inspect.custom")]: (_depth: number, options: object, inspect: Inspect) =>
        `Settings ${inspect(this.#masked(), options)}`,
    };
    this.settings = Object.create(members, { current: { get: () => this.#current } });
  }

  /** Makes a value current. One that is equal leaves the same object in place. */
  take(value: unknown, view: View): void {
    if (!isSame(value, this.#current, "exact")) this.#current = value;
    this.#masked = () => maskedValue(value, view, this.key);
  }

  /** Calls the listeners whose values have changed. */
  announce(): void {
    for (const listener of [...this.#listeners]) {
      if (this.#listeners.has(listener)) callSafely(listener, "the settings", this.#owner.warn);
    }
  }

  #listen(args: unknown[]): () => void {
    const [path, listener] = (typeof args[0] === "string" ? args : ["", ...args]) as [string, Listener];
    checkArgument(typeof listener === "function", "onChange(path?, listener)", listener);
    if (valueAt(this.#current, path) === undefined) this.#warnOfSlip(path);
    const look = whenChanged(() => valueAt(this.#current, path), listener);
    this.#listeners.add(look);
    return () => {
      this.#listeners.delete(look);
    };
  }

  /** A path may name an optional field, so it takes a like name to show a slip. */
  #warnOfSlip(path: string): void {
    const dot = path.lastIndexOf(".");
    const fields = Object.keys(valueAt(this.#current, path.slice(0, Math.max(dot, 0))) ?? {});
    const hint = fields.includes(path.slice(dot + 1)) ? "" : nearest(path.slice(dot + 1), fields);
    if (hint) this.#owner.warn(`the settings have no ${quote(path)} to listen to${hint}`);
  }

  #close(): void {
    // The configuration may go on to forget which values were secrets.
    const masked = this.#masked();
    this.#masked = () => masked;
    this.#listeners.clear();
    this.#owner.onClose();
  }
}

/** The value at a dotted path. A name may have dots of its own. */
function valueAt(value: unknown, path: string): unknown {
  if (path === "") return value;
  if (typeof value !== "object" || value === null) return undefined;
  const fields = value as Record<string, unknown>;
  if (Object.hasOwn(fields, path)) return fields[path];
  for (let dot = path.indexOf("."); dot >= 0; dot = path.indexOf(".", dot + 1)) {
    const found = valueAt(getOwn(fields, path.slice(0, dot)), path.slice(dot + 1));
    if (found !== undefined) return found;
  }
  return undefined;
}
