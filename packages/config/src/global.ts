// The members' types are interfaces, so that the generated declarations of the named exports refer to them by name.
// TypeScript would inline a type alias there, before any key has been declared.
import type { ValuesOf } from "./bind/setting.js";
import type { BindOptions, DefineOptions, OutputOf, SchemaOptions, StandardSchema } from "./bind/types.js";
import type { Config } from "./config.js";
import type { AnyKey, HasKnownKeys, ValueKey } from "./define/known-keys.js";
import type { Settings, WithSettings } from "./define/types.js";
import type { ConfigValue } from "./store/data.js";
import type { Key } from "./store/paths.js";

/** The type of the global configuration: `Config`, with its keys checked once `ini types` has declared them. */
export type GlobalConfig = HasKnownKeys extends true ? CheckedConfig : Config;

/** A `Config` whose getters accept only declared keys. It must extend the class to stay assignable to it. */
export interface CheckedConfig extends Config {
  string: Getter<"string">;
  int: Getter<"int">;
  uint: Getter<"uint">;
  int64: Getter<"int64">;
  float: Getter<"float">;
  bool: Getter<"bool">;
  duration: Getter<"duration">;
  size: Getter<"size">;
  mustString: MustGetter<"mustString">;
  mustInt: MustGetter<"mustInt">;
  mustFloat: MustGetter<"mustFloat">;
  mustBool: MustGetter<"mustBool">;
  strings: KeyedMethod<"strings">;
  ints: KeyedMethod<"ints">;
  stringMap: KeyedMethod<"stringMap">;
  intMap: KeyedMethod<"intMap">;
  subDataMap: KeyedMethod<"subDataMap">;
  explain: KeyedMethod<"explain">;
  onChange: KeyedMethod<"onChange">;
  get: Get;
  date: GetDate;
  mapStruct: Bind;
  bindStruct: Bind;
  define: Define;
}

type Result<Name extends keyof Config> = ReturnType<Config[Name]>;
type AfterKey<Name extends keyof Config> = Config[Name] extends (key: Key, ...rest: infer Rest) => unknown
  ? Rest
  : never;

/** A getter that takes the key of a declared value, or any key together with a default. */
export interface Getter<Name extends keyof Config> {
  // biome-ignore lint/style/useShorthandFunctionType: see the top of the file
  <Given extends Key, Rest extends [fallback?: Result<Name> | undefined]>(
    key: Rest extends [] ? ValueKey<Given> : Given,
    ...rest: Rest
  ): Result<Name>;
}

/** A getter that takes only the key of a declared value. */
export interface MustGetter<Name extends keyof Config> {
  // biome-ignore lint/style/useShorthandFunctionType: see the top of the file
  <Given extends Key>(key: ValueKey<Given>): Result<Name>;
}

/** A method that takes the key of a declared value or section. */
export interface KeyedMethod<Name extends keyof Config> {
  // biome-ignore lint/style/useShorthandFunctionType: see the top of the file
  <Given extends Key>(key: AnyKey<Given>, ...rest: AfterKey<Name>): Result<Name>;
}

/** `get`, with its key checked. */
export interface Get {
  <Given extends Key>(key: AnyKey<Given>): ConfigValue | undefined;
  <Default>(key: Key, fallback: Default): ConfigValue | Default;
}

/** `date`, with its key checked. */
export interface GetDate {
  <Given extends Key>(key: ValueKey<Given>): Date | undefined;
  (key: Key, fallback: Date): Date;
  (key: Key, fallback: Date | undefined): Date | undefined;
}

/** `mapStruct`, with its key checked. `Given` has a default for calls that pass only the first type argument. */
export interface Bind {
  <Schema extends StandardSchema, Given extends Key = Key>(
    key: AnyKey<Given>,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>>,
  ): OutputOf<Schema>;
  <Target extends object, Given extends Key = Key>(
    key: AnyKey<Given>,
    target: Target,
    options?: BindOptions<NoInfer<Target>>,
  ): Target;
}

/** `define`, with its key checked. */
export interface Define {
  <Schema extends StandardSchema>(
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>> & DefineOptions,
  ): Settings<OutputOf<Schema>>;
  <Schema extends StandardSchema, Given extends Key = Key>(
    key: AnyKey<Given>,
    schema: Schema,
    options?: SchemaOptions<NoInfer<Schema>> & DefineOptions,
  ): Settings<OutputOf<Schema>>;
  <Fields extends object>(
    fields: Fields & WithSettings<Fields>,
    options?: BindOptions<NoInfer<ValuesOf<Fields>>> & DefineOptions,
  ): Settings<ValuesOf<Fields>>;
  <Fields extends object>(
    key: Key,
    fields: Fields & WithSettings<Fields>,
    options?: BindOptions<NoInfer<ValuesOf<Fields>>> & DefineOptions,
  ): Settings<ValuesOf<Fields>>;
  <Target extends object, Given extends Key = Key>(
    key: AnyKey<Given>,
    defaults: Target,
    options?: BindOptions<NoInfer<Target>> & DefineOptions,
  ): Settings<Target>;
  <Target extends object>(
    defaults: Target,
    options?: BindOptions<NoInfer<Target>> & DefineOptions,
  ): Settings<Target>;
}
