// What the other @ini packages share. It is not public: they depend on this exact version.

export type { Dialect, DialectName } from "./grammar/dialects.js";
export {
  DEFAULT_SECTION,
  grammarOf,
  type Include,
  type IncludedFile,
  isTopLevel,
  type ParseOptions,
} from "./grammar/options.js";
export type { Scanner } from "./grammar/scanner.js";
export * from "./read/parse.js";
export * from "./read/read.js";
export { appends } from "./read/repeats.js";
export * from "./records.js";
export * from "./report/errors.js";
export * from "./report/guards.js";
export {
  locator,
  type ParseIssue,
  place,
  type ReportOptions,
  report,
  silenced,
  warn,
  withExcerpt,
} from "./report/issues.js";
export { MAX_DEPTH } from "./report/limits.js";
export * from "./report/secrets.js";
export { type DecodeOptions, decodeText } from "./text/decode.js";
export * from "./text/encode.js";
export * from "./text/file.js";
export { endOfLine, LINE_BREAK, lineBreakOf, withLineFeeds } from "./text/lines.js";
export * from "./values/convert.js";
export * from "./values/placeholders.js";
export * from "./write/document.js";
export * from "./write/editor.js";
export { refusal } from "./write/spell.js";
export * from "./write/stringify.js";
