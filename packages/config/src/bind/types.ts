import type { ValueType } from "@ini/parser/internal";

type ItemOf<Field> = Field extends readonly (infer Item)[]
  ? [Item] extends [never]
    ? unknown
    : Item
  : Field;
type Filled<Field> = [Field] extends [null | undefined] ? unknown : ItemOf<Field>;

/** What a `setting` and a tag can both say of a field. */
export interface Declaration {
  /** The variables that set it, whatever the prefix. The first that is set wins. */
  env?: string | readonly string[] | undefined;
  /** Masks it wherever secrets are masked. */
  secret?: boolean | undefined;
  /** What it is for. Errors show this. */
  doc?: string | undefined;
}

/** How one field is filled. */
export interface Tag<Field = unknown> extends Declaration {
  /** The key or key path to read, where it is not the field's name. `"-"` leaves the field alone. */
  key?: string;
  /** The type to convert to, where the field's present value does not say enough. */
  type?: ValueType;
  /** The value if the key is missing. Text is converted, after its `${NAME}` placeholders are interpolated. */
  default?: string | Filled<Field> | readonly Filled<Field>[];
  /** Makes a missing key an error. */
  required?: boolean;
  /** Converts the text, or each item for an array field. What it throws becomes an error. */
  parse?: (text: string) => Filled<Field>;
  /** The tags of a nested object, or of an array's items. */
  tags?: Tags<NonNullable<ItemOf<Field>>>;
}

/** Tags by field name. A string is short for `{ key }`. */
export type Tags<Target> = { [Name in keyof Target]?: string | Tag<Target[Name]> };

/** Options for binding to an object. */
export interface BindOptions<Target> {
  /** Makes an unknown key an error. With `"files"`, an unknown variable or secret file is allowed. */
  strict?: boolean | "files";
  /** How each field is filled, by its name. */
  tags?: Tags<Target>;
}

/** How a field's value is read before a schema sees it. Defaults and required fields are the schema's to declare. */
export interface SchemaTag<Field = unknown> extends Pick<Tag, "key" | "type" | keyof Declaration> {
  /** Converts the text, or each item for an array field. What it throws becomes an error. */
  parse?: (text: string) => Filled<Field> | undefined;
  /** The tags of a nested object, or of an array's items. */
  tags?: SchemaTags<NonNullable<ItemOf<Field>>>;
}

/** Tags by the names of the fields that a schema takes in. */
export type SchemaTags<Input> = unknown extends Input
  ? Record<string, string | SchemaTag>
  : Input extends object
    ? { [Name in keyof Input]?: string | SchemaTag<Input[Name]> }
    : never;

/** Options for binding to a schema. */
export interface SchemaOptions<Schema extends StandardSchema = StandardSchema>
  extends Pick<BindOptions<never>, "strict"> {
  /** How each field is read before the schema sees it, by its name. */
  tags?: SchemaTags<InputOf<Schema>>;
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

/** The type that a schema takes in. */
export type InputOf<Schema extends StandardSchema> =
  NonNullable<Schema["~standard"]["types"]> extends { readonly input: infer Input } ? Input : unknown;

/** The type that a schema gives back. */
export type OutputOf<Schema extends StandardSchema> = NonNullable<Schema["~standard"]["types"]>["output"];

type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/** A value that has no fields to bind or to name. A URL is known by its shape, because a project may have no type of that name. */
export type Opaque =
  | Primitive
  | Date
  | RegExp
  | ArrayBufferView
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | { href: string; toJSON(): string }
  | ((...args: never[]) => unknown);

/** The options that only `define` has. */
export interface DefineOptions {
  /** For builds and unit tests: a required value that is not set is `undefined`. `settings.check()` reports it later. */
  allowMissing?: boolean | undefined;
  /** Whether empty text is a value, for all fields. A setting's own `empty` overrides it. */
  empty?: "keep" | "unset" | undefined;
}
