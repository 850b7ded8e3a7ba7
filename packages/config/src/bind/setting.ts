// The public way to declare a field. `compile.ts` turns a declaration into a `Field`.

import {
  checkOptions,
  isRecord,
  type OptionRules,
  type ValueOf,
  type ValueType,
  warn,
} from "@ini/parser/internal";
import { checkTypeName, convertDefault } from "./setting-values.js";
import { isAnySchema, isOrdinaryObject, isSchema } from "./targets.js";
import type { Declaration, Opaque, OutputOf, StandardSchema } from "./types.js";

/** The names that only a `setting` knows. */
interface MoreTypes {
  number: number;
  boolean: boolean;
  path: string;
}
type TypeName = ValueType | keyof MoreTypes | `${keyof MoreTypes}[]`;
type NumericName =
  "number" | "float" | `float${number}` | `${"" | "u"}int${"" | number}` | "port" | "duration" | "size";

/** What `mapOf` and `listOf` return. */
export interface Collection<Value = unknown> {
  readonly [Symbol.toStringTag]: "Collection";
  readonly kind: "map" | "list";
  readonly item: SettingType;
  /** Only for the type checker. */
  readonly "~value"?: [Value];
}

/** What a setting holds: a type by its name, one of some values, what a schema takes, a collection or a group of fields. */
export type SettingType =
  TypeName | "json" | readonly (string | number | boolean)[] | StandardSchema | Collection | object;

type ValueFor<Type> = Type extends StandardSchema | Setting | Collection
  ? ValuesOf<Type>
  : Type extends readonly (infer Item)[]
    ? Item
    : Type extends ValueType
      ? ValueOf<Type>
      : Type extends `${infer Item extends keyof MoreTypes}[]`
        ? MoreTypes[Item][]
        : Type extends keyof MoreTypes
          ? MoreTypes[Type]
          : Type extends object
            ? GroupValues<Type>
            : unknown;

/** The values of an object of settings, schemas and plain defaults. */
export type ValuesOf<Fields> = Fields extends Setting<infer Value> | Collection<infer Value>
  ? Value
  : Fields extends StandardSchema
    ? OutputOf<Fields>
    : Fields extends Opaque | readonly unknown[]
      ? Fields
      : { [Name in keyof Fields]: ValuesOf<Fields[Name]> };

/** A group is inferred as a constant, so a plain default such as `1` has to be widened to `number` again. */
type GroupValues<Fields> = Fields extends Setting | Collection | StandardSchema
  ? ValuesOf<Fields>
  : Fields extends string | number | boolean | bigint
    ? ReturnType<Fields["valueOf"]>
    : Fields extends readonly (infer Item)[]
      ? GroupValues<Item>[]
      : Fields extends Opaque
        ? Fields
        : { -readonly [Name in keyof Fields]: GroupValues<Fields[Name]> };

/** Options of `setting`. Without `default` or `optional`, it is required. */
export interface SettingOptions<Value = unknown> extends Declaration {
  /** The value if it is not set. For a type's name, text such as `"30s"` is converted. */
  default?: Value | undefined;
  /** Lets it be `undefined`. */
  optional?: boolean | undefined;
  /** Whether empty text is a value. By default it counts as not set. */
  empty?: "keep" | "unset" | undefined;
  /** Its old paths from the top of the definition. They still work, with a warning. */
  formerly?: string | readonly string[] | undefined;
  /** The lowest and the highest value of a number, a port, a duration or a size. Text such as `"1m"` is converted. */
  min?: number | bigint | string | undefined;
  max?: number | bigint | string | undefined;
  /** What separates the items of a list in text. */
  separator?: string | undefined;
}

type OptionsFor<Type> = SettingOptions<
  | (ValueFor<Type> extends (infer Item)[] ? ValueFor<Type> | readonly Item[] : ValueFor<Type>)
  | (Type extends TypeName ? string : never)
  | (Type extends `${string}[]` ? readonly (string | Extract<ValueFor<Type>, unknown[]>[number])[] : never)
