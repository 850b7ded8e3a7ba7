import type { Dialect, DialectName } from "@ini/parser/internal";
import type { Routes } from "../store/layer.js";
import type { Semantics } from "../store/rules.js";

/** All that is known of one program's files. Its syntax is given as its differences from its dialect. */
export interface Program extends Semantics, Partial<Dialect> {
  /** Globs for the end of a path, with blanks between them. Case is ignored. */
  files: string;
  dialect?: DialectName;
  routes?: Routes;
  /** Matches `section.key`, or a section's name, where it has the program read other files. These are not followed. */
  includeKeys?: RegExp;
  /** What the program puts after a file's name for the lock that it takes while it writes. */
  lockSuffix?: string;
  /** Set for a file that only looks like INI: what it is, for the message. */
  foreign?: string;
}

/** What most programs' records start from: each dot in a section's name makes a level. */
export const NESTED: Program = { files: "", nesting: "dots", sectionDepth: Infinity };

/** The same for a file that is no program's. */
export const STANDARD: Program = { ...NESTED, parseEnv: true };

/** The same for a program that takes each name and value as it is written. */
export const RAW: Program = { files: "", dialect: "raw", nesting: "none", sectionDepth: 1 };
