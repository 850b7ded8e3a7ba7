// The INI machinery that @ini/config uses. It is not public: that package depends on this exact version.

export type { EncodedText } from "@ini/base/encode";
export type { Dialect, DialectName, Unwritable } from "./grammar/dialects.js";
export * from "./grammar/options.js";
export type { FlatIniData, IniData, IniSection } from "./read/parse.js";
export * from "./read/read.js";
export { appends, collects } from "./read/repeats.js";
export type * from "./write/document.js";
export type { Editor } from "./write/editor.js";
export { default as writing } from "./write/seam.js";
