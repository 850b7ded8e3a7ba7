import type { Dialect, FieldTypes } from "@ini/parser/internal";

/** The differences between two names that a program ignores. */
export type NameNormalization = "case" | "dashes" | "caseAndBlanks";

/** The name of a key, and that of the section which it was written in. */
export interface KeyName {
  section: string;
  key: string;
}

/** How a program interprets the sections and keys of its files. Each record in `programs/` is one of these. */
export interface Semantics {
  /** Where a section's name is split into levels: at each dot, at each unescaped dot, at the first dot, or nowhere. */
  nesting: "dots" | "unescaped" | "subsection" | "none";
  /** How many segments of a new key's path go into its section header. */
  sectionDepth: number;
  /** The section whose keys all others inherit. */
  inheritFrom?: string | undefined;
  /** If set, only these sections count. The headers of all others are ignored, as PHP ignores `[Date]`. */
  realSections?: RegExp;
  /** The sections whose repeats are a list. */
  listSections?: RegExp;
  /** How the names of keys and of sections are matched. */
  keyNormalization?: NameNormalization | undefined;
  sectionNormalization?: NameNormalization | undefined;
  /** The keys, as `key` or `section.key`, whose lists a later file appends to. If this is set, it appends to `listSections` too. */
  addsAcrossFiles?: RegExp;
  /** Whether an empty value drops the repeats before it, and asks for the program's default. */
  emptyResets?: boolean;
  /** The exceptions to `emptyResets`. */
  neverResets?: RegExp;
  /** The groups of keys in which an empty value for one resets all. */
  resetTogether?: readonly (readonly string[])[];
  /** Whether an empty value is the boolean `false`. */
  emptyIsFalse?: boolean;
  /** Whether `${NAME}` means an environment variable to the program. */
  parseEnv?: boolean;
  /** Whose rules interpolate `${NAME}`, if not ours. */
  placeholders?: "npm";
  /** Converts text by the program's own rules. `subject` gives the start of an error message. */
  convert?(text: string, type: keyof FieldTypes, name: KeyName, subject: () => string): unknown;
  /** Splits one line into list items by the program's own rules. */
  split?(text: string, name: KeyName, subject: () => string): string[];
  /** The prefix of a line that negates all of its items, as systemd's `~` does. */
  negation?: RegExp;
  /** Finds the keys inside a multi-line value, each with the index of its line. */
  keysInside?(text: string): { name: string; text: string; index: number }[] | undefined;
}

/** The syntax and the meaning of one INI text. */
export type Rules = Dialect & Semantics;

/** Whether a rule's pattern matches `key` or `section.key`. */
export function matchesKey(pattern: RegExp | undefined, { section, key }: KeyName): boolean {
  return (
    pattern !== undefined && (pattern.test(key) || (section !== "" && pattern.test(`${section}.${key}`)))
  );
}

/** Removes from a name the differences that a program ignores. */
export function normalizeName(name: string, rule: NameNormalization | undefined): string {
  if (rule === "dashes") return name.replaceAll("-", "_");
  if (rule === "caseAndBlanks") return name.toLowerCase().replace(/\s+/g, "");
  return rule === "case" ? name.toLowerCase() : name;
}
