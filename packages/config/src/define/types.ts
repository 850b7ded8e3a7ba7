import type { Collection, Setting } from "../bind/setting.js";
import type { Opaque, StandardSchema } from "../bind/types.js";
import type { Explanation } from "../read/explain.js";
import type { DeepReadonly, SettingAt, SettingPath } from "./paths.js";

type LeafValue = Opaque | readonly unknown[];

/** Includes `true` if there is a setting in it. `Depth` ends the search in a type that contains itself. */
type Holds<Value, Depth extends unknown[] = []> = unknown extends Value
  ? false
  : Value extends Setting | Collection | StandardSchema
    ? true
    : Value extends LeafValue
      ? false
      : Depth["length"] extends 8
        ? false
        : { [Name in keyof Value]: Holds<Value[Name], [...Depth, 0]> }[keyof Value];

/** Lets only an object through that has a setting or a schema among its fields. */
export type WithSettings<Fields> = true extends Holds<Fields> ? unknown : never;

/** Some of the fields of a value, at any depth. */
export type Overrides<Value> = Value extends LeafValue
  ? DeepReadonly<Value>
  : { readonly [Name in keyof Value]?: Overrides<Value[Name]> };

/** A configuration's values, bound to a target and kept current. */
export interface Settings<Value> {
  /** The values, deeply frozen. A change replaces the whole object. */
  readonly current: DeepReadonly<Value>;
  /** The value at a dotted path. */
  get<Path extends string>(path: SettingPath<Value, Path>): SettingAt<Value, Path>;
  /** Where the value at a dotted path came from. The source of a default is `default`. */
  explain<Path extends string>(
    path: SettingPath<Value, Path>,
    options?: { redact?: boolean },
  ): Explanation | undefined;
  /** Throws the `BindError` for the required values that `allowMissing` has let pass, if there are any. */
  check(): void;
  /** For tests: puts values over a part of `current`, unchecked. Returns a function that undoes it. */
  override(values: Overrides<Value>): () => void;
  /** Listens for changes to a path, or to anything. Returns a function that unsubscribes. */
  onChange(listener: (next: DeepReadonly<Value>, previous: DeepReadonly<Value>) => unknown): () => void;
  onChange<Path extends string>(
    path: SettingPath<Value, Path>,
    listener: (next: SettingAt<Value, Path>, previous: SettingAt<Value, Path>) => unknown,
  ): () => void;
  /** Stops following the configuration. `current` keeps its last value. */
  close(): void;
}
