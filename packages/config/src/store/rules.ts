import type { Dialect, FieldTypes } from "@ini/parser/internal";

/** Which differences between two names a program overlooks. */
export type NameNormalization = "case" | "dashes" | "caseAndBlanks";

/** The name of a key, and that of the section which it was written in. */
export interface KeyName {
  section: string;
  key: string;
}

/** What a program makes of the sections and keys of its files. The records in `programs/` fill this in. */
export interface Semantics {
  /** Where a section's name has levels: at each dot, at each without a backslash, at the first only, or nowhere. */
  nesting: "dots" | "unescaped" | "subsection" | "none";
  /** How many levels of a new key's path make its section's name. */
  sectionDepth: number;
  /** The section whose keys all others inherit. */
  inheritFrom?: string | undefined;
  /** If set, only these sections count. All others are mere headings. */
  realSections?: RegExp;
  /** The sections whose repeats are a list. */
  listSections?: RegExp;
  /** How the names of keys and of sections are matched. */
  keyNormalization?: NameNormalization | undefined;
  sectionNormalization?: NameNormalization | undefined;
  /** The keys to whose lists a later file adds, as `key` or `section.key`. With this, it adds to the lists of sections too. */
  addsAcrossFiles?: RegExp;
  /** Whether an empty value drops the repeats before it, and asks for the program's default. */
  emptyResets?: boolean;
  /** The keys for which an empty value does nothing, even so. */
  neverResets?: RegExp;
  /** The families of keys in which an empty value for one drops all. */
  resetTogether?: readonly (readonly string[])[];
  /** Whether an empty value is the boolean `false`. */
  emptyIsFalse?: boolean;
  /** Whether `${NAME}` means an environment variable to the program. */
  parseEnv?: boolean;
  /** Whose rules fill `${NAME}`, if not ours. */
  placeholders?: "npm";
  /** Turns text into another type, if not by our rules. `subject` gives the start of a message. */
  convert?(text: string, type: keyof FieldTypes, name: KeyName, subject: () => string): unknown;
  /** The items that one line adds to a list, if not by our rules. */
  split?(text: string, name: KeyName, subject: () => string): string[];
  /** The mark at the start of a line that turns all of its items round, as systemd's `~` does. */
  negation?: RegExp;
  /** The keys that stand inside a value, each with the index of its line. */
  keysInside?(text: string): { name: string; text: string; index: number }[] | undefined;
}

/** The syntax and the meaning of one INI text. */
export type Rules = Dialect & Semantics;

/** Whether a rule's pattern takes a key, by its name alone or with its section's in front. */
export function matchesKey(pattern: RegExp | undefined, { section, key }: KeyName): boolean {
  return (
    pattern !== undefined && (pattern.test(key) || (section !== "" && pattern.test(`${section}.${key}`)))
  );
}

/** What is left of a name when the differences that a program overlooks are taken out. */
export function normalizeName(name: string, folding: NameNormalization | undefined): string {
  if (folding === "dashes") return name.replaceAll("-", "_");
  if (folding === "caseAndBlanks") return name.toLowerCase().replace(/\s+/g, "");
  return folding === "case" ? name.toLowerCase() : name;
}
