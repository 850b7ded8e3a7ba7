import { checkArgument, didYouMean, getOwn, isRecord, MASK, once, quote } from "@ini/parser/internal";
import { copyOf } from "../bind/targets.js";
import type { Explanation } from "../read/explain.js";
import { callSafely, whenChanged } from "../read/listeners.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import type { Key } from "../store/paths.js";
import type { View } from "../store/view.js";
import { type BindContext, provenanceOf } from "./explain.js";
import { overlaid } from "./frozen.js";
import { maskedValue } from "./masking.js";
import type { Settings } from "./types.js";

type SettingsListener = (next: unknown, previous: unknown) => unknown;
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
  /** The parts that tests have put over the bound value, the latest last. */
  readonly #overrides = new Set<{ values: object }>();
  #made: BindContext;
  #bound: unknown;
  #current: unknown;
  #masked = (): unknown => maskedValue(this.#current, this.#made.view, this.key);

  /** The same, kept for `explain` until the value changes. */
  #lazyMasked = once(() => this.#masked());

  constructor(value: unknown, context: BindContext, owner: Owner) {
    this.key = context.request.key;
    this.#owner = owner;
    this.#made = context;
    this.#bound = value;
    this.#current = value;
    const members = {
      get: (path: string) => valueAt(this.#current, path),
      explain: (path: string, options?: { redact?: boolean }) =>
        this.#explain(path, Boolean(options?.redact)),
      override: (values: object) => this.#override(values),
      onChange: (...args: unknown[]) => this.#listen(args),
      close: () => this.#close(),
      toJSON: () => this.#masked(),
      [Symbol.for("nodejs.util.inspect.custom")]: (_depth: number, options: object, inspect: Inspect) =>
        `Settings ${inspect(this.#masked(), options)}`,
    };
    this.settings = Object.create(members, { current: { get: () => this.#current } });
  }

  /** Makes a value current. One that is equal leaves the same object in place. */
  update(value: unknown, view: View = this.#made.view): void {
    this.#made = { ...this.#made, view };
    this.#bound = value;
    this.#lazyMasked = once(() => this.#masked());
    const next = [...this.#overrides].reduce((below, { values }) => overlaid(below, values), value);
    if (!isSame(next, this.#current, "exact")) this.#current = next;
  }

  /** Calls the listeners whose values have changed. */
  announce(): void {
    for (const listener of [...this.#listeners]) {
      if (this.#listeners.has(listener)) callSafely(listener, "the settings", this.#owner.warn);
    }
  }

  #explain(path: string, redact: boolean): Explanation | undefined {
    checkArgument(typeof path === "string", "explain(path, options?)", path);
    if (valueAt(this.#current, path) === undefined) return undefined;
    const shown = (
      redact ? (copyOf(valueAt(this.#lazyMasked(), path)) ?? MASK) : valueAt(this.#current, path)
    ) as ConfigValue;
    const isOverridden = [...this.#overrides].some(({ values }) => valueAt(values, path) !== undefined);
    const bound = redact && isOverridden ? MASK : valueAt(this.#bound, path);
    const history = provenanceOf(
      this.#made,
      path ? path.split(".") : [],
      isOverridden ? bound : shown,
      redact,
    );
    const [own, ...overridden] = isOverridden ? [{ raw: shown, source: "override" }, ...history] : history;
    return own && { value: shown, ...own, overridden };
  }

  #override(values: object): () => void {
    checkArgument(isRecord(values), "override(values)", values);
    const override = { values: copyOf(values) };
    const show = (): void => {
      this.update(this.#bound);
      this.announce();
    };
    this.#overrides.add(override);
    show();
    return () => {
      if (this.#overrides.delete(override)) show();
    };
  }

  #listen(args: unknown[]): () => void {
    const [path, listener] = (typeof args[0] === "string" ? args : ["", ...args]) as [
      string,
      SettingsListener,
    ];
    checkArgument(typeof listener === "function", "onChange(path?, listener)", listener);
    if (valueAt(this.#current, path) === undefined) this.#warnOfTypo(path);
    const check = whenChanged(() => valueAt(this.#current, path), listener);
    this.#listeners.add(check);
    return () => {
      this.#listeners.delete(check);
    };
  }

  /** A path may name an optional field, so it takes a like name to show a slip. */
  #warnOfTypo(path: string): void {
    const dot = path.lastIndexOf(".");
    const fields = Object.keys(valueAt(this.#current, path.slice(0, Math.max(dot, 0))) ?? {});
    const hint = fields.includes(path.slice(dot + 1)) ? "" : didYouMean(path.slice(dot + 1), fields);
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
