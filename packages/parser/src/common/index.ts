// Internal helpers that all @ini packages share. None of them depends on a file format.

export * from "./once.js";
export * from "./realms.js";
export * from "./records.js";
export * from "./report/arguments.js";
export * from "./report/errors.js";
export * from "./report/issues.js";
export * from "./report/limits.js";
export { didYouMean, isTypo, nearestOf } from "./report/nearest.js";
export * from "./report/secrets.js";
export { DECODE_RULES, type DecodeOptions, decodeText } from "./text/decode.js";
export { EncodedText } from "./text/encode.js";
export * from "./text/file.js";
export * from "./text/globs.js";
export * from "./text/lines.js";
export {
  applySplices,
  indentAt,
  type Splice,
  startOfLine,
  startOfLineAfter,
  startsLine,
} from "./text/splices.js";
export * from "./values/convert.js";
export type { PlaceholderScope } from "./values/placeholders/expand.js";
export { Interpolations } from "./values/placeholders/graph.js";
export { escapeForNpm, fromNpmSyntax, toNpmSyntax } from "./values/placeholders/npm.js";
export {
  escapePlaceholders,
  opensVariable,
  type ReferenceMarks,
  unescapePlaceholders,
} from "./values/placeholders/syntax.js";
