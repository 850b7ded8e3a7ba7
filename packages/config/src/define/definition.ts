import { checkArgument, didYouMean, getOwn, isRecord, MASK, once, quote } from "@ini/parser/internal";
import type { Binding, BindRequest } from "../bind/bind.js";
import { copyOf } from "../bind/targets.js";
import type { Explanation } from "../read/explain.js";
import { callSafely, whenChanged } from "../read/listeners.js";
import { isSame } from "../store/comparing.js";
import type { ConfigValue } from "../store/data.js";
import type { Key } from "../store/paths.js";
import { masker, provenanceOf } from "./explain.js";
import { frozen, overlaid } from "./frozen.js";
import type { Settings } from "./types.js";

type SettingsListener = (next: unknown, previous: unknown) => unknown;
type Inspect = (value: unknown, options: object) => string;

/** Where a definition's warnings go, and who is told when it closes. */
export interface Owner {
  warn(message: string): void;
  onClose(): void;
}

/** A binding, and the value that it gave. */
export interface BoundValue {
  binding: Binding;
  value: unknown;
}

/** One bound value over time. The application holds only its `settings`. */
export class Definition {
  readonly key: Key;
  readonly settings: Settings<unknown>;
  readonly #owner: Owner;
  readonly #isSchema: boolean;
  readonly #listeners = new Set<() => unknown>();
  /** The parts that tests have put over the bound value, the latest last. */
  readonly #overrides = new Set<{ values: object }>();
  #bound!: BoundValue;
  #current: unknown;
  #mask!: () => ReturnType<typeof masker>;

  constructor(bound: BoundValue, { key, field }: BindRequest, owner: Owner) {
    this.key = key;
    this.#owner = owner;
    this.#isSchema = field.validator !== undefined;
    this.update(bound);
    const members = {
      get: (path: string) => valueAt(this.#current, path),
      explain: (path: string, options?: { redact?: boolean }) =>
        this.#explain(path, Boolean(options?.redact)),
      check: () => this.#check(),
      override: (values: object) => this.#override(values),
      onChange: (...args: unknown[]) => this.#listen(args),
      close: () => this.#close(),
      toJSON: () => this.#mask()(this.#current),
      [Symbol.for("nodejs.util.inspect.custom")]: (_depth: number, options: object, inspect: Inspect) =>
        `Settings ${inspect(this.#mask()(this.#current), options)}`,
    };
    this.settings = Object.create(members, { current: { get: () => this.#current } });
  }

  /** Makes a value current. If it is equal to the present one, that same object stays. */
  update(bound: BoundValue): void {
    const { binding, value } = bound;
    const mask = once(() => masker(binding));
    this.#bound = bound;
    this.#mask = mask;
    // A part that the program still holds after a change is masked by the binding that it came from, and by the latest.
    const masked = (part: unknown, path: readonly string[]): unknown =>
      this.#mask()(mask()(part, path), path);
    const overridden = [...this.#overrides].reduce((below, { values }) => overlaid(below, values), value);
    const next = frozen(overridden, { instances: !this.#isSchema, masked });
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
    const { binding, value } = this.#bound;
    const names = path ? path.split(".") : [];
    const current = valueAt(this.#current, path);
    const shown = (redact ? this.#mask()(current, names) : current) as ConfigValue;
    const isOverridden = this.#isOverridden(path);
    const below = redact ? MASK : valueAt(value, path);
    const history = provenanceOf(binding, names, isOverridden ? below : shown, redact);
    const [own, ...overridden] = isOverridden ? [{ raw: shown, source: "override" }, ...history] : history;
    return own && { value: shown, ...own, overridden };
  }

  #check(): void {
    this.#bound.binding.checkMissing?.((path) => path === "" || !this.#isOverridden(path));
  }

  #isOverridden(path: string): boolean {
    return [...this.#overrides].some(({ values }) => valueAt(values, path) !== undefined);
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

  /** A path may name an optional field, so only a similar name shows a typo. */
  #warnOfTypo(path: string): void {
    const dot = path.lastIndexOf(".");
    const fields = Object.keys(valueAt(this.#current, path.slice(0, Math.max(dot, 0))) ?? {});
    const hint = fields.includes(path.slice(dot + 1)) ? "" : didYouMean(path.slice(dot + 1), fields);
    if (hint) this.#owner.warn(`the settings have no ${quote(path)} to listen to${hint}`);
  }

  #close(): void {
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
