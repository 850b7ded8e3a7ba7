import {
  ConversionError,
  checkOptions,
  convert,
  isRecord,
  type OptionRules,
  quote,
  splitList,
  splitType,
  type ValueOf,
  type ValueType,
  warn,
} from "@ini/parser/internal";
import { isSchema } from "./targets.js";
import type { Declaration, OutputOf, StandardSchema } from "./types.js";

type AllowedValue = string | number | boolean;

/** What a setting holds: a type by its name, one of some values, or what a schema takes. */
export type SettingType = ValueType | "json" | readonly AllowedValue[] | StandardSchema;

type ValueFor<Type> = Type extends StandardSchema
  ? OutputOf<Type>
  : Type extends readonly (infer Item)[]
    ? Item
    : Type extends ValueType
      ? ValueOf<Type>
      : unknown;

/** Options of `setting`. Without `default` or `optional`, it is required. */
export interface SettingOptions<Value = unknown> extends Declaration {
  /** The value if it is not set. For a type's name, text such as `"30s"` is converted. */
  default?: Value | undefined;
  /** Lets it be `undefined`. */
  optional?: boolean | undefined;
}

type OptionsFor<Type> = SettingOptions<
  | (ValueFor<Type> extends (infer Item)[] ? ValueFor<Type> | readonly Item[] : ValueFor<Type>)
  | (Type extends ValueType ? string : never)
>;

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
  if (typeof type === "string" && type !== "json") splitType(type);
  else if (type !== "json" && !isSchema(type) && !(Array.isArray(type) && type.length > 0)) {
    throw new TypeError(
      'setting(type, options?) takes a name such as "port", a list of the allowed values, or a Standard Schema',
    );
  }
  checkOptions("setting", given, RULES, (message) => warn({}, message));
  const options = { ...given };
  return Object.freeze({
    [Symbol.toStringTag]: "Setting" as const,
    type,
    options,
    fallback: fallbackOf(type, options),
  });
}

/** Whether a value is what `setting` gives. */
export function isSetting(value: unknown): value is Setting {
  return isRecord(value) && Reflect.get(value, Symbol.toStringTag) === "Setting";
}

/** The allowed value that some text spells. */
export function choiceFor(
  choices: readonly AllowedValue[],
  text: string,
  subject: () => string,
): AllowedValue {
  const choice = choices.find((each) => String(each) === text.trim());
  if (choice !== undefined) return choice;
  throw new ConversionError(
    `${subject()}, not one of ${choices.map((each) => JSON.stringify(each)).join(", ")}`,
  );
}

/** A wrong default is a fault of the program, so it shows at once, and not only where the setting is left out. */
function fallbackOf(type: SettingType, { default: given, secret = false }: SettingOptions): unknown {
  if (given === undefined || given === null || type === "json" || isSchema(type)) return given;
  const subjectFor = (text: string) => (): string => `the default of a setting is ${quote(text, secret)}`;
  if (typeof type !== "string") return choiceFor(type, String(given), subjectFor(String(given)));
  const { item, isList } = splitType(type);
  const convertItem = (each: unknown): unknown => {
    const isChecked =
      typeof each === "number"
        ? /int|port/.test(item)
        : typeof each === "string" && (each !== "" || item !== "url");
    return isChecked ? convert(String(each), item, subjectFor(String(each))) : each;
  };
  if (!isList) return convertItem(given);
  return (typeof given === "string" ? splitList(given) : [given].flat()).map(convertItem);
}
