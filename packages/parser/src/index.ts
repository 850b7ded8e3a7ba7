// Re-exports the public part of `internal.ts`. It is imported by package name so that the build does not inline it,
// which would give a process two copies of each class.

export type {
  DecodeOptions,
  DialectName,
  DocumentSection,
  FlatIniData,
  Include,
  IncludedFile,
  IniData,
  IniDocument,
  IniSection,
  IniValue,
  ParseIssue,
  ParseOptions,
  Secrets,
  ValueOf,
  ValueType,
} from "@ini/parser/internal";
export {
  ConversionError,
  decodeText,
  decodeValue,
  defaultSecrets,
  IniError,
  LimitError,
  OverflowError,
  ParseError,
  parse,
  parseDocument,
  stringify,
  WriteError,
} from "@ini/parser/internal";
