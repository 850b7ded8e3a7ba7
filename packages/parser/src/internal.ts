// What the other @ini packages use. It is not public: each of them checks for this exact version.

import manifest from "../package.json" with { type: "json" };

export * from "./common/index.js";
export * from "./env/index.js";
export type { Dialect, DialectName, Unwritable } from "./grammar/dialects.js";
export * from "./grammar/options.js";
export { type FlatIniData, type IniData, type IniSection, parse } from "./read/parse.js";
export * from "./read/read.js";
export { appendsToList, repeatsMakeList } from "./read/repeats.js";
export type * from "./write/document.js";
export { IniEditor, parseDocument } from "./write/editor.js";
export { stringify } from "./write/stringify.js";

/** The version of this package. */
export const version: string = manifest.version;
