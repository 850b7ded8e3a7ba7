import type { FieldTypes } from "@ini/base";

/** The name of a key, and that of the section which it was written in. */
export interface Setting {
  section: string;
  key: string;
}

/** How a program turns the text of its files into other types. `subject` gives the start of a message. */
export interface TypeRules {
  convert(text: string, type: keyof FieldTypes, setting: Setting, subject: () => string): unknown;
  /** The items that one line adds to a list. */
  items(text: string, setting: Setting, subject: () => string): string[];
}
