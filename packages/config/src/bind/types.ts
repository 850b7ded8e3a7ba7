import type { ValueType } from "@ini/base";

type ItemOf<Field> = Field extends readonly (infer Item)[]
  ? [Item] extends [never]
    ? unknown
    : Item
  : Field;
type Filled<Field> = [Field] extends [null | undefined] ? unknown : ItemOf<Field>;

/** How one field is filled. */
export interface Tag<Field = unknown> {
  /** The key or key path to read, where it is not the field's name. `"-"` leaves the field alone. */
  key?: string;
  /** The type to convert to, where the field's present value does not say enough. */
  type?: ValueType;
  /** The value if the key is missing. Text is converted, after its `${NAME}` placeholders are filled. */
  default?: string | Filled<Field> | readonly Filled<Field>[];
  /** Makes a missing key a fault. */
  required?: boolean;
  /** Converts the text, or each item for an array field. What it throws becomes a fault. */
  parse?: (text: string) => Filled<Field>;
  /** The tags of a nested object, or of an array's items. */
  tags?: Tags<NonNullable<ItemOf<Field>>>;
}

/** Tags by field name. A string is short for `{ key }`. */
export type Tags<Target> = { [Name in keyof Target]?: string | Tag<Target[Name]> };

/** Options for binding to a schema. */
export interface SchemaOptions {
  /** Makes a key that no field takes a fault. */
  strict?: boolean;
}

/** Options for binding to an object. */
export interface BindOptions<Target> extends SchemaOptions {
  tags?: Tags<Target>;
}

/** What a Standard Schema says of its input. */
export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[];
    };

/** A Standard Schema, as Zod, ArkType and Valibot make them. */
export interface StandardSchema<Output = unknown> {
  readonly "~standard": {
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** The type that a schema gives back. */
export type OutputOf<Schema extends StandardSchema> = NonNullable<Schema["~standard"]["types"]>["output"];
