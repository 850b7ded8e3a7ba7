import type { Key } from "../store/paths.js";

/** The global configuration's keys. The file that `ini types` prints adds them. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface KnownKeys {}

/** The global configuration's sections. The file that `ini types` prints adds them. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface KnownSections {}

/** What no text is assignable to. Its name is the compiler's message. */
export interface UnknownKey<Name> {
  readonly unknownKey: Name;
}

/** Whether a type stands for endless names, as `string` does. */
export type IsOpen<Name> = Record<never, never> extends Record<Name & PropertyKey, true> ? true : false;

/** The names that begin with a text. */
export type Starting<Names, Start extends string> = Names extends `${Start}${string}` ? Names : never;

/** Whether the project has the file that `ini types` prints. */
export type HasKnownKeys = [keyof KnownKeys | keyof KnownSections] extends [never] ? false : true;

/** `Given` if it is allowed. Otherwise the keys that it begins, which editors offer, or else `UnknownKey`. */
type Checked<Given, Known> = HasKnownKeys extends false
  ? Given
  : Given extends string
    ? IsOpen<Given> extends true
      ? Given
      : Given extends Known
        ? Given | (Given extends "" ? Known : never)
        : [Starting<Known, Given>] extends [never]
          ? UnknownKey<Given>
          : NoInfer<Starting<Known, Given>>
    : Given;

/** A key that must name a value. */
export type ValueKey<Given extends Key> = Checked<Given, keyof KnownKeys>;

/** A key that may name a value, a section or the whole configuration. */
export type AnyKey<Given extends Key> = Checked<Given, keyof KnownKeys | keyof KnownSections | "">;
