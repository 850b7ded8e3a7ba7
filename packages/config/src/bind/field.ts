// The one model of a declaration. A plain default, a `setting`, a bare schema and a part of a whole schema all compile
// to a `Field`. Binding, `explain`, masking and `describe` know nothing else.

import type { FieldTypes } from "@ini/parser/internal";
import type { Variant } from "./schema/shape.js";
import type { StandardSchema } from "./types.js";

export interface Field {
  /** The kinds of value that it takes. Only a union has several. */
  variants: readonly FieldVariant[];
  /** The key or key path that it reads, if that is not its name. */
  key?: string | undefined;
  env: readonly string[];
  /** Its old key paths, from the top of the definition. */
  formerly?: readonly string[] | undefined;
  secret: boolean;
  doc?: string | undefined;
  /** Whether empty text is a value, for a type that can be empty, or counts as not set. */
  empty: "keep" | "unset";
  default?: FieldDefault | undefined;
  /** Set if it must have a value: the end of the message that says so. */
  required?: string | undefined;
  /** Whether it is a group that is bound even if none of its fields is set. */
  isAlwaysBound?: boolean | undefined;
  /** Whether it is a `setting`, which is in the result even if it is `undefined`. */
  isSetting?: boolean | undefined;
  /** The schema that checks its value. A field inside that schema has none, and `isInSchema` instead. */
  validator?: StandardSchema | undefined;
  isInSchema?: boolean | undefined;
  /** For a field inside a schema: its own part of that, if the library shows it. */
  schema?: StandardSchema | undefined;
  /** The tags of its own fields. */
  tags?: object | undefined;
  /** A warning to give if it is not set. */
  warnIfUnset?: string | undefined;
}

export interface FieldDefault {
  /** As the declaration has it. */
  written: unknown;
  /** The value to use, or text to interpolate and convert. Without either, the target keeps what it has. */
  value?: unknown;
  text?: string;
}

type FromSchema =
  "constant" | "validator" | "allows" | "defaultOf" | "isOptional" | "json" | "catches" | "coerces";

/** One kind of value. A group is a `map` with `fields`, and a record is one with `others`. */
export interface FieldVariant extends Pick<Variant, FromSchema | "drops"> {
  type: keyof FieldTypes | "json" | "any" | "null" | "list" | "map";
  /** Checks or converts a value further, once it is of `type`. */
  refine?: ((value: never, source: ValueSource) => unknown) | undefined;
  /** What `describe` says of a refined value. */
  name?: string;
  choices?: readonly unknown[];
  min?: number | bigint | undefined;
  max?: number | bigint | undefined;
  /** For a `preprocess`: the variants that its function has to return. */
  after?: readonly FieldVariant[] | undefined;

  /** These are functions, because a schema may contain itself. */
  fields?: (() => ReadonlyMap<string, Field>) | undefined;
  others?: { matches?: ((name: string) => boolean) | undefined; field(): Field }[] | undefined;
  item?: (() => Field) | undefined;
  /** The items of a tuple. */
  places?: (() => Field)[] | undefined;
  /** Is the same for each use of one schema, so that a walk can tell when it comes back to it. */
  id?: unknown;

  /** The object that a group's values are written into, or into a copy of which. */
  template?: object | undefined;
  /** Whether the template is filled in place, as an object inside the target is. */
  isInPlace?: boolean;
  /** What separates the items of a list in text. */
  separator?: string | undefined;
  /** Whether a map may be written as `a=1,b=2`. */
  takesPairs?: boolean;
}

/** Where a value to refine came from. */
export interface ValueSource {
  /** The start of a message: `app.ini:3: "port" is "80a"`. */
  subject(): string;
  isSecret(): boolean;
  /** The folder of the config or .env file that holds it. */
  folder(): string | undefined;
}

const NO_FIELDS: ReadonlyMap<string, Field> = new Map();

export function fieldsOf(variant: FieldVariant | undefined): ReadonlyMap<string, Field> {
  return variant?.fields?.() ?? NO_FIELDS;
}

/** Whether text converts to a variant. */
export function isScalar(variant: FieldVariant): variant is FieldVariant & { type: keyof FieldTypes } {
  return !isContainer(variant) && !takesAnything(variant) && variant.type !== "null";
}

export function isContainer({ type }: FieldVariant): boolean {
  return type === "map" || type === "list";
}

export function takesAnything({ type }: FieldVariant): boolean {
  return type === "any" || type === "json";
}

export function variantsOf({ variants }: Field, type: FieldVariant["type"]): FieldVariant[] {
  return variants.filter((variant) => variant.type === type);
}

export function isNullable(field: Field): boolean {
  return field.variants.some(({ type }) => type === "null");
}

/** Whether a field takes only a map, so that a variable can set it only with JSON. */
export function needsMap({ variants }: Field): boolean {
  return variants.every(({ type, takesPairs }) => (type === "map" && !takesPairs) || type === "null");
}

/** The field for a key that a map does not declare by name. */
export function otherField({ others }: FieldVariant, name: string): Field | undefined {
  return others?.find(({ matches }) => matches?.(name) ?? true)?.field();
}

/** The field of a list's item. */
export function itemField({ places, item }: FieldVariant, index: number): Field {
  return (places?.[index] ?? item)?.() ?? ANY_FIELD;
}

/** Makes a field the item of a list. An empty item keeps its place, since there is no other value to take. */
export function asItem(field: Field): Field {
  return { ...field, empty: "keep" };
}

/** The field that a group, a map or a list has under a name. */
export function childField({ variants }: Field, name: string): Field {
  const childOf = (variant: FieldVariant): Field | undefined =>
    variant.type === "list"
      ? itemField(variant, Number(name))
      : (fieldsOf(variant).get(name) ?? otherField(variant, name));
  return variants.map(childOf).find(Boolean) ?? ANY_FIELD;
}

/** A field that takes its value as it is. */
export const ANY_FIELD: Field = {
  variants: [{ type: "any" }],
  env: [],
  secret: false,
  empty: "keep",
  isInSchema: true,
};