> &
  (Type extends NumericName ? unknown : { min?: never; max?: never }) &
  (Type extends `${string}[]` | Collection
    ? unknown
    : ValueFor<Type> extends readonly unknown[]
      ? unknown
      : { separator?: never });

/** One declared field of the object that `define` takes. */
export interface Setting<Value = unknown> {
  readonly [Symbol.toStringTag]: "Setting";
  readonly type: SettingType;
  readonly options: SettingOptions;
  /** The default, converted. */
  readonly fallback: Value | undefined;
  /** Only for the type checker. */
  readonly "~value"?: [Value];
}

const RULES: OptionRules<SettingOptions> = {
  default: "any",
  optional: "boolean",
  env: "any",
  secret: "boolean",
  doc: "string",
  empty: ["keep", "unset"],
  formerly: "any",
  min: "any",
  max: "any",
  separator: "any",
};

/** Declares one field of the object that `define` takes. */
export function setting<const Type extends SettingType>(
  type: Type,
  options: OptionsFor<NoInfer<Type>> & { default: NonNullable<unknown> | null },
): Setting<ValueFor<Type>>;
export function setting<const Type extends SettingType>(
  type: Type,
  options?: OptionsFor<NoInfer<Type>> & { optional?: false },
): Setting<ValueFor<Type>>;
export function setting<const Type extends SettingType>(
  type: Type,
  options: OptionsFor<NoInfer<Type>>,
): Setting<ValueFor<Type> | undefined>;
export function setting(type: SettingType, given?: SettingOptions): Setting {
  checkType("setting(type, options?)", type);
  checkOptions("setting", given, RULES, (message) => warn({}, message));
  const options = { ...given };
  const fallback = convertDefault(type, options);
  return Object.freeze({ [Symbol.toStringTag]: "Setting" as const, type, options, fallback });
}

/** A type for `setting`: a map with any keys, whose values are all of one type. */
export function mapOf<const Item extends SettingType>(
  item: Item,
): Collection<Record<string, ValueFor<Item>>> {
  checkType("mapOf(item)", item);
  return Object.freeze({ [Symbol.toStringTag]: "Collection" as const, kind: "map", item });
}

/** A type for `setting`: a list whose items are all of one type. */
export function listOf<const Item extends SettingType>(item: Item): Collection<ValueFor<Item>[]> {
  checkType("listOf(item)", item);
  return Object.freeze({ [Symbol.toStringTag]: "Collection" as const, kind: "list", item });
}

export function isSetting(value: unknown): value is Setting {
  return isRecord(value) && Reflect.get(value, Symbol.toStringTag) === "Setting";
}

export function isCollection(value: unknown): value is Collection {
  return isRecord(value) && Reflect.get(value, Symbol.toStringTag) === "Collection";
}

/** Whether an object has a `setting`, or a schema in place of one, at any depth. */
export function holdsSettings(target: unknown): boolean {
  if (!isOrdinaryObject(target) || isAnySchema(target)) return false;
  const isDeclared = (field: unknown): boolean =>
    isSetting(field) || isCollection(field) || isAnySchema(field);
  return Object.values(target as object).some((field) => isDeclared(field) || holdsSettings(field));
}

function checkType(usage: string, type: unknown): void {
  if (typeof type === "string") {
    checkTypeName(type);
    return;
  }
  const isGroup = isOrdinaryObject(type) && !isAnySchema(type) && Object.keys(type as object).length > 0;
  const isItem = isSetting(type) && !usage.startsWith("setting");
  if (isGroup || isItem || isSchema(type) || isCollection(type) || (Array.isArray(type) && type.length > 0))
    return;
  throw new TypeError(
    `${usage} takes a name such as "port", a list of the allowed values, a Standard Schema, mapOf, listOf, or an object of fields`,
  );
}
