import type { Dialect, DialectName } from "@ini/parser/internal";
import type { Routes } from "../store/layer.js";
import type { Semantics } from "../store/rules.js";

/** The rules of one program's files. Syntax fields override those of its `dialect`. */
export interface ProgramRules extends Semantics, Partial<Dialect> {
  /** Whitespace-separated globs for the end of a path. Case is ignored. */
  files: string;
  dialect?: DialectName;
  routes?: Routes;
  /** Matches the `section.key` or section name with which the program includes other files. Those are not loaded. */
  includeKeys?: RegExp;
  /** The suffix of the lock file that the program creates while it writes, such as `.lock`. */
  lockSuffix?: string;
  /** Set for a file that only looks like INI. It describes the file in the error message. */
  foreign?: string;
}

/** The base of most programs' records: each dot in a section's name starts a level. */
export const NESTED: ProgramRules = { files: "", nesting: "dots", sectionDepth: Infinity };

/** The rules for a file that belongs to no known program: nested sections, and interpolation. */
export const STANDARD: ProgramRules = { ...NESTED, parseEnv: true };

/** The base for programs that take each name and value exactly as it is written. */
export const RAW: ProgramRules = { files: "", dialect: "raw", nesting: "none", sectionDepth: 1 };
