/** Which differences between two names a program overlooks. */
export type Folding = "case" | "dashes" | "caseAndBlanks";

/** What a program makes of the sections and keys that the scanner finds. @ini/config acts on most of these. */
export interface Meaning {
  /** Where a section's name has levels: at each dot, at each without a backslash, at the first only, or nowhere. */
  nesting: "dots" | "unescaped" | "subsection" | "none";
  /** How many levels of a new key's path make its section's name. */
  sectionDepth: number;
  /** The section whose keys all others inherit. */
  inheritFrom?: string | undefined;
  /** If set, only these sections count. All others are mere headings, and a key's name is whole without them. */
  realSections?: RegExp;
  /** The sections whose repeats are a list. */
  listSections?: RegExp;
  /** How the names of keys and of sections are matched. */
  keyFolding?: Folding | undefined;
  sectionFolding?: Folding | undefined;
  /** The keys whose repeats make a list, where those of other keys do not. */
  repeatedKeys?: RegExp;
  /** The keys to whose lists a later file adds. */
  addsAcrossFiles?: RegExp;
  /** Whether an empty value drops the repeats before it. */
  emptyResets?: boolean;
  /** Whether indented `name = value` lines below a key without a value are keys inside it. */
  nestedValues?: boolean;
  /** Matches `section.key`, or a section's name, where it has the program read other files. These are not followed. */
  includeKeys?: RegExp;
  /** Whose rules turn text into booleans, numbers and lists, if not ours. */
  types?: "git" | "systemd";
  /** Whose rules fill `${NAME}`, if not ours. */
  placeholders?: "npm";
  /** What the program puts after a file's name for the lock that it takes while it writes. */
  lockSuffix?: string;
  /** Set for a file that only looks like INI: what it is, for the message. */
  foreign?: string;
}
