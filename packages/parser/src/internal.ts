// The INI machinery that @ini/config uses. It is not public: that package depends on this exact version.

export type { Dialect, DialectName } from "./grammar/dialects.js";
export type { Folding } from "./grammar/meaning.js";
export * from "./grammar/options.js";
export type { FlatIniData, IniData, IniSection } from "./read/parse.js";
export * from "./read/read.js";
export { appends, collects } from "./read/repeats.js";
export type * from "./write/document.js";
export { Editor, parseDocument } from "./write/editor.js";
export { stringify } from "./write/stringify.js";
