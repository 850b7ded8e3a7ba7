// Only the path that was written is followed. A list of all paths is slow to make, and endless for a recursive type.
import type { Opaque } from "../bind/types.js";
import type { IsOpen, Starting, UnknownKey } from "./known-keys.js";

/** A value whose objects and arrays cannot be changed. */
export type DeepReadonly<Value> = unknown extends Value
  ? Value
  : Value extends Opaque
    ? Value
    : Value extends readonly (infer ListItem)[]
      ? ListItem[] extends Value
        ? readonly DeepReadonly<ListItem>[]
        : ReadonlyFields<Value>
      : ReadonlyFields<Value>;

type ReadonlyFields<Value> = { readonly [Name in keyof Value]: DeepReadonly<Value[Name]> };

/** The fields that a type declares by name. */
type NamedFields<Value> = {
  [Name in keyof Value as IsOpen<Name> extends true ? never : `${Name & (string | number)}`]: Value[Name];
};

// A search gives `[Type]` for what it finds and `undefined` for a miss, once for each member of a union.
type Search<Value, Path extends string> = unknown extends Value
  ? [Value]
  : Value extends Opaque
    ? undefined
    : Child<Value, Path> extends [infer Found]
      ? [Found]
      : Below<Value, Path>;

/** A name may have dots of its own, so `Start` grows until it is one. */
type Below<Value, Path extends string, Start extends string = ""> = Path extends `${infer Step}.${infer Rest}`
  ? Child<Value, `${Start}${Step}`> extends [infer Found]
    ? Search<Found, Rest>
    : Below<Value, Rest, `${Start}${Step}.`>
  : undefined;

type Child<Value, Name extends string> = Value extends readonly unknown[]
  ? ListItem<Value, Name>
  : Name extends keyof NamedFields<Value>
    ? [NamedFields<Value>[Name]]
    : Name extends keyof Value
      ? RecordValue<Value[Name], Name>
      : [Name, number] extends [`${number}`, keyof Value]
        ? RecordValue<Value[number & keyof Value], Name>
        : undefined;

type ListItem<List extends readonly unknown[], Name extends string> = Name extends `${number}`
  ? Name extends keyof List
    ? [List[Name]]
    : number extends List["length"]
      ? RecordValue<List[number], Name>
      : undefined
  : undefined;

/** Where a record holds objects, a dot leads into one. Otherwise every typo below it would pass for a name. */
type RecordValue<Value, Name extends string> = Name extends `${string}.${string}`
  ? [Value] extends [Opaque]
    ? [Value | undefined]
    : undefined
  : [Value | undefined];

type Unwrapped<Result> = Result extends [infer Found] ? Found : undefined;

type Names<Value> = Value extends Opaque
  ? never
  : Value extends readonly unknown[]
    ? "0"
    : keyof NamedFields<Value> & string;

/** The paths beside the last segment of a path. */
type Siblings<Value, Path extends string> = Path extends `${infer Step}.${infer Rest}`
  ? `${Step}.${Siblings<Unwrapped<Search<Value, Step>>, Rest>}`
  : Names<Value>;

type Offered<Paths, Path extends string> = [Paths] extends [never] ? UnknownKey<Path> : NoInfer<Paths>;

/** `Path` if `Value` has it. Otherwise the paths that it begins, which editors offer, or else `UnknownKey`. */
export type SettingPath<Value, Path extends string> = string extends Path
  ? Path
  : Path extends ""
    ? Path | Names<Value>
    : Search<Value, Path> extends undefined
      ? Offered<Starting<Siblings<Value, Path>, Path>, Path>
      : Path;

/** The type at a dotted path. */
export type SettingAt<Value, Path extends string> = string extends Path
  ? unknown
  : DeepReadonly<Path extends "" ? Value : Unwrapped<Search<Value, Path>>>;
